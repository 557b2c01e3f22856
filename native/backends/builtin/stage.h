// A plan is a tree of immutable stages. Each transforms a piece of the array, whose shape and
// strides were fixed when it was built.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "backends/builtin/integers.h"
#include "core/aligned_buffer.h"
#include "core/thread_pool.h"

// For the `run` of a stage that serves short lines. WebAssembly compiles the stages for size, and
// the calls that this leaves would take a tenth of the time of 256 real points.
#define OMNIFFT_FLATTEN __attribute__((flatten))

namespace omnifft::builtin {

#ifdef __wasm__
inline constexpr bool kHasThreads = false;
#else
inline constexpr bool kHasThreads = true;
#endif

// The data that will be transformed next, if it is worth prefetching.
template <class T>
struct Upcoming {
  const T* in = nullptr;
  const T* out = nullptr;
};

// The way from the real parts of a planar array to its imaginary parts, which are another object.
class Plane {
 public:
  Plane() = default;
  Plane(const void* re, const void* im)
      : bytes_(reinterpret_cast<uintptr_t>(im) - reinterpret_cast<uintptr_t>(re)) {}

  template <class T>
  T* beside(T* re) const {
    return reinterpret_cast<T*>(reinterpret_cast<uintptr_t>(re) + bytes_);
  }

 private:
  uintptr_t bytes_ = 0;
};

struct Planes {
  Plane in, out;
};

// What a stage may use during one run.
template <class T>
struct Resources {
  T* scratch;  // on a cache-line boundary
  size_t threads;
  Upcoming<T> upcoming = {};
  Planes planes = {};  // for a planar stage, and the loops around it

  Resources after(size_t used) const { return {scratch + used, threads, upcoming}; }
};

template <class T>
class Stage {
 public:
  virtual ~Stage() = default;

  // The result never depends on the number of threads.
  virtual void run(const T* in, T* out, const Resources<T>&) const = 0;

  // In real numbers, and a whole number of cache lines.
  virtual size_t scratch_size(size_t threads) const = 0;

  // How many threads it could keep busy.
  virtual size_t tasks() const { return 1; }

  virtual std::string describe() const = 0;
};

template <class T>
using StagePtr = std::unique_ptr<const Stage<T>>;

template <class T>
constexpr size_t whole_cache_lines(size_t reals) {
  return round_up(reals, kAlignment / sizeof(T));
}

// Calls task(index, scratch) for each index below count. Every thread has `scratch_each` reals to
// itself, so min(threads, count) times that are needed.
template <class T, class Task>
void share_out(size_t count, const Resources<T>& resources, size_t scratch_each, Task task) {
  if (!kHasThreads || resources.threads == 1) {
    for (size_t index = 0; index < count; ++index) task(index, resources.scratch);
    return;
  }
  // Runs of neighbouring tasks keep threads off each other's cache lines; having several runs per
  // thread evens out a late start.
  constexpr size_t kRunsPerThread = 8;
  const size_t threads = std::min(resources.threads, count);
  const size_t runs = std::min(count, threads * kRunsPerThread);
  parallel_for(runs, static_cast<int32_t>(threads), [&](size_t run, size_t worker) {
    for (size_t index = count * run / runs; index < count * (run + 1) / runs; ++index) {
      task(index, resources.scratch + worker * scratch_each);
    }
  });
}

// Calls task(begin, end) on pieces of [0, count) that are long enough to be worth a thread. The
// last takes the remainder too.
template <class T, class Task>
void share_range(size_t count, const Resources<T>& resources, Task task, size_t size = 8192) {
  const size_t pieces = std::max<size_t>(count / size, 1);
  share_out(pieces, resources, 0, [&](size_t piece, T*) {
    task(piece * size, piece + 1 == pieces ? count : (piece + 1) * size);
  });
}

}  // namespace omnifft::builtin
