// The number theory that planning needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace omnifft::builtin {

constexpr size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }
constexpr size_t round_up(size_t a, size_t b) { return divide_up(a, b) * b; }

// For factors below 2^32, whose product may not fit a size_t.
constexpr size_t multiply_modulo(size_t a, size_t b, size_t modulus) {
  return static_cast<size_t>(uint64_t{a} * b % modulus);
}

// Ascending, with repeats.
std::vector<size_t> prime_factors(size_t n);

// Ascending, from 1 to n.
std::vector<size_t> divisors(size_t n);

// The least generator of the multiplicative group modulo an odd prime below 2^32.
size_t primitive_root(size_t prime);

}  // namespace omnifft::builtin
