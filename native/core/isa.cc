#include "core/isa.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "core/error.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

namespace omnifft {
namespace {

#if defined(__x86_64__)
bool has_all(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

// XCR0 says which registers the OS saves on a context switch.
constexpr uint32_t kYmmState = 0x06;

bool saves_zmm([[maybe_unused]] uint32_t xcr0) {
#ifdef __APPLE__
  // macOS turns that state on for a thread at its first AVX-512 instruction, so XCR0 hides it.
  int32_t supported = 0;
  size_t size = sizeof supported;
  return sysctlbyname("hw.optional.avx512f", &supported, &size, nullptr, 0) == 0 && supported != 0;
#else
  constexpr uint32_t kZmmState = 0xe6;
  return has_all(xcr0, kZmmState);
#endif
}

Isa widest_isa() {
  uint32_t a = 0, b = 0, c = 0, d = 0;
  __get_cpuid(1, &a, &b, &c, &d);
  if (!has_all(c, bit_OSXSAVE | bit_AVX | bit_FMA)) return Isa::sse2;

  uint32_t saved = 0;
  __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!__get_cpuid_count(7, 0, &a, &b, &c, &d)) return Isa::sse2;
  if (!has_all(saved, kYmmState) || !has_all(b, bit_AVX2)) return Isa::sse2;
  const bool avx512 = has_all(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL);
  return avx512 && saves_zmm(saved) ? Isa::avx512 : Isa::avx2;
}
#elif !defined(__wasm__)
Isa widest_isa() { return Isa::neon; }
#endif

#ifdef __wasm__
Isa choose_isa() { return Isa::simd128; }
#else
Isa choose_isa() {
  const Isa widest = widest_isa();
  const char* variable = std::getenv("OMNIFFT_ISA");
  const std::string name = variable ? variable : "";
  if (name.empty()) return widest;
  for (const Isa cap : {Isa::sse2, Isa::avx2, Isa::avx512, Isa::neon}) {
    // A cap for the other architecture has no effect, so one setting can serve a mixed fleet.
    if (name == isa_name(cap)) return widest == Isa::neon ? widest : std::min(widest, cap);
  }
  throw Error(OMNIFFT_INVALID,
              "OMNIFFT_ISA: expected 'sse2', 'avx2', 'avx512' or 'neon', got '" + name + "'");
}
#endif

}  // namespace

Isa active_isa() {
  static const Isa isa = choose_isa();
  return isa;
}

const char* isa_name(Isa isa) {
  constexpr const char* kNames[] = {"sse2", "avx2", "avx512", "neon", "simd128"};
  return kNames[static_cast<int>(isa)];
}

}  // namespace omnifft
