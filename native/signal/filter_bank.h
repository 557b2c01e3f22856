// Weighted sums of neighbouring bins, such as mel bands.
#pragma once

#include <algorithm>
#include <vector>

#include "array/kernels.h"
#include "signal/kernels.h"
#include "signal/samples.h"

namespace omnifft::signal {

// It takes kMaxLanes frames at once, one to a lane, since a band is often shorter than a vector.
template <class T>
class FilterBank {
 public:
  // A matrix of [bands, bins]. Only the span of each row that is not zero is kept.
  FilterBank(const std::vector<double>& matrix, size_t bins) : bins_(bins) {
    require(!matrix.empty() && matrix.size() % bins == 0,
            "the filters must have a weight for each bin");
    for (size_t row = 0; row < matrix.size(); row += bins) {
      size_t first = 0, end = bins;
      while (first < end && matrix[row + first] == 0) ++first;
      while (first < end && matrix[row + end - 1] == 0) --end;
      bands_.push_back({first, end - first});
      for (size_t bin = first; bin < end; ++bin)
        weights_.push_back(static_cast<T>(matrix[row + bin]));
    }
  }

  size_t bands() const { return bands_.size(); }
  size_t scratch_reals() const { return product({kMaxLanes, bins_ + bands()}); }

  // [kMaxLanes, bins] to the first `frames` rows of [kMaxLanes, bands].
  void operator()(const T* levels, size_t frames, T* out, T* scratch) const {
    constexpr auto kType = kPrecisionOf<T> == OMNIFFT_SINGLE ? array::kFloat32 : array::kFloat64;
    constexpr auto kLanes = static_cast<int64_t>(kMaxLanes);
    const array::Move move = array::kernel_set().moves[kType][kType];
    const auto bins = static_cast<int64_t>(bins_), count = static_cast<int64_t>(bands());
    T* sums = scratch + kMaxLanes * bins_;
    move(levels, {1, bins}, scratch, {kLanes, 1}, bins, kLanes);
    kernels<T>().sum_bands(scratch, bands_.data(), bands(), weights_.data(), sums);
    move(sums, {1, kLanes}, out, {count, 1}, static_cast<int64_t>(frames), count);
  }

 private:
  size_t bins_;
  std::vector<Band> bands_;
  std::vector<T> weights_;
};

}  // namespace omnifft::signal
