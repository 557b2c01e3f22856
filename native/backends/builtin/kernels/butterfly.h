// Small DFTs on vectors, one transform per lane. The compiler unrolls them into straight lines.
//
// Each takes input j from get(j) and hands output k to put(k, value), so that a value occupies a
// register no longer than it must. Every get precedes every put: a pass may work in place.
#pragma once

#include "backends/builtin/kernels.h"
#include "backends/builtin/kernels/complex.h"
#include "backends/builtin/kernels/memory.h"

namespace omnifft::builtin::OMNIFFT_ISA {

// cos and sin of 2πk / N, by Taylor's series around the nearest quarter turn.
template <size_t N>
struct UnitCircle {
  double cos[N], sin[N];

  consteval UnitCircle() : cos(), sin() {
    constexpr long double kHalfPi = 1.57079632679489661923132169163975144L;
    for (size_t k = 0; k < N; ++k) {
      const size_t quarters = (4 * k + N / 2) / N;
      const long double angle = kHalfPi * (4.0L * k - 1.0L * quarters * N) / N;
      long double by_power_of_i[4] = {}, term = 1;
      for (size_t power = 0; power < 24; term *= angle / ++power) {
        by_power_of_i[(power + quarters) % 4] += term;
      }
      cos[k] = static_cast<double>(by_power_of_i[0] - by_power_of_i[2]);
      sin[k] = static_cast<double>(by_power_of_i[1] - by_power_of_i[3]);
    }
  }
};

template <size_t N>
inline constexpr UnitCircle<N> kCircle;

// The first factor of a composite radix: a prime power that is coprime to the rest if there is one.
// A prime is its own.
consteval size_t first_factor(size_t radix) {
  size_t prime = 2, power = 1;
  while (radix % prime != 0) ++prime;
  while (radix % (power * prime) == 0) power *= prime;
  if (power < radix) return power;
  return radix % 16 == 0 ? 4 : prime;
}

template <size_t R, class V, class Get, class Put>
OMNIFFT_INLINE inline void butterfly(const QuarterTurn<V>& turn, Get get, Put put);

// Outputs k and R - k share their products: the cosines act on x[j] + x[R - j], and the sines on
// x[j] - x[R - j].
template <size_t R, class V, class Get, class Put>
OMNIFFT_INLINE inline void odd_butterfly(const QuarterTurn<V>& turn, Get get, Put put) {
  using T = Scalar<V>;
  constexpr size_t kHalf = R / 2;
  V sums[kHalf + 1], differences[kHalf + 1];
  const V first = get(0);
  V total = first;
  OMNIFFT_UNROLL
  for (size_t j = 1; j <= kHalf; ++j) {
    const V a = get(j), b = get(R - j);
    sums[j] = a + b;
    differences[j] = a - b;
    total += sums[j];
  }
  put(0, total);
  OMNIFFT_UNROLL
  for (size_t k = 1; k <= kHalf; ++k) {
    V even = first + sums[1] * T(kCircle<R>.cos[k]);
    V odd = differences[1] * T(kCircle<R>.sin[k]);
    OMNIFFT_UNROLL
    for (size_t j = 2; j <= kHalf; ++j) {
      even += sums[j] * T(kCircle<R>.cos[j * k % R]);
      odd += differences[j] * T(kCircle<R>.sin[j * k % R]);
    }
    put(k, turn.plus(even, odd));
    put(R - k, turn.minus(even, odd));
  }
}

// z * exp(sign * 2πi k / R)
template <size_t R, class V>
OMNIFFT_INLINE inline V rotate(const QuarterTurn<V>& turn, V z, size_t k) {
  using T = Scalar<V>;
  if (k == 0) return z;
  if (4 * k == R) return turn.of(z);
  if (8 * k == R) return turn.plus(z, z) * T(kCircle<R>.cos[k]);
  if (8 * k == 3 * R) return turn.minus(z, z) * T(kCircle<R>.cos[k]);
  return z * T(kCircle<R>.cos[k]) + turn.of(z, T(kCircle<R>.sin[k]));
}

// The multiple of `of` that leaves the remainder 1 modulo `modulus`, or 0 if there is none.
consteval size_t unit_multiple(size_t of, size_t modulus) {
  for (size_t multiple = of; multiple < of * modulus; multiple += of) {
    if (multiple % modulus == 1) return multiple;
  }
  return 0;
}

// Q butterflies of radix P, then P of radix Q. Coprime factors take Good and Thomas's index maps,
// which need no twiddles; others take Cooley and Tukey's.
template <size_t P, size_t Q, class V, class Get, class Put>
OMNIFFT_INLINE inline void composite_butterfly(const QuarterTurn<V>& turn, Get get, Put put) {
  constexpr size_t R = P * Q;
  constexpr bool kCoprime = unit_multiple(P, Q) != 0;
  constexpr size_t kInStep = kCoprime ? P : 1;
  constexpr size_t kOutStepP = kCoprime ? unit_multiple(Q, P) : 1;
  constexpr size_t kOutStepQ = kCoprime ? unit_multiple(P, Q) : P;
  V middle[P][Q];
  OMNIFFT_UNROLL
  for (size_t q = 0; q < Q; ++q) {
    butterfly<P>(
        turn, [&](size_t p) OMNIFFT_INLINE { return get((p * Q + q * kInStep) % R); },
        [&](size_t p, V z) OMNIFFT_INLINE { middle[p][q] = settled(z); });
  }
  OMNIFFT_UNROLL
  for (size_t p = 0; p < P; ++p) {
    butterfly<Q>(
        turn,
        [&](size_t q)
            OMNIFFT_INLINE { return rotate<R>(turn, middle[p][q], kCoprime ? 0 : p * q); },
        [&](size_t q, V z)
            OMNIFFT_INLINE { put((p * kOutStepP + q * kOutStepQ) % R, settled(z)); });
  }
}

// The same for a power of two, with Q = 4. The four are numbered from -1, so that the two odd ones
// have conjugate twiddles and share their products as in odd_butterfly.
template <size_t P, class V, class Get, class Put>
OMNIFFT_INLINE inline void conjugate_pair_butterfly(const QuarterTurn<V>& turn, Get get, Put put) {
  using T = Scalar<V>;
  constexpr size_t R = 4 * P;
  V middle[P][4];
  OMNIFFT_UNROLL
  for (size_t q = 0; q < 4; ++q) {
    butterfly<P>(
        turn, [&](size_t p) OMNIFFT_INLINE { return get((4 * p + (q == 3 ? R - 1 : q)) % R); },
        [&](size_t p, V z) OMNIFFT_INLINE { middle[p][q] = settled(z); });
  }
  OMNIFFT_UNROLL
  for (size_t p = 0; p < P; ++p) {
    const T cos = T(kCircle<R>.cos[p]), sin = T(kCircle<R>.sin[p]);
    const V a = middle[p][0], c = middle[p][2];
    const V sum = middle[p][1] + middle[p][3], difference = middle[p][1] - middle[p][3];
    const V even = p == 0 ? sum : sum * cos + turn.of(difference, sin);
    const V twiddled = rotate<R>(turn, c, 2 * p);
    const V low = 8 * p == R ? turn.plus(a, c) : a + twiddled;
    const V high = 8 * p == R ? turn.minus(a, c) : a - twiddled;
    put(p, settled(low + even));
    put(p + 2 * P, settled(low - even));
    const V odd = turn.of(difference, cos) - sum * sin;
    put(p + P, settled(p == 0 ? turn.plus(high, difference) : high + odd));
    put(p + 3 * P, settled(p == 0 ? turn.minus(high, difference) : high - odd));
  }
}

template <size_t R, class V, class Get, class Put>
OMNIFFT_INLINE inline void butterfly(const QuarterTurn<V>& turn, Get get, Put put) {
  if constexpr (R == 1) {
    put(0, get(0));
  } else if constexpr (R == 2) {
    const V a = get(0), b = get(1);
    put(0, a + b);
    put(1, a - b);
  } else if constexpr (R == 4) {
    const V a = get(0), b = get(1), c = get(2), d = get(3);
    put(0, (a + c) + (b + d));
    put(2, (a + c) - (b + d));
    put(1, turn.plus(a - c, b - d));
    put(3, turn.minus(a - c, b - d));
  } else if constexpr (R == 8 || R == 16) {
    conjugate_pair_butterfly<R / 4>(turn, get, put);
  } else if constexpr (first_factor(R) == R) {
    odd_butterfly<R>(turn, get, put);
  } else {
    composite_butterfly<first_factor(R), R / first_factor(R)>(turn, get, put);
  }
}

// odd_butterfly for a prime that is known only at run time.
template <class V, class Get, class Put>
OMNIFFT_INLINE inline void prime_butterfly(size_t radix, PrimeRoots<Scalar<V>> prime,
                                           const QuarterTurn<V>& turn, Get get, Put put) {
  constexpr size_t kTogether = 4;  // pairs of outputs; enough to hide the latency of an addition
  const size_t half = radix / 2;
  Pair<V> terms[kMaxRadix / 2];
  const V first = get(0);
  V total = first;
  for (size_t j = 0; j < half; ++j) {
    const V a = get(prime.powers[j]), b = get(radix - prime.powers[j]);
    terms[j] = {a + b, a - b};
    total += a + b;
  }
  put(0, total);
  for (size_t k = 0; k < half; k += kTogether) {
    V even[kTogether], odd[kTogether] = {};
    OMNIFFT_UNROLL
    for (V& sum : even) sum = first;
    const Scalar<V>* roots = prime.roots + 2 * k;
    for (size_t j = 0; j < half; ++j, roots += 2) {
      const auto [sum, difference] = terms[j];
      OMNIFFT_UNROLL
      for (size_t i = 0; i < kTogether; ++i) {
        even[i] += sum * roots[2 * i];
        odd[i] += difference * roots[2 * i + 1];
      }
    }
    OMNIFFT_UNROLL
    for (size_t i = 0; i < kTogether; ++i) {
      if (k + i == half) break;
      const size_t row = prime.powers[k + i];
      put(row, turn.plus(even[i], odd[i]));
      put(radix - row, turn.minus(even[i], odd[i]));
    }
  }
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
