#include "backends/builtin/builtin.h"

#include <algorithm>
#include <memory>
#include <string>

#include "backends/builtin/caches.h"
#include "backends/builtin/planner.h"
#include "backends/table.h"
#include "core/isa.h"

namespace omnifft::builtin {
namespace {

// Less work than this takes about as long as handing it to another thread.
constexpr size_t kPointsPerThread = 16384;

// An allowance for the stages of one axis themselves.
constexpr size_t kStageBytes = 1024;

size_t useful_threads(const omnifft_transform& transform) {
  size_t points = 1;
  for (int32_t i = 0; i < transform.rank; ++i) points *= transform.dims[i].n;
  for (int32_t i = 0; i < transform.batch_rank; ++i) points *= transform.batch[i].n;
  const bool across_axes = transform.rank > 1 && transform.batch_rank == 0;
  const size_t share = across_axes ? kPointsToShare : kPointsPerThread;
  return std::clamp<size_t>(points / share, 1, std::max(transform.threads, 1));
}

struct Engine {
  class Plan {
   public:
    virtual ~Plan() = default;
    virtual omnifft_footprint footprint() const = 0;
    virtual std::string describe() const = 0;
    virtual void execute(void* in, void* out, void* scratch) const = 0;
  };

  template <class T>
  class PlanOf final : public Plan {
   public:
    PlanOf(const omnifft_transform& transform, bool dry_run)
        : tables_(dry_run),
          root_(plan_stages<T>(transform, tables_)),
          threads_(useful_threads(transform)),
          planar_(transform.planar) {
      tables_.charge(kStageBytes * transform.rank);
    }

    omnifft_footprint footprint() const override {
      return {tables_.bytes(), root_->scratch_size(threads_) * sizeof(T)};
    }
    std::string describe() const override {
      return std::string(isa_name(active_isa())) + ": " + root_->describe();
    }
    void execute(void* in, void* out, void* scratch) const override {
      Resources<T> resources{static_cast<T*>(scratch), threads_};
      if (planar_) {
        const auto &from = *static_cast<omnifft_planes*>(in),
                   &to = *static_cast<omnifft_planes*>(out);
        resources.planes = {Plane(from.re, from.im), Plane(to.re, to.im)};
        in = from.re;
        out = to.re;
      }
      root_->run(static_cast<const T*>(in), static_cast<T*>(out), resources);
    }

   private:
    Tables tables_;
    StagePtr<T> root_;
    size_t threads_;
    bool planar_;
  };

  static constexpr omnifft_capabilities kCapabilities{
      .kinds = kAllKinds,
      .max_rank = OMNIFFT_MAX_RANK,
      .max_batch_rank = OMNIFFT_MAX_RANK - 1,
      .keep_c2r_rank = OMNIFFT_MAX_RANK,
      .any_strides = true,
      .scales = true,
      .lenient_c2r = true,
      .planar = true,
  };

  static std::string open(const omnifft_host&) { return isa_name(active_isa()); }

  static std::unique_ptr<Plan> create(const omnifft_transform& transform, bool dry_run = false) {
    if (transform.precision == OMNIFFT_SINGLE)
      return std::make_unique<PlanOf<float>>(transform, dry_run);
    return std::make_unique<PlanOf<double>>(transform, dry_run);
  }

  static omnifft_footprint estimate(const omnifft_transform& transform) {
    return create(transform, true)->footprint();
  }
};

}  // namespace

const omnifft_backend& backend() {
  static constexpr omnifft_backend kTable = make_table<Engine>();
  return kTable;
}

}  // namespace omnifft::builtin
