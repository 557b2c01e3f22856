#include "binding/job_array.h"

#include <cstring>
#include <string>

#include "binding/values.h"

namespace omnifft {

BufferMaker::BufferMaker(Napi::Env env)
    : constructor_(Napi::Persistent(env.Global().Get("Float32Array").As<Napi::Function>())) {}

Napi::Object BufferMaker::operator()(size_t bytes) const {
  const MemoryClaim room(bytes);
  try {
    const Napi::Number length =
        Napi::Number::New(env(), static_cast<double>(bytes / sizeof(float)));
    const Napi::Object array = constructor_.New({length});
    const std::span<std::byte> memory = bytes_of(env(), array);
    advise_huge_pages(memory.data(), memory.size());
    return array;
  } catch (const Napi::Error&) {
    throw Error(OMNIFFT_MEMORY,
                "cannot allocate " + std::to_string(bytes >> 20) + " MiB; use smaller arrays");
  }
}

std::span<std::byte> JobArray::target(napi_env env, napi_value output) const {
  if (!copy_.data()) return {};
  const std::span<std::byte> bytes = bytes_of(env, output);
  require(bytes.size() >= bytes_.size(),
          "output: its buffer was detached or shrunk while the call was in flight");
  return bytes;
}

JobArguments::JobArguments(const BufferMaker& new_buffer, std::span<const napi_value> given,
                           std::initializer_list<size_t> outputs)
    : env_(new_buffer.env()), values_(given.begin(), given.end()), is_new_(given.size()) {
  for (const size_t index : outputs) {
    const Napi::Value value(env_, values_[index]);
    is_new_[index] = value.IsNumber();
    if (is_new_[index]) values_[index] = new_buffer(to_integer(value, 0, int64_t{1} << 40));
  }
}

JobArray JobArguments::secure(size_t index, std::span<std::byte> bytes, bool is_read) const {
  JobArray array;
  array.bytes_ = bytes;
  if (bytes.empty() || is_shared(env_, values_[index])) return array;
  array.held_bytes_ = bytes.size();
  if (is_new_[index]) return array;
  array.copy_ = WarmBuffer(bytes.size());
  array.bytes_ = {array.copy_.data(), bytes.size()};
  if (is_read) std::memcpy(array.copy_.data(), bytes.data(), bytes.size());
  return array;
}

}  // namespace omnifft
