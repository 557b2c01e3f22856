// Arithmetic on vectors of interleaved complex numbers.
#pragma once

#include <cstdint>

#include "simd/vector.h"

namespace omnifft::builtin::OMNIFFT_ISA {

using namespace simd;

template <class V>
inline constexpr size_t kLanes = kSize<V> / 2;

template <class V>
struct Pair {
  V first, second;
};

template <class N>
OMNIFFT_INLINE constexpr N lesser(N a, N b) {
  return a < b ? a : b;
}

template <class V>
OMNIFFT_INLINE inline V swap_parts(V z) {
  return shuffle<order::swap_pairs>(z, z);
}

template <class V>
OMNIFFT_INLINE inline V conjugate(V z) {
  return times_signs(z, alternate<V>(1, -1));
}

// z * (re + i im), where re and im fill both halves of each lane.
template <class V>
OMNIFFT_INLINE inline V times(V z, V re, V im) {
  // The sign goes with the factor, which several products may share.
  if constexpr (!kHasMultiplyAdd)
    return z * re + swap_parts(z) * times_signs(im, alternate<V>(-1, 1));
  return multiply_subtract_add(z, re, swap_parts(z) * im);
}

// Every lane times the one complex number at w.
template <class V>
OMNIFFT_INLINE inline V times_one(V z, const Scalar<V>* w) {
  return times(z, splat<V>(w[0]), splat<V>(w[1]));
}

// See Kernels::spreads_twiddles.
template <class V>
inline constexpr bool kSpreadsTwiddles = sizeof(V) <= 16;

// Every lane times the twiddle of output k of a column pass, from 1 up.
template <class V>
OMNIFFT_INLINE inline V times_twiddle(V z, const Scalar<V>* twiddles, size_t k) {
  if constexpr (!kSpreadsTwiddles<V>) return times_one(z, twiddles + 2 * (k - 1));
  // A WebAssembly load takes only an offset that Clang knows not to be negative.
  const Scalar<V>* w = twiddles + 2 * kSize<V> * static_cast<uint8_t>(k - 1);
  return z * load_aligned<V>(w) + swap_parts(z) * load_aligned<V>(w + kSize<V>);
}

// Whether the load unit can repeat every other element by itself. With 512-bit vectors, Zen 4 takes
// an arithmetic slot for that.
template <class V>
inline constexpr bool kRepeatingLoadsAreFree = sizeof(V) == 32;

// The even elements of the vector at `from`, each twice.
template <class V>
OMNIFFT_INLINE inline V load_even(const Scalar<V>* from) {
  return repeat_even(load<V>(from));
}

// The odd ones. There is no such load for doubles, so they are the even ones of the vector one
// number further on; Tables leaves room for that.
template <class V>
OMNIFFT_INLINE inline V load_odd(const Scalar<V>* from) {
  if constexpr (kRepeatingLoadsAreFree<V> && sizeof(*from) == 8) return load_even<V>(from + 1);
  return repeat_odd(load<V>(from));
}

// Each lane times its own complex number, from a table.
template <class V>
OMNIFFT_INLINE inline V times_each(V z, const Scalar<V>* w) {
  return times(z, load_even<V>(w), load_odd<V>(w));
}

// The quarter turn exp(sign * 2πi / 4). Holding the sign in a register lets one kernel serve both
// directions, and costs nothing where the product fuses with an addition.
template <class V>
class QuarterTurn {
 public:
  OMNIFFT_INLINE explicit QuarterTurn(Scalar<V> sign) : signs_(alternate<V>(-1, 1) * sign) {}

  // z turned, and that scaled.
  OMNIFFT_INLINE V of(V z) const { return times_signs(swap_parts(z), signs_); }
  OMNIFFT_INLINE V of(V z, Scalar<V> scale) const { return swap_parts(z) * (signs_ * scale); }
  // a + z turned, and a - z turned.
  OMNIFFT_INLINE V plus(V a, V z) const {
    return kHasMultiplyAdd ? multiply_add(swap_parts(z), signs_, a) : a + of(z);
  }
  OMNIFFT_INLINE V minus(V a, V z) const {
    return kHasMultiplyAdd ? multiply_add(-swap_parts(z), signs_, a) : a - of(z);
  }

 private:
  V signs_;
};

}  // namespace omnifft::builtin::OMNIFFT_ISA
