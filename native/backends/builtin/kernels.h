// The seam between the planner, which is compiled once, and the kernels, which are compiled for
// each instruction set: plain data and a table of function pointers.
//
// Complex numbers are interleaved everywhere, and a lane is the place of one in a vector. Every
// stride and offset counts real numbers.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/isa.h"

namespace omnifft::builtin {

// Radices up to this may have a straight-line butterfly.
inline constexpr size_t kMaxUnrolledRadix = 32;
// Larger primes go to Rader's or Bluestein's algorithm.
inline constexpr size_t kMaxRadix = 127;

// `n` things, and the strides between them on each side.
struct Axis {
  size_t n;
  ptrdiff_t in, out;
};

inline constexpr Axis kNoAxis{1, 0, 0};

// How a pass finds its rows on the input or the output side.
struct PassSide {
  ptrdiff_t leg;  // between the rows of one butterfly
  // Whether rows end with their last column. The last vector of such a row is moved back to end
  // there too, overlapping its neighbour; other rows hold whole vectors.
  bool tight;
  bool cold;  // whether the rows are out of the cache, and worth prefetching
};

// Where one butterfly finds its first row on each side, and its twiddles.
struct Site {
  ptrdiff_t in, out, twiddles;
};

// Numbered by the powers of a primitive root g, input g^j meets output g^k at the root number
// g^(j + k), so a butterfly reads its roots in order. The tables have radix + 1 entries,
// since outputs are computed four pairs at a time.
template <class T>
struct PrimeRoots {
  const uint8_t* powers;  // g^j modulo the radix
  const T* roots;         // exp(2πi g^j / radix)
};

// Butterflies of one radix down the columns of a matrix, one column per lane.
template <class T>
struct Pass {
  size_t radix;
  PassSide in, out;
  T sign;   // of the exponent
  T scale;  // of output 0, which has no twiddle; the twiddles of the others include it
  const T* twiddles;
  PrimeRoots<T> prime;  // for a radix with no straight-line butterfly
  const Site* sites;
  size_t count;
};

// A first pass across neighbouring butterflies of each line: radix rows go in, and column j comes
// out as a row of whole vectors.
template <class T>
struct TurningPass {
  size_t length;  // of an input row, in real numbers: at least one vector
  ptrdiff_t leg;  // between those rows
  Axis lines;
  T sign;
  const T* twiddles;      // in the order of use; see twiddle_and_transpose
  const ptrdiff_t* rows;  // where each output row starts
};

// Whole transforms of contiguous lines, one line per lane.
template <class T>
struct RowPass {
  Axis lines;  // a whole number of vectors
  T sign, scale;
};

// `length` is that of a row, in real numbers: at least one vector. Unless `upcoming` is null, a
// pass prefetches as much from there as it transforms.
template <class T>
using PassKernel = void (*)(const Pass<T>&, const T* in, T* out, size_t length, const T* upcoming);
template <class T>
using TurningKernel = void (*)(const TurningPass<T>&, const T* in, T* out, const T* upcoming);

template <class T>
using RowKernel = void (*)(const RowPass<T>&, const T* in, T* out, const T* upcoming);

template <class T>
struct RadixKernels {
  PassKernel<T> twiddled;    // decimation in frequency: butterfly, then a twiddle for each row
  PassKernel<T> leaf;        // butterfly alone
  TurningKernel<T> turning;  // null if radix < lanes
  RowKernel<T> rows;         // null too for a single lane, and for a radix beyond 16
  // Whole lines of radix² and 2 radix² points, which need no `rows`; null unless they fit the
  // registers.
  TurningKernel<T> in_registers[2];
};

inline constexpr size_t kMaxDenseVectors = 4;
inline constexpr size_t kMaxDenseColumn = 16;

// Contiguous lines times a matrix.
template <class T>
struct DenseLines {
  size_t inputs, outputs;  // real numbers: at least two, and at least one vector
  size_t gap;              // real numbers to ignore after the first input
  Axis lines;
  const T* matrix;  // for each input, its weights in a tight row of outputs, a vector at a time
};

// A square matrix times real columns.
template <class T>
struct DenseColumns {
  Axis rows, groups;
  size_t columns;   // a whole number of vectors
  const T* matrix;  // for each output, the weights of the inputs
};

// The middle of a four-step transform: twiddles a strip of columns and writes each as a row.
template <class T>
struct Turn {
  size_t height;           // at least one vector
  const ptrdiff_t* rows;   // where each input row starts; rows hold whole vectors
  const T* lane_twiddles;  // in the order of use
  ptrdiff_t stride;        // of the transposed rows
};

template <class T>
using TurnKernel = void (*)(const Turn<T>&, const T* twiddles, const T* in, T* out, size_t length);

// A three-dimensional array of elements to copy, and the strides of one side.
struct Extent {
  size_t points, lines, groups;
};
struct Strides {
  ptrdiff_t point, line, group;
};

// Ties one complex row to the real rows a and b by a 2 x 2 matrix, in row-major order.
template <class T>
struct RowMix {
  uint32_t a, b;
  T matrix[4];
};

template <class T>
struct Rows {
  T* data;
  ptrdiff_t stride;
};

// Two real sequences: element k of one is up[k], and of the other down[-k].
template <class T>
struct Opposed {
  T* up;
  T* down;
};

// One row of a planar spectrum, from the spectra of the two planes read as interleaved. Their rows
// have `half` bins, and then the first again.
template <class T>
struct PlaneJoin {
  size_t half;
  const T *row, *mirror;  // of the real plane; `mirror` has the other axes' frequencies negated
  ptrdiff_t distance;     // from there to the spectrum of the imaginary plane
  const T *weights_re, *weights_im;  // (1 - i w^k) / 2, where w is the transform's root of unity
  T *re, *im;
};

template <class T>
struct Kernels {
  Isa isa;
  size_t lanes;
  size_t registers;
  // Whether each twiddle of a Pass is two whole vectors, (re, re, ...) and (-im, im, ...). With 128
  // bits, repeating a number and changing its sign would take as many instructions as the product.
  bool spreads_twiddles;

  RadixKernels<T> unrolled[kMaxUnrolledRadix + 1];  // by radix; null where there is none
  RadixKernels<T> any_prime;

  // By the number of vectors in an output line, and by the number of rows; some of those are null.
  void (*dense_lines[kMaxDenseVectors + 1])(const DenseLines<T>&, const T* in, T* out);
  void (*dense_columns[kMaxDenseColumn + 1])(const DenseColumns<T>&, const T* in, T* out);

  // `twiddles` has a complex number for each row of the first vector, then of the second...
  // Each vector of rows has one of lane twiddles for every lane but the first.
  TurnKernel<T> turn;
  // For a strip that holds two real columns in each lane, and has an odd height: only rows up to
  // height / 2 are turned, padded to whole vectors. Each has two vectors of lane twiddles, for the
  // even and the odd columns.
  TurnKernel<T> turn_real;
  TurnKernel<T> unturn_real;  // the other way

  void (*copy_real)(Extent, const T* in, Strides, T* out, Strides);
  void (*copy_complex)(Extent, const T* in, Strides, T* out, Strides);

  // Along one line, of `count` complex numbers.

  // out[k] = in[k] * factors[k]
  void (*multiply)(const T* in, const T* factors, T* out, size_t count);
  // out[count - 1 - k] = conj(in[k]), for at least one vector.
  void (*reflect)(const T* in, T* out, size_t count);
  // Converts between the spectrum of 2 * half reals and that of the same data as `half` complex
  // numbers, for bins k and half - k with k in [begin, end): at least one vector. The weights start
  // with that of k = 1.
  void (*untangle)(const T* in, const T* weights, T* out, size_t half, size_t begin, size_t end);
  // As `multiply`, with the real and imaginary parts of one side apart, and in[k] conjugated first
  // if `conjugate`. Factors may be null.
  void (*unzip)(const T* in, const T* factors, Opposed<T> out, size_t count, bool conjugate);
  void (*zip)(Opposed<const T> in, const T* factors, T* out, size_t count, bool conjugate);
  // As `multiply`, but first elements k and count - 1 - k exchange their imaginary parts. It takes
  // at least one vector, out of place.
  void (*fold)(const T* in, const T* factors, T* out, size_t count);
  // The exchange comes last, after each product is conjugated or, if `swap`, has its parts swapped.
  void (*unfold)(const T* in, const T* factors, T* out, size_t count, bool swap);
  // For bins k and half + k with k in [begin, end): at least one vector of real numbers.
  void (*join_planes)(const PlaneJoin<T>&, size_t begin, size_t end);

  // Across `lines` lines, one per lane: a whole number of vectors on each side.

  // As `untangle`, for every k up to half / 2. Row `half` of the input is read from row `wrap`.
  void (*untangle_rows)(Rows<const T> in, const T* weights, Rows<T> out, size_t half, size_t wrap,
                        size_t lines);
  // (re, im) = matrix * (a, b) for each of `count` complex rows.
  void (*zip_rows)(Rows<const T> in, const RowMix<T>*, size_t count, Rows<T> out, size_t lines);
  // (a, b) = matrix * (re, im). If a and b are the same row, it gets a.
  void (*unzip_rows)(Rows<const T> in, const RowMix<T>*, size_t count, Rows<T> out, size_t lines);

  TurningKernel<T> in_registers(size_t radix, size_t n) const {
    const size_t square = radix * radix;
    return n == square || n == 2 * square ? unrolled[radix].in_registers[n / square - 1] : nullptr;
  }
  bool is_unrolled(size_t radix) const {
    return radix <= kMaxUnrolledRadix && unrolled[radix].leaf;
  }
};

// Defined by kernels/*.simd.cc, for the instruction sets of the target. Each baseline also has
// kernels of a single lane, which fit any shape.
namespace sse2 {
extern const Kernels<float> kSingle, kSingleOneLane;
extern const Kernels<double> kDouble;
}  // namespace sse2
namespace avx2 {
extern const Kernels<float> kSingle;
extern const Kernels<double> kDouble;
}  // namespace avx2
namespace avx512 {
extern const Kernels<float> kSingle;
extern const Kernels<double> kDouble;
}  // namespace avx512
namespace neon {
extern const Kernels<float> kSingle, kSingleOneLane;
extern const Kernels<double> kDouble;
}  // namespace neon
namespace simd128 {
extern const Kernels<float> kSingle, kSingleOneLane;
extern const Kernels<double> kDouble;
}  // namespace simd128

}  // namespace omnifft::builtin
