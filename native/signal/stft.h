// Short-time transforms. Each spec is a Framing with a precision and threads, and each call's sizes
// are Signals.
#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// [rows, length] to [rows, frames, bins]: the spectra, or their magnitudes to a `power` of 1 or 2.
std::unique_ptr<Operation> make_stft(const Spec& spec);

// The reverse, by least squares. Points past the last transform are zero. It throws if the windows
// leave out any other.
std::unique_ptr<Operation> make_istft(const Spec& spec);

// [rows, length] to [rows, bins]: the sum over frames of |X|², times one more size, with the
// negative frequencies of a real signal folded in. `trends` is as in Analyser.
std::unique_ptr<Operation> make_welch(const Spec& spec);

}  // namespace omnifft::signal
