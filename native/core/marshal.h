// Reads a PlanSpec of lib/engine/recipe.ts. Types and counts are checked here, geometry by
// check_recipe.
#pragma once

#include "core/backend.h"
#include "core/recipe.h"
#include "core/spec.h"

namespace omnifft {

struct PlanRequest {
  const Backend* backend;
  PlanSpec spec;
};

PlanRequest to_plan_request(const Spec& spec);

}  // namespace omnifft
