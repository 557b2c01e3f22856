// Strided copies, with conversion.
#pragma once

#include "array/kernels.h"
#include "simd/vector.h"

namespace omnifft::array::OMNIFFT_ISA {

using namespace simd;

// Widths count the reals of an element.
template <class From, int64_t kFromWidth, class To, int64_t kToWidth>
class Mover {
 public:
  static void move(const void* source, Steps in, void* target, Steps out, int64_t rows,
                   int64_t columns) {
    const auto* from = static_cast<const From*>(source);
    auto* to = static_cast<To*>(target);
    if constexpr (std::is_same_v<From, To> && kFromWidth == kToWidth) {
      if (in.row == 1 && out.column == 1 && rows >= kSide && columns >= kSide) {
        return transpose_all(from, in.column, to, out.row, rows, columns);
      }
    }
    if (columns < 8 && rows > columns) {
      return move(from, {in.column, in.row}, to, {out.column, out.row}, columns, rows);
    }
    for (int64_t row = 0; row < rows; ++row) {
      line(from + row * in.row * kFromWidth, in.column, to + row * out.row * kToWidth, out.column,
           columns);
    }
  }

 private:
  using V = Vector<To>;
  static constexpr int64_t kSide = kSize<V> / kToWidth;

  // The compiler vectorises the loops whose steps it knows: those of a constant, of dense data, and
  // of one channel of stereo or of a colour image.
  static void line(const From* from, int64_t in, To* to, int64_t out, int64_t n) {
    if (out == 1 && in == 0) return stepping(from, 0, to, 1, n);
    if (out == 1 && in == 1) return stepping(from, 1, to, 1, n);
    if constexpr (kToWidth == 1) {
      if (out == 1 && in == 2) return stepping(from, 2, to, 1, n);
      if (out == 1 && in == 3) return stepping(from, 3, to, 1, n);
    }
    stepping(from, in, to, out, n);
  }

  OMNIFFT_INLINE static void stepping(const From* __restrict from, int64_t in, To* __restrict to,
                                      int64_t out, int64_t n) {
    for (int64_t i = 0; i < n; ++i) {
      to[i * out * kToWidth] = static_cast<To>(from[i * in * kFromWidth]);
      if constexpr (kToWidth == 2) {
        to[i * out * 2 + 1] = kFromWidth == 2 ? static_cast<To>(from[i * in * 2 + 1]) : 0;
      }
    }
  }

  // In squares of vectors. The last on each side overlaps its neighbour.
  static void transpose_all(const To* from, int64_t in, To* to, int64_t out, int64_t rows,
                            int64_t columns) {
    for (int64_t top = 0; top < rows; top += kSide) {
      for (int64_t left = 0; left < columns; left += kSide) {
        const int64_t row = top + kSide < rows ? top : rows - kSide;
        const int64_t column = left + kSide < columns ? left : columns - kSide;
        V square[kSide];
        OMNIFFT_UNROLL
        for (int64_t i = 0; i < kSide; ++i) {
          square[i] = load<V>(from + ((column + i) * in + row) * kToWidth);
        }
        transpose<kToWidth>(square);
        OMNIFFT_UNROLL
        for (int64_t i = 0; i < kSide; ++i) {
          store(to + ((row + i) * out + column) * kToWidth, square[i]);
        }
      }
    }
  }
};

}  // namespace omnifft::array::OMNIFFT_ISA
