// What the engine needs to know about each kind of transform.
#pragma once

#include <cstddef>

#include "core/backend_abi.h"

namespace omnifft::builtin {

constexpr bool is_complex(omnifft_kind kind) { return kind <= OMNIFFT_BACKWARD; }
constexpr bool is_trigonometric(omnifft_kind kind) { return kind >= OMNIFFT_DCT1; }
constexpr bool is_sine(omnifft_kind kind) { return kind >= OMNIFFT_DST1; }

// Of a cosine or sine transform, from 1 to 4.
constexpr int type_of(omnifft_kind kind) { return (kind - OMNIFFT_DCT1) % 4 + 1; }

// The sign of the exponent in the FFT that computes this kind.
constexpr int sign_of(omnifft_kind kind) {
  if (is_trigonometric(kind)) return type_of(kind) == 3 ? 1 : -1;
  return kind == OMNIFFT_BACKWARD || kind == OMNIFFT_C2R ? 1 : -1;
}

constexpr omnifft_kind complex_kind(int sign) {
  return sign < 0 ? OMNIFFT_FORWARD : OMNIFFT_BACKWARD;
}

// The period of the symmetric signal that a cosine or sine transform stands for.
constexpr size_t period_of(omnifft_kind kind, size_t n) {
  return 2 * (kind == OMNIFFT_DCT1 ? n - 1 : kind == OMNIFFT_DST1 ? n + 1 : n);
}

// The Fourier transform that does the work of a line.
struct Fourier {
  omnifft_kind kind;
  size_t n;

  // The length of the complex FFT, with one line in each lane.
  constexpr size_t rows() const { return is_complex(kind) || n % 2 == 1 ? n : n / 2; }
};

constexpr Fourier fourier_of(omnifft_kind kind, size_t n) {
  if (!is_trigonometric(kind)) return {kind, n};
  if (type_of(kind) == 1) return {OMNIFFT_R2C, period_of(kind, n)};
  if (type_of(kind) == 4 && n % 2 == 0) return {complex_kind(is_sine(kind) ? 1 : -1), n / 2};
  return {type_of(kind) == 3 ? OMNIFFT_C2R : OMNIFFT_R2C, n};
}

// What one side of a line holds.
struct Side {
  size_t points;
  ptrdiff_t reals;  // in each

  constexpr size_t size() const { return points * reals; }
};

constexpr Side input_of(omnifft_kind kind, size_t n) {
  if (kind == OMNIFFT_C2R) return {n / 2 + 1, 2};
  return {n, is_complex(kind) ? 2 : 1};
}

constexpr Side output_of(omnifft_kind kind, size_t n) {
  if (kind == OMNIFFT_R2C) return {n / 2 + 1, 2};
  return {n, is_complex(kind) ? 2 : 1};
}

}  // namespace omnifft::builtin
