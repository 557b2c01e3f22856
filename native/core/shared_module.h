#pragma once

#include <string>

namespace omnifft {

// The address of `symbol` in the shared module at `path`, which stays loaded for good and keeps its
// symbols to itself. Throws ERR_FFT_BACKEND_UNAVAILABLE with the loader's own words.
void* load_symbol(const std::string& path, const char* symbol);

// Keeps the binary that holds this code loaded for good. A worker that ends closes its addons,
// which would otherwise unmap code that pool threads are still in. Only Linux has a linker flag for
// this.
void pin_this_module();

}  // namespace omnifft
