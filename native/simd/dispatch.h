#pragma once

#include "core/isa.h"

// Defines `const Table& function()`, which picks the `kKernels` that a `*.simd.cc` unit defines in
// the namespace of each instruction set.
#if defined(__x86_64__)
#define OMNIFFT_DISPATCH(Table, function)                      \
  namespace sse2 {                                             \
  extern const Table kKernels;                                 \
  }                                                            \
  namespace avx2 {                                             \
  extern const Table kKernels;                                 \
  }                                                            \
  namespace avx512 {                                           \
  extern const Table kKernels;                                 \
  }                                                            \
  const Table& function() {                                    \
    const Isa isa = active_isa();                              \
    if (isa == Isa::avx512) return avx512::kKernels;           \
    return isa == Isa::avx2 ? avx2::kKernels : sse2::kKernels; \
  }
#else
#define OMNIFFT_DISPATCH(Table, function) \
  namespace OMNIFFT_ONLY_ISA {            \
  extern const Table kKernels;            \
  }                                       \
  const Table& function() { return OMNIFFT_ONLY_ISA::kKernels; }
#endif
