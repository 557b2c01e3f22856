// Linear convolution, of whole arrays and of streams.
#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// The spec is a Convolution, and a call has no sizes. Its inputs are the signal and the kernel, in
// C order. It is quickest with the smaller as the kernel.
std::unique_ptr<Operation> make_convolve(const Spec& spec);

// A Filter with no delay, for `channels` and `taps`. No partition is longer than `blockLength`.
std::unique_ptr<Operation> make_convolver(const Spec& spec);

}  // namespace omnifft::signal
