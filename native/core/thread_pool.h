// The one persistent pool that splits a transform among threads.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/backend_abi.h"

namespace omnifft {

// How many can work on one loop, with its caller.
size_t most_threads();

// The contract is omnifft_host's. Tasks must not throw.
void parallel_for(size_t count, int32_t threads, void (*task)(void*, size_t, int32_t),
                  void* context);

// The same for a callable taking (index, worker).
template <class Task>
void parallel_for(size_t count, int32_t threads, Task task) {
  parallel_for(
      count, threads,
      [](void* context, size_t index, int32_t worker) {
        (*static_cast<Task*>(context))(index, worker);
      },
      &task);
}

inline constexpr omnifft_host kHost = {parallel_for};

}  // namespace omnifft
