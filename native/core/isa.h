// Run-time choice of instruction set. The builds compile every `*.simd.cc` once for each set of
// the target, with its flags and with OMNIFFT_ISA defined as its name, for use as a namespace.
#pragma once

// Off x86-64 there is no choice.
#if defined(__wasm__)
#define OMNIFFT_ONLY_ISA simd128
#elif !defined(__x86_64__)
#define OMNIFFT_ONLY_ISA neon
#endif

namespace omnifft {

enum class Isa { sse2, avx2, avx512, neon, simd128 };

// The widest set that the CPU and the OS support, capped by the OMNIFFT_ISA environment variable.
// Throws if that variable holds an unknown name. WebAssembly has only simd128.
Isa active_isa();

const char* isa_name(Isa isa);

}  // namespace omnifft
