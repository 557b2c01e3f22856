#include "signal/kernels.h"

#include "simd/dispatch.h"

namespace omnifft::signal {

OMNIFFT_DISPATCH(KernelSet, kernel_set)

template <>
const Kernels<float>& kernels() {
  return kernel_set().floats;
}

template <>
const Kernels<double>& kernels() {
  return kernel_set().doubles;
}

}  // namespace omnifft::signal
