// A filter between two rates in a ratio of small numbers, summed directly.
#pragma once

#include <algorithm>
#include <vector>

#include "signal/kernels.h"
#include "signal/samples.h"

namespace omnifft::signal {

// `count` steps of numerator / denominator from `start`, by doubling, so that nothing overflows.
inline Position advanced(Position start, uint64_t count, uint64_t numerator, uint64_t denominator) {
  const auto add = [&](Position a, Position b) {
    const uint64_t sum = a.remainder + b.remainder;
    return Position{a.index + b.index + sum / denominator, sum % denominator};
  };
  for (Position step{numerator / denominator, numerator % denominator}; count > 0; count /= 2) {
    if (count % 2 == 1) start = add(start, step);
    step = add(step, step);
  }
  return start;
}

// It works a piece at a time, on inputs that the caller gathers into a buffer.
template <class T>
class Polyphase {
 public:
  static constexpr size_t kPiece = 256;

  // `table` is [denominator phases][taps]. Outputs are numerator / denominator inputs apart.
  Polyphase(const std::vector<double>& table, size_t taps, size_t numerator, size_t denominator)
      : table_(to_samples<T>(table)), filter_{table_.data(), taps, numerator, denominator} {
    require(taps >= 1 && taps % kMaxLanes == 0 && table.size() == product({taps, denominator}),
            "the table must hold whole phases");
  }

  size_t bytes() const { return table_.bytes(); }

  // The inputs that so many outputs read, from `position.index` on.
  size_t span(Position position, size_t count) const {
    return (position.remainder + (count - 1) * filter_.numerator) / filter_.denominator +
           filter_.taps;
  }
  size_t longest_span() const { return span({0, filter_.denominator - 1}, kPiece); }

  // How many outputs, up to a piece, the inputs before `end` are enough for.
  size_t outputs_within(Position position, size_t end) const {
    if (position.index + filter_.taps > end) return 0;
    const size_t room = std::min<uint64_t>(end - position.index, longest_span()) - filter_.taps + 1;
    const size_t units = room * filter_.denominator - position.remainder;
    return std::min<uint64_t>(kPiece, (units + filter_.numerator - 1) / filter_.numerator);
  }

  // `in` holds their span. Returns the position after them.
  Position run(Position position, const T* in, T* out, size_t count) const {
    kernels<T>().polyphase(filter_, position.remainder, in, out, count);
    return advanced(position, count, filter_.numerator, filter_.denominator);
  }

 private:
  Samples<T> table_;
  Phases<T> filter_;
};

}  // namespace omnifft::signal
