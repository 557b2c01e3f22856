// The middle of the four-step transforms: twiddles and a transposition. kernels.h has the
// contracts.
#pragma once

#include "backends/builtin/kernels.h"
#include "backends/builtin/kernels/complex.h"

namespace omnifft::builtin::OMNIFFT_ISA {

template <class V, class T = Scalar<V>>
void turn_strip(const Turn<T>& turn, const T* twiddles, const T* in, T* out, size_t length) {
  constexpr size_t W = kLanes<V>;
  const size_t height = turn.height;
  const ptrdiff_t stride = turn.stride;
  const ptrdiff_t* const rows = turn.rows;
  for (size_t column = 0; column < length; column += kSize<V>, twiddles += 2 * height) {
    T* to = out + static_cast<ptrdiff_t>(lesser(column, length - kSize<V>) / 2) * stride;
    const T* lanes = turn.lane_twiddles;
    for (size_t next = 0; next < height; next += W, lanes += (W - 1) * kSize<V>) {
      const size_t top = lesser(next, height - W);
      V square[W];
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) square[i] = load<V>(in + rows[top + i] + column);
      transpose<2>(square);
      const V re = load_even<V>(twiddles + 2 * top), im = load_odd<V>(twiddles + 2 * top);
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) {
        square[i] = times(square[i], re, im);
        if (i > 0) square[i] = times_each(square[i], lanes + (i - 1) * kSize<V>);
      }
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) store(to + i * stride + 2 * top, square[i]);
    }
  }
}

// Bin k of a real column is Z[k] + conj(Z[-k]), and that of its neighbour Z[k] - conj(Z[-k]), but
// for factors that the lane twiddles include.
template <class V, class T = Scalar<V>>
void turn_real(const Turn<T>& turn, const T* twiddles, const T* in, T* out, size_t length) {
  constexpr size_t W = kLanes<V>;
  const ptrdiff_t stride = turn.stride;
  for (size_t column = 0; column < length; column += kSize<V>, twiddles += stride) {
    T* to = out + lesser(column, length - kSize<V>) * stride;
    for (size_t top = 0; 2 * top < turn.height; top += W) {
      OMNIFFT_UNROLL
      for (size_t odd = 0; odd < 2; ++odd) {
        V square[W];
        OMNIFFT_UNROLL
        for (size_t i = 0; i < W; ++i) {
          const size_t k = top + i;
          const V mirror = load<V>(in + turn.rows[k == 0 ? 0 : turn.height - k] + column);
          const V z = load<V>(in + turn.rows[k] + column) +
                      mirror * (odd ? alternate<V>(-1, 1) : alternate<V>(1, -1));
          square[i] = times_each(times_one(z, twiddles + 2 * k),
                                 turn.lane_twiddles + (2 * k + odd) * kSize<V>);
        }
        transpose<2>(square);
        OMNIFFT_UNROLL
        for (size_t i = 0; i < W; ++i) store(to + (2 * i + odd) * stride + 2 * top, square[i]);
      }
    }
  }
}

template <class V, class T = Scalar<V>>
void unturn_real(const Turn<T>& turn, const T* twiddles, const T* in, T* out, size_t length) {
  constexpr size_t W = kLanes<V>;
  const ptrdiff_t stride = turn.stride;
  for (size_t column = 0; column < length; column += kSize<V>, twiddles += stride) {
    const T* from = in + lesser(column, length - kSize<V>) * stride;
    for (size_t top = 0; 2 * top < turn.height; top += W) {
      V even[W], odd[W];
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) {
        even[i] = load<V>(from + 2 * i * stride + 2 * top);
        odd[i] = load<V>(from + (2 * i + 1) * stride + 2 * top);
      }
      transpose<2>(even);
      transpose<2>(odd);
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) {
        const size_t k = top + i;
        if (2 * k > turn.height) break;
        const T* lanes = turn.lane_twiddles + 2 * k * kSize<V>;
        const V a = times_each(even[i], lanes), b = times_each(odd[i], lanes + kSize<V>);
        const V mirror = conjugate(times_one(a - b, twiddles + 2 * k));
        store(out + turn.rows[k == 0 ? 0 : turn.height - k] + column, mirror);
        store(out + turn.rows[k] + column, times_one(a + b, twiddles + 2 * k));
      }
    }
  }
}

template <class V, class T = Scalar<V>>
void reflect(const T* in, T* out, size_t count) {
  const size_t last = 2 * count - kSize<V>;
  for (size_t next = 0; next < 2 * count; next += kSize<V>) {
    const size_t i = lesser(next, last);
    store(out + last - i, conjugate(reverse<2>(load<V>(in + i))));
  }
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
