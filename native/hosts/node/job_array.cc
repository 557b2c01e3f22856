#include "hosts/node/job_array.h"

#include <cstring>
#include <string>

#include "hosts/node/values.h"

namespace omnifft {

BufferMaker::BufferMaker(Napi::Env env)
    : floats_(Napi::Persistent(env.Global().Get("Float32Array").As<Napi::Function>())) {
  const Napi::Value buffer = env.Global().Get("Buffer");
  if (!buffer.IsFunction()) return;
  const Napi::Value allocate = buffer.As<Napi::Object>().Get("allocUnsafeSlow");
  if (allocate.IsFunction()) uncleared_bytes_ = Napi::Persistent(allocate.As<Napi::Function>());
}

Napi::Value BufferMaker::operator()(size_t bytes) const {
  const MemoryClaim room(bytes);
  try {
    // Clearing would touch every page on the event loop. But on Node 20 a Buffer holds under 4 GiB.
    const bool clears = uncleared_bytes_.IsEmpty() || bytes > UINT32_MAX;
    const auto length = Napi::Number::New(env(), static_cast<double>(clears ? bytes / 4 : bytes));
    const Napi::Value array = clears ? floats_.New({length}) : uncleared_bytes_.Call({length});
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
  if (is_new_[index]) {
    array.made_ = bytes_of(env_, values_[index]);
    return array;
  }
  array.copy_ = WarmBuffer(bytes.size());
  array.bytes_ = {array.copy_.data(), bytes.size()};
  if (is_read) std::memcpy(array.copy_.data(), bytes.data(), bytes.size());
  return array;
}

}  // namespace omnifft
