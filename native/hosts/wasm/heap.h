#pragma once

#include <cstddef>

namespace omnifft {

// All that is allocated now.
size_t heap_bytes();

// Sets a little memory aside, which is given up when an allocation fails: making the error takes
// some.
void keep_reserve();

}  // namespace omnifft
