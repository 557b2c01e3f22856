#include "system/workspace_turn.h"

#include <condition_variable>
#include <mutex>
#include <vector>

#include "core/immortal.h"

namespace omnifft {
namespace {

// Calls in order of arrival, so that a stream of them on one thread cannot starve another.
struct Line {
  std::mutex mutex;
  std::condition_variable moved;
  std::vector<const WorkspaceTurn*> turns;
};

}  // namespace

WorkspaceTurn::WorkspaceTurn(std::span<std::byte> memory) : memory_(memory) {
  Line& line = immortal<Line>();
  std::unique_lock lock(line.mutex);
  line.turns.push_back(this);
  line.moved.wait(lock, [&] { return is_next(); });
}

WorkspaceTurn::~WorkspaceTurn() {
  Line& line = immortal<Line>();
  const std::lock_guard lock(line.mutex);
  std::erase(line.turns, this);
  if (!line.turns.empty()) line.moved.notify_all();
}

bool WorkspaceTurn::is_next() const {
  for (const WorkspaceTurn* turn : immortal<Line>().turns) {
    if (turn == this) break;
    if (overlap(turn->memory_, memory_)) return false;
  }
  return true;
}

}  // namespace omnifft
