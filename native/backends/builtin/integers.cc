#include "backends/builtin/integers.h"

#include <algorithm>
#include <functional>

#include "backends/builtin/sort.h"

namespace omnifft::builtin {
namespace {

size_t power_modulo(size_t base, size_t exponent, size_t modulus) {
  size_t result = 1;
  for (; exponent > 0; exponent /= 2, base = multiply_modulo(base, base, modulus)) {
    if (exponent % 2 == 1) result = multiply_modulo(result, base, modulus);
  }
  return result;
}

}  // namespace

std::vector<size_t> prime_factors(size_t n) {
  std::vector<size_t> factors;
  for (size_t p = 2; p * p <= n; p += p == 2 ? 1 : 2) {
    for (; n % p == 0; n /= p) factors.push_back(p);
  }
  if (n > 1) factors.push_back(n);
  return factors;
}

std::vector<size_t> divisors(size_t n) {
  std::vector<size_t> all{1};
  size_t previous = 0, added = 0;
  for (const size_t p : prime_factors(n)) {
    // A repeated prime extends only the divisors that its last occurrence added.
    if (p != previous) added = all.size();
    for (size_t i = all.size() - added, end = all.size(); i < end; ++i) all.push_back(all[i] * p);
    previous = p;
  }
  sort_by(all, std::identity());
  return all;
}

size_t primitive_root(size_t prime) {
  const std::vector<size_t> factors = prime_factors(prime - 1);
  for (size_t root = 2;; ++root) {
    const auto has_short_order = [&](size_t p) {
      return power_modulo(root, (prime - 1) / p, prime) == 1;
    };
    if (std::none_of(factors.begin(), factors.end(), has_short_order)) return root;
  }
}

}  // namespace omnifft::builtin
