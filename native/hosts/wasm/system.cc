// core/system.h and core/thread_pool.h, with one thread and no shared modules.
#include "core/system.h"

#include "core/error.h"
#include "core/thread_pool.h"

namespace omnifft {

size_t most_threads() { return 1; }

void parallel_for(size_t count, int32_t, void (*task)(void*, size_t, int32_t), void* context) {
  for (size_t index = 0; index < count; ++index) task(context, index, 0);
}

void* load_symbol(const std::string&, const char*) {
  throw Error(OMNIFFT_BACKEND_UNAVAILABLE, "WebAssembly cannot load a native library");
}

void finish_jobs_before_exit() {}

}  // namespace omnifft
