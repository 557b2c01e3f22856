#include "hosts/node/async_calls.h"

#include <array>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <utility>

#include "hosts/node/values.h"

namespace omnifft {
namespace {

// The promises, closures and references of one call.
constexpr size_t kCallOverhead = 2048;

}  // namespace

// Outlives the environment, so that a job thread always has something safe to report to.
struct AsyncCalls::Mailbox {
  std::mutex mutex;
  std::condition_variable finished;
  napi_threadsafe_function function = nullptr;  // null once the environment has ended
};

class AsyncCalls::Call : public Job {
 public:
  Call(int64_t id, std::unique_ptr<Task> task, std::shared_ptr<Mailbox> mailbox)
      : Job(task->exclusive_memory()),
        task(std::move(task)),
        id_(id),
        mailbox_(std::move(mailbox)) {}

  void run(JobScratch& scratch) noexcept override {
    try {
      task->execute(scratch);
    } catch (...) {
      failure = current_error();
    }
    const std::lock_guard lock(mailbox_->mutex);
    done = true;
    mailbox_->finished.notify_all();
    if (mailbox_->function) {
      napi_call_threadsafe_function(mailbox_->function, &id_, napi_tsfn_nonblocking);
    }
  }

  std::unique_ptr<Task> task;
  std::optional<Error> failure;
  bool done = false;  // guarded by the mailbox

 private:
  int64_t id_;
  std::shared_ptr<Mailbox> mailbox_;
};

AsyncCalls::AsyncCalls(napi_env env) : env_(env), mailbox_(std::make_shared<Mailbox>()) {
  const auto on_finished = [](napi_env env, napi_value, void* calls, void* id) {
    if (!env) return;  // the queue is being emptied after the environment has ended
    try {
      static_cast<AsyncCalls*>(calls)->deliver(*static_cast<int64_t*>(id));
    } catch (...) {
      throw_current_error(env);
    }
  };
  const napi_status status =
      napi_create_threadsafe_function(env, nullptr, nullptr, Napi::String::New(env, "omnifft"), 0,
                                      1, nullptr, nullptr, this, on_finished, &mailbox_->function);
  if (status != napi_ok) throw Error(OMNIFFT_BACKEND, "cannot set up async calls");
  napi_unref_threadsafe_function(env, mailbox_->function);
}

AsyncCalls::~AsyncCalls() {
  std::erase_if(pending_, [](const auto& entry) { return withdraw_job(*entry.second.call); });
  std::unique_lock lock(mailbox_->mutex);
  napi_release_threadsafe_function(std::exchange(mailbox_->function, nullptr), napi_tsfn_abort);
  for (const auto& entry : pending_) {
    const Call& call = *entry.second.call;
    if (call.task->uses_js_memory()) mailbox_->finished.wait(lock, [&] { return call.done; });
  }
}

Napi::Value AsyncCalls::start(std::unique_ptr<Task> task, Napi::Value callback,
                              const std::vector<napi_value>& keep) {
  require(callback.IsFunction(), "expected a callback");
  const int64_t id = next_id_++;
  const auto call = std::make_shared<Call>(id, std::move(task), mailbox_);
  Pending pending{call,
                  Napi::Persistent(callback.As<Napi::Function>()),
                  {},
                  call->task->held_bytes() + kCallOverhead};
  for (const napi_value handle : keep) {
    const Napi::Value value(env_, handle);
    pending.kept.push_back(value.IsObject() ? Napi::Persistent(value.As<Napi::Object>())
                                            : Napi::ObjectReference());
  }
  held_bytes_ += pending_.emplace(id, std::move(pending)).first->second.bytes;
  napi_ref_threadsafe_function(env_, mailbox_->function);
  try {
    submit_job(call);
  } catch (...) {
    take(id);
    throw;
  }
  return Napi::Number::New(env_, static_cast<double>(id));
}

bool AsyncCalls::cancel(int64_t id) {
  const auto found = pending_.find(id);
  if (found == pending_.end() || !withdraw_job(*found->second.call)) return false;
  take(id);
  return true;
}

AsyncCalls::Pending AsyncCalls::take(int64_t id) {
  Pending pending = std::move(pending_.extract(id).mapped());
  held_bytes_ -= pending.bytes;
  if (pending_.empty()) napi_unref_threadsafe_function(env_, mailbox_->function);
  return pending;
}

void AsyncCalls::deliver(int64_t id) {
  const Napi::Env env(env_);
  const Pending pending = take(id);
  std::array<napi_value, 2> outcome{env.Null(), env.Undefined()};
  try {
    // Taken out of the call, so that its memory goes now and on this thread.
    const std::unique_ptr<Task> task = std::move(pending.call->task);
    if (pending.call->failure) throw Error(*pending.call->failure);
    std::vector<napi_value> kept;
    for (const auto& value : pending.kept) {
      kept.push_back(value.IsEmpty() ? env.Undefined() : value.Value());
    }
    if (const napi_value result = task->complete(env, kept)) outcome[1] = result;
  } catch (...) {
    outcome[0] = to_js_error(env, current_error());
  }
  // This fails, harmlessly, in a worker that is being terminated.
  napi_call_function(env, env.Undefined(), pending.callback.Value(), outcome.size(), outcome.data(),
                     nullptr);
}

}  // namespace omnifft
