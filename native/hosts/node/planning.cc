#include "core/marshal.h"
#include "hosts/node/exports.h"
#include "hosts/node/object_spec.h"
#include "hosts/node/owned_plan.h"

namespace omnifft {
namespace {

Napi::Object to_js(Napi::Env env, const Footprint& footprint) {
  Napi::Object result = Napi::Object::New(env);
  result.Set("planBytes", static_cast<double>(footprint.plan_bytes + kPlanOverhead));
  result.Set("workspaceBytes", static_cast<double>(footprint.workspace_bytes));
  return result;
}

// Planning in two halves, the first of which may run on a job thread.
class Planning : public Task {
 public:
  Planning(Resources& resources, Napi::Value spec, Napi::Value external)
      : resources_(resources),
        request_(to_plan_request(ObjectSpec(spec))),
        external_(to_boolean(external)) {}

  void execute(JobScratch&) override {
    const auto plan = std::make_shared<const Plan>(*request_.backend, request_.spec);
    owned_ = std::make_shared<OwnedPlan>(OwnedPlan{plan, external_, {}});
    if (!external_) owned_->workspace = ClaimedBuffer(plan->footprint().workspace_bytes);
  }

  napi_value complete(Napi::Env env, const std::vector<napi_value>& owner) override {
    const Plan& plan = *owned_->plan;
    Napi::Array descriptions = Napi::Array::New(env);
    for (const std::string& text : plan.descriptions()) {
      descriptions.Set(descriptions.Length(), text);
    }
    Napi::Object result = to_js(env, plan.footprint());
    result.Set("descriptions", descriptions);
    const size_t bytes = plan.footprint().plan_bytes + kPlanOverhead + owned_->workspace.size();
    result.Set("handle", resources_.add(owner[0], owned_, bytes));
    return result;
  }

  bool uses_js_memory() const override { return false; }

  // A library that saves plans has one planner. A second job would only block its thread on it.
  std::span<const std::byte> exclusive_memory() const override {
    if (!request_.backend->has_wisdom()) return {};
    return std::as_bytes(std::span(request_.backend, 1));
  }

 private:
  Resources& resources_;
  PlanRequest request_;
  bool external_;
  std::shared_ptr<OwnedPlan> owned_;
};

napi_value estimate(const Arguments<1>& args) {
  const PlanRequest request = to_plan_request(ObjectSpec(args[0]));
  return to_js(args.env, Plan::estimate(*request.backend, request.spec));
}

napi_value create_plan(const Arguments<3>& args) {
  Planning planning(args.environment().resources, args[1], args[2]);
  JobScratch unused;
  planning.execute(unused);
  return planning.complete(args.env, {args[0]});
}

napi_value create_plan_async(const Arguments<4>& args) {
  Environment& environment = args.environment();
  return environment.calls.start(
      std::make_unique<Planning>(environment.resources, args[2], args[3]), args[0], {args[1]});
}

}  // namespace

void export_planning(Exports& exports) {
  exports.add<estimate>("estimate");
  exports.add<create_plan>("createPlan");
  exports.add<create_plan_async>("createPlanAsync");
}

}  // namespace omnifft
