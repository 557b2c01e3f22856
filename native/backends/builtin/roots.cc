#include "backends/builtin/roots.h"

#include <bit>
#include <numbers>
#include <numeric>

namespace omnifft::builtin {
namespace {

// exp(i angle) - 1 for an angle up to π / 4, by Taylor's series. The C library's functions would
// bring 12 kB of code to WebAssembly, most of it for large angles.
template <class Real>
std::complex<Real> root_less_one(Real angle) {
  constexpr int kTerms = 10;  // of each part; the next is below 2^-70
  const Real square = angle * angle;
  Real cos = 0, sin = 0;  // cos(angle) - 1, and sin(angle) / angle - 1
  for (int power = 2 * kTerms; power > 0; power -= 2) {
    cos = (1 + cos) * (square / (power * (1 - power)));
    sin = (1 + sin) * (square / (power * (-1 - power)));
  }
  return {cos, angle + angle * sin};
}

}  // namespace

Roots::Roots(size_t n, int sign)
    : sign_(sign),
      steps_per_root_(4 / std::gcd(n, size_t{4})),
      quarter_(n * steps_per_root_ / 4),
      fine_bits_(std::bit_width(quarter_ / 2) / 2),
      coarse_((quarter_ / 2 >> fine_bits_) + 1),
      fine_(size_t{1} << fine_bits_) {
  const long double step = std::numbers::pi_v<long double> / 2 / quarter_;
  for (size_t i = 0; i < coarse_.size(); ++i) {
    const std::complex<long double> root = 1.0L + root_less_one(step * (i << fine_bits_));
    const Complex high(root);
    coarse_[i] = {high, Complex(root - std::complex<long double>(high))};
  }
  for (size_t i = 0; i < fine_.size(); ++i) {
    fine_[i] = root_less_one(static_cast<double>(step * i));
  }
}

}  // namespace omnifft::builtin
