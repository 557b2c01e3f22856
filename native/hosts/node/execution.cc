#include <algorithm>

#include "core/shared_steps.h"
#include "core/transform_layout.h"
#include "hosts/node/exports.h"
#include "hosts/node/owned_plan.h"
#include "system/workspace_turn.h"

namespace omnifft {
namespace {

// `arrays` has one value for each Slot. Only those that the plan uses are looked at.
Buffers checked_buffers(napi_env env, const OwnedPlan& owned, Direction direction,
                        const napi_value* arrays) {
  const Plan& plan = *owned.plan;
  const Reach& reach = plan.reach(direction);
  Buffers buffers;
  for (const Slot slot : {kInput, kOutput, kInputIm, kOutputIm}) {
    if (reach.bytes[slot] != 0) buffers[slot] = bytes_of(env, arrays[slot]);
  }
  if (owned.external && plan.footprint().workspace_bytes != 0) {
    buffers[kWorkspace] = bytes_of(env, arrays[kWorkspace]);
    plan.require_workspace(buffers[kWorkspace]);
  }
  plan.check(direction, buffers);
  return buffers;
}

void run_in_turn(const Plan& plan, Direction direction, const Buffers& buffers) {
  const WorkspaceTurn turn(buffers[kWorkspace].first(plan.footprint().workspace_bytes));
  plan.run(direction, buffers);
}

// Not inlined, so that the shortcut does not pay for its stack frame.
[[gnu::noinline]] void run_checked(napi_env env, const OwnedPlan& owned, Direction direction,
                                   const napi_value* arrays) {
  Buffers buffers = checked_buffers(env, owned, direction, arrays);
  if (buffers[kWorkspace].empty()) {
    buffers[kWorkspace] = {owned.workspace.data(), owned.workspace.size()};
    owned.plan->run(direction, buffers);
  } else {
    run_in_turn(*owned.plan, direction, buffers);
  }
}

// The hot path: (handle, ...one array for each Slot). No JavaScript can run during it.
template <Direction direction>
napi_value execute(const Arguments<1 + kSlotCount>& args) {
  const OwnedPlan& owned = args.environment().resources.get<OwnedPlan>(args.values[0]);
  const napi_value* arrays = &args.values[1];
  const Shortcut& shortcut = owned.plan->shortcut(direction);
  if (shortcut.transform && !owned.external) {
    const auto output = bytes_of(args.env, arrays[kOutput]);
    const auto input = shortcut.in_place ? output : bytes_of(args.env, arrays[kInput]);
    if (shortcut.accepts(input, output)) {
      shortcut.transform->execute(input.data(), output.data(), owned.workspace.data());
      return nullptr;
    }
  }
  run_checked(args.env, owned, direction, arrays);
  return nullptr;
}

class Execution : public Task {
 public:
  Execution(napi_env env, const OwnedPlan& owned, Direction direction, const JobArguments& arrays)
      : plan_(owned.plan),
        direction_(direction),
        buffers_(checked_buffers(env, owned, direction, arrays.values().data())) {
    if (!buffers_[kWorkspace].empty() && !is_shared(env, arrays.values()[kWorkspace])) {
      throw Error(OMNIFFT_WORKSPACE,
                  "workspace: async calls need a SharedArrayBuffer or a WorkspacePool");
    }
    const Reach& reach = plan_->reach(direction);
    const bool in_place = reach.bytes[kInput] == 0;
    for (const Slot slot : {kInput, kOutput, kInputIm, kOutputIm}) {
      const bool is_read = in_place || slot == kInput || slot == kInputIm;
      arrays_[slot] = arrays.secure(slot, buffers_[slot].first(reach.bytes[slot]), is_read);
      buffers_[slot] = arrays_[slot].bytes();
    }
  }

  void execute(JobScratch& scratch) override {
    const size_t filled = point_count(plan_->result(direction_)) * real_bytes(plan_->precision());
    for (const JobArray& array : arrays_) {
      if (array.made().size() > filled) std::ranges::fill(array.made(), std::byte{0});  // its gaps
    }
    // The queue keeps other jobs off the workspace, but not synchronous calls.
    if (!buffers_[kWorkspace].empty()) return run_in_turn(*plan_, direction_, buffers_);
    buffers_[kWorkspace] = scratch.reserve(plan_->footprint().workspace_bytes);
    plan_->run(direction_, buffers_);
  }

  napi_value complete(Napi::Env env, const std::vector<napi_value>& values) override {
    Buffers targets;
    for (const Slot slot : {kOutput, kOutputIm})
      targets[slot] = arrays_[slot].target(env, values[slot]);
    for (const Slot slot : {kOutput, kOutputIm}) {
      if (targets[slot].empty()) continue;
      const auto copy_back =
          plan_->precision() == OMNIFFT_SINGLE ? copy_result<float> : copy_result<double>;
      copy_back(plan_->result(direction_), buffers_[slot].data(), targets[slot].data());
    }
    return to_list(env, {values[kOutput], values[kOutputIm]});
  }

  std::span<const std::byte> exclusive_memory() const override {
    const std::span<const std::byte> workspace = buffers_[kWorkspace];
    return workspace.empty() ? workspace : workspace.first(plan_->footprint().workspace_bytes);
  }

  size_t held_bytes() const override {
    size_t bytes = 0;
    for (const JobArray& array : arrays_) bytes += array.held_bytes();
    return bytes;
  }

 private:
  template <class T>
  static void copy_result(Dims dims, const std::byte* from, std::byte* to) {
    for (omnifft_dim& dim : dims) dim.in_stride = dim.out_stride;
    copy_elements({std::move(dims), {}, {}, 1, {1, 1}}, reinterpret_cast<const T*>(from),
                  reinterpret_cast<T*>(to), 1);
  }

  std::shared_ptr<const Plan> plan_;
  Direction direction_;
  Buffers buffers_;
  PerSlot<JobArray> arrays_;
};

// (callback, handle, ...one array for each Slot). The callback gets the outputs.
template <Direction direction>
napi_value execute_async(const Arguments<2 + kSlotCount>& args) {
  Environment& environment = args.environment();
  const JobArguments arrays(environment.new_buffer, std::span(args.values).subspan(2),
                            {kOutput, kOutputIm});
  const OwnedPlan& owned = environment.resources.get<OwnedPlan>(args.values[1]);
  return environment.calls.start(std::make_unique<Execution>(args.env, owned, direction, arrays),
                                 args[0], arrays.values());
}

}  // namespace

void export_execution(Exports& exports) {
  exports.add<execute<kForward>>("forward");
  exports.add<execute<kBackward>>("backward");
  exports.add<execute_async<kForward>>("forwardAsync");
  exports.add<execute_async<kBackward>>("backwardAsync");
}

}  // namespace omnifft
