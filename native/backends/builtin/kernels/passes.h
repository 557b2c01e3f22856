// Passes: loops of butterflies over memory. kernels.h has their contracts.
#pragma once

#include "backends/builtin/kernels.h"
#include "backends/builtin/kernels/butterfly.h"
#include "backends/builtin/kernels/memory.h"

namespace omnifft::builtin::OMNIFFT_ISA {

inline constexpr size_t kAnyPrime = 0;  // in place of a radix: the pass says which

// Fetches this column of the next butterfly's rows on the cold sides of a pass. After the last
// comes the first of the next strip.
template <class T>
OMNIFFT_INLINE inline void prefetch_site(const Pass<T>& pass, const Site* site, const T* from,
                                         const T* to, size_t length) {
  const bool last = site + 1 == pass.sites + pass.count;
  const Site& next = last ? pass.sites[0] : site[1];
  const size_t shift = last ? length : 0;
  if (pass.in.cold) prefetch_column(from + (next.in - site->in) + shift, pass.radix, pass.in.leg);
  if (pass.out.cold) prefetch_column(to + (next.out - site->out) + shift, pass.radix, pass.out.leg);
}

template <size_t R, bool Twiddled, class V, class T = Scalar<V>>
void column_pass(const Pass<T>& pass, const T* in, T* out, size_t length, const T* upcoming) {
  const QuarterTurn<V> turn(pass.sign);
  const bool prefetches = kCanPrefetch && (upcoming || pass.in.cold || pass.out.cold);
  const T scale = pass.scale;
  const Site* const end = pass.sites + pass.count;
  Stride in_leg = Stride::of<T>(pass.in.leg), out_leg = Stride::of<T>(pass.out.leg);
  for (const Site* site = pass.sites; site != end; ++site) {
    const T* from = in + site->in;
    T* to = out + site->out;
    const T* twiddles = pass.twiddles + site->twiddles;
    for (ptrdiff_t left = length - kSize<V>;; from += kSize<V>, to += kSize<V>) {
      if (prefetches) [[unlikely]] {
        if (upcoming) {
          prefetch_vectors<R, V>(upcoming);
        } else if (left * sizeof(T) % kCacheLine < sizeof(V)) {
          prefetch_site(pass, site, from, to, length);
        }
      }
      Legs<R, const T> inputs(from, in_leg);
      Legs<R, T> outputs(to, out_leg);
      const T* row_twiddles = with_offsets(twiddles);
      const auto get = [&](size_t j) OMNIFFT_INLINE { return load<V>(inputs[j]); };
      const auto put = [&](size_t k, V z) OMNIFFT_INLINE {
        if constexpr (Twiddled)
          z = k == 0 ? z * (kIsWebAssembly ? scale : pass.scale)
                     : times_twiddle(z, row_twiddles, k);
        store(outputs[k], z);
      };
      if constexpr (R == kAnyPrime) {
        prime_butterfly(pass.radix, pass.prime, turn, get, put);
      } else {
        butterfly<R>(turn, get, put);
      }
      if (left <= 0) break;
      left -= kSize<V>;
      if (left < 0) [[unlikely]] {
        if (pass.in.tight) from += left;
        if (pass.out.tight) to += left;
      }
    }
  }
}

// The real parts of a and b in turn, and their imaginary parts.
template <class V>
OMNIFFT_INLINE inline Pair<V> parts_of_pair(V a, V b) {
  if constexpr (kIsWebAssembly && kLanes<V> == 2) {
    // V8 makes three instructions of each shuffle below, and one of each here.
    const V low = apart(shuffle<order::zip_low>(a, b));
    const V high = apart(shuffle<order::zip_high>(a, b));
    return {shuffle<order::zip_even<2>>(low, high), shuffle<order::zip_odd<2>>(low, high)};
  }
  return {shuffle<order::zip_even<1>>(a, b), shuffle<order::zip_odd<1>>(a, b)};
}

// Real and imaginary parts, times a vector of each from a table.
template <class V>
OMNIFFT_INLINE inline Pair<V> times_apart(Pair<V> z, const Scalar<V>* twiddles) {
  const V cos = load_aligned<V>(twiddles), sin = load_aligned<V>(twiddles + kSize<V>);
  return {z.first * cos - z.second * sin, z.first * sin + z.second * cos};
}

// Element i of a and b after the first step of `transpose<2>`, taken from their real parts and
// their imaginary parts as `parts_of_pair` holds them.
template <bool Odd>
constexpr size_t rejoined(size_t i, size_t size) {
  const size_t source = Odd ? order::zip_odd<2>(i, size) : order::zip_even<2>(i, size);
  return (source % size & ~size_t{1}) + source / size + source % 2 * size;
}

// Twiddles a square of vectors and transposes it. For each two vectors the table has a vector of
// real parts and one of imaginary parts, in which the twiddles of the two alternate. With a
// single lane there are two vectors, and nothing to transpose.
template <class V, class T = Scalar<V>>
OMNIFFT_INLINE inline void twiddle_and_transpose(V* square, const T* twiddles) {
  if constexpr (kLanes<V> == 1) {
    const auto [x, y] = times_apart(parts_of_pair(square[0], square[1]), twiddles);
    square[0] = shuffle<order::zip_low>(x, y);
    square[1] = shuffle<order::zip_high>(x, y);
  } else {
    OMNIFFT_UNROLL
    for (size_t i = 0; i < kLanes<V>; i += 2) {
      const T* w = twiddles + i * kSize<V>;
      V &a = square[i], &b = square[i + 1];
      if constexpr (kRepeatingLoadsAreFree<V>) {
        const V x = times(a, load_even<V>(w), load_even<V>(w + kSize<V>));
        const V y = times(b, load_odd<V>(w), load_odd<V>(w + kSize<V>));
        a = shuffle<order::zip_even<2>>(x, y);
        b = shuffle<order::zip_odd<2>>(x, y);
      } else {
        const auto [x, y] = times_apart(parts_of_pair(a, b), w);
        a = shuffle<rejoined<false>>(x, y);
        b = shuffle<rejoined<true>>(x, y);
      }
    }
    transpose<2, 2>(square);
  }
}

template <size_t R, class V, class T = Scalar<V>>
void turning_pass(const TurningPass<T>& pass, const T* in, T* out, const T* upcoming) {
  constexpr size_t W = kLanes<V>, kTogether = W > 1 ? W : 2;
  const QuarterTurn<V> turn(pass.sign);
  Stride leg = Stride::of<T>(pass.leg);
  for (size_t line = 0; line < pass.lines.n; ++line, in += pass.lines.in, out += pass.lines.out) {
    const T* twiddles = pass.twiddles;
    const ptrdiff_t* starts = pass.rows;
    const T* const last = in + pass.length - kSize<V>;
    for (const T* from = in;;) {
      if (kCanPrefetch && upcoming) prefetch_vectors<R, V>(upcoming);
      V legs[R];
      Legs<R, const T> inputs(from, leg);
      butterfly<R>(
          turn, [&](size_t j) OMNIFFT_INLINE { return load<V>(inputs[j]); },
          [&](size_t k, V z) OMNIFFT_INLINE { legs[k] = z; });
      T* rows[W];
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) rows[i] = opaque(out + starts[i]);
      twiddles = with_offsets(twiddles);
      OMNIFFT_UNROLL
      for (size_t k = 0; k < R; k += kTogether) {
        const size_t first = lesser(k, R - kTogether);
        V square[kTogether];
        OMNIFFT_UNROLL
        for (size_t i = 0; i < kTogether; ++i) square[i] = legs[first + i];
        twiddle_and_transpose(square, twiddles + k * kSize<V>);
        OMNIFFT_UNROLL
        for (size_t i = 0; i < kTogether; ++i) {
          store(W > 1 ? rows[i] + 2 * k : rows[0] + 2 * (first + i), square[i]);
        }
      }
      twiddles += (R + kTogether - 1) / kTogether * kTogether * kSize<V>;
      from += kSize<V>;
      starts += W;
      if (from > last) [[unlikely]] {
        if (from == last + kSize<V>) break;
        starts -= (from - last) / 2;
        from = last;
      }
    }
  }
}

// turning_pass of radix P and a column pass of radix Q, with registers for a buffer.
template <size_t P, size_t Q, class V, class T = Scalar<V>>
void both_passes(const TurningPass<T>& pass, const T* in, T* out, const T* upcoming) {
  constexpr size_t W = kLanes<V>;
  const QuarterTurn<V> turn(pass.sign);
  const Axis lines = pass.lines;
  const T* twiddles = pass.twiddles;
  for (size_t line = 0; line < lines.n; ++line, in += lines.in, out += lines.out) {
    if (kCanPrefetch && upcoming) prefetch_vectors<P * Q / W, V>(upcoming);
    V turned[Q / W][P];
    OMNIFFT_UNROLL
    for (size_t j = 0; j < Q; j += W) {
      V* legs = turned[j / W];
      butterfly<P>(
          turn, [&](size_t p) OMNIFFT_INLINE { return load<V>(in + 2 * (p * Q + j)); },
          [&](size_t k, V z) OMNIFFT_INLINE { legs[k] = z; });
      OMNIFFT_UNROLL
      for (size_t k = 0; k < P; k += W) {
        twiddle_and_transpose(legs + k, twiddles + 2 * (j * P + k * W));
      }
    }
    OMNIFFT_UNROLL
    for (size_t k = 0; k < P; k += W) {
      butterfly<Q>(
          turn, [&](size_t j) OMNIFFT_INLINE { return turned[j / W][k + j % W]; },
          [&](size_t q, V z) OMNIFFT_INLINE { store(out + 2 * (q * P + k), z); });
    }
  }
}

template <size_t R, class V, class T = Scalar<V>>
void row_pass(const RowPass<T>& pass, const T* in, T* out, const T* upcoming) {
  constexpr size_t W = kLanes<V>;
  const QuarterTurn<V> turn(pass.sign);
  const T scale = pass.scale;
  const Axis lines = pass.lines;
  Stride in_stride = Stride::of<T>(lines.in), out_stride = Stride::of<T>(lines.out);
  for (size_t line = 0; line < lines.n; line += W, in += W * lines.in, out += W * lines.out) {
    if (kCanPrefetch && upcoming) prefetch_vectors<R, V>(upcoming);
    Legs<W, const T> inputs(in, in_stride);
    Legs<W, T> outputs(out, out_stride);
    V points[R], square[W];
    OMNIFFT_UNROLL
    for (size_t next = 0; next < R; next += W) {
      const size_t first = lesser(next, R - W);
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) square[i] = load<V>(inputs[i] + 2 * first);
      transpose<2>(square);
      OMNIFFT_UNROLL
      for (size_t i = next - first; i < W; ++i) points[first + i] = square[i];
    }
    butterfly<R>(
        turn, [&](size_t j) OMNIFFT_INLINE { return points[j]; },
        [&](size_t k, V z) OMNIFFT_INLINE { points[k] = z; });
    if (scale != 1) {
      OMNIFFT_UNROLL
      for (V& point : points) point *= scale;
    }
    OMNIFFT_UNROLL
    for (size_t next = 0; next < R; next += W) {
      const size_t first = lesser(next, R - W);
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) square[i] = points[first + i];
      transpose<2>(square);
      OMNIFFT_UNROLL
      for (size_t i = 0; i < W; ++i) store(outputs[i] + 2 * first, square[i]);
    }
  }
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
