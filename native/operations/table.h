// Every operation, by name. This is all that a host knows of them.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/operation.h"
#include "core/spec.h"

namespace omnifft {

// Functions need no preparing. The first size of a call is its function's place in this list.
std::vector<std::string_view> function_names();
void run_function(Sizes sizes, const Fetch& fetch);

// The spec's `kind` says which.
std::unique_ptr<Operation> make_operation(const Spec& spec);

}  // namespace omnifft
