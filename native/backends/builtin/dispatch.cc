#include "backends/builtin/dispatch.h"

#include <type_traits>

#include "core/isa.h"

namespace omnifft::builtin {
namespace {

#if defined(__x86_64__)
constexpr const Kernels<float>* kSingleSets[] = {&avx512::kSingle, &avx2::kSingle, &sse2::kSingle,
                                                 &sse2::kSingleOneLane};
constexpr const Kernels<double>* kDoubleSets[] = {&avx512::kDouble, &avx2::kDouble, &sse2::kDouble};
#else
namespace only = OMNIFFT_ONLY_ISA;
constexpr const Kernels<float>* kSingleSets[] = {&only::kSingle, &only::kSingleOneLane};
constexpr const Kernels<double>* kDoubleSets[] = {&only::kDouble};
#endif

}  // namespace

template <class T>
std::span<const Kernels<T>* const> kernel_sets() {
  std::span<const Kernels<T>* const> sets;
  if constexpr (std::is_same_v<T, float>) {
    sets = kSingleSets;
  } else {
    sets = kDoubleSets;
  }
  while (sets.front()->isa != active_isa()) sets = sets.subspan(1);
  return sets;
}

template std::span<const Kernels<float>* const> kernel_sets();
template std::span<const Kernels<double>* const> kernel_sets();

}  // namespace omnifft::builtin
