// The allocator. The memory never shrinks, so free neighbours must merge. The C library's rounds
// each size up to a power of two and never merges, and would give out at half of the memory or
// less.
#include "hosts/wasm/heap.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <new>
#include <utility>

#include "core/aligned_buffer.h"
#include "core/system.h"

namespace omnifft {
namespace {

constexpr size_t kPageBytes = 65536, kHeaderBytes = 12;
// Each growth detaches JavaScript's views, and may start a collection.
constexpr size_t kLeastGrowth = 16 * kPageBytes;

// Blocks lie end to end, each with its data on a cache line. The last is empty, and never free.
struct Block {
  size_t bytes, bytes_before;
  uint32_t is_free;
  Block *next, *previous;  // in the list of a free block, where its data would be

  static Block* at(uintptr_t address) { return reinterpret_cast<Block*>(address); }
  uintptr_t address() const { return reinterpret_cast<uintptr_t>(this); }
  Block* after() const { return at(address() + bytes); }
  Block* before() const { return at(address() - bytes_before); }

  void resize(size_t new_bytes) {
    bytes = new_bytes;
    after()->bytes_before = new_bytes;
  }
};

class Heap {
 public:
  size_t used() const { return used_; }

  void* allocate(size_t size) {
    if (size > PTRDIFF_MAX) return nullptr;
    const size_t bytes = align_up(size + kHeaderBytes);
    Block* block = find(bytes);
    if (!block && grow(bytes)) block = find(bytes);
    if (!block) return nullptr;
    unlink(block);
    if (const size_t rest = block->bytes - bytes; rest > 0) {
      block->resize(bytes);
      block->after()->resize(rest);
      link(block->after());
    }
    used_ += bytes;
    return Block::at(block->address() + kHeaderBytes);
  }

  void free(void* data) {
    if (!data) return;
    Block* block = Block::at(reinterpret_cast<uintptr_t>(data) - kHeaderBytes);
    used_ -= block->bytes;
    release(block);
  }

 private:
  Block*& list_for(size_t bytes) { return lists_[std::bit_width(bytes) - 1]; }

  Block* find(size_t bytes) {
    for (Block** list = &list_for(bytes); list != lists_.data() + lists_.size(); ++list) {
      for (Block* block = *list; block; block = block->next) {
        if (block->bytes >= bytes) return block;
      }
    }
    return nullptr;
  }

  // Makes the block before the last a free one of at least this size.
  bool grow(size_t bytes) {
    if (last_ && last_->before()->is_free) bytes -= last_->before()->bytes;
    const size_t added = align_up(std::max(bytes + kAlignment, kLeastGrowth), kPageBytes);
    const size_t pages_before = __builtin_wasm_memory_grow(0, added / kPageBytes);
    if (pages_before == SIZE_MAX) return false;
    Block* block = last_;
    if (!block) {
      block = Block::at(pages_before * kPageBytes + kAlignment - kHeaderBytes);
      block->bytes_before = 0;  // which makes it its own neighbour
    }
    last_ = Block::at(pages_before * kPageBytes + added - kHeaderBytes);
    block->resize(last_->address() - block->address());
    release(block);
    return true;
  }

  void release(Block* block) {
    if (block->after()->is_free) {
      unlink(block->after());
      block->resize(block->bytes + block->after()->bytes);
    }
    if (block->before()->is_free) {
      block = block->before();
      unlink(block);
      block->resize(block->bytes + block->after()->bytes);
    }
    link(block);
  }

  void link(Block* block) {
    Block*& first = list_for(block->bytes);
    block->is_free = true;
    block->previous = nullptr;
    block->next = first;
    if (first) first->previous = block;
    first = block;
  }

  void unlink(Block* block) {
    block->is_free = false;
    (block->previous ? block->previous->next : list_for(block->bytes)) = block->next;
    if (block->next) block->next->previous = block->previous;
  }

  std::array<Block*, 32> lists_{};  // of free blocks, by the power of two in their size
  Block* last_ = nullptr;
  size_t used_ = 0;
};

constinit Heap heap;
void* reserve = nullptr;

void* allocate(size_t size) {
  if (void* data = heap.allocate(size)) return data;
  free_spare_memory();
  if (void* data = heap.allocate(size)) return data;
  heap.free(std::exchange(reserve, nullptr));
  throw std::bad_alloc();
}

}  // namespace

size_t heap_bytes() { return heap.used(); }

void keep_reserve() {
  if (!reserve) reserve = heap.allocate(8192);
}

}  // namespace omnifft

// The first two are for the objects of exceptions.
extern "C" void* aligned_alloc(size_t, size_t size) { return omnifft::heap.allocate(size); }
extern "C" void free(void* data) { omnifft::heap.free(data); }

void* operator new(size_t size) { return omnifft::allocate(size); }
void* operator new[](size_t size) { return omnifft::allocate(size); }
void* operator new(size_t size, std::align_val_t) { return omnifft::allocate(size); }
void* operator new(size_t size, const std::nothrow_t&) noexcept {
  return omnifft::heap.allocate(size);
}
void operator delete(void* data) noexcept { free(data); }
void operator delete(void* data, size_t) noexcept { free(data); }
void operator delete[](void* data) noexcept { free(data); }
void operator delete(void* data, std::align_val_t) noexcept { free(data); }
void operator delete(void* data, size_t, std::align_val_t) noexcept { free(data); }
