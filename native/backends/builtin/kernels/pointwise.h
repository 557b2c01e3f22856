// The steps of linear cost around a complex FFT that make it a real, cosine or prime transform.
// kernels.h has their contracts.
#pragma once

#include "backends/builtin/kernels.h"
#include "backends/builtin/kernels/complex.h"
#include "backends/builtin/kernels/memory.h"

namespace omnifft::builtin::OMNIFFT_ISA {

template <class V>
OMNIFFT_INLINE inline Pair<V> interleave(V re, V im) {
  return {shuffle<order::zip_low>(re, im), shuffle<order::zip_high>(re, im)};
}

template <class V>
OMNIFFT_INLINE inline Pair<V> deinterleave(V low, V high) {
  return {shuffle<order::even>(low, high), shuffle<order::odd>(low, high)};
}

template <class T>
OMNIFFT_INLINE inline Pair<T> weigh_one(T re, T im, const T* factors, size_t k) {
  if (!factors) return {re, im};
  const T* w = factors + 2 * k;
  return {re * w[0] - im * w[1], re * w[1] + im * w[0]};
}

template <class V, class T = Scalar<V>>
void multiply(const T* in, const T* factors, T* out, size_t count) {
  size_t k = 0;
  for (; k + kLanes<V> <= count; k += kLanes<V>) {
    store(out + 2 * k, times_each(load<V>(in + 2 * k), factors + 2 * k));
  }
  for (; k < count; ++k) {
    const auto [re, im] = weigh_one(in[2 * k], in[2 * k + 1], factors, k);
    out[2 * k] = re;
    out[2 * k + 1] = im;
  }
}

template <class V, class T = Scalar<V>>
void unzip(const T* in, const T* factors, Opposed<T> out, size_t count, bool conjugate) {
  const T sign = conjugate ? -1 : 1;
  const V signs = alternate<V>(1, sign);
  const auto get = [&](size_t k) OMNIFFT_INLINE {
    const V z = load<V>(in + 2 * k) * signs;
    return factors ? times_each(z, factors + 2 * k) : z;
  };
  for (size_t next = 0; count >= kSize<V> && next < count; next += kSize<V>) {
    const size_t k = lesser(next, count - kSize<V>);
    const auto [re, im] = deinterleave(get(k), get(k + kLanes<V>));
    store(out.up + k, re);
    store(out.down - k - (kSize<V> - 1), reverse(im));
  }
  for (size_t k = 0; count < kSize<V> && k < count; ++k) {
    const auto [re, im] = weigh_one(in[2 * k], sign * in[2 * k + 1], factors, k);
    out.up[k] = re;
    *(out.down - k) = im;
  }
}

template <class V, class T = Scalar<V>>
void zip(Opposed<const T> in, const T* factors, T* out, size_t count, bool conjugate) {
  const T sign = conjugate ? -1 : 1;
  const auto put = [&](size_t k, V z) OMNIFFT_INLINE {
    store(out + 2 * k, factors ? times_each(z, factors + 2 * k) : z);
  };
  for (size_t next = 0; count >= kSize<V> && next < count; next += kSize<V>) {
    const size_t k = lesser(next, count - kSize<V>);
    const V im = reverse(load<V>(in.down - k - (kSize<V> - 1))) * sign;
    const auto [low, high] = interleave(load<V>(in.up + k), im);
    put(k, low);
    put(k + kLanes<V>, high);
  }
  for (size_t k = 0; count < kSize<V> && k < count; ++k) {
    const auto [re, im] = weigh_one(in.up[k], sign * *(in.down - k), factors, k);
    out[2 * k] = re;
    out[2 * k + 1] = im;
  }
}

// Element i of a vector whose imaginary parts are those of another, with its lanes reversed.
constexpr size_t crossed(size_t i, size_t size) { return i % 2 == 0 ? i : size + (i ^ (size - 2)); }

// Calls visit(low, high) for vectors that mirror each other, until they cover `count` lanes.
template <class V, class Visit>
OMNIFFT_INLINE inline void from_both_ends(size_t count, Visit visit) {
  for (size_t low = 0; low < count; low += kSize<V>) visit(low, 2 * count - kSize<V> - low);
}

template <class V, class T = Scalar<V>>
void fold(const T* in, const T* factors, T* out, size_t count) {
  from_both_ends<V>(count, [=](size_t low, size_t high) OMNIFFT_INLINE {
    const V a = load<V>(in + low), b = load<V>(in + high);
    store(out + low, times_each(shuffle<crossed>(a, b), factors + low));
    store(out + high, times_each(shuffle<crossed>(b, a), factors + high));
  });
}

template <class V, class T = Scalar<V>>
void unfold(const T* in, const T* factors, T* out, size_t count, bool swap) {
  const auto get = [=](size_t i) OMNIFFT_INLINE {
    const V z = times_each(load<V>(in + i), factors + i);
    return swap ? swap_parts(z) : conjugate(z);
  };
  from_both_ends<V>(count, [=](size_t low, size_t high) OMNIFFT_INLINE {
    const V a = get(low), b = get(high);
    store(out + low, shuffle<crossed>(a, b));
    store(out + high, shuffle<crossed>(b, a));
  });
}

// With a = bin k, b = conj(bin half - k) and t = (re + i im) (a - b), they become b + t and
// conj(a - t). The additions are folded into the products.
template <class V>
OMNIFFT_INLINE inline Pair<V> untangle_bins(V low, V high, V re, V im) {
  const V conjugating = alternate<V>(1, -1);
  const V difference = multiply_add(-high, conjugating, low);
  const V first = multiply_subtract_add(difference, re, swap_parts(difference) * im - high);
  if constexpr (!kHasMultiplyAdd) return {first, conjugate(low - first) + high};
  // Latency sets the pace, so only one operation waits for `first`.
  return {first, multiply_add(-first, conjugating, multiply_add(low, conjugating, high))};
}

// As order::even and order::odd, with the lanes of each vector reversed.
constexpr size_t even_reversed(size_t i, size_t size) { return 2 * i ^ (size - 2); }
constexpr size_t odd_reversed(size_t i, size_t size) { return even_reversed(i, size) + 1; }

// The same for a whole vector of bins on each side, with the real and imaginary parts apart. With
// 128 bits that takes a third fewer instructions.
template <class V, class T = Scalar<V>>
OMNIFFT_INLINE inline void untangle_apart(const T* low, const T* high, const T* weights, T* low_out,
                                          T* high_out) {
  const auto [a_re, a_im] = deinterleave(load<V>(low), load<V>(low + kSize<V>));
  const V near = load<V>(high + kSize<V>), far = load<V>(high);
  const V b_re = shuffle<even_reversed>(near, far), b_im = shuffle<odd_reversed>(near, far);
  const auto [re, im] = deinterleave(load<V>(weights), load<V>(weights + kSize<V>));
  const V d_re = a_re - b_re, d_im = a_im + b_im;
  const V t_re = d_re * re - d_im * im, t_im = d_re * im + d_im * re;
  const auto [first, second] = interleave(b_re + t_re, t_im - b_im);
  store(low_out, first);
  store(low_out + kSize<V>, second);
  const auto [third, fourth] = interleave(a_re - t_re, t_im - a_im);
  store(high_out + kSize<V>, reverse<2>(apart(third)));
  store(high_out, reverse<2>(apart(fourth)));
}

template <class V, class T = Scalar<V>>
void untangle(const T* in, const T* weights, T* out, size_t half, size_t begin, size_t end) {
  constexpr size_t W = kLanes<V>;
  const auto get = [&](size_t k) OMNIFFT_INLINE {
    return untangle_bins(load<V>(in + 2 * k), reverse<2>(load<V>(in + 2 * (half - k - (W - 1)))),
                         load_even<V>(weights + 2 * (k - 1)), load_odd<V>(weights + 2 * (k - 1)));
  };
  const auto put = [&](size_t k, Pair<V> bins) OMNIFFT_INLINE {
    store(out + 2 * k, bins.first);
    store(out + 2 * (half - k - (W - 1)), reverse<2>(bins.second));
  };
  // The last vector overlaps its neighbour, so in place it must be read first.
  const Pair<V> last = get(end - W);
  size_t k = begin;
  if constexpr (sizeof(V) == 16 && !kHasMultiplyAdd) {
    for (; k + 2 * W < end; k += 2 * W) {
      const size_t low = 2 * k, high = 2 * (half - k - (2 * W - 1));
      untangle_apart<V>(with_offsets(in + low), with_offsets(in + high),
                        with_offsets(weights + low - 2), with_offsets(out + low),
                        with_offsets(out + high));
    }
  }
  for (; k < end - W; k += W) put(k, get(k));
  put(end - W, last);
}

// AVX2 takes several instructions for a shuffle of two vectors that crosses their halves. So the
// parts are gathered by order::part_within, and this then puts the quarters in order.
template <bool Falling, class V>
OMNIFFT_INLINE inline V sort_quarters(V v) {
  const auto q = (Vector<double, 32>)v;
  return (V)(Falling ? __builtin_shufflevector(q, q, 2, 0, 3, 1)
                     : __builtin_shufflevector(q, q, 0, 2, 1, 3));
}

// The parts of A + i B for a vector of bins, where B lies `distance` after A. Falling, they are
// those of conj(A) + i conj(B), from the last bin to the first.
template <bool Falling, class V, class T = Scalar<V>>
OMNIFFT_INLINE inline Pair<V> plus_i_times(const T* a, ptrdiff_t distance) {
  constexpr bool kByHalves = sizeof(V) == 32;
  const auto parts = [](const T* from) OMNIFFT_INLINE -> Pair<V> {
    const V x = load<V>(from + Falling * kSize<V>), y = load<V>(from + !Falling * kSize<V>);
    if constexpr (kByHalves) {
      return {shuffle<order::part_within<kSize<V> / 4, 0, Falling>>(x, y),
              shuffle<order::part_within<kSize<V> / 4, 1, Falling>>(x, y)};
    }
    return Falling ? Pair<V>{shuffle<even_reversed>(x, y), shuffle<odd_reversed>(x, y)}
                   : deinterleave(x, y);
  };
  const auto [a_re, a_im] = parts(a);
  const auto [b_re, b_im] = parts(a + distance);
  const V re = Falling ? a_re + b_im : a_re - b_im, im = Falling ? b_re - a_im : b_re + a_im;
  if constexpr (kByHalves) return {sort_quarters<Falling>(re), sort_quarters<Falling>(im)};
  return {re, im};
}

// With A and B the two spectra, let p = A[k] + i B[k], q = conj(A[-k]) + i conj(B[-k]) and
// t = weight (p - q). The bins are q + t and p - t.
template <class V, class T = Scalar<V>>
void join_planes(const PlaneJoin<T>& plan, size_t begin, size_t end) {
  constexpr size_t S = kSize<V>;
  const PlaneJoin<T> join = plan;
  for (size_t next = begin; next < end; next += S) {
    const size_t k = lesser(next, end - S);
    const T *low = join.row + 2 * k, *high = join.mirror + 2 * (join.half - k - (S - 1));
    const auto [p_re, p_im] = plus_i_times<false, V>(low, join.distance);
    const auto [q_re, q_im] = plus_i_times<true, V>(high, join.distance);
    const V re = load<V>(join.weights_re + k), im = load<V>(join.weights_im + k);
    const V t_re = (p_re - q_re) * re - (p_im - q_im) * im;
    const V t_im = (p_re - q_re) * im + (p_im - q_im) * re;
    store(join.re + k, q_re + t_re);
    store(join.im + k, q_im + t_im);
    store(join.re + join.half + k, p_re - t_re);
    store(join.im + join.half + k, p_im - t_im);
  }
}

template <class V, class T = Scalar<V>>
void untangle_rows(Rows<const T> in, const T* weights, Rows<T> out, size_t half, size_t wrap,
                   size_t lines) {
  for (size_t k = 0; k <= half / 2; ++k) {
    const T* low = in.data + k * in.stride;
    const T* high = in.data + (k == 0 ? wrap : half - k) * in.stride;
    const V re = splat<V>(weights[2 * k]), im = splat<V>(weights[2 * k + 1]);
    for (size_t i = 0; i < 2 * lines; i += kSize<V>) {
      const Pair<V> bins = untangle_bins(load<V>(low + i), load<V>(high + i), re, im);
      store(out.data + k * out.stride + i, bins.first);
      store(out.data + (half - k) * out.stride + i, bins.second);
    }
  }
}

// The real rows may be those of the user's array, too far apart for the CPU to guess the next.
template <class T>
OMNIFFT_INLINE inline const RowMix<T>& mix_to_prefetch(const RowMix<T>* mixes, size_t row,
                                                       size_t count) {
  return mixes[lesser<size_t>(row + kRowsAhead, count - 1)];
}

template <class V, class T = Scalar<V>>
void zip_rows(Rows<const T> in, const RowMix<T>* mixes, size_t count, Rows<T> out, size_t lines) {
  for (size_t row = 0; row < count; ++row) {
    const auto [row_a, row_b, m] = mixes[row];
    const RowMix<T>& later = mix_to_prefetch(mixes, row, count);
    const T *later_a = in.data + later.a * in.stride, *later_b = in.data + later.b * in.stride;
    T* to = out.data + row * out.stride;
    for (size_t i = 0; i < lines; i += kSize<V>) {
      prefetch(later_a + i);
      prefetch(later_b + i);
      const V a = load<V>(in.data + row_a * in.stride + i);
      const V b = load<V>(in.data + row_b * in.stride + i);
      const auto [low, high] = interleave(a * m[0] + b * m[1], a * m[2] + b * m[3]);
      store(to + 2 * i, low);
      store(to + 2 * i + kSize<V>, high);
    }
  }
}

template <class V, class T = Scalar<V>>
void unzip_rows(Rows<const T> in, const RowMix<T>* mixes, size_t count, Rows<T> out, size_t lines) {
  for (size_t row = 0; row < count; ++row) {
    const auto [row_a, row_b, m] = mixes[row];
    const RowMix<T>& later = mix_to_prefetch(mixes, row, count);
    const T *later_a = out.data + later.a * out.stride, *later_b = out.data + later.b * out.stride;
    const T* from = in.data + row * in.stride;
    for (size_t i = 0; i < lines; i += kSize<V>) {
      prefetch(later_a + i);
      prefetch(later_b + i);
      const auto [re, im] = deinterleave(load<V>(from + 2 * i), load<V>(from + 2 * i + kSize<V>));
      store(out.data + row_b * out.stride + i, re * m[2] + im * m[3]);
      store(out.data + row_a * out.stride + i, re * m[0] + im * m[1]);
    }
  }
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
