#pragma once

#include <memory>

#include "core/spec.h"

namespace omnifft::signal {

// See lib/transforms/spectral-filter.ts. The one size of a call is its rows.
std::unique_ptr<Operation> make_spectral_filter(const Spec& spec);

}  // namespace omnifft::signal
