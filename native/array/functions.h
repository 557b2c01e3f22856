// The functions of arrays that need no preparing. Each reads its own sizes.
#pragma once

#include <string_view>

#include "array/kernels.h"
#include "core/operation.h"

namespace omnifft::array {

// Of a Nest. These two allow any overlap. A function is computed in double precision if either
// input is, whatever the output's.
void elementwise(const Function& function, Sizes sizes, const Fetch& fetch);
void copy(Sizes sizes, const Fetch& fetch);

// Of flat arrays: (real dtype, integer type, length).
void from_integers(Sizes sizes, const Fetch& fetch);
void to_integers(Sizes sizes, const Fetch& fetch);

// Of a flat array: (real dtype, length). The output is one double.
void argmax(Sizes sizes, const Fetch& fetch);

// The loop of a function of one complex operand, for other operations to use.
Loop complex_loop(std::string_view name, omnifft_precision precision);

}  // namespace omnifft::array
