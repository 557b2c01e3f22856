// Planar data, with no pass that only moves it. Each plane is read as half as many complex numbers,
// as a real signal is. One step then untangles the two spectra, adds them and writes the planes.
#pragma once

#include <cstddef>
#include <vector>

#include "backends/builtin/builder.h"
#include "backends/builtin/stage.h"

namespace omnifft::builtin {

// Arrays whose rows are contiguous, and of an even length from 4. The `out` strides are those of
// the planes, and the `in` strides those of the spectra in between.
struct PlanarShape {
  int sign;
  size_t n;                // of a row
  std::vector<Axis> axes;  // the other transformed ones
  Axis bundle;
};

// Of the rows of the spectra: room for one more bin, which also keeps them in different cache sets.
template <class T>
size_t planar_pitch(size_t n) {
  return whole_cache_lines<T>(n + 2);
}

// `halves` transforms one plane.
template <class T>
StagePtr<T> make_planar(Builder<T>&, const PlanarShape&, StagePtr<T> halves);

}  // namespace omnifft::builtin
