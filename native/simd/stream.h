// Stores that bypass the caches, where the instruction set has them.
#pragma once

#include "simd/vector.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

namespace omnifft::simd {
inline namespace OMNIFFT_ISA {

// `to` must be aligned to the vector.
template <class V>
OMNIFFT_INLINE inline void stream(Scalar<V>* to, V value) {
  if constexpr (sizeof(V) != kVectorBytes) {
    store(to, value);
  } else {
#if defined(__AVX512F__)
    _mm512_stream_si512(reinterpret_cast<__m512i*>(to), __builtin_bit_cast(__m512i, value));
#elif defined(__AVX2__)
    _mm256_stream_si256(reinterpret_cast<__m256i*>(to), __builtin_bit_cast(__m256i, value));
#elif defined(__SSE2__)
    _mm_stream_si128(reinterpret_cast<__m128i*>(to), __builtin_bit_cast(__m128i, value));
#else
    store(to, value);
#endif
  }
}

// Orders them before any later store.
OMNIFFT_INLINE inline void finish_streaming() {
#if defined(__SSE2__)
  _mm_sfence();
#endif
}

}  // namespace OMNIFFT_ISA
}  // namespace omnifft::simd
