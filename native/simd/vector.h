// Portable SIMD vectors for `*.simd.cc` units. The arithmetic operators are the compiler's own, and
// accept a scalar on either side. All of it lives in a namespace named after the instruction set,
// so that the linker can never hand one set's code to another.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

#ifdef __FMA__
#include <immintrin.h>
#endif

// Kernels rely on inlining and unrolling to keep small arrays in registers. Under a sanitizer the
// arrays stay in memory anyway, and forcing either would only multiply the compile time.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__OPTIMIZE__)
#define OMNIFFT_INLINE
#define OMNIFFT_UNROLL
#else
#define OMNIFFT_INLINE __attribute__((always_inline))
#define OMNIFFT_UNROLL _Pragma("GCC unroll 32")
#endif

namespace omnifft::simd {
inline namespace OMNIFFT_ISA {

#if defined(__AVX512F__)
inline constexpr size_t kVectorBytes = 64, kRegisters = 32;
#elif defined(__AVX2__)
inline constexpr size_t kVectorBytes = 32, kRegisters = 16;
#elif defined(__aarch64__)
inline constexpr size_t kVectorBytes = 16, kRegisters = 32;
#else
inline constexpr size_t kVectorBytes = 16, kRegisters = 16;
#endif

#if defined(__FMA__) || defined(__aarch64__)
inline constexpr bool kHasMultiplyAdd = true;
#else
inline constexpr bool kHasMultiplyAdd = false;
#endif

#ifdef __wasm__
inline constexpr bool kIsWebAssembly = true;
#else
inline constexpr bool kIsWebAssembly = false;
#endif

template <class T, size_t Bytes>
struct VectorType {
  typedef T Aligned __attribute__((vector_size(Bytes)));
  typedef T Unaligned __attribute__((vector_size(Bytes), aligned(alignof(T))));
};

template <class T, size_t Bytes = kVectorBytes>
using Vector = typename VectorType<T, Bytes>::Aligned;

template <class V>
using Scalar = std::remove_cvref_t<decltype(V{}[0])>;

template <class V>
inline constexpr size_t kSize = sizeof(V) / sizeof(Scalar<V>);

// Loads and stores need only the alignment of one scalar.
template <class V>
OMNIFFT_INLINE inline V load(const Scalar<V>* from) {
  return *reinterpret_cast<const typename VectorType<Scalar<V>, sizeof(V)>::Unaligned*>(from);
}

// From a multiple of the vector's size, which SSE2 can make an operand of the next instruction.
template <class V>
OMNIFFT_INLINE inline V load_aligned(const Scalar<V>* from) {
  return *reinterpret_cast<const V*>(from);
}

template <class V>
OMNIFFT_INLINE inline void store(Scalar<V>* to, V value) {
  *reinterpret_cast<typename VectorType<Scalar<V>, sizeof(V)>::Unaligned*>(to) = value;
}

template <class V>
OMNIFFT_INLINE inline V splat(Scalar<V> value) {
  return value - V{};
}

template <auto Source, class V, size_t... I>
OMNIFFT_INLINE inline V shuffle(V a, V b, std::index_sequence<I...>) {
  return __builtin_shufflevector(a, b,
                                 std::integral_constant<int, Source(I, sizeof...(I))>::value...);
}

// Element i of the result is element Source(i, size) of a followed by b.
template <auto Source, class V>
OMNIFFT_INLINE inline V shuffle(V a, V b) {
  return shuffle<Source>(a, b, std::make_index_sequence<kSize<V>>());
}

// Sources for `shuffle`. Those with a parameter G move groups of G neighbouring elements as one.
namespace order {
constexpr size_t swap_pairs(size_t i, size_t) { return i ^ 1; }
constexpr size_t repeat_even(size_t i, size_t) { return i & ~size_t{1}; }
constexpr size_t repeat_odd(size_t i, size_t) { return i | 1; }
constexpr size_t alternate(size_t i, size_t size) { return i + i % 2 * size; }
constexpr size_t even(size_t i, size_t) { return 2 * i; }
constexpr size_t odd(size_t i, size_t) { return 2 * i + 1; }
constexpr size_t zip_low(size_t i, size_t size) { return i / 2 + i % 2 * size; }
constexpr size_t zip_high(size_t i, size_t size) { return zip_low(i, size) + size / 2; }

template <size_t G>
constexpr size_t partner(size_t i, size_t) {
  return i ^ G;
}
template <size_t G>
constexpr size_t reversed(size_t i, size_t size) {
  return i ^ (size - G);
}
template <size_t G>
constexpr size_t zip_even(size_t i, size_t size) {
  return i & G ? i - G + size : i;
}
template <size_t G>
constexpr size_t zip_odd(size_t i, size_t size) {
  return zip_even<G>(i, size) + G;
}

// As `even` (Part 0) or `odd` (Part 1), but within each 128 bits, which hold this many Pairs.
template <size_t Pairs, size_t Part, bool Falling = false>
constexpr size_t part_within(size_t i, size_t size) {
  const size_t pair = Falling ? Pairs - 1 - i % Pairs : i % Pairs;
  return i / Pairs % 2 * size + (i - i % (2 * Pairs)) + 2 * pair + Part;
}
}  // namespace order

template <size_t G = 1, class V>
OMNIFFT_INLINE inline V reverse(V a) {
#ifdef __AVX2__
  // Compilers would pick vpermpd, which takes Zen 3 twice as long.
  if constexpr (sizeof(V) == 32 && G * sizeof(a[0]) == 16) {
    __asm__("vperm2f128 $1, %1, %1, %0" : "=x"(a) : "x"(a));
    return a;
  }
#endif
  return shuffle<order::reversed<G>>(a, a);
}

// Transposes the square matrix whose rows are kSize / G vectors and whose entries are G elements.
template <size_t G = 1, size_t Distance = 1, class V>
OMNIFFT_INLINE inline void transpose(V* rows) {
  constexpr size_t kRows = kSize<V> / G;
  if constexpr (Distance < kRows) {
    OMNIFFT_UNROLL
    for (size_t i = 0; i < kRows; ++i) {
      if (i & Distance) continue;
      const V a = rows[i], b = rows[i + Distance];
      rows[i] = shuffle<order::zip_even<G * Distance>>(a, b);
      rows[i + Distance] = shuffle<order::zip_odd<G * Distance>>(a, b);
    }
    transpose<G, 2 * Distance>(rows);
  }
}

template <class V>
OMNIFFT_INLINE inline Scalar<V> sum(V a) {
  Scalar<V> total = 0;
  for (size_t i = 0; i < kSize<V>; ++i) total += a[i];
  return total;
}

// `even` in the even elements and `odd` in the others.
template <class V>
OMNIFFT_INLINE inline V alternate(Scalar<V> even, Scalar<V> odd) {
  return shuffle<order::alternate>(splat<V>(even), splat<V>(odd));
}

// The even elements, each twice, and the odd ones. From memory, these instructions are plain loads;
// for the generic shuffle GCC picks one that is not.
template <class V>
OMNIFFT_INLINE inline V repeat_even(V a) {
#ifdef __AVX2__
  if constexpr (std::is_same_v<V, Vector<float, 32>>) return _mm256_moveldup_ps(a);
  if constexpr (std::is_same_v<V, Vector<double, 32>>) return _mm256_movedup_pd(a);
#endif
  return shuffle<order::repeat_even>(a, a);
}

template <class V>
OMNIFFT_INLINE inline V repeat_odd(V a) {
#ifdef __AVX2__
  if constexpr (std::is_same_v<V, Vector<float, 32>>) return _mm256_movehdup_ps(a);
#endif
  return shuffle<order::repeat_odd>(a, a);
}

// a * signs, where each of those is 1 or -1. Unless the product can fuse with an addition, flipping
// the bit is quicker.
template <class V>
OMNIFFT_INLINE inline V times_signs(V a, V signs) {
  if constexpr (kHasMultiplyAdd) return a * signs;
  using Bits = decltype(a < a);
  return (V)((Bits)a ^ ((Bits)signs & (Bits)splat<V>(-0.0)));
}

// a * b + c, fused where the CPU can. Compilers fuse the plain expression too, but not reliably
// when the same product appears twice.
template <class V>
OMNIFFT_INLINE inline V multiply_add(V a, V b, V c) {
#if defined(__AVX512F__)
  if constexpr (std::is_same_v<V, Vector<float>>) return _mm512_fmadd_ps(a, b, c);
  if constexpr (std::is_same_v<V, Vector<double>>) return _mm512_fmadd_pd(a, b, c);
#elif defined(__FMA__)
  if constexpr (std::is_same_v<V, Vector<float>>) return _mm256_fmadd_ps(a, b, c);
  if constexpr (std::is_same_v<V, Vector<double>>) return _mm256_fmadd_pd(a, b, c);
#endif
  return a * b + c;
}

// a * b - c in the even elements and a * b + c in the odd ones.
template <class V>
OMNIFFT_INLINE inline V multiply_subtract_add(V a, V b, V c) {
#if defined(__AVX512F__)
  if constexpr (std::is_same_v<V, Vector<float>>) return _mm512_fmaddsub_ps(a, b, c);
  if constexpr (std::is_same_v<V, Vector<double>>) return _mm512_fmaddsub_pd(a, b, c);
#elif defined(__FMA__)
  if constexpr (std::is_same_v<V, Vector<float>>) return _mm256_fmaddsub_ps(a, b, c);
  if constexpr (std::is_same_v<V, Vector<double>>) return _mm256_fmaddsub_pd(a, b, c);
#endif
  return a * b + times_signs(c, alternate<V>(-1, 1));
}

}  // namespace OMNIFFT_ISA
}  // namespace omnifft::simd
