// The inner loops, as a table for each instruction set. Lengths count reals, complex values are
// interleaved, and no pointer needs to be aligned.
#pragma once

#include <cstddef>
#include <cstdint>

namespace omnifft::signal {

// Reals in the widest vector of any set.
inline constexpr size_t kMaxLanes = 16;

// A short filter, read between its taps: a cubic for each tap in each of `phases` equal parts of a
// sample. Each output lies numerator / denominator input samples after the last.
struct Interpolation {
  static constexpr size_t kTerms = 4, kTapMultiple = 8;

  const double* table;  // [phase][power of the offset within the phase][tap]
  size_t phases, taps;
  uint64_t numerator, denominator;
};

// index + remainder / denominator input samples: exact, so it never drifts.
struct Position {
  uint64_t index = 0, remainder = 0;
};

// The same with a row of taps for each place that an output can have.
template <class T>
struct Phases {
  const T* table;  // [denominator][taps]
  size_t taps;     // a multiple of kMaxLanes
  uint64_t numerator, denominator;
};

struct Band {
  size_t first, count;
};

template <class T>
struct Kernels {
  using Pointwise = void (*)(const T* a, const T* b, T* out, size_t n);
  using Filter = void (*)(const T* in, const T* taps, size_t tap_reals, T* out, size_t n);

  size_t lanes;

  // out = a b, or out += a b. The first of each pair may work in place.
  Pointwise multiply, multiply_add, multiply_complex, multiply_add_complex;

  // In place, z[k] = a[k] z[-k] + b[k] conj(z[k]), where b may be null.
  void (*multiply_mirrored)(T* z, const T* a, const T* b, size_t n);

  // out[i] += Σ taps[k] in[i + k]. These round n up to whole vectors, so that a sample's rounding
  // does not depend on its place: `in` and `out` need kMaxLanes reals to spare.
  Filter filter, filter_complex;

  // Writes x less its projection on a unit vector. With a width of 2, even and odd reals are apart.
  void (*remove_component)(const T* x, const T* unit, T* out, size_t n, size_t width);
  void (*add_squares)(const T* x, double* sums, size_t n);
  void (*add_cross)(const T* x, const T* y, double* sums, size_t n);  // of conj(x) y

  // On rows of kMaxLanes reals: each row of `out` sums a band of those of `in`, by the next
  // weights.
  void (*sum_bands)(const T* in, const Band* bands, size_t count, const T* weights, T* out);

  // marks[i] is 1 where x[i] is above x[i - 1] and not below x[i + 1], and else 0. Returns whether
  // any of those equals x[i + 1].
  bool (*mark_tops)(const T* x, uint8_t* marks, size_t n);

  void (*polyphase)(const Phases<T>&, uint64_t phase, const T* in, T* out, size_t count);

  // In place, z = z conj(z).
  void (*square_magnitudes)(T* z, size_t n);

  // Reverses points of `width` reals, and conjugates them if they are complex.
  void (*mirror)(const T* x, T* out, size_t n, size_t width);

  // To and from every `stride`-th real.
  void (*gather_single)(const float* from, size_t stride, T* to, size_t n);
  void (*gather_double)(const double* from, size_t stride, T* to, size_t n);
  void (*scatter_single)(const T* from, float* to, size_t stride, size_t n);
  void (*scatter_double)(const T* from, double* to, size_t stride, size_t n);
};

struct KernelSet {
  Kernels<float> floats;
  Kernels<double> doubles;

  // Writes up to `wanted` outputs, as far as `available` inputs reach, and returns their number.
  size_t (*interpolate)(const Interpolation&, Position&, const double* in, size_t available,
                        double* out, size_t wanted);
};

// The widest set that this CPU can run.
const KernelSet& kernel_set();

template <class T>
const Kernels<T>& kernels();
template <>
const Kernels<float>& kernels();
template <>
const Kernels<double>& kernels();

}  // namespace omnifft::signal
