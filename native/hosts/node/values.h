// Checked conversions from JavaScript values, and errors back to them.
#pragma once

#include <napi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "core/error.h"

namespace omnifft {

// An Error with its ERR_FFT_ code, or null if the environment is shutting down.
napi_value to_js_error(napi_env env, const Error& error) noexcept;

// Throws the exception being handled into JavaScript. Call it inside a catch block.
void throw_current_error(napi_env env) noexcept;

// The bytes of a typed array, valid until JavaScript next runs. Empty for any other value.
// napi_get_buffer_info takes every typed array, in about half the time of
// napi_get_typedarray_info, but aborts on anything else.
inline std::span<std::byte> bytes_of(napi_env env, napi_value value) {
  bool is_typed_array = false;
  void* data = nullptr;
  size_t size = 0;
  napi_is_typedarray(env, value, &is_typed_array);
  if (is_typed_array) napi_get_buffer_info(env, value, &data, &size);
  return {static_cast<std::byte*>(data), data ? size : 0};
}

// The SharedArrayBuffer under a typed array. Null for any other value.
napi_value shared_buffer_of(napi_env env, napi_value value);

// True for a view on a SharedArrayBuffer, which can be neither detached nor shrunk.
inline bool is_shared(napi_env env, napi_value value) {
  return shared_buffer_of(env, value) != nullptr;
}

Napi::Array to_list(Napi::Env env, std::initializer_list<napi_value> values);

int64_t to_integer(Napi::Value value, int64_t min, int64_t max);
double to_number(Napi::Value value);
bool to_boolean(Napi::Value value);
std::string to_string(Napi::Value value);
Napi::Object to_object(Napi::Value value);
Napi::Array to_array(Napi::Value value, size_t max_length);

// The position of a string among `names`.
int to_choice(Napi::Value value, std::initializer_list<std::string_view> names);

}  // namespace omnifft
