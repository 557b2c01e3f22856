// Native objects that JavaScript owns. They are named by a small integer, which cannot be forged
// into a pointer and is quicker to look up than a wrapped object.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <typeinfo>
#include <vector>

#include "core/error.h"

namespace omnifft {

class Resources {
 public:
  explicit Resources(napi_env env) : env_(env) {}
  ~Resources();
  Resources(const Resources&) = delete;
  Resources& operator=(const Resources&) = delete;

  // Keeps `value` until it is disposed or `owner` is collected, and reports its bytes to V8.
  template <class T>
  uint32_t add(napi_value owner, std::shared_ptr<T> value, size_t bytes) {
    return add(owner, std::move(value), typeid(T), bytes);
  }

  // Valid until JavaScript next runs or `add` is called: either could free it.
  template <class T>
  T& get(napi_value handle) const {
    return *static_cast<T*>(find(handle, typeid(T)).value.get());
  }

  template <class T>
  std::shared_ptr<T> share(napi_value handle) const {
    return std::static_pointer_cast<T>(find(handle, typeid(T)).value);
  }

  // Does nothing if there is no such resource.
  void dispose(napi_value handle);

  size_t count() const { return entries_.size() - free_.size(); }
  size_t bytes() const { return bytes_; }

 private:
  struct Entry {
    std::shared_ptr<void> value;
    const std::type_info* type = nullptr;
    napi_ref owner = nullptr;
    size_t bytes = 0;
    uint32_t handle = 0;
  };

  // A handle is an index under a count of that entry's uses, so that one which was read just before
  // a dispose does not name the next object. With 31 bits in all, V8 keeps it unboxed.
  static constexpr uint32_t kMaxEntries = 1U << 23, kHandleMask = (1U << 31) - 1;

  uint32_t add(napi_value owner, std::shared_ptr<void> value, const std::type_info& type,
               size_t bytes);
  void release(Entry& entry);
  void sweep(size_t length);

  // SIZE_MAX unless the handle names a live object.
  size_t index_of(napi_value value) const {
    uint32_t handle = UINT32_MAX;
    napi_get_value_uint32(env_, value, &handle);
    const size_t index = handle % kMaxEntries;
    const bool live =
        index < entries_.size() && entries_[index].handle == handle && entries_[index].type;
    return live ? index : SIZE_MAX;
  }

  const Entry& find(napi_value handle, const std::type_info& type) const {
    const size_t index = index_of(handle);
    if (index == SIZE_MAX || *entries_[index].type != type) refuse_disposed();
    return entries_[index];
  }

  [[noreturn]] static void refuse_disposed();

  napi_env env_;
  std::deque<Entry> entries_;  // finalisers hold their addresses
  std::vector<uint32_t> free_;
  size_t bytes_ = 0;
  size_t sweep_cursor_ = 0;
};

}  // namespace omnifft
