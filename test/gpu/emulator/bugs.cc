#include "bugs.h"

#include <algorithm>
#include <atomic>

#include "machine.h"
#include "names.h"

namespace emulator {
namespace {

std::atomic<int> planners = 0;

bool before(int rocfft_version) { return kAmd && library_version() < rocfft_version; }

int64_t largest_factor(int64_t n) {
  for (int64_t factor = 2; factor * factor <= n; ++factor) {
    while (n % factor == 0 && n > factor) n /= factor;
  }
  return n;
}

bool is_real(const Problem& p) { return p.in.complex != p.out.complex; }

bool is_strided(const Side& side) { return side.axes.back().stride != 1; }

bool has_inner_batch(const Side& side) {
  return side.axes[0].n > 1 && side.axes[0].stride < side.axes[1].stride;
}

}  // namespace

int library_version() { return setting("OMNIFFT_EMULATED_VERSION", kAmd ? 10025 : 1203); }

Planning::Planning() {
  if (++planners == 1) return;
  expect(!before(10039), "two threads are planning at once");
  const std::lock_guard lock(machine().mutex);
  ++machine().totals["plansSideBySide"];
}

Planning::~Planning() { --planners; }

// The change log names only primes. This takes in all that one kernel of Bluestein's cannot do.
bool fails_to_plan(const Problem& p) {
  return before(10041) && p.scale != 1 &&
         std::ranges::any_of(p.n, [](int64_t n) { return largest_factor(n) > 2048; });
}

// Both use one kernel for their last two axes, where an even real length counts as half of it.
bool takes_table_of(const Problem& real, const Problem& other) {
  if (!before(10040) || !is_real(real) || is_real(other)) return false;
  if (real.n.size() < 2 || other.n.size() < 2 || real.real_bytes != other.real_bytes) return false;
  const auto ours = real.n.rbegin(), theirs = other.n.rbegin();
  return ours[1] == theirs[1] && (ours[0] == theirs[0] || ours[0] == 2 * theirs[0]);
}

bool misreads_strides(const Problem& p) {
  const int64_t n = p.n[0];
  const bool fused_bluestein =
      !is_real(p) && p.n.size() == 1 && n >= 2049 && n <= 131071 && largest_factor(n) > 17;
  if (before(10041) && fused_bluestein && (has_inner_batch(p.in) || has_inner_batch(p.out))) {
    violation("memory access fault: Bluestein's kernels take the batch to be outermost");
  }
  return (before(10037) && is_real(p) && (is_strided(p.in) || is_strided(p.out))) ||
         (before(10032) && p.n.size() == 3 && is_strided(p.out));
}

bool keeps_last_error() { return !before(10034); }  // ROCm 7.0

}  // namespace emulator
