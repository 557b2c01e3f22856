// The shape of a convolution. Any rank is one convolution of flat arrays: with its rows spaced
// widely enough, an array's shifts along any axis are shifts along the flat one, and what spills
// over lands outside the wanted part.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/shared_steps.h"
#include "core/spec.h"

namespace omnifft::signal {

struct ConvolutionAxis {
  size_t signal, kernel;  // the lengths of the two inputs
  size_t start, count;    // the part of the full convolution that is wanted
};

enum class Method { automatic, direct, fft, overlap_save };

// The input that a correlation reverses and conjugates.
enum class Mirrored { neither, signal, kernel };

struct Convolution {
  explicit Convolution(const Spec& spec);

  size_t width;                   // reals in a point: 1 or 2
  size_t signals, kernels, rows;  // of a batch: the shorter list of inputs is repeated
  Method method;
  Mirrored mirrored;
  std::vector<ConvolutionAxis> axes;
};

// The least period at which a cyclic convolution leaves the wanted part unspoilt.
inline size_t period_of(const ConvolutionAxis& axis) {
  return std::max({axis.signal + axis.kernel - 1 - axis.start, axis.start + axis.count, axis.signal,
                   axis.kernel});
}

using Side = size_t ConvolutionAxis::*;

// The flat form of a convolution. Its sizes count reals.
struct Flat : ConvolutionAxis {
  size_t width;
  std::vector<size_t> pitches;  // of each axis
  size_t taps, row_taps;        // the kernel without its gaps, and one row of it

  explicit Flat(const Convolution& c)
      : ConvolutionAxis{c.width, c.width, 0, c.width},
        width(c.width),
        pitches(c.axes.size()),
        taps(width),
        row_taps(c.axes.back().kernel * width) {
    size_t pitch = width;
    for (size_t i = c.axes.size(); i-- > 0;) {
      const ConvolutionAxis& axis = c.axes[i];
      pitches[i] = pitch;
      pitch = product({pitch, period_of(axis)});
      signal += (axis.signal - 1) * pitches[i];
      kernel += (axis.kernel - 1) * pitches[i];
      start += axis.start * pitches[i];
      count += (axis.count - 1) * pitches[i];
      taps *= axis.kernel;
    }
  }

  ConvolutionAxis in_points() const {
    return {signal / width, kernel / width, start / width, count / width};
  }
};

inline size_t dense_reals(const Convolution& c, Side side) {
  size_t reals = c.width;
  for (const ConvolutionAxis& axis : c.axes) reals = product({reals, axis.*side});
  return reals;
}

// Calls visit(dense offset, flat offset) for each row of one of the three arrays.
template <class Visit>
void for_each_row(const Convolution& c, const Flat& flat, Side side, Visit visit) {
  Dims dims(c.axes.size());
  auto stride = static_cast<int64_t>(c.width);
  for (size_t i = dims.size(); i-- > 0; stride *= dims[i].n) {
    dims[i] = {static_cast<int64_t>(c.axes[i].*side), stride,
               static_cast<int64_t>(flat.pitches[i])};
  }
  for_each_point(dims.data(), dims.size() - 1, 0, 0, visit);
}

// The points of each transform, or 0 for direct sums. It does not depend on the threads, so neither
// does rounding.
size_t choose_length(Method method, const Flat& flat, size_t lanes, size_t real_bytes);

}  // namespace omnifft::signal
