// Large buffers that are kept a moment for their next use. A claim that the budget has no room for
// frees them first.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <mutex>
#include <ranges>
#include <utility>

#include "core/memory_budget.h"

namespace omnifft {

// malloc keeps smaller blocks warm by itself.
inline constexpr size_t kLeastSpareBytes = size_t{1} << 17;

class Spares {
 public:
  // Empty if none fits.
  ClaimedBuffer take(size_t bytes) {
    const std::lock_guard lock(mutex_);
    for (Spare& spare : spares_ | std::views::reverse) {
      const size_t size = spare.buffer.size();
      if (size >= bytes && size / 2 <= bytes) return std::exchange(spare.buffer, {});
    }
    return {};
  }

  // Returns the buffer that has to make room, which is freed outside the lock.
  ClaimedBuffer keep(ClaimedBuffer buffer) {
    const std::lock_guard lock(mutex_);
    auto place = std::ranges::find(spares_, 0U, [](const Spare& s) { return s.buffer.size(); });
    if (place == spares_.end()) place = spares_.begin();
    std::rotate(place, place + 1, spares_.end());
    spares_.back().since = std::chrono::steady_clock::now();
    return std::exchange(spares_.back().buffer, std::move(buffer));
  }

  // Frees those that have been unused for so long.
  void trim(std::chrono::seconds age) {
    std::array<ClaimedBuffer, kCount> stale;
    const std::lock_guard lock(mutex_);
    const auto limit = std::chrono::steady_clock::now() - age;
    for (size_t i = 0; i < kCount; ++i) {
      if (spares_[i].since <= limit) stale[i] = std::exchange(spares_[i].buffer, {});
    }
  }

  bool empty() {
    const std::lock_guard lock(mutex_);
    return std::ranges::all_of(spares_, [](const Spare& s) { return s.buffer.size() == 0; });
  }

 private:
  static constexpr size_t kCount = 4;

  struct Spare {
    ClaimedBuffer buffer;
    std::chrono::steady_clock::time_point since;
  };

  std::mutex mutex_;
  std::array<Spare, kCount> spares_;  // the oldest first
};

}  // namespace omnifft
