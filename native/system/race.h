// Times plans of one descriptor against each other.
#pragma once

#include <memory>
#include <vector>

#include "core/plan.h"

namespace omnifft {

// For each plan, the nanoseconds that one call in each of its directions takes. The plans run in
// turns, for at most `rounds`, on memory of their own.
std::vector<double> race(const std::vector<std::shared_ptr<const Plan>>& plans, int rounds);

}  // namespace omnifft
