#pragma once

#include <memory>

#include "core/memory_budget.h"
#include "core/plan.h"

namespace omnifft {

// The resource behind a JavaScript Plan.
struct OwnedPlan {
  std::shared_ptr<const Plan> plan;  // shared with the async calls in flight
  bool external;                     // the caller brings the workspace
  ClaimedBuffer workspace;           // otherwise this one, for synchronous calls
};

}  // namespace omnifft
