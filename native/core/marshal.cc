#include "core/marshal.h"

#include <algorithm>

namespace omnifft {
namespace {

constexpr int64_t kMaxExact = int64_t{1} << 53;
constexpr size_t kMaxSteps = 4096;
constexpr int32_t kMaxThreads = 1024;

int64_t integer(const Spec& spec, const char* name) {
  return spec.integer(name, -kMaxExact, kMaxExact);
}

Dims to_dims(const Spec& spec, const char* name) {
  Dims dims;
  for (const auto& dim : spec.records(name, OMNIFFT_MAX_RANK + 1)) {
    dims.push_back({integer(*dim, "n"), integer(*dim, "from"), integer(*dim, "to")});
  }
  return dims;
}

Place to_place(const Spec& step, const char* name) {
  const std::unique_ptr<Spec> place = step.record(name);
  return {place->choice<Slot>("slot", {"input", "output", "workspace", "inputIm", "outputIm"}),
          integer(*place, "offset")};
}

// `common` has the fields that all transforms of a plan share.
TransformStep to_transform(const Spec& step, const omnifft_transform& common) {
  TransformStep result{common, to_dims(step, "loops"), to_place(step, "from"),
                       to_place(step, "to")};
  omnifft_transform& t = result.transform;
  t.kind = step.choice<omnifft_kind>("kind", {"forward", "backward", "r2c", "c2r", "dct1", "dct2",
                                              "dct3", "dct4", "dst1", "dst2", "dst3", "dst4"});
  const Dims dims = to_dims(step, "dims"), batch = to_dims(step, "batch");
  require(!dims.empty() && dims.size() + batch.size() <= OMNIFFT_MAX_RANK, "recipe: bad rank");
  t.rank = static_cast<int32_t>(dims.size());
  t.batch_rank = static_cast<int32_t>(batch.size());
  std::copy(dims.begin(), dims.end(), t.dims);
  std::copy(batch.begin(), batch.end(), t.batch);
  t.scale = step.number("scale");
  t.in_place = result.from.slot == result.to.slot && result.from.offset == result.to.offset;
  t.keep_input = step.flag("keepInput") && !t.in_place;
  t.planar = step.flag("planar");
  return result;
}

CopyStep to_copy(const Spec& step) {
  const std::vector<double> scale = step.numbers("scale", 2);
  require(!scale.empty(), "recipe: a copy needs a factor for each real of an element");
  return {to_dims(step, "dims"),
          to_place(step, "from"),
          to_place(step, "to"),
          static_cast<int>(scale.size()),
          {scale.front(), scale.back()}};
}

TwiddleStep to_twiddle(const Spec& step) {
  return {to_dims(step, "dims"), to_place(step, "to"),   step.count("axis", 0, OMNIFFT_MAX_RANK),
          integer(step, "step"), integer(step, "phase"), integer(step, "period")};
}

Step to_step(const Spec& step, const omnifft_transform& common) {
  switch (step.choice<int>("op", {"transform", "copy", "zero", "twiddle"})) {
    case 0:
      return to_transform(step, common);
    case 1:
      return to_copy(step);
    case 2:
      return ZeroStep{to_dims(step, "dims"), to_place(step, "to")};
    default:
      return to_twiddle(step);
  }
}

std::optional<Recipe> to_recipe(const Spec& spec, const char* direction,
                                const omnifft_transform& common) {
  if (!spec.has(direction)) return std::nullopt;
  const std::unique_ptr<Spec> recipe = spec.record(direction);
  std::vector<Step> steps;
  for (const auto& step : recipe->records("steps", kMaxSteps)) {
    steps.push_back(to_step(*step, common));
  }
  return Recipe{std::move(steps), to_dims(*recipe, "result")};
}

}  // namespace

PlanRequest to_plan_request(const Spec& spec) {
  omnifft_transform common{};
  common.precision = spec.precision();
  common.effort = spec.choice<omnifft_effort>("effort", {"estimate", "measure", "patient"});
  common.threads = static_cast<int32_t>(spec.integer("threads", 1, kMaxThreads));
  common.device = static_cast<int32_t>(spec.integer("device", 0, INT32_MAX));
  return {&find_backend(spec.text("backend")),
          {common.precision,
           common.threads,
           {to_recipe(spec, "forward", common), to_recipe(spec, "backward", common)}}};
}

}  // namespace omnifft
