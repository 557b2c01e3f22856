// Local maxima, their bases and their widths, each in about linear time on any signal.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <span>
#include <vector>

#include "signal/kernels.h"

namespace omnifft::signal {

// The middle of each run of equal values that stands above both its neighbours.
template <class T>
std::vector<int32_t> find_maxima(std::span<const T> x) {
  const auto last = static_cast<int64_t>(x.size()) - 1;
  std::vector<int32_t> maxima;
  maxima.reserve(x.size() / 2);
  // Noise has a maximum at every third sample, so they are found as the bits of words, not by a
  // branch on each sample.
  constexpr int64_t kBlock = 1024, kWord = 64;
  for (int64_t first = 1, passed = 0; first < last; first += kBlock) {
    const int64_t n = std::min(kBlock, last - first);
    uint64_t marks[kBlock / 8] = {};
    const bool has_runs = kernels<T>().mark_tops(&x[first], reinterpret_cast<uint8_t*>(marks), n);
    int32_t starts[kBlock], *end = starts;
    for (int64_t at = 0; at < n; at += kWord) {
      uint64_t word = 0;
      for (int64_t i = 0; i < 8; ++i)
        word |= (marks[at / 8 + i] * 0x0102040810204080 >> 56) << (8 * i);
      for (; word != 0; word &= word - 1)
        *end++ = static_cast<int32_t>(first + at + std::countr_zero(word));
    }
    // Only another thread's writes could put a start inside the run before it.
    int32_t* begin = std::upper_bound(starts, end, passed);
    if (!has_runs) maxima.insert(maxima.end(), begin, end);
    for (; has_runs && begin != end; ++begin) {
      if (*begin <= passed) continue;
      for (passed = *begin; passed + 1 < last && x[passed + 1] == x[*begin];) ++passed;
      if (x[passed + 1] < x[*begin]) maxima.push_back(static_cast<int32_t>((*begin + passed) / 2));
    }
  }
  return maxima;
}

// Marks the peaks that survive when higher ones, and of equal ones the later, put out those that
// are nearer than `distance`.
template <class T>
class Contest {
 public:
  struct Peak {
    T height;
    int32_t place, number;

    bool beats(const Peak& other) const {
      return height > other.height || (height == other.height && place > other.place);
    }
  };

  Contest(std::vector<Peak> peaks, double distance, size_t numbers)
      : open_(std::move(peaks)), distance_(distance), fates_(numbers, kOpen) {
    // A peak that tops all near it wins in any order. Rounds of those settle noise in linear time.
    for (size_t before = SIZE_MAX; open_.size() < before - before / 4;) {
      before = open_.size();
      for (size_t i = 0; i < open_.size(); ++i) {
        if (fates_[open_[i].number] == kOpen && tops_neighbours(i)) win(i);
      }
      std::erase_if(open_, [&](const Peak& peak) { return fates_[peak.number] != kOpen; });
    }
    std::vector<size_t> order(open_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](size_t a, size_t b) { return open_[a].beats(open_[b]); });
    for (const size_t i : order) {
      if (fates_[open_[i].number] == kOpen) win(i);
    }
  }

  bool has_won(int32_t number) const { return fates_[number] == kWon; }

 private:
  enum Fate : uint8_t { kOpen, kWon, kLost };

  bool is_near(size_t i, size_t j) const {
    return j < open_.size() && std::abs(open_[j].place - open_[i].place) < distance_;
  }

  // Looking both ways at once finds a higher one in logarithmic time on average.
  bool tops_neighbours(size_t i) const {
    for (size_t step = 1;; ++step) {
      const bool left = is_near(i, i - step), right = is_near(i, i + step);
      if (!left && !right) return true;
      if ((left && open_[i - step].beats(open_[i])) || (right && open_[i + step].beats(open_[i])))
        return false;
    }
  }

  void win(size_t i) {
    fates_[open_[i].number] = kWon;
    for (const int side : {-1, 1}) {
      for (size_t j = i + side; is_near(i, j); j += side) fates_[open_[j].number] = kLost;
    }
  }

  std::vector<Peak> open_;
  double distance_;
  std::vector<Fate> fates_;
};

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
