#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// See lib/signal/peaks.ts. The one size of a call is the signal's length. The output is of doubles:
// the number of peaks, then that many indices, then as many values of each property in turn.
std::unique_ptr<Operation> make_find_peaks(const Spec& spec);

}  // namespace omnifft::signal
