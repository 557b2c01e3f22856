// Carries a call from one JavaScript environment to the job threads and its outcome back.
#pragma once

#include <napi.h>

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "system/job_queue.h"

namespace omnifft {

// The work of one async call. It holds no JavaScript handles: it may be destroyed on any thread.
class Task {
 public:
  virtual ~Task() = default;

  // On a job thread. May throw.
  virtual void execute(JobScratch& scratch) = 0;

  // On the JavaScript thread, after `execute` succeeded, with the values given to `start`.
  // Returns the result, or null for undefined. May throw.
  virtual napi_value complete(Napi::Env env, const std::vector<napi_value>& kept) = 0;

  // If so, a worker that is terminated waits for `execute` to end before its memory goes.
  virtual bool uses_js_memory() const { return true; }

  // Tasks for which this overlaps run one at a time: see Job.
  virtual std::span<const std::byte> exclusive_memory() const { return {}; }

  // What it holds while it waits, such as copies of its arguments.
  virtual size_t held_bytes() const { return 0; }
};

class AsyncCalls {
 public:
  explicit AsyncCalls(napi_env env);
  ~AsyncCalls();
  AsyncCalls(const AsyncCalls&) = delete;
  AsyncCalls& operator=(const AsyncCalls&) = delete;

  // Queues `task` and later calls callback(error) or callback(null, result). Until then the objects
  // among `keep` are not collected and the process stays alive. Returns the call's id.
  Napi::Value start(std::unique_ptr<Task> task, Napi::Value callback,
                    const std::vector<napi_value>& keep);

  // True if the call had not started. Its callback is then never called.
  bool cancel(int64_t id);

  // The memory that the calls in flight hold.
  size_t held_bytes() const { return held_bytes_; }

 private:
  class Call;
  struct Mailbox;
  struct Pending {
    std::shared_ptr<Call> call;
    Napi::FunctionReference callback;
    std::vector<Napi::ObjectReference> kept;
    size_t bytes;
  };

  void deliver(int64_t id);
  Pending take(int64_t id);

  napi_env env_;
  std::shared_ptr<Mailbox> mailbox_;
  std::unordered_map<int64_t, Pending> pending_;
  int64_t next_id_ = 1;
  size_t held_bytes_ = 0;
};

}  // namespace omnifft
