// Formulas between integers and reals, on vectors of the same number of each.
#pragma once

#include <cstdint>

#include "simd/math.h"

namespace omnifft::array::OMNIFFT_ISA {

using namespace simd;

template <class T, size_t kCount = kSize<Vector<double>>>
using Several = Vector<T, kCount * sizeof(T)>;

// Widening goes a step at a time, each of which compilers do in one instruction.
template <class To, class From>
OMNIFFT_INLINE inline Several<To, kSize<From>> convert(From values) {
  constexpr size_t kFrom = sizeof(Scalar<From>), kTo = sizeof(To);
  if constexpr (kFrom == 1 && kTo > 2) {
    return convert<To>(convert<int16_t>(values));
  } else if constexpr (kFrom == 2 && kTo > 2 && !std::is_same_v<To, int32_t>) {
    return convert<To>(convert<int32_t>(values));
  } else {
    return __builtin_convertvector(values, Several<To, kSize<From>>);
  }
}

template <class Real>
struct ToReals {
  template <class V>
  OMNIFFT_INLINE Several<Real> operator()(V integers) const {
    return convert<Real>(integers);
  }
};

template <class Integer>
struct ToIntegers {
  static constexpr bool kSigned = std::is_signed_v<Integer>;
  static constexpr double kHalfRange =
      static_cast<double>(uint64_t{1} << (8 * sizeof(Integer) - 1));
  static constexpr double kLeast = kSigned ? -kHalfRange : 0, kEnd = kLeast + 2 * kHalfRange;

  template <class V>
  OMNIFFT_INLINE Several<Integer> operator()(V reals) const {
    using Doubles = Several<double>;
    Doubles x = convert<double>(reals);
    x = x == x ? max(x, constant<Doubles>(kLeast)) : Doubles{};
    if constexpr (sizeof(Integer) < 8) {
      x = min(x, constant<Doubles>(kEnd - 1)) + rounding_shift<Doubles>();
      return convert<Integer>(bits(x));
    } else {
      // From 2^52 on every double is whole, and none is the greatest 64-bit integer.
      const Doubles shift = flip_sign(constant<Doubles>(0x1p52), bits(x));
      x = abs(x) < 0x1p52 ? x + shift - shift : x;
      const auto fits = x < kEnd;
      constexpr auto kGreatest = static_cast<Integer>(UINT64_MAX >> int{kSigned});
      return fits ? convert<Integer>(fits ? x : Doubles{}) : splat<Several<Integer>>(kGreatest);
    }
  }
};

}  // namespace omnifft::array::OMNIFFT_ISA
