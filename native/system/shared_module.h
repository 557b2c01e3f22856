#pragma once

#include "core/system.h"

namespace omnifft {

// Keeps the binary that holds this code loaded for good. A worker that ends closes its addons,
// which would otherwise unmap code that pool threads are still in. Only Linux has a linker flag for
// this.
void pin_this_module();

}  // namespace omnifft
