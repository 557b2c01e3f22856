// How kernels reach their data: addressing in few instructions, registers, and prefetching.
#pragma once

#include <cstddef>

#include "simd/vector.h"

namespace omnifft::builtin::OMNIFFT_ISA {

using namespace simd;

// Hides where a value came from, so that the optimiser keeps it in a register as it is.
template <class Value>
OMNIFFT_INLINE inline Value opaque(Value value) {
  __asm__("" : "+r"(value));
  return value;
}

// For a pointer that a loop adds constants to. In WebAssembly, Clang would compute each sum ahead
// of the loop and V8 would spill them all, when the loads can add a constant for nothing.
template <class T>
OMNIFFT_INLINE inline T* with_offsets(T* pointer) {
  if constexpr (kIsWebAssembly) __asm__ volatile("" : "+r"(pointer));
  return pointer;
}

// Keeps two shuffles from being merged into one. V8 has a single instruction only for the patterns
// of x86, and spends three on any other.
template <class V>
OMNIFFT_INLINE inline V apart(V value) {
  if constexpr (kIsWebAssembly) return opaque(value);
  return value;
}

// Makes Clang finish computing a vector here. It otherwise interleaves the parts of a large
// butterfly, and spills twice as many registers as GCC.
template <class V>
OMNIFFT_INLINE inline V settled(V value) {
#if defined(__clang__) && defined(__AVX2__)
  __asm__ volatile("" : "+v"(value) : : "memory");
#endif
  return value;
}

// The distance between a butterfly's rows, in bytes, and three times that.
struct Stride {
  ptrdiff_t one, three;

  template <class T>
  OMNIFFT_INLINE static Stride of(ptrdiff_t reals) {
    const auto bytes = static_cast<ptrdiff_t>(reals * sizeof(T));
    return {bytes, 3 * bytes};
  }
};

// The addresses of a butterfly's R rows. Left alone, compilers either keep a pointer for each row
// and spill them all, or spend an instruction on each. Here four rows share a pointer, and the
// addressing modes do the rest. Once the butterfly is unrolled, no trace of the counting is left.
template <size_t R, class T>
class Legs {
 public:
  OMNIFFT_INLINE Legs(T* first, Stride& stride) : fours_{reinterpret_cast<ptrdiff_t>(first)} {
    // This stops multiples of the stride being hoisted out of the loop over butterflies.
    __asm__ volatile("" : "+r"(stride.one), "+r"(stride.three));
    stride_ = stride;
  }

  OMNIFFT_INLINE T* operator[](size_t row) {
    if constexpr (R == 0) return reinterpret_cast<T*>(fours_[0] + row * stride_.one);
    OMNIFFT_UNROLL
    for (size_t i = 1; 4 * i < R; ++i) {
      if (i > known_ && i <= row / 4) fours_[i] = opaque(fours_[i - 1] + 4 * stride_.one);
    }
    if (row / 4 > known_) known_ = row / 4;
    const size_t rest = row % 4;
    return reinterpret_cast<T*>(fours_[row / 4] + (rest == 3 ? stride_.three : rest * stride_.one));
  }

 private:
  Stride stride_;
  ptrdiff_t fours_[R / 4 + 1];
  size_t known_ = 0;
};

inline constexpr size_t kCacheLine = 64;

// WebAssembly has no such instruction, and V8 would run the empty loops around it.
inline constexpr bool kCanPrefetch = !kIsWebAssembly;

// How far ahead a copy prefetches its rows.
inline constexpr ptrdiff_t kRowsAhead = 4;

// Into the L2 cache. The address need not be valid.
OMNIFFT_INLINE inline void prefetch(const void* address) { __builtin_prefetch(address, 0, 2); }

template <class T>
OMNIFFT_INLINE inline void prefetch_column(const T* top, size_t rows, ptrdiff_t stride) {
#pragma GCC unroll 1
  for (; rows > 0; --rows, top += stride) prefetch(top);
}

// Fetches Count vectors and moves on past them.
template <size_t Count, class V, class T>
OMNIFFT_INLINE inline void prefetch_vectors(const T*& next) {
  OMNIFFT_UNROLL
  for (size_t i = 0; i < Count * kSize<V>; i += kCacheLine / sizeof(T)) prefetch(next + i);
  next += Count * kSize<V>;
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
