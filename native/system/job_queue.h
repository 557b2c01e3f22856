// The threads that run async calls. They are not libuv's, so file and DNS calls never queue behind
// a transform, and they do not keep the process alive.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "core/memory_budget.h"

namespace omnifft {

// Working memory of one job thread. It grows to the largest need.
class JobScratch {
 public:
  static constexpr auto kKeepTime = std::chrono::seconds(1);

  std::span<std::byte> reserve(size_t bytes);
  bool empty() const { return buffer_.size() == 0; }

  // Between jobs: frees the memory if none has needed half of it for kKeepTime.
  void trim();

 private:
  ClaimedBuffer buffer_;
  bool needed_ = false;
  std::chrono::steady_clock::time_point last_needed_;
};

// Memory for a job's copy of an array. Touching fresh pages takes longer than the copy itself, so a
// few large buffers are kept for JobScratch::kKeepTime after their last use.
class WarmBuffer {
 public:
  WarmBuffer() = default;
  explicit WarmBuffer(size_t bytes);
  ~WarmBuffer();
  WarmBuffer(WarmBuffer&&) = default;
  WarmBuffer& operator=(WarmBuffer&&) = default;

  std::byte* data() const { return buffer_.data(); }

 private:
  ClaimedBuffer buffer_;
};

class Job {
 public:
  // Jobs whose `exclusive` memory overlaps run one at a time. The others wait in the queue, where
  // they hold no thread and can be withdrawn.
  explicit Job(std::span<const std::byte> exclusive = {});
  virtual ~Job() = default;
  virtual void run(JobScratch& scratch) noexcept = 0;

  std::span<const std::byte> exclusive() const { return exclusive_; }
  uint64_t arrival() const { return arrival_; }

 private:
  std::span<const std::byte> exclusive_;
  uint64_t arrival_;
};

// As many jobs run at once as there are cores.
void set_core_count(size_t cores);

// Of the jobs that can start, the oldest goes first. Throws ERR_FFT_MEMORY if there is no thread
// and none can be started.
void submit_job(std::shared_ptr<Job> job);

// True if the job had not started, and now never will.
bool withdraw_job(const Job& job);

}  // namespace omnifft
