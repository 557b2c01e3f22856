// What the addon keeps for each JavaScript environment: the main thread or one worker.
#pragma once

#include <napi.h>

#include "hosts/node/async_calls.h"
#include "hosts/node/job_array.h"
#include "hosts/node/resources.h"
#include "hosts/node/values.h"

namespace omnifft {

struct Environment {
  explicit Environment(napi_env env)
      : resources(env), shared_arrays(env), calls(env), new_buffer(env) {}

  Resources resources;
  Resources shared_arrays;  // only to report their size, which V8 does not count by itself
  AsyncCalls calls;
  BufferMaker new_buffer;
};

// The arguments of one call from JavaScript. Missing ones are undefined.
template <size_t Count>
struct Arguments {
  Arguments(napi_env env, napi_callback_info info) : env(env) {
    size_t count = Count;
    napi_get_cb_info(env, info, &count, values.data(), nullptr, &data);
  }

  Napi::Value operator[](size_t index) const { return {env, values[index]}; }
  Environment& environment() const { return *static_cast<Environment*>(data); }

  Napi::Env env;
  std::array<napi_value, Count> values{};
  void* data = nullptr;
};

// The addon's exports. Every function goes through one wrapper, so no C++ exception escapes.
class Exports {
 public:
  Exports(Napi::Object object, Environment& environment)
      : object_(object), environment_(environment) {}

  template <auto Function>
  void add(const char* name) {
    const napi_callback callback = [](napi_env env, napi_callback_info info) -> napi_value {
      try {
        return Function({env, info});
      } catch (...) {
        throw_current_error(env);
        return nullptr;
      }
    };
    napi_value function = nullptr;
    napi_create_function(object_.Env(), name, NAPI_AUTO_LENGTH, callback, &environment_, &function);
    object_.Set(name, function);
  }

 private:
  Napi::Object object_;
  Environment& environment_;
};

}  // namespace omnifft
