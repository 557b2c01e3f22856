// Runs of reals, in either precision.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/memory_budget.h"
#include "core/operation.h"
#include "core/spec.h"

namespace omnifft::signal {

// Aligned reals that start as zeros.
template <class T>
class Samples {
 public:
  explicit Samples(size_t size = 0) : buffer_(product({size}) * sizeof(T)) { clear(); }

  T* data() const { return buffer_.template as<T>(); }
  size_t size() const { return bytes() / sizeof(T); }
  size_t bytes() const { return buffer_.size(); }
  T& operator[](size_t index) const { return data()[index]; }
  void clear() { std::fill_n(data(), size(), T{0}); }

 private:
  ClaimedBuffer buffer_;
};

template <class T>
inline constexpr omnifft_precision kPrecisionOf = sizeof(T) == 4 ? OMNIFFT_SINGLE : OMNIFFT_DOUBLE;

template <class T>
Samples<T> to_samples(const std::vector<double>& values) {
  Samples<T> samples(values.size());
  std::ranges::transform(values, samples.data(),
                         [](double value) { return static_cast<T>(value); });
  return samples;
}

template <class T>
Extent reals(std::initializer_list<size_t> factors) {
  return {product(factors), sizeof(T)};
}

template <class T>
T* as(std::byte* array) {
  return reinterpret_cast<T*>(array);
}

// Kind<float> or Kind<double>, as the spec says.
template <template <class> class Kind>
std::unique_ptr<Operation> in_precision(const Spec& spec) {
  if (spec.precision() == OMNIFFT_SINGLE) return std::make_unique<Kind<float>>(spec);
  return std::make_unique<Kind<double>>(spec);
}

// The reals of a row, rounded up so that the next row starts on a cache line.
template <class T>
constexpr size_t padded(size_t reals) {
  return align_up(reals, kAlignment / sizeof(T));
}

}  // namespace omnifft::signal
