// The arrays of an async call. JavaScript can detach or shrink an ordinary buffer while a job runs,
// so a job uses an array where it lies only if it is shared, or if JavaScript has never seen it.
#pragma once

#include <napi.h>

#include <initializer_list>
#include <span>
#include <vector>

#include "system/job_queue.h"

namespace omnifft {

// Makes results, with any content. It calls JavaScript's own allocators, which throw where those of
// Node-API would end the process for want of memory.
class BufferMaker {
 public:
  explicit BufferMaker(Napi::Env env);

  Napi::Value operator()(size_t bytes) const;
  Napi::Env env() const { return floats_.Env(); }

 private:
  Napi::FunctionReference floats_, uncleared_bytes_;
};

// An array, or the job's own copy of it.
class JobArray {
 public:
  std::span<std::byte> bytes() const { return bytes_; }
  // All of it, if the call made it.
  std::span<std::byte> made() const { return made_; }
  size_t held_bytes() const { return held_bytes_; }

  // Where the copy of an output has to go, or nothing if there is no copy. Throws if it has no
  // room.
  std::span<std::byte> target(napi_env env, napi_value output) const;

 private:
  friend class JobArguments;

  std::span<std::byte> bytes_, made_;
  size_t held_bytes_ = 0;
  WarmBuffer copy_;
};

class JobArguments {
 public:
  // A number in place of one of the `outputs` asks for a new array of so many bytes.
  JobArguments(const BufferMaker& new_buffer, std::span<const napi_value> given,
               std::initializer_list<size_t> outputs);

  const std::vector<napi_value>& values() const { return values_; }

  // `bytes` is the part of an argument that the job uses.
  JobArray secure(size_t index, std::span<std::byte> bytes, bool is_read) const;

 private:
  Napi::Env env_;
  std::vector<napi_value> values_;
  std::vector<bool> is_new_;
};

}  // namespace omnifft
