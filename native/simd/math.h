// Elementary functions of vectors, within about 2 ulp, with the special values of C's.
#pragma once

#include "simd/vector.h"

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace omnifft::simd {
inline namespace OMNIFFT_ISA {

// Integers of the same size. A comparison gives them, as 0 or -1.
template <class V>
using Bits = decltype(V{} < V{});

template <class V>
inline constexpr bool kIsSingle = sizeof(Scalar<V>) == sizeof(float);

// The first in single precision, the second in double.
template <class V>
OMNIFFT_INLINE inline V constant(double in_single, double in_double) {
  return splat<V>(static_cast<Scalar<V>>(kIsSingle<V> ? in_single : in_double));
}

template <class V>
OMNIFFT_INLINE inline V constant(double value) {
  return constant<V>(value, value);
}

inline constexpr double kPi = 3.14159265358979323846, kInfinity = __builtin_inf();

template <class V>
OMNIFFT_INLINE inline Bits<V> bits(V a) {
  return __builtin_bit_cast(Bits<V>, a);
}

template <class V>
OMNIFFT_INLINE inline V flip_sign(V a, Bits<V> where_negative) {
  return __builtin_bit_cast(V, bits(a) ^ (where_negative & bits(-V{})));
}

template <class V>
OMNIFFT_INLINE inline V abs(V a) {
  return __builtin_bit_cast(V, bits(a) & ~bits(-V{}));
}

// Where either is NaN, these give b.
template <class V>
OMNIFFT_INLINE inline V max(V a, V b) {
  return a > b ? a : b;
}

template <class V>
OMNIFFT_INLINE inline V min(V a, V b) {
  return a < b ? a : b;
}

template <class Mask, size_t kDistance = kSize<Mask> / 2>
OMNIFFT_INLINE inline bool any(Mask mask) {
  if constexpr (kDistance == 0) {
    return mask[0] != 0;
  } else {
    return any<Mask, kDistance / 2>(mask | shuffle<order::partner<kDistance>>(mask, mask));
  }
}

// Keeps a product from being fused into the sum that follows.
template <class V>
OMNIFFT_INLINE inline V unfused(V product) {
#if defined(__FMA__)
  __asm__("" : "+v"(product));
#elif defined(__aarch64__)
  __asm__("" : "+w"(product));
#endif
  return product;
}

template <class V>
OMNIFFT_INLINE inline V sqrt(V a) {
#if defined(__AVX512F__)
  // GCC 12 warns of an undefined operand in the forms that have no mask.
  if constexpr (kIsSingle<V>) return _mm512_maskz_sqrt_ps(0xffff, a);
  if constexpr (!kIsSingle<V>) return _mm512_maskz_sqrt_pd(0xff, a);
#elif defined(__AVX2__)
  if constexpr (kIsSingle<V>) return _mm256_sqrt_ps(a);
  if constexpr (!kIsSingle<V>) return _mm256_sqrt_pd(a);
#elif defined(__SSE2__)
  if constexpr (kIsSingle<V>) return _mm_sqrt_ps(a);
  if constexpr (!kIsSingle<V>) return _mm_sqrt_pd(a);
#elif defined(__aarch64__)
  if constexpr (kIsSingle<V>) return vsqrtq_f32(a);
  if constexpr (!kIsSingle<V>) return vsqrtq_f64(a);
#else
  return __builtin_elementwise_sqrt(a);
#endif
}

// Adding this leaves no bits for a fraction, so the sum is rounded to the nearest integer, which
// its lowest bits then hold. That is for terms under a third of it.
template <class V>
OMNIFFT_INLINE inline V rounding_shift() {
  return constant<V>(0x1.8p23, 0x1.8p52);
}

// Σ Term(k) z^k for k < kTerms, an even number, as two chains that run side by side.
template <auto Term, int kTerms, int k = 0, class V>
OMNIFFT_INLINE inline V series(V z, V even = V{}, V odd = V{}) {
  if constexpr (k == kTerms) {
    return even + odd * z;
  } else {
    constexpr double kEven = Term(kTerms - k - 2), kOdd = Term(kTerms - k - 1);
    const V a = constant<V>(kEven), b = constant<V>(kOdd), square = z * z;
    if constexpr (k == 0) return series<Term, kTerms, 2>(z, a, b);
    return series<Term, kTerms, k + 2>(z, even * square + a, odd * square + b);
  }
}

// Taylor's coefficients, from the second that is not zero.
namespace taylor {
constexpr double factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }
constexpr double sign(int k) { return k % 2 == 0 ? -1 : 1; }
constexpr double sine(int k) { return sign(k) / factorial(2 * k + 3); }
constexpr double cosine(int k) { return sign(k) / factorial(2 * k + 2); }
constexpr double area_tangent(int k) { return 1.0 / (2 * k + 3); }
constexpr double arctangent(int k) { return sign(k) / (2 * k + 3); }
}  // namespace taylor

template <class V>
OMNIFFT_INLINE inline V hypot(V x, V y) {
  x = abs(x), y = abs(y);
  // A power of two brings parts whose squares would overflow or vanish back into range.
  const V larger = max(x, y), one = constant<V>(1), infinity = constant<V>(kInfinity);
  const V up = constant<V>(0x1p90, 0x1p600), down = constant<V>(0x1p-90, 0x1p-600);
  const auto huge = larger > constant<V>(0x1p60, 0x1p500);
  const auto tiny = larger < constant<V>(0x1p-48, 0x1p-450);
  const V scale = huge ? down : tiny ? up : one, a = x * scale, b = y * scale;
  const V length = sqrt(multiply_add(a, a, b * b)) * (huge ? up : tiny ? down : one);
  return x == infinity ? infinity : y == infinity ? infinity : length;
}

template <class V>
OMNIFFT_INLINE inline V atan2(V y, V x) {
  const V across = abs(x), along = abs(y), one = constant<V>(1);
  const auto steep = along > across;
  V low = steep ? across : along, high = steep ? along : across;
  // Nothing below may overflow or lose digits, and two infinities lie on the diagonal.
  const V scale = high > one ? constant<V>(0.5) : constant<V>(0x1p60);
  const auto equal = low == high;
  low = equal ? (low == 0 ? low : one) : low * scale;
  high = equal ? one : high * scale;

  // Past π/8, turn back by π/4, so that the series needs |t| <= tan(π/8) only.
  const auto turned = low > high * constant<V>(0.41421356237309503);
  const V t = (turned ? low - high : low) / (turned ? low + high : high), square = t * t;
  V angle = t + t * square * series<taylor::arctangent, kIsSingle<V> ? 8 : 20>(square);
  angle = turned ? constant<V>(kPi / 4) + angle : angle;
  angle = steep ? constant<V>(kPi / 2) - angle : angle;
  angle = bits(x) < 0 ? constant<V>(kPi) - angle : angle;
  return flip_sign(angle, bits(y));
}

// Of values that are not negative.
template <class V>
OMNIFFT_INLINE inline V log(V x) {
  constexpr int kDigits = kIsSingle<V> ? 23 : 52;
  const auto tiny = x < constant<V>(0x1p-126, 0x1p-1022);
  const V normal = tiny ? x * constant<V>(0x1p54) : x;
  // x = m 2^k, with m from √½ to √2. Then log m = 2 atanh(s), and |s| < 0.172.
  const Bits<V> k = (bits(normal) - bits(constant<V>(0.70710678118654752))) >> kDigits;
  const V m = __builtin_bit_cast(V, bits(normal) - (k << kDigits));
  const V power = __builtin_bit_cast(V, bits(rounding_shift<V>()) + k) - rounding_shift<V>();
  const V s = (m - 1) / (m + 1), square = s * s;
  const V half = s + s * square * series<taylor::area_tangent, kIsSingle<V> ? 4 : 10>(square);
  const V result = (tiny ? power - 54 : power) * constant<V>(0.69314718055994531) + 2 * half;
  return x == 0 ? constant<V>(-kInfinity) : x < constant<V>(kInfinity) ? result : x;
}

template <class V>
struct SineAndCosine {
  V sine, cosine;
};

template <class V>
OMNIFFT_INLINE inline SineAndCosine<V> sincos(V angle) {
  const V x = abs(angle), shifted = x * constant<V>(2 / kPi) + rounding_shift<V>();
  const V quarters = shifted - rounding_shift<V>();
  // Cody and Waite: π/2 in parts so short that their products with `quarters` are exact.
  V r = x - quarters * constant<V>(0x1.92p0, 0x1.921fb5p0);
  r -= quarters * constant<V>(0x1.fap-12, 0x1.110b46p-26);
  r -= quarters * constant<V>(0x1.54p-20, 0x1.1a62633145c07p-54);
  if constexpr (kIsSingle<V>) r -= quarters * constant<V>(0x1.10b4611a62633p-30);

  const V square = r * r;
  const V sine = r + r * square * series<taylor::sine, kIsSingle<V> ? 4 : 8>(square);
  const V cosine = 1 + square * series<taylor::cosine, kIsSingle<V> ? 6 : 8>(square);
  const Bits<V> quadrant = bits(shifted);
  constexpr int kToSign = 8 * sizeof(Scalar<V>) - 2;
  const auto odd = (quadrant & 1) != 0;
  SineAndCosine<V> result{flip_sign(odd ? cosine : sine, (quadrant << kToSign) ^ bits(angle)),
                          flip_sign(odd ? sine : cosine, (quadrant + 1) << kToSign)};

  const auto distant = x > constant<V>(1e5, 2e8);
  if (any(distant)) {
    for (size_t i = 0; i < kSize<V>; ++i) {
      if (!distant[i]) continue;
      result.sine[i] = static_cast<Scalar<V>>(__builtin_sin(angle[i]));
      result.cosine[i] = static_cast<Scalar<V>>(__builtin_cos(angle[i]));
    }
  }
  return result;
}

}  // namespace OMNIFFT_ISA
}  // namespace omnifft::simd
