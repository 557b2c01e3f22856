// The plans and operations that JavaScript holds, by number.
//
// A finaliser comes only between tasks, if at all, and the collector knows nothing of this memory,
// so a loop that drops its plans would fill it. But a plan can be made again from its spec. So
// those that lie idle while many new ones are made give up their tables, until they are next run.
#pragma once

#include <cstdint>
#include <memory>

#include "core/marshal.h"
#include "core/operation.h"
#include "core/plan.h"

namespace omnifft {

class KeptPlan {
 public:
  KeptPlan(PlanRequest request, bool external)
      : request_(std::move(request)), external_(external) {}

  // The caller brings a workspace.
  bool external() const { return external_; }

  std::shared_ptr<const Plan> use() {
    if (!plan_) plan_ = std::make_shared<const Plan>(*request_.backend, request_.spec);
    used_ = true;
    return plan_;
  }

  // Gives up the tables, unless they were used since the last such call.
  void age() {
    if (!std::exchange(used_, false)) plan_.reset();
  }

  size_t bytes() const { return kPlanOverhead + (plan_ ? plan_->footprint().plan_bytes : 0); }

 private:
  PlanRequest request_;
  bool external_, used_ = false;
  std::shared_ptr<const Plan> plan_;
};

using Handle = int32_t;

Handle keep(std::unique_ptr<KeptPlan> plan);
Handle keep(std::unique_ptr<Operation> operation);

// These throw if there is no such object.
KeptPlan& find_plan(Handle handle);
Operation& find_operation(Handle handle);

// Does nothing if there is none.
void dispose(Handle handle);

size_t object_count();
size_t object_bytes();

}  // namespace omnifft
