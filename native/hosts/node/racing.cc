#include "hosts/node/exports.h"
#include "hosts/node/owned_plan.h"
#include "system/race.h"

namespace omnifft {
namespace {

constexpr size_t kMaxPlans = 16;
constexpr int64_t kMaxRounds = 1000;

class Race : public Task {
 public:
  Race(const Resources& resources, Napi::Value handles, Napi::Value rounds)
      : rounds_(static_cast<int>(to_integer(rounds, 1, kMaxRounds))) {
    const Napi::Array array = to_array(handles, kMaxPlans);
    for (uint32_t i = 0, count = array.Length(); i < count; ++i) {
      plans_.push_back(resources.get<OwnedPlan>(array.Get(i)).plan);
      const Plan& plan = *plans_.back();
      require(plan.runs(kForward) || plan.runs(kBackward), "a plan has nothing to time");
    }
  }

  void execute(JobScratch&) override {
    times_ = race(plans_, rounds_);
    plans_.clear();  // so that disposing a loser frees it at once
  }

  napi_value complete(Napi::Env env, const std::vector<napi_value>&) override {
    Napi::Array result = Napi::Array::New(env);
    for (const double time : times_) result.Set(result.Length(), time);
    return result;
  }

  bool uses_js_memory() const override { return false; }

 private:
  int rounds_;
  std::vector<std::shared_ptr<const Plan>> plans_;
  std::vector<double> times_;
};

// (handles, rounds)
napi_value race_now(const Arguments<2>& args) {
  Race race(args.environment().resources, args[0], args[1]);
  JobScratch unused;
  race.execute(unused);
  return race.complete(args.env, {});
}

// (callback, handles, rounds)
napi_value race_async(const Arguments<3>& args) {
  Environment& environment = args.environment();
  return environment.calls.start(std::make_unique<Race>(environment.resources, args[1], args[2]),
                                 args[0], {});
}

}  // namespace

void export_racing(Exports& exports) {
  exports.add<race_now>("race");
  exports.add<race_async>("raceAsync");
}

}  // namespace omnifft
