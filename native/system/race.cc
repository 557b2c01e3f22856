#include "system/race.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>

#include "core/memory_budget.h"

namespace omnifft {
namespace {

using Clock = std::chrono::steady_clock;
using Nanoseconds = std::chrono::duration<double, std::nano>;
using Plans = std::vector<std::shared_ptr<const Plan>>;

// Long beside the clock's own cost, and short enough that most turns escape interruption.
constexpr Nanoseconds kTurn = std::chrono::milliseconds(1);

// Long transforms are steadier, so they get fewer rounds: this much time for each round asked for.
constexpr Nanoseconds kBudgetPerRound = std::chrono::milliseconds(100);

// After this many rounds, a plan drops out if even its best turn is so much slower than another's.
constexpr int kQualifyingRounds = 3;
constexpr double kHopeless = 1.4;

// The arrays that all plans run on. They hold zeros, the one input that repeated transforms in
// place neither blow up nor decay into slow subnormals.
class Track {
 public:
  explicit Track(const Plans& plans) {
    PerSlot<size_t> bytes{};
    for (const auto& plan : plans) {
      for (const Direction direction : {kForward, kBackward}) {
        if (!plan->runs(direction)) continue;
        for (int slot = 0; slot < kSlotCount; ++slot) {
          bytes[slot] = std::max(bytes[slot], plan->reach(direction).bytes[slot]);
        }
      }
      bytes[kWorkspace] = std::max(bytes[kWorkspace], plan->footprint().workspace_bytes);
    }
    for (int slot = 0; slot < kSlotCount; ++slot) {
      arrays_[slot] = ClaimedBuffer(bytes[slot]);
      // Pages that were never written are all one page, which would stay in the cache.
      std::memset(arrays_[slot].data(), 0, bytes[slot]);
      buffers_[slot] = {arrays_[slot].data(), bytes[slot]};
    }
  }

  Nanoseconds time(const Plan& plan, int64_t calls) const {
    const auto start = Clock::now();
    for (const Direction direction : {kForward, kBackward}) {
      if (!plan.runs(direction)) continue;
      for (int64_t call = 0; call < calls; ++call) plan.run(direction, buffers_);
    }
    return Clock::now() - start;
  }

 private:
  PerSlot<ClaimedBuffer> arrays_;
  Buffers buffers_;
};

class Runner {
 public:
  Runner(const Track& track, const Plan& plan) : track_(track), plan_(plan) {
    track.time(plan, 1);  // the first call maps pages and starts threads
    Nanoseconds took = track.time(plan, calls_);
    while (took < kTurn / 4) took = track.time(plan, calls_ *= 4);
    calls_ = static_cast<int64_t>(std::ceil(static_cast<double>(calls_) * (kTurn / took)));
  }

  void take_turn() {
    // The plan before it has pushed its tables out of the cache, which matters while they fit.
    if (times_.empty() ? calls_ > 1 : best() < 20 * kTurn.count()) track_.time(plan_, 1);
    const double time = track_.time(plan_, calls_).count() / static_cast<double>(calls_);
    times_.insert(std::ranges::upper_bound(times_, time), time);
  }

  double best() const { return times_.front(); }

  // The lower quartile: interruptions only ever add time, and the very best turn can be luck.
  double typical() const { return times_[times_.size() / 4]; }

 private:
  const Track& track_;
  const Plan& plan_;
  int64_t calls_ = 1;
  std::vector<double> times_;  // sorted
};

}  // namespace

std::vector<double> race(const Plans& plans, int rounds) {
  const Track track(plans);
  std::vector<Runner> runners;
  runners.reserve(plans.size());
  std::vector<Runner*> running;
  for (const auto& plan : plans) running.push_back(&runners.emplace_back(track, *plan));

  const auto deadline = Clock::now() + rounds * kBudgetPerRound;
  for (int round = 1; !running.empty(); ++round) {
    for (Runner* runner : running) runner->take_turn();
    if (round < kQualifyingRounds) continue;
    const double best = std::ranges::min(running, {}, &Runner::best)->best();
    std::erase_if(running, [&](const Runner* runner) { return runner->best() > kHopeless * best; });
    if (running.size() == 1 || round >= rounds || Clock::now() > deadline) break;
  }

  std::vector<double> times(runners.size());
  std::ranges::transform(runners, times.begin(), &Runner::typical);
  return times;
}

}  // namespace omnifft
