// What lies beyond the ends of a signal, by NumPy's names.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "core/spec.h"

namespace omnifft::signal {

enum class Padding { reflect, constant, edge };

inline Padding read_padding(const Spec& spec) {
  return spec.choice<Padding>("padMode", {"reflect", "constant", "edge"});
}

// The point that stands at index i of a signal of `length` points, or -1 for a zero.
inline int64_t source_of(int64_t i, int64_t length, Padding padding) {
  if (i >= 0 && i < length) return i;
  if (padding == Padding::constant || length == 0) return -1;
  if (padding == Padding::edge || length == 1) return std::clamp<int64_t>(i, 0, length - 1);
  const int64_t period = 2 * (length - 1), folded = std::abs(i) % period;
  return folded < length ? folded : period - folded;
}

}  // namespace omnifft::signal
