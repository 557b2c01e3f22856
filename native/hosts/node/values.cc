#include "hosts/node/values.h"

namespace omnifft {

// Plain Node-API, because node-addon-api treats a failure here as fatal.
napi_value to_js_error(napi_env env, const Error& error) noexcept {
  napi_value code = nullptr, message = nullptr, result = nullptr;
  napi_create_string_utf8(env, error_code(error.status()), NAPI_AUTO_LENGTH, &code);
  napi_create_string_utf8(env, error.what(), NAPI_AUTO_LENGTH, &message);
  napi_create_error(env, code, message, &result);
  return result;
}

void throw_current_error(napi_env env) noexcept {
  try {
    throw;
  } catch (const Napi::Error& error) {
    napi_value thrown = nullptr;
    napi_get_reference_value(env, error, &thrown);
    napi_throw(env, thrown);
  } catch (...) {
    napi_throw(env, to_js_error(env, current_error()));
  }
}

napi_value shared_buffer_of(napi_env env, napi_value value) {
  napi_value buffer = nullptr;
  bool is_plain = true;
  if (napi_get_typedarray_info(env, value, nullptr, nullptr, nullptr, &buffer, nullptr) ==
      napi_ok) {
    napi_is_arraybuffer(env, buffer, &is_plain);
  }
  return is_plain ? nullptr : buffer;
}

Napi::Array to_list(Napi::Env env, std::initializer_list<napi_value> values) {
  Napi::Array list = Napi::Array::New(env, values.size());
  uint32_t index = 0;
  for (const napi_value value : values) list.Set(index++, value);
  return list;
}

int64_t to_integer(Napi::Value value, int64_t min, int64_t max) {
  return checked_integer(to_number(value), min, max);
}

double to_number(Napi::Value value) {
  require(value.IsNumber(), "expected a number");
  return value.As<Napi::Number>().DoubleValue();
}

bool to_boolean(Napi::Value value) {
  require(value.IsBoolean(), "expected a boolean");
  return value.As<Napi::Boolean>().Value();
}

std::string to_string(Napi::Value value) {
  require(value.IsString(), "expected a string");
  return value.As<Napi::String>().Utf8Value();
}

Napi::Object to_object(Napi::Value value) {
  require(value.IsObject(), "expected an object");
  return value.As<Napi::Object>();
}

Napi::Array to_array(Napi::Value value, size_t max_length) {
  require(value.IsArray(), "expected an array");
  const auto array = value.As<Napi::Array>();
  require(array.Length() <= max_length, "the array is too long");
  return array;
}

int to_choice(Napi::Value value, std::initializer_list<std::string_view> names) {
  return checked_choice(to_string(value), names);
}

}  // namespace omnifft
