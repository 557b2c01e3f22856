#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace omnifft::signal {

// NaN if any value is. It reorders them, and there must be some.
template <class T>
double median(std::span<T> values) {
  if (std::ranges::any_of(values, [](T value) { return std::isnan(value); })) return NAN;
  const auto middle = values.begin() + values.size() / 2;
  std::ranges::nth_element(values, middle);
  if (values.size() % 2 == 1) return *middle;
  return (double{*std::max_element(values.begin(), middle)} + *middle) / 2;
}

}  // namespace omnifft::signal
