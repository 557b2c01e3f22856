// The plans and buffers with which threads work on an operation, kept warm from call to call.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <vector>

#include "core/spec.h"
#include "core/system.h"
#include "core/thread_pool.h"

namespace omnifft::signal {

// Less work than on so many reals takes about as long as handing it to another thread.
inline constexpr size_t kRealsPerTask = 32768;

constexpr size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }

// The spec's bound, or fewer if the pool has fewer.
inline size_t read_threads(const Spec& spec) {
  return std::min(spec.count("threads"), most_threads());
}

// Any number of calls may run at once: each takes workers that no other has.
template <class Worker>
class Crew {
 public:
  using Make = std::function<std::unique_ptr<Worker>()>;

  Crew(size_t threads, Make make) : threads_(threads), make_(std::move(make)) {}

  size_t threads() const { return threads_; }

  // Calls task(worker, index) for each index below `count`. `reals` is the size of the whole job.
  template <class Task>
  void run(size_t count, size_t reals, Task task) {
    const size_t threads = threads_for(count, reals);
    Workers workers = hire(threads);
    std::vector<std::exception_ptr> failures(threads);
    parallel_for(count, static_cast<int32_t>(threads), [&](size_t index, int32_t thread) {
      if (failures[thread]) return;
      try {
        task(*workers[thread], index);
      } catch (...) {
        failures[thread] = std::current_exception();
      }
    });
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
    release(workers);
  }

  // Calls task(worker, begin, end) for ranges that cover the same. They are long, so that two
  // threads seldom wait for the same fresh page.
  template <class Task>
  void run_ranges(size_t count, size_t reals, Task task) {
    const size_t ranges = std::min(count, threads_for(count, reals) == 1 ? 1 : 4 * threads_);
    run(ranges, reals, [&](Worker& worker, size_t range) {
      task(worker, count * range / ranges, count * (range + 1) / ranges);
    });
  }

  size_t threads_for(size_t count, size_t reals) const {
    return std::clamp<size_t>(std::min(count, reals / kRealsPerTask), 1, threads_);
  }

 private:
  using Workers = std::vector<std::unique_ptr<Worker>>;

  Workers hire(size_t count) {
    Workers workers;
    workers.reserve(count);
    for (const std::lock_guard lock(mutex_); workers.size() < count && !idle_.empty();) {
      workers.push_back(std::move(idle_.back()));
      idle_.pop_back();
    }
    while (workers.size() < count) workers.push_back(make_());
    return workers;
  }

  void release(Workers& workers) {
    const std::lock_guard lock(mutex_);
    for (auto& worker : workers) {
      if (idle_.size() < threads_) idle_.push_back(std::move(worker));
    }
  }

  size_t threads_;
  Make make_;
  Mutex mutex_;
  Workers idle_;
};

}  // namespace omnifft::signal
