// Short-time transforms. Each spec is a Framing with a precision and threads, and each call's sizes
// are Signals.
#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// [rows, length] to [rows, frames, bins]: the spectra, or their magnitudes to a `power` of 1 or 2.
// With `filters`, a matrix of [bands, bins], the bins become bands.
std::unique_ptr<Operation> make_stft(const Spec& spec);

// The reverse, by least squares. Points at the ends that no window covers are zero. It throws if
// the windows leave out any other.
std::unique_ptr<Operation> make_istft(const Spec& spec);

// [rows, length], once or twice, to [rows, bins]: the sum or the median over frames of |X|² or of
// conj(X) Y, times one more size; or the coherence. `trends` is as in Analyser.
std::unique_ptr<Operation> make_welch(const Spec& spec);

}  // namespace omnifft::signal
