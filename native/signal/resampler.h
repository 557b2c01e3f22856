// Runs a design of lib/signal/resample/design.ts: spectral stages, then perhaps an interpolator.
// It computes in double precision: the rounding noise of a single-precision FFT is near -138 dB.
#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// A Filter whose output is aligned with its input: frame 0 of each is the same instant.
std::unique_ptr<Operation> make_resampler(const Spec& spec);

// [rows, in frames, channels] to [rows, out frames, channels]. Sizes: (rows, in, out).
std::unique_ptr<Operation> make_resample(const Spec& spec);

// The same sizes, by direct sums with the caller's filter.
std::unique_ptr<Operation> make_resample_poly(const Spec& spec);

}  // namespace omnifft::signal
