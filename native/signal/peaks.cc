#include "signal/peaks.h"

#include <cmath>
#include <optional>

#include "signal/peak_shapes.h"
#include "signal/samples.h"

namespace omnifft::signal {
namespace {

struct Bounds {
  bool hold(double value) const { return value >= least && value <= most; }

  double least, most;
};

std::optional<Bounds> read_bounds(const Spec& spec, const char* name) {
  if (!spec.has(name)) return std::nullopt;
  const std::unique_ptr<Spec> bounds = spec.record(name);
  return Bounds{bounds->number("least"), bounds->number("most")};
}

// The conditions thin out a list of maxima in SciPy's order. Properties cost so little that they
// are worked out again for the survivors.
template <class T>
class Search {
 public:
  explicit Search(std::span<const T> x)
      : x_(x), peaks_(find_maxima(x)), descents_(x), kept_(peaks_.size()) {
    std::iota(kept_.begin(), kept_.end(), 0);
  }

  const std::vector<int32_t>& kept() const { return kept_; }
  int32_t index(int32_t k) const { return peaks_[k]; }
  double height(int32_t k) const { return x_[peaks_[k]]; }
  double drop(int32_t k, int side) const { return height(k) - x_[peaks_[k] + side]; }
  int32_t base(int32_t k, int side) const { return (side < 0 ? left_ : right_)[k]; }
  double prominence(int32_t k) const { return height(k) - std::max(x_[left_[k]], x_[right_[k]]); }

  // Where the flank crosses a height, between samples.
  double crossing(int32_t k, int side, double level) {
    const int64_t i = descents_.find(peaks_[k], base(k, side), level);
    const double low = x_[i], place = static_cast<double>(i);
    return low < level && i != peaks_[k] ? place - side * (level - low) / (x_[i - side] - low)
                                         : place;
  }

  template <class Condition>
  void keep(Condition holds) {
    size_t count = 0;
    for (const int32_t k : kept_) {
      kept_[count] = k;
      count += holds(k);
    }
    kept_.resize(count);
  }

  void keep_apart(double distance) {
    std::vector<typename Contest<T>::Peak> entrants;
    entrants.reserve(kept_.size());
    for (const int32_t k : kept_) {
      const T value = x_[peaks_[k]];
      if (!std::isnan(value)) entrants.push_back({value, peaks_[k], k});
    }
    const Contest<T> contest(std::move(entrants), distance, peaks_.size());
    keep([&](int32_t k) { return contest.has_won(k); });
  }

  void find_all_bases() {
    left_ = find_bases(x_, peaks_, true);
    right_ = find_bases(x_, peaks_, false);
  }

 private:
  std::span<const T> x_;
  std::vector<int32_t> peaks_;
  Descents<T> descents_;
  std::vector<int32_t> kept_, left_, right_;
};

template <class T>
class FindPeaks final : public Operation {
 public:
  explicit FindPeaks(const Spec& spec)
      : height_(read_bounds(spec, "height")),
        threshold_(read_bounds(spec, "threshold")),
        prominence_(read_bounds(spec, "prominence")),
        width_(read_bounds(spec, "width")),
        distance_(spec.number("distance")),
        relative_height_(spec.number("relHeight")) {}

  Call call(Sizes sizes) override {
    const size_t n = sizes.count(1, INT32_MAX);
    const size_t columns = 1 + (height_ ? 1 : 0) + (threshold_ ? 2 : 0) +
                           (prominence_ || width_ ? 3 : 0) + (width_ ? 4 : 0);
    return {{reals<double>({1 + n / 2 * columns}), reals<T>({n})}, [=, this](const Arrays& arrays) {
              const MemoryClaim lists(16 * n);
              Search<T> search({as<T>(arrays[1]), n});
              select(search);
              require(search.kept().size() <= n / 2, "x: it changed during the search");
              report(search, as<double>(arrays[0]));
            }};
  }

 private:
  double level(const Search<T>& s, int32_t k) const {
    return s.height(k) - s.prominence(k) * relative_height_;
  }

  void select(Search<T>& s) const {
    if (height_) s.keep([&](int32_t k) { return height_->hold(s.height(k)); });
    if (threshold_) {
      s.keep([&](int32_t k) {
        return threshold_->hold(s.drop(k, -1)) && threshold_->hold(s.drop(k, 1));
      });
    }
    if (distance_ > 2) s.keep_apart(distance_);
    if (prominence_ || width_) s.find_all_bases();
    if (prominence_) s.keep([&](int32_t k) { return prominence_->hold(s.prominence(k)); });
    if (width_) {
      s.keep([&](int32_t k) {
        return width_->hold(s.crossing(k, 1, level(s, k)) - s.crossing(k, -1, level(s, k)));
      });
    }
  }

  void report(Search<T>& s, double* out) const {
    const size_t count = s.kept().size();
    *out++ = static_cast<double>(count);
    const auto column = [&](auto value) {
      for (const int32_t k : s.kept()) *out++ = value(k);
    };
    column([&](int32_t k) { return s.index(k); });
    if (height_) column([&](int32_t k) { return s.height(k); });
    for (const int side : {-1, 1}) {
      if (threshold_) column([&](int32_t k) { return s.drop(k, side); });
    }
    if (!prominence_ && !width_) return;
    column([&](int32_t k) { return s.prominence(k); });
    for (const int side : {-1, 1}) column([&](int32_t k) { return s.base(k, side); });
    if (!width_) return;
    column([&](int32_t k) { return level(s, k); });
    for (const int side : {-1, 1})
      column([&](int32_t k) { return s.crossing(k, side, level(s, k)); });
    for (size_t i = 0; i < count; ++i) out[i] = (out - count)[i] - (out - 2 * count)[i];
  }

  std::optional<Bounds> height_, threshold_, prominence_, width_;
  double distance_, relative_height_;
};

}  // namespace

std::unique_ptr<Operation> make_find_peaks(const Spec& spec) {
  return in_precision<FindPeaks>(spec);
}

}  // namespace omnifft::signal
