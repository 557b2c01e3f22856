// The module's functions. lib/engine/wasm/instance.ts has their signatures.
#include "core/isa.h"
#include "core/transform_layout.h"
#include "hosts/wasm/desk.h"
#include "hosts/wasm/heap.h"
#include "hosts/wasm/object_spec.h"
#include "hosts/wasm/objects.h"
#include "hosts/wasm/stage.h"
#include "operations/table.h"

#define OMNIFFT_EXPORT_AS(name) __attribute__((export_name(name)))

namespace omnifft {
namespace {

// JavaScript writes the numbers of a call here.
std::array<double, 48> sizes;
Desk desk;

// Every export that can fail goes through this, so no C++ exception escapes.
template <class Body>
void guarded(Body body) noexcept {
  try {
    keep_reserve();
    body();
  } catch (...) {
    const Error error = current_error();
    js::fail(error_code(error.status()), error.what());
  }
}

template <class... Values>
void reply(Values... values) {
  const auto one = []<class T>(T value) {
    using Wire = std::conditional_t<std::is_same_v<T, bool> || std::is_pointer_v<T>, T, double>;
    js::reply(static_cast<Wire>(value));
  };
  (one(values), ...);
}

void reply_footprint(const Footprint& footprint) {
  reply(footprint.plan_bytes + kPlanOverhead, footprint.workspace_bytes);
}

// An external workspace is checked as anywhere else, but its memory is out of reach, and stays
// unused.
void execute(KeptPlan& kept, Direction direction) {
  const std::shared_ptr<const Plan> plan = kept.use();
  const Reach& reach = plan->reach(direction);
  const size_t scratch_bytes = plan->footprint().workspace_bytes;
  const size_t filled = point_count(plan->result(direction)) * real_bytes(plan->precision());
  const bool reads_output = reach.bytes[kInput] == 0 || reach.bytes[kOutput] > filled;
  PerSlot<js::Array> arrays;
  for (const Slot slot : {kInput, kInputIm}) arrays[slot] = {reach.bytes[slot], true};
  for (const Slot slot : {kOutput, kOutputIm})
    arrays[slot] = {reach.bytes[slot], reads_output, true};
  if (kept.external()) arrays[kWorkspace] = {scratch_bytes};

  Stage stage;
  stage.enter(arrays, kept.external() ? 0 : scratch_bytes);
  Buffers buffers;
  for (size_t slot = 0; slot < kSlotCount; ++slot) buffers[slot] = stage[slot];
  if (kept.external()) {
    plan->require_workspace(buffers[kWorkspace]);
  } else {
    buffers[kWorkspace] = stage.scratch();
  }
  plan->check(direction, buffers);
  plan->run(direction, buffers);
  stage.leave();
}

// The arrays of a function or an operation.
class CallStage : public Stage {
 public:
  PerArray<std::span<std::byte>> fetch(const PerArray<Extent>& extents) {
    arrays_ = {{{extents[0].bytes(), extents[0].has_gaps, true},
                {extents[1].bytes(), true},
                {extents[2].bytes(), true}}};
    enter(arrays_);
    return {fit((*this)[0], extents[0]), fit((*this)[1], extents[1]), fit((*this)[2], extents[2])};
  }

 private:
  PerArray<js::Array> arrays_;
};

}  // namespace

OMNIFFT_EXPORT_AS("sizes") double* sizes_address() { return sizes.data(); }

OMNIFFT_EXPORT_AS("buildInfo") void build_info() {
  reply(isa_name(active_isa()), OMNIFFT_BUILD_TYPE);
}

OMNIFFT_EXPORT_AS("setBudget") void set_budget(double bytes) {
  set_memory_budget(static_cast<size_t>(std::min<double>(bytes, SIZE_MAX)));
}

OMNIFFT_EXPORT_AS("memoryInUse") void memory_in_use() {
  reply(object_count(), object_bytes(), heap_bytes());
}

OMNIFFT_EXPORT_AS("dispose") void dispose_object(Handle handle) { dispose(handle); }

OMNIFFT_EXPORT_AS("openBuiltin") void open_builtin() {
  guarded([] {
    const Backend& backend = open_backend("builtin", "");
    reply(backend.version.c_str(), backend.has_wisdom());
    backend.list_capabilities([](const char* name, auto value) { reply(name, value); });
  });
}

OMNIFFT_EXPORT_AS("estimate") void estimate() {
  guarded([] {
    const PlanRequest request = to_plan_request(ObjectSpec());
    reply_footprint(Plan::estimate(*request.backend, request.spec));
  });
}

OMNIFFT_EXPORT_AS("createPlan") void create_plan(bool external) {
  guarded([=] {
    auto kept = std::make_unique<KeptPlan>(to_plan_request(ObjectSpec()), external);
    const std::shared_ptr<const Plan> plan = kept->use();
    reply(keep(std::move(kept)));
    reply_footprint(plan->footprint());
    for (const std::string& text : plan->descriptions()) reply(text.c_str());
  });
}

OMNIFFT_EXPORT_AS("execute") void execute_plan(Handle handle, bool backward) {
  guarded([=] { execute(find_plan(handle), backward ? kBackward : kForward); });
}

// Replies with the address and the bytes of each array, or with nothing.
OMNIFFT_EXPORT_AS("findDesk") void find_desk(Handle handle, bool backward) {
  guarded([=] {
    const Shortcut* shortcut = desk.shortcut(find_plan(handle), backward ? kBackward : kForward);
    if (!shortcut) return;
    reply(reinterpret_cast<uintptr_t>(desk.input.data()), shortcut->input_bytes,
          reinterpret_cast<uintptr_t>(desk.output.data()), shortcut->output_bytes,
          shortcut->real_bytes);
  });
}

[[gnu::flatten]] OMNIFFT_EXPORT_AS("executeAtDesk") void execute_at_desk(Handle handle,
                                                                         bool backward) {
  guarded([=] { desk.run(find_plan(handle), backward ? kBackward : kForward); });
}

OMNIFFT_EXPORT_AS("listFunctions") void list_functions() {
  guarded([] {
    for (const std::string_view name : function_names()) reply(std::string(name).c_str());
  });
}

OMNIFFT_EXPORT_AS("runFunction") void call_function() {
  guarded([] {
    CallStage stage;
    run_function(Sizes(sizes),
                 [&](const auto& extents) { return starts_of(stage.fetch(extents)); });
    stage.leave();
  });
}

OMNIFFT_EXPORT_AS("createOperation") void create_operation() {
  guarded([] { reply(keep(make_operation(ObjectSpec()))); });
}

OMNIFFT_EXPORT_AS("runOperation") void run_operation(Handle handle) {
  guarded([=] {
    const Call call = find_operation(handle).call(Sizes(sizes));
    CallStage stage;
    call.run(starts_of(require_apart(stage.fetch(call.extents))));
    stage.leave();
  });
}

}  // namespace omnifft
