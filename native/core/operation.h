// Work on flat arrays, other than a plan's, as a host sees it. What several calls share is made
// once, from a spec; each call then brings a few numbers and up to three arrays.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>

#include "core/error.h"
#include "core/overlap.h"

namespace omnifft {

// No count or stride is larger, so sums of them and their sizes in bytes are safe.
inline constexpr int64_t kMaxInteger = int64_t{1} << 40;
// The same for a size_t, which has 32 bits in WebAssembly. So many doubles fill its memory.
inline constexpr int64_t kMaxSize = sizeof(size_t) == 8 ? kMaxInteger : int64_t{1} << 28;

[[noreturn]] inline void refuse_size() {
  if (kMaxSize < kMaxInteger) throw std::bad_alloc();
  throw Error(OMNIFFT_LIMIT, "the arrays are too large; work on parts of them");
}

inline size_t to_size(int64_t count) {
  if (count > kMaxSize) refuse_size();
  return count;
}

inline size_t product(std::initializer_list<size_t> factors) {
  size_t result = 1;
  for (const size_t factor : factors) {
    if (__builtin_mul_overflow(result, factor, &result) || result > kMaxSize) refuse_size();
  }
  return result;
}

// The numbers of one call. Each is read once, since the caller's memory may change.
class Sizes {
 public:
  explicit Sizes(std::span<const double> values) : values_(values) {}

  double number() {
    require(next_ < values_.size(), "expected more sizes");
    return values_[next_++];
  }
  int64_t integer(int64_t min, int64_t max) { return checked_integer(number(), min, max); }
  size_t count(int64_t min = 1, int64_t max = kMaxInteger) { return to_size(integer(min, max)); }

 private:
  std::span<const double> values_;
  size_t next_ = 0;
};

// The arrays of a call: its output, then its inputs.
template <class T>
using PerArray = std::array<T, 3>;
using Arrays = PerArray<std::byte*>;

struct Extent {
  size_t scalars = 0, scalar_bytes = 1;
  bool has_gaps = false;  // which a call must leave as they are

  size_t bytes() const { return addressable(uint64_t{scalars} * scalar_bytes); }
};

// Throws unless the array is long enough and aligned, and returns the part that is used.
inline std::span<std::byte> fit(std::span<std::byte> array, Extent extent) {
  const auto address = reinterpret_cast<uintptr_t>(array.data());
  require(array.size() >= extent.bytes() && (address & (extent.scalar_bytes - 1)) == 0,
          "expected an array of the full size; was its buffer transferred?");
  return array.first(extent.bytes());
}

inline Arrays starts_of(const PerArray<std::span<std::byte>>& arrays) {
  return {arrays[0].data(), arrays[1].data(), arrays[2].data()};
}

inline PerArray<std::span<std::byte>> require_apart(const PerArray<std::span<std::byte>>& arrays) {
  require(!overlap(arrays[0], arrays[1]) && !overlap(arrays[0], arrays[2]),
          "out: overlaps an input, which is never changed; use separate memory");
  return arrays;
}

// How a function gets its arrays, once it knows their extents. They may overlap.
using Fetch = std::function<Arrays(const PerArray<Extent>&)>;

// A call of an operation whose sizes have been checked. `run` is safe on any separate arrays of
// these extents, whatever they hold. It does all the planning, since it may be on a job thread.
struct Call {
  PerArray<Extent> extents;
  std::function<void(const Arrays&)> run;
};

class Operation {
 public:
  virtual ~Operation() = default;

  // The call must not outlive this object.
  virtual Call call(Sizes sizes) = 0;

  // If so, its calls depend on those before, and may not go to other threads.
  virtual bool has_state() const { return false; }

  // What it holds from the start.
  virtual size_t bytes() const { return 0; }
};

}  // namespace omnifft
