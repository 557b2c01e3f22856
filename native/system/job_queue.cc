#include "system/job_queue.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "core/error.h"
#include "core/immortal.h"
#include "core/overlap.h"
#include "core/system.h"
#include "system/spares.h"

#ifdef __linux__
#include <pthread.h>
#include <sched.h>
#endif

namespace omnifft {
namespace {

// A patient planner can run for minutes, and process.exit() must not wait that long.
constexpr auto kExitGrace = std::chrono::seconds(5);

// Two even on one core, so that a long planning job does not hold up every transform.
constexpr size_t kMinThreads = 2;

std::atomic<uint64_t> arrivals{0};

// A woken batch thread does not preempt its waker, which here is the event loop.
void become_batch_thread() {
#ifdef __linux__
  const sched_param parameters{};
  pthread_setschedparam(pthread_self(), SCHED_BATCH, &parameters);
#endif
}

// Decides which job goes next. Jobs wait in lanes, by the address of their exclusive memory, so a
// long line for one workspace is passed in one step.
class Schedule {
 public:
  size_t waiting() const { return waiting_.size(); }
  size_t running() const { return running_.size(); }

  // So that `start` never allocates.
  void reserve(size_t threads) { running_.reserve(threads); }

  void add(std::shared_ptr<Job> job) {
    const Place place = place_of(*job);
    waiting_.emplace(place, std::move(job));
  }

  bool remove(const Job& job) { return waiting_.erase(place_of(job)) != 0; }

  // The oldest job that can start, if any. None takes memory that the oldest of all waits for.
  const Job* next() const {
    const Job* oldest = oldest_where([](const Job&) { return true; });
    if (!oldest || is_free(*oldest)) return oldest;
    return oldest_where([&](const Job& job) { return is_free(job) && !conflict(job, *oldest); });
  }

  std::shared_ptr<Job> start(const Job& job) {
    running_.push_back(&job);
    return std::move(waiting_.extract(place_of(job)).mapped());
  }

  void finish(const Job& job) { std::erase(running_, &job); }

 private:
  using Place = std::pair<uintptr_t, uint64_t>;  // lane, arrival

  static Place place_of(const Job& job) {
    return {reinterpret_cast<uintptr_t>(job.exclusive().data()), job.arrival()};
  }

  static bool conflict(const Job& a, const Job& b) { return overlap(a.exclusive(), b.exclusive()); }

  bool is_free(const Job& job) const {
    return std::none_of(running_.begin(), running_.end(),
                        [&](const Job* other) { return conflict(job, *other); });
  }

  // Among the first of each lane.
  template <class Condition>
  const Job* oldest_where(Condition condition) const {
    const Job* oldest = nullptr;
    for (auto first = waiting_.begin(); first != waiting_.end();
         first = waiting_.upper_bound({first->first.first, UINT64_MAX})) {
      const Job& job = *first->second;
      if ((!oldest || job.arrival() < oldest->arrival()) && condition(job)) oldest = &job;
    }
    return oldest;
  }

  std::map<Place, std::shared_ptr<Job>> waiting_;
  std::vector<const Job*> running_;
};

class Queue {
 public:
  void set_core_count(size_t cores) {
    const std::lock_guard lock(mutex_);
    max_threads_ = std::max(cores, kMinThreads);
  }

  void submit(std::shared_ptr<Job> job) {
    std::unique_lock lock(mutex_);
    if (schedule_.running() + schedule_.waiting() >= threads_) grow();
    schedule_.add(std::move(job));
    offer_work(lock);
  }

  bool withdraw(const Job& job) {
    std::unique_lock lock(mutex_);
    if (!schedule_.remove(job)) return false;
    offer_work(lock);
    return true;
  }

  // Sees that some thread will wake up to free the spares. False if there is none.
  bool watch_spares() {
    std::unique_lock lock(mutex_);
    const bool has_threads = threads_ > 0, all_asleep = busy_ == 0 && dozing_ == 0;
    lock.unlock();
    if (all_asleep) offered_.notify_one();
    return has_threads;
  }

  void stop() {
    std::unique_lock lock(mutex_);
    if (std::exchange(stopped_, true)) return;
    rested_.wait_for(lock, kExitGrace, [&] { return busy_ == 0; });
  }

 private:
  void grow() {
    if (threads_ >= max_threads_) return;
    schedule_.reserve(threads_ + 1);
    try {
      std::thread([this] { serve(); }).detach();
      ++threads_;
    } catch (const std::system_error& error) {
      if (threads_ > 0) return;
      throw Error(OMNIFFT_MEMORY, std::string("cannot start a thread: ") + error.what());
    }
  }

  // Unlocks, and wakes a thread if there is a job for it.
  void offer_work(std::unique_lock<std::mutex>& lock) {
    const bool wanted = busy_ < threads_ && schedule_.next();
    lock.unlock();
    if (wanted) offered_.notify_one();
  }

  [[noreturn]] void serve() {
    become_batch_thread();
    JobScratch scratch;
    for (;;) {
      if (std::shared_ptr<Job> job = take(scratch)) {
        job->run(scratch);
        finish(std::move(job));
      }
      scratch.trim();
      immortal<Spares>().trim(JobScratch::kKeepTime);
    }
  }

  // Null if it is time to free memory instead.
  std::shared_ptr<Job> take(const JobScratch& scratch) {
    std::unique_lock lock(mutex_);
    const Job* next = nullptr;
    const auto has_job = [&] { return !stopped_ && (next = schedule_.next()); };
    offered_.wait(lock,
                  [&] { return has_job() || !scratch.empty() || !immortal<Spares>().empty(); });
    ++dozing_;
    const bool found = offered_.wait_for(lock, JobScratch::kKeepTime, has_job);
    --dozing_;
    if (!found) return nullptr;
    ++busy_;
    std::shared_ptr<Job> job = schedule_.start(*next);
    offer_work(lock);
    return job;
  }

  void finish(std::shared_ptr<Job> job) {
    std::unique_lock lock(mutex_);
    schedule_.finish(*job);
    lock.unlock();
    job.reset();  // the last owner of a terminated worker's plan
    lock.lock();
    if (--busy_ == 0) rested_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable offered_, rested_;
  Schedule schedule_;
  size_t max_threads_ = kMinThreads, threads_ = 0, busy_ = 0, dozing_ = 0;
  bool stopped_ = false;
};

}  // namespace

std::span<std::byte> JobScratch::reserve(size_t bytes) {
  if (buffer_.size() < bytes) {
    buffer_ = {};
    buffer_ = ClaimedBuffer(bytes);
  }
  needed_ |= bytes >= buffer_.size() / 2;
  return {buffer_.data(), bytes};
}

void JobScratch::trim() {
  const auto now = std::chrono::steady_clock::now();
  if (std::exchange(needed_, false)) last_needed_ = now;
  if (now - last_needed_ >= kKeepTime) buffer_ = {};
}

WarmBuffer::WarmBuffer(size_t bytes) {
  if (bytes >= kLeastSpareBytes) buffer_ = immortal<Spares>().take(bytes);
  if (buffer_.size() == 0) buffer_ = ClaimedBuffer(bytes);
}

WarmBuffer::~WarmBuffer() {
  if (buffer_.size() < kLeastSpareBytes) return;
  immortal<Spares>().keep(std::move(buffer_));
  if (!immortal<Queue>().watch_spares()) free_spare_memory();
}

Job::Job(std::span<const std::byte> exclusive) : exclusive_(exclusive), arrival_(arrivals++) {}

void set_core_count(size_t cores) { immortal<Queue>().set_core_count(cores); }

void submit_job(std::shared_ptr<Job> job) { immortal<Queue>().submit(std::move(job)); }

bool withdraw_job(const Job& job) { return immortal<Queue>().withdraw(job); }

void free_spare_memory() { immortal<Spares>().trim({}); }

void finish_jobs_before_exit() {
  // Windows ends all other threads before it runs a library's handlers: no job could finish.
#ifndef _WIN32
  std::atexit([] { immortal<Queue>().stop(); });
#endif
}

}  // namespace omnifft
