// What the shared code asks of the system under it, besides thread_pool.h. native/system has this
// for an operating system, and native/hosts/wasm for WebAssembly.
#pragma once

#include <mutex>
#include <string>

namespace omnifft {

#ifdef __wasm__
struct Mutex {  // there is only one thread
  void lock() {}
  void unlock() {}
};
#else
using Mutex = std::mutex;
#endif

// The address of `symbol` in the shared module at `path`, which stays loaded for good and keeps its
// symbols to itself. Throws ERR_FFT_BACKEND_UNAVAILABLE with the loader's own words.
void* load_symbol(const std::string& path, const char* symbol);

// Lets running jobs end before the static destructors of every library loaded so far.
void finish_jobs_before_exit();

// Frees what is kept only to save time. It is called when memory runs out.
void free_spare_memory();

}  // namespace omnifft
