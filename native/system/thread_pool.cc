#include "core/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "core/immortal.h"

namespace omnifft {
namespace {

// Waking a sleeping thread takes tens of microseconds, as long as a whole pass of a mid-sized
// transform. So threads poll for about that long before they sleep.
constexpr auto kPollTime = std::chrono::microseconds(50);

template <class Condition>
void poll(Condition done) {
  const auto deadline = std::chrono::steady_clock::now() + kPollTime;
  while (!done() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
}

struct Loop {
  size_t count;
  int32_t threads;
  void (*task)(void*, size_t, int32_t);
  void* context;
  std::atomic<size_t> next{0};
  int32_t joined = 1;  // the caller is worker 0
  std::atomic<int32_t> helping{0};

  void work(int32_t worker) {
    for (size_t index = next++; index < count; index = next++) task(context, index, worker);
  }
};

// The caller of a loop works on it too and waits only for tasks that have started, so loops can
// nest, and they finish even if no thread could be spawned.
class Pool {
 public:
  void run(Loop& loop) {
    {
      const std::lock_guard lock(mutex_);
      grow(loop.threads - 1);
      open_.push_back(&loop);
      has_work_ = true;
    }
    for (int32_t i = 1; i < loop.threads; ++i) opened_.notify_one();
    loop.work(0);
    poll([&] { return loop.helping == 0; });

    std::unique_lock lock(mutex_);
    close(loop);
    left_.wait(lock, [&] { return loop.helping == 0; });
  }

 private:
  void grow(int32_t wanted) {
    try {
      for (; size_ < std::min(wanted, static_cast<int32_t>(most_threads()) - 1); ++size_) {
        std::thread([this] { serve(); }).detach();
      }
    } catch (const std::exception&) {
      return;  // out of threads: the loop runs on those there are
    }
  }

  void close(Loop& loop) {
    std::erase(open_, &loop);
    has_work_ = !open_.empty();
  }

  [[noreturn]] void serve() {
    for (;;) {
      poll([&] { return has_work_.load(); });
      std::unique_lock lock(mutex_);
      opened_.wait(lock, [&] { return !open_.empty(); });
      Loop& loop = *open_.front();
      const int32_t worker = loop.joined++;
      if (loop.joined == loop.threads) close(loop);
      ++loop.helping;
      lock.unlock();

      loop.work(worker);

      lock.lock();
      close(loop);
      if (--loop.helping == 0) left_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable opened_, left_;
  std::vector<Loop*> open_;
  std::atomic<bool> has_work_{false};
  int32_t size_ = 0;
};

}  // namespace

size_t most_threads() {
  static const size_t cores = std::max(std::thread::hardware_concurrency(), 2U);
  return cores;
}

void parallel_for(size_t count, int32_t threads, void (*task)(void*, size_t, int32_t),
                  void* context) {
  if (threads <= 1 || count <= 1) {
    for (size_t index = 0; index < count; ++index) task(context, index, 0);
    return;
  }
  Loop loop{count, static_cast<int32_t>(std::min<size_t>(count, threads)), task, context};
  immortal<Pool>().run(loop);
}

}  // namespace omnifft
