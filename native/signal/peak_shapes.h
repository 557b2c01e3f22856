// Local maxima, their bases and their widths, each in about linear time on any signal.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace omnifft::signal {

// The first index of each run of equal values that stands above both its neighbours.
template <class T>
std::vector<int32_t> find_maxima(std::span<const T> x) {
  const auto last = static_cast<int32_t>(x.size()) - 1;
  std::vector<int32_t> starts;
  // Noise has a maximum at every third sample, so a branch on that would mostly be mispredicted.
  constexpr int32_t kBlock = 1024;
  for (int32_t i = 1; i < last;) {
    int32_t found[kBlock], count = 0;
    for (const int32_t end = i + std::min(kBlock, last - i); i < end; ++i) {
      const int32_t start = i;
      const bool rises = x[i - 1] < x[i];
      if (x[i + 1] == x[i]) [[unlikely]] {
        while (i + 1 < last && x[i + 1] == x[start]) ++i;
      }
      found[count] = start;
      count += rises & (x[i + 1] < x[start]);
    }
    starts.insert(starts.end(), found, found + count);
  }
  return starts;
}

// For each maximum, the lowest point between it and the next higher ground on one side. Of equal
// ones it is the nearest.
template <class T>
std::vector<int32_t> find_bases(std::span<const T> x, const std::vector<int32_t>& maxima,
                                bool left) {
  const auto count = static_cast<int32_t>(maxima.size());
  const int32_t step = left ? -1 : 1;
  std::vector<int32_t> bases(count), higher;  // the maxima passed that nothing since has topped
  int32_t bound = left ? -1 : static_cast<int32_t>(x.size());
  for (int32_t k = left ? 0 : count - 1; k >= 0 && k < count; k -= step) {
    const int32_t peak = maxima[k];
    int32_t base = peak;
    T lowest = x[peak];
    for (int32_t i = peak + step; i != bound; i += step) {
      base = x[i] < lowest ? i : base;
      lowest = std::min(lowest, x[i]);
    }
    for (; !higher.empty() && x[maxima[higher.back()]] <= x[peak]; higher.pop_back()) {
      const int32_t further = bases[higher.back()];
      base = x[further] < x[base] ? further : base;
    }
    bases[k] = base;
    higher.push_back(k);
    bound = peak;
  }
  return bases;
}

// Finds where a signal first comes down to a height. It passes over whole blocks by their minima,
// since many equal peaks may share one wide top.
template <class T>
class Descents {
 public:
  explicit Descents(std::span<const T> x) : x_(x) {}

  // From `start` towards `bound`, which is the answer if nothing before it is.
  int64_t find(int64_t start, int64_t bound, double height) {
    const int64_t step = bound < start ? -1 : 1, edge = step < 0 ? -1 : 0;
    int64_t i = start;
    while ((bound - i) * step > 0 && x_[i] > height) {
      size_t level = 0;
      while ((i - start) * step > kFan && level < kLevels &&
             ((i - edge) & (size(level + 1) - 1)) == 0 &&
             minima(level)[i >> (kShift * (level + 1))] > height) {
        ++level;
      }
      i += step * size(level);
    }
    return step < 0 ? std::max(i, bound) : std::min(i, bound);
  }

 private:
  static constexpr size_t kShift = 4, kLevels = 7;
  static constexpr int64_t kFan = 1 << kShift;

  static int64_t size(size_t level) { return int64_t{1} << (kShift * level); }

  const std::vector<T>& minima(size_t level) {
    std::vector<T>& own = minima_[level];
    if (!own.empty()) return own;
    const std::span<const T> below = level == 0 ? x_ : minima(level - 1);
    for (size_t i = 0; i < below.size(); i += kFan) {
      own.push_back(std::ranges::min(below.subspan(i, std::min<size_t>(kFan, below.size() - i))));
    }
    return own;
  }

  std::span<const T> x_;
  std::vector<T> minima_[kLevels];
};

}  // namespace omnifft::signal
