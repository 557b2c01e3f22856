// A transform as a real matrix.
#pragma once

#include <cstddef>

#include "backends/builtin/kinds.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {

class Matrix {
 public:
  Matrix(omnifft_kind kind, size_t n)
      : kind_(kind),
        n_(n),
        roots_(is_trigonometric(kind) ? Roots(4 * period_of(kind, n), 1)
                                      : Roots(n, sign_of(kind))) {}

  // The weight of one input in one output. Both count real numbers.
  double operator()(size_t output, size_t input) const {
    if (is_trigonometric(kind_)) return trigonometric(output, input);
    if (kind_ == OMNIFFT_R2C) input *= 2;
    if (kind_ == OMNIFFT_C2R) output *= 2;
    const size_t j = input / 2;
    const bool mirrored = kind_ == OMNIFFT_C2R && j > 0 && 2 * j < n_;
    const Complex root = roots_[j * (output / 2) % n_] * (mirrored ? 2.0 : 1.0);
    if (input % 2 == output % 2) return root.real();
    return output % 2 == 1 ? root.imag() : -root.imag();
  }

 private:
  // Positions count half samples from the centre of symmetry. A sample on a centre has no image.
  double trigonometric(size_t output, size_t input) const {
    const int type = type_of(kind_);
    const size_t whole = is_sine(kind_) ? 2 : 0, period = period_of(kind_, n_);
    const size_t from = 2 * input + (type % 2 == 0 ? 1 : whole);
    const size_t to = 2 * output + (type > 2 ? 1 : whole);
    const Complex root = roots_[from * to % (4 * period)];
    return (from % period == 0 ? 1 : 2) * (is_sine(kind_) ? root.imag() : root.real());
  }

  omnifft_kind kind_;
  size_t n_;
  Roots roots_;
};

}  // namespace omnifft::builtin
