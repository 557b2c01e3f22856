// The arrays of one call. They lie outside the module's memory, so it works on copies, and no user
// ever holds a view that a growth of the memory would detach.
#pragma once

#include <span>

#include "core/memory_budget.h"
#include "hosts/wasm/imports.h"

namespace omnifft {

class Stage {
 public:
  Stage() = default;
  ~Stage() {
    if (area_.size() > kKeptBytes) area_ = {};
  }
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  // Copies in those that are read. `arrays` must outlive this object.
  void enter(std::span<js::Array> arrays, size_t scratch_bytes = 0) {
    arrays_ = arrays;
    const size_t bytes = js::lay_out(arrays.data(), arrays.size());
    const size_t total = addressable(uint64_t{bytes} + scratch_bytes);
    if (area_.size() < total) {
      area_ = {};
      area_ = ClaimedBuffer(total);
    }
    scratch_ = {area_.data() + bytes, scratch_bytes};
    js::copy_in(area_.data());
  }

  // Shorter than was asked for, if the array is.
  std::span<std::byte> operator[](size_t index) const {
    return {area_.data() + arrays_[index].offset, arrays_[index].bytes};
  }
  std::span<std::byte> scratch() const { return scratch_; }

  // Copies out those that are written. A call that fails before this changes nothing.
  void leave() const { js::copy_out(area_.data()); }

 private:
  // Up to this size the area stays where it is, and so do JavaScript's views of it.
  static constexpr size_t kKeptBytes = size_t{4} << 20;

  static inline ClaimedBuffer area_;
  std::span<js::Array> arrays_;
  std::span<std::byte> scratch_;
};

}  // namespace omnifft
