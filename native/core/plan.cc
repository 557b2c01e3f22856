#include "core/plan.h"

#include <algorithm>
#include <memory>

#include "core/aligned_buffer.h"
#include "core/shared_steps.h"
#include "core/transform_layout.h"

namespace omnifft {
namespace {

constexpr PerSlot<const char*> kSlotNames = {"input", "output", "workspace", "input.im",
                                             "output.im"};

// Tables for fewer points take a few megabytes at most, and estimating them first would add a good
// part to the planning time.
constexpr int64_t kManyPoints = 1 << 16;

// A workspace holds the steps' temporaries, then the backend's scratch, each on a cache line.
size_t workspace_bytes(const Reach& reach, size_t scratch_bytes) {
  const size_t bytes = align_up(reach.bytes[kWorkspace]) + align_up(scratch_bytes);
  return bytes == 0 ? 0 : bytes + kAlignment;
}

void add_transform(Footprint& total, const Reach& reach, const omnifft_footprint& transform) {
  total.plan_bytes += transform.plan_bytes;
  total.workspace_bytes =
      std::max(total.workspace_bytes, workspace_bytes(reach, transform.scratch_bytes));
}

size_t table_bytes(const TwiddleStep& step, omnifft_precision precision) {
  return 2 * real_bytes(precision) * static_cast<size_t>(step.dims[step.axis].n);
}

// Asks for the memory before the backend does.
std::shared_ptr<const BackendPlan> plan_within_means(const Backend& backend,
                                                     const omnifft_transform& transform) {
  MemoryClaim claim;
  if (transform.effort != OMNIFFT_ESTIMATE || point_count(all_dims(transform)) >= kManyPoints) {
    omnifft_footprint footprint{};
    call_backend(backend.table->estimate, &transform, &footprint);
    claim.add(footprint.plan_bytes);
    try_allocating(footprint.plan_bytes);
  }
  return std::make_shared<const BackendPlan>(backend, transform);
}

// A large transform that takes no scratch from the workspace allocates its own in each call.
bool may_fail_to_allocate(const omnifft_footprint& footprint) {
  return footprint.scratch_bytes == 0 && footprint.plan_bytes >= (1 << 20) &&
         address_space_is_limited();
}

bool on_whole_arrays(const TransformStep& step) {
  return step.from.offset == 0 && step.to.offset == 0 && step.to.slot == kOutput &&
         (step.from.slot == kInput || step.from.slot == kOutput);
}

uintptr_t address(const std::byte* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

[[noreturn]] void refuse(int slot, const std::string& problem) {
  throw Error(slot == kWorkspace ? OMNIFFT_WORKSPACE : OMNIFFT_INVALID,
              kSlotNames[slot] + (": " + problem));
}

[[noreturn]] void refuse_short(int slot, size_t needed, size_t given) {
  refuse(slot,
         "expected at least " + std::to_string(needed) + " bytes, got " + std::to_string(given));
}

[[noreturn]] void refuse_overlap(int slot, int other) {
  if (other == kWorkspace) std::swap(slot, other);
  refuse(slot, std::string("overlaps ") + kSlotNames[other] + "; use separate memory" +
                   (slot == kOutput ? ", or a plan with placement: 'in-place'" : ""));
}

}  // namespace

// Turns each step into a pass that owns its tables.
template <class T>
class Plan::Compiler {
 public:
  Compiler(Plan& plan, const Backend& backend, Program& program, int32_t threads)
      : plan_(plan), backend_(backend), program_(program), threads_(threads) {}

  Pass operator()(const TransformStep& step) {
    const auto transform = plan_within_means(backend_, step.transform);
    plan_.claim_.add(transform->footprint().plan_bytes);
    add_transform(plan_.footprint_, program_.reach, transform->footprint());
    plan_.descriptions_.push_back(transform->describe());
    if (step.transform.planar) {
      return [transform, from = step.from, to = step.to](const Frame& frame) {
        omnifft_planes in{at(frame, from), at(frame, imaginary(from))};
        omnifft_planes out{at(frame, to), at(frame, imaginary(to))};
        transform->execute(&in, &out, frame.scratch);
      };
    }
    const bool wary = may_fail_to_allocate(transform->footprint());
    if (step.loops.empty() && !wary) {
      if (on_whole_arrays(step)) {
        const PerSlot<size_t>& bytes = program_.reach.bytes;
        program_.shortcut = {transform.get(), step.transform.in_place, bytes[kInput],
                             bytes[kOutput], sizeof(T)};
      }
      return [transform, from = step.from, to = step.to](const Frame& frame) {
        transform->execute(at(frame, from), at(frame, to), frame.scratch);
      };
    }
    return
        [transform, wary, from = step.from, to = step.to, loops = step.loops](const Frame& frame) {
          if (wary) try_allocating(transform->footprint().plan_bytes);
          for_each_point(loops.data(), loops.size(), 0, 0, [&](int64_t in, int64_t out) {
            transform->execute(at(frame, from) + in, at(frame, to) + out, frame.scratch);
          });
        };
  }

  Pass operator()(const CopyStep& step) {
    return [step, threads = threads_](const Frame& frame) {
      copy_elements(step, at(frame, step.from), at(frame, step.to), threads);
    };
  }

  Pass operator()(const ZeroStep& step) {
    return [step](const Frame& frame) { zero_elements(step, at(frame, step.to)); };
  }

  Pass operator()(const TwiddleStep& step) {
    const size_t bytes = table_bytes(step, plan_.precision_);
    plan_.claim_.add(bytes);
    plan_.footprint_.plan_bytes += bytes;
    return [step, factors = twiddle_factors<T>(step), threads = threads_](const Frame& frame) {
      twiddle_elements(step, factors.data(), at(frame, step.to), threads);
    };
  }

 private:
  static T* at(const Frame& frame, Place place) {
    return reinterpret_cast<T*>(frame.slots[place.slot]) + place.offset;
  }

  Plan& plan_;
  const Backend& backend_;
  Program& program_;
  int32_t threads_;
};

Footprint Plan::estimate(const Backend& backend, const PlanSpec& spec) {
  Footprint total;
  for (const auto& recipe : spec.recipes) {
    if (!recipe) continue;
    const Reach reach = check_recipe(*recipe, spec.precision, backend.table->capabilities);
    add_transform(total, reach, {});
    for (const Step& step : recipe->steps) {
      if (const auto* twiddle = std::get_if<TwiddleStep>(&step)) {
        total.plan_bytes += table_bytes(*twiddle, spec.precision);
      } else if (const auto* transform = std::get_if<TransformStep>(&step)) {
        omnifft_footprint footprint{};
        call_backend(backend.table->estimate, &transform->transform, &footprint);
        add_transform(total, reach, footprint);
      }
    }
  }
  return total;
}

Plan::Plan(const Backend& backend, const PlanSpec& spec) : precision_(spec.precision) {
  for (const Direction direction : {kForward, kBackward}) {
    const auto& recipe = spec.recipes[direction];
    if (!recipe) continue;
    Program& program = programs_[direction];
    program.reach = check_recipe(*recipe, precision_, backend.table->capabilities);
    program.result = recipe->result;
    add_transform(footprint_, program.reach, {});
    for (const Step& step : recipe->steps) {
      program.passes.push_back(
          precision_ == OMNIFFT_SINGLE
              ? std::visit(Compiler<float>(*this, backend, program, spec.threads), step)
              : std::visit(Compiler<double>(*this, backend, program, spec.threads), step));
    }
    if (program.passes.size() > 1) program.shortcut = {};
  }
}

void Plan::check(Direction direction, const Buffers& buffers) const {
  const Reach& reach = program(direction).reach;
  PerSlot<size_t> used = reach.bytes;
  used[kWorkspace] = buffers[kWorkspace].empty() ? 0 : footprint_.workspace_bytes;
  const size_t misaligned = real_bytes(precision_) - 1;

  for (int slot = 0; slot < kSlotCount; ++slot) {
    if (used[slot] == 0) continue;
    const uintptr_t start = address(buffers[slot].data());
    if (buffers[slot].size() < used[slot]) refuse_short(slot, used[slot], buffers[slot].size());
    if (slot != kWorkspace && (start & misaligned) != 0) refuse(slot, "is not an array of reals");
    for (int other = 0; other < slot; ++other) {
      const uintptr_t other_start = address(buffers[other].data());
      if (used[other] == 0 || start >= other_start + used[other]) continue;
      const bool harmless = slot == kInputIm && other == kInput && !reach.written[kInput];
      if (other_start < start + used[slot] && !harmless) refuse_overlap(slot, other);
    }
  }
}

void Plan::require_workspace(std::span<std::byte> workspace) const {
  if (workspace.empty() && footprint_.workspace_bytes != 0) {
    refuse(kWorkspace, "it is missing or detached; call setWorkspace");
  }
}

void Plan::run(Direction direction, const Buffers& buffers) const {
  const Program& program = programs_[direction];
  Frame frame{};
  for (int slot = 0; slot < kSlotCount; ++slot) frame.slots[slot] = buffers[slot].data();
  if (footprint_.workspace_bytes != 0) {
    std::byte*& workspace = frame.slots[kWorkspace];
    workspace += align_up(address(workspace)) - address(workspace);
    frame.scratch = workspace + align_up(program.reach.bytes[kWorkspace]);
  }
  for (const Pass& pass : program.passes) pass(frame);
}

}  // namespace omnifft
