#pragma once

#include <cstddef>
#include <memory>

#include "core/backend_abi.h"
#include "signal/samples.h"

namespace omnifft {
class Plan;
}

namespace omnifft::signal {

// Reals in the spectrum of n points of `width` reals: half of it if they are real.
constexpr size_t spectrum_reals(size_t n, size_t width) { return 2 * (width == 1 ? n / 2 + 1 : n); }

constexpr omnifft_kind forward_kind(size_t width) {
  return width == 1 ? OMNIFFT_R2C : OMNIFFT_FORWARD;
}
constexpr omnifft_kind backward_kind(size_t width) {
  return width == 1 ? OMNIFFT_C2R : OMNIFFT_BACKWARD;
}

struct Blocks {
  omnifft_precision precision;
  omnifft_kind kind;
  size_t n, count = 1;
  bool normalised = false;  // scaled by 1 / n
  int32_t threads = 1;

  bool operator==(const Blocks&) const = default;
};

// Transforms of `count` adjacent blocks of n points, out of place and keeping the input. It is a
// plan of the built-in engine with a workspace, so it serves one thread at a time.
class BlockFft {
 public:
  explicit BlockFft(const Blocks& blocks);

  void operator()(const void* in, void* out) const;
  size_t bytes() const;

 private:
  std::shared_ptr<const Plan> plan_;
  ClaimedBuffer workspace_;
};

}  // namespace omnifft::signal
