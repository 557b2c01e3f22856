// The elementwise functions, each on a vector of elements. A real operand with no overload of its
// own becomes complex.
#pragma once

#include "simd/math.h"

namespace omnifft::array::OMNIFFT_ISA {

using namespace simd;

template <class V>
struct Complex {
  OMNIFFT_INLINE Complex(V re, V im = V{}) : re(re), im(im) {}

  V re, im;
};

template <class V, class Z = Complex<V>>
struct Add {
  static constexpr bool kPartByPart = true;
  OMNIFFT_INLINE V operator()(V a, V b) const { return a + b; }
  OMNIFFT_INLINE Z operator()(Z a, Z b) const { return {a.re + b.re, a.im + b.im}; }
};

template <class V, class Z = Complex<V>>
struct Subtract {
  static constexpr bool kPartByPart = true;
  OMNIFFT_INLINE V operator()(V a, V b) const { return a - b; }
  OMNIFFT_INLINE Z operator()(Z a, Z b) const { return {a.re - b.re, a.im - b.im}; }
};

template <class V, class Z = Complex<V>>
struct Multiply {
  OMNIFFT_INLINE V operator()(V a, V b) const { return a * b; }
  OMNIFFT_INLINE Z operator()(Z a, V b) const { return {a.re * b, a.im * b}; }
  OMNIFFT_INLINE Z operator()(V a, Z b) const { return (*this)(b, a); }

  // Unfused, a b equals b a, and z conj(z) is real.
  OMNIFFT_INLINE Z operator()(Z a, Z b) const {
    return {unfused(a.re * b.re) - unfused(a.im * b.im),
            unfused(a.re * b.im) + unfused(a.im * b.re)};
  }
};

template <class V, class Z = Complex<V>>
struct Divide {
  OMNIFFT_INLINE V operator()(V a, V b) const { return a / b; }
  OMNIFFT_INLINE Z operator()(Z a, V b) const { return {a.re / b, a.im / b}; }
  OMNIFFT_INLINE Z operator()(V a, Z b) const { return (*this)(Z(a), b); }

  // Smith's method, on operands that have been moved away from the ends of the range.
  OMNIFFT_INLINE Z operator()(Z a, Z b) const {
    const V back = balance(a, true) * balance(b, false);
    const auto upright = abs(b.re) < abs(b.im);
    const V major = upright ? b.im : b.re, minor = upright ? b.re : b.im;
    const V p = upright ? a.im : a.re, q = upright ? a.re : a.im;
    const auto by_zero = abs(major) + abs(minor) == 0;
    const V ratio = minor / major, divisor = by_zero ? V{} : major + unfused(minor * ratio);
    const V re = p + unfused(q * ratio), turned = unfused(p * ratio);
    const V im = upright ? turned - q : q - turned;
    return {(by_zero ? a.re : re) / divisor * back, (by_zero ? a.im : im) / divisor * back};
  }

 private:
  // Scales z by a power of two, and returns that or its inverse.
  OMNIFFT_INLINE static V balance(Z& z, bool inverse) {
    const V size = max(abs(z.re), abs(z.im)), one = constant<V>(1);
    const auto huge = size > constant<V>(0x1p125, 0x1p1021);
    const auto tiny = size < constant<V>(0x1p-100, 0x1p-960);
    const V scale = huge ? constant<V>(0.125) : tiny ? constant<V>(0x1p50, 0x1p115) : one;
    z = {z.re * scale, z.im * scale};
    if (!inverse) return scale;
    return huge ? constant<V>(8) : tiny ? constant<V>(0x1p-50, 0x1p-115) : one;
  }
};

template <class V, class Z = Complex<V>>
struct Polar {
  OMNIFFT_INLINE Z operator()(V magnitude, V phase) const {
    const auto [sine, cosine] = sincos(phase);
    return {magnitude * cosine, magnitude * sine};
  }
};

template <class V, class Z = Complex<V>>
struct Real {
  OMNIFFT_INLINE V operator()(Z z) const { return z.re; }
};

template <class V, class Z = Complex<V>>
struct Imag {
  OMNIFFT_INLINE V operator()(Z z) const { return z.im; }
};

template <class V, class Z = Complex<V>>
struct Conjugate {
  OMNIFFT_INLINE V operator()(V x) const { return x; }
  OMNIFFT_INLINE Z operator()(Z z) const { return {z.re, -z.im}; }
};

template <class V, class Z = Complex<V>>
struct Magnitude {
  OMNIFFT_INLINE V operator()(V x) const { return abs(x); }
  OMNIFFT_INLINE V operator()(Z z) const { return hypot(z.re, z.im); }
};

template <class V, class Z = Complex<V>>
struct SquaredMagnitude {
  OMNIFFT_INLINE V operator()(V x) const { return x * x; }
  OMNIFFT_INLINE V operator()(Z z) const { return multiply_add(z.re, z.re, z.im * z.im); }
};

template <class V, class Z = Complex<V>>
struct Phase {
  OMNIFFT_INLINE V operator()(Z z) const { return atan2(z.im, z.re); }
};

// These two keep a NaN in their first operand.
template <class V>
struct AtLeast {
  OMNIFFT_INLINE V operator()(V x, V floor) const { return max(floor, x); }
};

template <class V>
struct Decibels {
  OMNIFFT_INLINE V operator()(V power, V floor) const {
    return log(max(floor, power)) * constant<V>(4.3429448190325183);
  }
};

}  // namespace omnifft::array::OMNIFFT_ISA
