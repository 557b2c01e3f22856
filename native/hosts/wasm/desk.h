// The short way through a small plan. Its arrays have a fixed place, where JavaScript copies them
// with no call back from the module. A Stage would take as long as 512 real points.
#pragma once

#include <array>

#include "core/aligned_buffer.h"
#include "core/transform_layout.h"
#include "hosts/wasm/objects.h"

namespace omnifft {

class Desk {
 public:
  // Null unless the plan fills all of a separate output, and all fits.
  const Shortcut* shortcut(KeptPlan& kept, Direction direction) const {
    const std::shared_ptr<const Plan> plan = kept.use();
    const Shortcut& shortcut = plan->shortcut(direction);
    const bool fits =
        shortcut.transform && !shortcut.in_place && !kept.external() &&
        shortcut.input_bytes <= input.size() && shortcut.output_bytes <= output.size() &&
        plan->footprint().workspace_bytes <= scratch_.size() &&
        shortcut.output_bytes == point_count(plan->result(direction)) * shortcut.real_bytes;
    return fits ? &shortcut : nullptr;
  }

  // For a plan that has a shortcut.
  void run(KeptPlan& kept, Direction direction) {
    const std::shared_ptr<const Plan> plan = kept.use();
    plan->shortcut(direction).transform->execute(input.data(), output.data(), scratch_.data());
  }

  // With room for the Nyquist bin, and an odd number of cache lines.
  using Array = std::array<std::byte, (64 << 10) + 5 * kAlignment>;
  alignas(kAlignment) Array input, output;

 private:
  alignas(kAlignment) std::array<std::byte, 128 << 10> scratch_;
};

}  // namespace omnifft
