// The entry points of omnifft_mpi.so, which lib/mpi/native.ts describes.
#include <algorithm>
#include <cstring>
#include <limits>
#include <memory>

#include "hosts/node/async_calls.h"
#include "hosts/node/values.h"
#include "mpi/collectives.h"
#include "mpi/exchange.h"
#include "mpi/messages.h"
#include "mpi/pulse.h"

namespace omnifft::mpi {
namespace {

using Info = Napi::CallbackInfo;

int to_natural(Napi::Value value) {
  return static_cast<int>(to_integer(value, 0, std::numeric_limits<int>::max()));
}

// A copy, so that nothing can change it between its check and its use.
Numbers to_numbers(Napi::Value value) {
  const std::span<std::byte> bytes = bytes_of(value.Env(), value);
  Numbers numbers(bytes.size() / sizeof(double));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  return numbers;
}

template <class T>
Napi::Array to_js_array(Napi::Env env, const std::vector<T>& items) {
  Napi::Array array = Napi::Array::New(env, items.size());
  for (uint32_t i = 0; i < items.size(); ++i) array.Set(i, items[i]);
  return array;
}

Napi::Object describe(Napi::Env env, const Turn& turn, size_t handle) {
  const Communicator group = turn.communicator(handle);
  Napi::Object description = Napi::Object::New(env);
  description.Set("handle", static_cast<double>(handle));
  description.Set("rank", group.rank);
  description.Set("size", group.size);
  return description;
}

// A call of the form (callback or undefined, communicator, ...). Reading its arguments must run no
// JavaScript, which could detach an array that has already been checked.
class Collective : public Task {
 public:
  explicit Collective(const Info& info) : group_(turn_.communicator(to_natural(info[1]))) {}

  void execute(JobScratch&) final {
    const auto library = enter_library();
    run();
  }

 protected:
  virtual void run() = 0;

  static std::span<std::byte> memory(const Info& info, size_t position) {
    const std::span<std::byte> bytes = bytes_of(info.Env(), info[position]);
    require(bytes.empty() || info[0].IsUndefined() || is_shared(info.Env(), info[position]),
            "async calls need shared arrays, which cannot be detached");
    return bytes;
  }

  const Turn turn_;
  const Communicator group_;
};

class AllReduce : public Collective {
 public:
  explicit AllReduce(const Info& info)
      : Collective(info),
        values_(to_numbers(info[2])),
        op_(std::array{MPI_SUM, MPI_PROD, MPI_MIN,
                       MPI_MAX}[to_choice(info[3], {"sum", "product", "min", "max"})]) {}

  void run() override { values_ = all_reduce(group_, std::move(values_), op_); }

  napi_value complete(Napi::Env env, const std::vector<napi_value>&) override {
    Napi::Float64Array result = Napi::Float64Array::New(env, values_.size());
    std::ranges::copy(values_, result.Data());
    return result;
  }

 private:
  Numbers values_;
  MPI_Op op_;
};

class AllGather : public Collective {
 public:
  explicit AllGather(const Info& info) : Collective(info), text_(to_string(info[2])) {}

  void run() override { texts_ = all_gather(group_, text_); }

  napi_value complete(Napi::Env env, const std::vector<napi_value>&) override {
    return to_js_array(env, texts_);
  }

 private:
  std::string text_;
  std::vector<std::string> texts_;
};

class Split : public Collective {
 public:
  explicit Split(const Info& info)
      : Collective(info), color_(to_natural(info[2])), key_(to_key(info[3])) {}

  void run() override { handle_ = turn_.split(group_, color_, key_); }

  napi_value complete(Napi::Env env, const std::vector<napi_value>&) override {
    return describe(env, turn_, handle_);
  }

 private:
  static int to_key(Napi::Value value) {
    using Limits = std::numeric_limits<int>;
    return static_cast<int>(to_integer(value, Limits::min(), Limits::max()));
  }

  int color_, key_;
  size_t handle_ = 0;
};

// (..., pointBytes, then for each of the sent and the received: array, table, staging)
class Round : public Collective {
 public:
  explicit Round(const Info& info)
      : Collective(info),
        exchange_(group_, to_natural(info[2]),
                  {memory(info, 3), to_numbers(info[4]), memory(info, 5)},
                  {memory(info, 6), to_numbers(info[7]), memory(info, 8)}) {}

  void run() override { spent_ = exchange_.run(); }

  napi_value complete(Napi::Env env, const std::vector<napi_value>&) override {
    return to_js_array<double>(env, {spent_.pack, spent_.exchange, spent_.unpack});
  }

 private:
  Exchange exchange_;
  Exchange::Milliseconds spent_{};
};

// (..., then for each message: "to" or "from", peer, array)
class SendReceive : public Collective {
 public:
  explicit SendReceive(const Info& info) : Collective(info) {
    for (size_t at = 2; at < info.Length(); at += 3) {
      const bool is_sent = to_choice(info[at], {"to", "from"}) == 0;
      messages_.push_back({to_natural(info[at + 1]), is_sent, memory(info, at + 2)});
    }
    check_messages(group_, messages_);
  }

  void run() override { pass_messages(group_, messages_); }

  napi_value complete(Napi::Env, const std::vector<napi_value>&) override { return nullptr; }

 private:
  std::vector<Message> messages_;
};

template <class Call>
napi_value perform(const Info& info) {
  auto call = std::make_unique<Call>(info);
  if (info[0].IsUndefined()) {
    JobScratch none;
    call->execute(none);
    return call->complete(info.Env(), {});
  }
  std::vector<napi_value> arguments;
  for (size_t i = 1; i < info.Length(); ++i) arguments.push_back(info[i]);
  return static_cast<AsyncCalls*>(info.Data())->start(std::move(call), info[0], arguments);
}

napi_value start(const Info& info) {
  const Turn turn;
  const auto library = enter_library();
  return describe(info.Env(), turn, turn.start(std::chrono::milliseconds(to_natural(info[0]))));
}

napi_value version(const Info& info) { return Napi::String::New(info.Env(), library_version()); }

napi_value release(const Info& info) {
  const Turn turn;
  const auto library = enter_library();
  turn.release(to_natural(info[0]));
  return nullptr;
}

napi_value dissent(const Info& info) {
  const Turn turn;
  std::vector<Communicator> groups;
  for (const double handle : to_numbers(info[0])) {
    groups.push_back(turn.communicator(to_natural(Napi::Number::New(info.Env(), handle))));
  }
  const auto library = enter_library();
  const auto found = find_dissent(groups, to_numbers(info[1]));
  return found ? Napi::Number::New(info.Env(), static_cast<double>(*found)) : napi_value{};
}

napi_value finalize(const Info&) {
  const Turn turn;
  const auto library = enter_library();
  turn.finalize();
  return nullptr;
}

napi_value abort_now(const Info& info) { abort_job(to_natural(info[0])); }

napi_value abort_at_exit(const Info& info) {
  abort_job_at_exit(to_natural(info[0]));
  return nullptr;
}

template <napi_value (*function)(const Info&)>
napi_value guarded(napi_env env, napi_callback_info info) {
  try {
    return function(Info(env, info));
  } catch (...) {
    throw_current_error(env);
    return nullptr;
  }
}

void export_functions(napi_env env, napi_value exports) {
  auto calls = std::make_unique<AsyncCalls>(env);
  const auto entry = [&](const char* name, napi_callback function) {
    return napi_property_descriptor{name,    nullptr, function,        nullptr,
                                    nullptr, nullptr, napi_enumerable, calls.get()};
  };
  const std::array entries{
      entry("start", guarded<start>),
      entry("version", guarded<version>),
      entry("allReduce", guarded<perform<AllReduce>>),
      entry("allGather", guarded<perform<AllGather>>),
      entry("split", guarded<perform<Split>>),
      entry("exchange", guarded<perform<Round>>),
      entry("sendReceive", guarded<perform<SendReceive>>),
      entry("release", guarded<release>),
      entry("findDissent", guarded<dissent>),
      entry("finalize", guarded<finalize>),
      entry("abort", guarded<abort_now>),
      entry("abortAtExit", guarded<abort_at_exit>),
  };
  napi_define_properties(env, exports, entries.size(), entries.data());
  const auto destroy = [](void* data) {
    std::default_delete<AsyncCalls>()(static_cast<AsyncCalls*>(data));
  };
  napi_add_env_cleanup_hook(env, destroy, calls.release());
}

}  // namespace
}  // namespace omnifft::mpi

NAPI_MODULE_INIT() {
  try {
    omnifft::mpi::export_functions(env, exports);
  } catch (...) {
    omnifft::throw_current_error(env);
  }
  return exports;
}
