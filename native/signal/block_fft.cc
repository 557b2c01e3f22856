#include "signal/block_fft.h"

#include <array>

#include "core/immortal.h"
#include "core/plan.h"
#include "core/system.h"

namespace omnifft::signal {
namespace {

std::shared_ptr<const Plan> make_plan(const Blocks& key) {
  const auto n = static_cast<int64_t>(key.n), bins = n / 2 + 1;
  omnifft_transform transform{};
  transform.kind = key.kind;
  transform.precision = key.precision;
  transform.rank = 1;
  transform.dims[0] = {n, 1, 1};
  transform.batch_rank = key.count > 1;
  transform.batch[0] = {static_cast<int64_t>(key.count), key.kind == OMNIFFT_C2R ? bins : n,
                        key.kind == OMNIFFT_R2C ? bins : n};
  transform.scale = key.normalised ? 1 / static_cast<double>(n) : 1;
  transform.keep_input = true;
  transform.threads = key.threads;
  const Recipe recipe{{TransformStep{transform, {}, {kInput, 0}, {kOutput, 0}}}, {}};
  return std::make_shared<const Plan>(open_backend("builtin", ""),
                                      PlanSpec{key.precision, 1, {recipe, std::nullopt}});
}

// Many streams, and operations on many lengths, use the same few blocks. So the latest small plans
// are shared: 8 MiB at most, for the whole process.
class RecentPlans {
 public:
  std::shared_ptr<const Plan> get(const Blocks& key) {
    {
      const std::lock_guard lock(mutex_);
      for (const Entry& entry : entries_) {
        if (entry.key == key) return entry.plan;
      }
    }
    std::shared_ptr<const Plan> plan = make_plan(key);
    if (plan->footprint().plan_bytes <= kMaxBytes) {
      const std::lock_guard lock(mutex_);
      entries_[next_++ % entries_.size()] = {key, plan};
    }
    return plan;
  }

 private:
  static constexpr size_t kMaxBytes = size_t{512} << 10;

  struct Entry {
    Blocks key{};
    std::shared_ptr<const Plan> plan;
  };

  Mutex mutex_;
  std::array<Entry, 16> entries_;
  size_t next_ = 0;
};

}  // namespace

BlockFft::BlockFft(const Blocks& blocks) {
  require(blocks.n >= 1 && blocks.count >= 1, "a transform needs at least one point");
  plan_ = immortal<RecentPlans>().get(blocks);
  workspace_ = ClaimedBuffer(plan_->footprint().workspace_bytes);
}

void BlockFft::operator()(const void* in, void* out) const {
  const auto& sizes = plan_->reach(kForward).bytes;
  Buffers buffers;
  buffers[kInput] = {static_cast<std::byte*>(const_cast<void*>(in)), sizes[kInput]};
  buffers[kOutput] = {static_cast<std::byte*>(out), sizes[kOutput]};
  buffers[kWorkspace] = {workspace_.data(), workspace_.size()};
  plan_->run(kForward, buffers);
}

size_t BlockFft::bytes() const { return plan_->footprint().plan_bytes + workspace_.size(); }

}  // namespace omnifft::signal
