// A recipe: the steps of one direction of a plan, as plain data. It mirrors lib/engine/recipe.ts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "core/backend_abi.h"

namespace omnifft {

// The buffers of one call. An in-place call has outputs only; the Im ones are for planar storage.
enum Slot : uint8_t { kInput, kOutput, kWorkspace, kInputIm, kOutputIm, kSlotCount };

template <class T>
using PerSlot = std::array<T, kSlotCount>;

struct Place {
  Slot slot;
  int64_t offset;  // in reals
};

// A loop nest, outermost first. Outside a transform, strides count reals and may be negative.
using Dims = std::vector<omnifft_dim>;

// Where a planar side has its imaginary parts.
constexpr Place imaginary(Place re) {
  return {re.slot == kInput ? kInputIm : kOutputIm, re.offset};
}

struct TransformStep {
  omnifft_transform transform;
  Dims loops;  // batch axes that the backend cannot take
  Place from, to;
};

// Moves elements of `width` adjacent reals, multiplying each of those by its own factor.
struct CopyStep {
  Dims dims;
  Place from, to;
  int width;
  std::array<double, 2> scale;
};

struct ZeroStep {
  Dims dims;
  Place to;
};

// Multiplies the complex values at index k of dims[axis] by exp(-2πi (step k + phase) / period).
struct TwiddleStep {
  Dims dims;
  Place to;
  size_t axis;
  int64_t step, phase, period;
};

using Step = std::variant<TransformStep, CopyStep, ZeroStep, TwiddleStep>;

struct Recipe {
  std::vector<Step> steps;
  Dims result;  // the reals of each output buffer that hold the answer; the rest are gaps
};

enum Direction : uint8_t { kForward, kBackward };

struct PlanSpec {
  omnifft_precision precision;
  int32_t threads;
  std::array<std::optional<Recipe>, 2> recipes;  // by Direction
};

constexpr size_t real_bytes(omnifft_precision precision) {
  return precision == OMNIFFT_SINGLE ? sizeof(float) : sizeof(double);
}

}  // namespace omnifft
