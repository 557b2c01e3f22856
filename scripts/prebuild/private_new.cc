// The C++ runtime's own operator new is weak and exported, which zig's linker for macOS cannot
// undo. dyld would put the system's in its place, whose std::bad_alloc our runtime does not know.
// These are strong, and the build hides them. Linux links them too, so that they are tested.
#include <algorithm>
#include <cstdlib>
#include <new>

using std::align_val_t;
using std::nothrow_t;
using std::size_t;

namespace {

void* or_throw(void* block) { return block ? block : throw std::bad_alloc(); }

}  // namespace

void* operator new(size_t bytes, const nothrow_t&) noexcept {
  return std::malloc(std::max<size_t>(bytes, 1));
}

void* operator new(size_t bytes, align_val_t alignment, const nothrow_t&) noexcept {
  const size_t boundary = std::max(static_cast<size_t>(alignment), sizeof(void*));
  void* block = nullptr;
  return posix_memalign(&block, boundary, std::max<size_t>(bytes, 1)) == 0 ? block : nullptr;
}

void* operator new(size_t n) { return or_throw(operator new(n, std::nothrow)); }
void* operator new(size_t n, align_val_t a) { return or_throw(operator new(n, a, std::nothrow)); }
void* operator new[](size_t n) { return operator new(n); }
void* operator new[](size_t n, align_val_t a) { return operator new(n, a); }
void* operator new[](size_t n, const nothrow_t& tag) noexcept { return operator new(n, tag); }

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t) noexcept { std::free(block); }
void operator delete(void* block, align_val_t) noexcept { std::free(block); }
void operator delete(void* block, size_t, align_val_t) noexcept { std::free(block); }
void operator delete[](void* block) noexcept { std::free(block); }
void operator delete[](void* block, size_t) noexcept { std::free(block); }
void operator delete[](void* block, align_val_t) noexcept { std::free(block); }
void operator delete[](void* block, size_t, align_val_t) noexcept { std::free(block); }
