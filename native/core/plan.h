// A native plan: checked recipes with their transforms planned. Immutable, so any number of
// threads may run it at once, each with its own workspace.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/backend.h"
#include "core/memory_budget.h"
#include "core/reach.h"
#include "core/recipe.h"

namespace omnifft {

using Buffers = PerSlot<std::span<std::byte>>;

// Steps, closures and allocator overhead of a small plan, which a host adds to its tables. Without
// it, there would seem to be no reason to collect plans that have none.
inline constexpr size_t kPlanOverhead = 2048;

struct Footprint {
  size_t plan_bytes = 0;
  size_t workspace_bytes = 0;  // whole cache lines, with slack so that any address will do
};

// A direction that is just one call of the backend on whole arrays, as most are. Going by it saves
// a fifth of the time of a short transform.
struct Shortcut {
  const BackendPlan* transform = nullptr;  // null if there is none
  bool in_place = false;
  size_t input_bytes = 0, output_bytes = 0, real_bytes = 0;

  // Passes nothing that Plan::check would refuse.
  bool accepts(std::span<std::byte> input, std::span<std::byte> output) const {
    const auto in = reinterpret_cast<uintptr_t>(input.data());
    const auto out = reinterpret_cast<uintptr_t>(output.data());
    return input.size() >= input_bytes && output.size() >= output_bytes &&
           ((in | out) & (real_bytes - 1)) == 0 &&
           (in_place || in + input_bytes <= out || out + output_bytes <= in);
  }
};

class Plan {
 public:
  // Upper bounds on footprint(), with nothing planned.
  static Footprint estimate(const Backend& backend, const PlanSpec& spec);

  Plan(const Backend& backend, const PlanSpec& spec);

  omnifft_precision precision() const { return precision_; }
  const Footprint& footprint() const { return footprint_; }
  bool runs(Direction direction) const { return !programs_[direction].passes.empty(); }
  const Reach& reach(Direction direction) const { return program(direction).reach; }
  const Dims& result(Direction direction) const { return program(direction).result; }

  const Shortcut& shortcut(Direction direction) const { return programs_[direction].shortcut; }

  // The backend's account of each transform step, forward ones first.
  const std::vector<std::string>& descriptions() const { return descriptions_; }

  // Throws unless the data buffers are long enough and apart. The workspace is checked too, unless
  // it is empty.
  void check(Direction direction, const Buffers& buffers) const;

  // Throws if the plan needs a workspace, and the caller's is empty.
  void require_workspace(std::span<std::byte> workspace) const;

  // The buffers must have passed `check`, and the workspace must be there.
  void run(Direction direction, const Buffers& buffers) const;

 private:
  // Where each slot starts in one call, and the backend's share of the workspace.
  struct Frame {
    PerSlot<std::byte*> slots;
    std::byte* scratch;
  };
  using Pass = std::function<void(const Frame&)>;

  struct Program {
    std::vector<Pass> passes;
    Reach reach;
    Dims result;
    Shortcut shortcut;
  };

  template <class T>
  class Compiler;

  const Program& program(Direction direction) const {
    require(runs(direction), "the plan was not made for this direction");
    return programs_[direction];
  }

  omnifft_precision precision_;
  MemoryClaim claim_;  // on footprint_.plan_bytes
  std::array<Program, 2> programs_;
  Footprint footprint_;
  std::vector<std::string> descriptions_;
};

}  // namespace omnifft
