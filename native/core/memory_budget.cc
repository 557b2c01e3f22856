#include "core/memory_budget.h"

#include <atomic>
#include <cstdint>
#include <string>

#include "core/error.h"
#include "core/system.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace omnifft {
namespace {

std::atomic<size_t> budget{SIZE_MAX};
std::atomic<size_t> claimed{0};

std::string in_mib(size_t bytes) { return std::to_string(bytes >> 20) + " MiB"; }

}  // namespace

void set_memory_budget(size_t bytes) { budget = bytes; }

size_t claimed_memory() { return claimed; }

bool address_space_is_limited() {
#ifdef __linux__
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) return true;
  }
#endif
  return false;
}

void try_allocating(size_t bytes) {
  void* volatile block = ::operator new(bytes);  // volatile, or the pair could be optimised away
  ::operator delete(block);
}

MemoryClaim::~MemoryClaim() {
  if (bytes_ != 0) claimed -= bytes_;
}

void MemoryClaim::add(size_t bytes) {
  const size_t limit = budget;
  if (bytes > limit || claimed > limit - bytes) free_spare_memory();
  size_t before = claimed;
  do {
    if (bytes > limit || before > limit - bytes) {
      throw Error(OMNIFFT_MEMORY, "cannot allocate " + in_mib(bytes) + ": plans and calls hold " +
                                      in_mib(before) + " of the " + in_mib(limit) +
                                      " that this process may use; dispose unused plans or "
                                      "transform less at once");
    }
  } while (!claimed.compare_exchange_weak(before, before + bytes));
  bytes_ += bytes;
}

}  // namespace omnifft
