#include "hosts/node/resources.h"

#include <algorithm>

namespace omnifft {
namespace {

// Each new resource pays for looking at this many others, and at one more for each KiB of its own,
// so that large ones cannot pile up among many small ones.
constexpr size_t kSweepLength = 32;

void report_to_v8(napi_env env, int64_t change) {
  int64_t total = 0;
  napi_adjust_external_memory(env, change, &total);
}

}  // namespace

Resources::~Resources() {
  for (Entry& entry : entries_) release(entry);
}

uint32_t Resources::add(napi_value owner, std::shared_ptr<void> value, const std::type_info& type,
                        size_t bytes) {
  sweep(kSweepLength + bytes / 1024);
  if (free_.empty()) {
    if (entries_.size() == kMaxEntries) {
      throw Error(OMNIFFT_LIMIT, "this thread holds 2^23 native objects; dispose or drop some");
    }
    if (free_.capacity() <= entries_.size()) free_.reserve(2 * entries_.size() + 1);
    const auto index = static_cast<uint32_t>(entries_.size());
    entries_.emplace_back().handle = index;
    free_.push_back(index);
  }
  Entry& entry = entries_[free_.back()];
  const auto finalise = [](napi_env, void* entry, void* resources) {
    static_cast<Resources*>(resources)->release(*static_cast<Entry*>(entry));
  };
  require(napi_add_finalizer(env_, owner, &entry, finalise, this, &entry.owner) == napi_ok,
          "expected an object as the owner");
  free_.pop_back();
  entry.value = std::move(value);
  entry.type = &type;
  entry.bytes = bytes;
  bytes_ += bytes;
  report_to_v8(env_, static_cast<int64_t>(bytes));
  return entry.handle;
}

void Resources::dispose(napi_value handle) {
  if (const size_t index = index_of(handle); index != SIZE_MAX) release(entries_[index]);
}

void Resources::refuse_disposed() { throw Error(OMNIFFT_DISPOSED, "the object has been disposed"); }

void Resources::release(Entry& entry) {
  if (!entry.type) return;
  napi_delete_reference(env_, entry.owner);  // which also cancels the finaliser
  bytes_ -= entry.bytes;
  report_to_v8(env_, -static_cast<int64_t>(entry.bytes));
  entry = {nullptr, nullptr, nullptr, 0, (entry.handle + kMaxEntries) & kHandleMask};
  free_.push_back(entry.handle % kMaxEntries);  // within the capacity reserved by add
}

// Finalisers wait for the event loop, so a synchronous loop that drops its plans would pile them
// up. The weak references are cleared by the collection itself.
void Resources::sweep(size_t length) {
  // Looking at an owner makes a handle, which would keep it alive through the next collection.
  const Napi::HandleScope scope(env_);
  for (size_t looked = 0; looked < std::min(length, entries_.size()); ++looked) {
    Entry& entry = entries_[sweep_cursor_++ % entries_.size()];
    if (!entry.type) continue;
    napi_value owner = nullptr;
    if (napi_get_reference_value(env_, entry.owner, &owner) == napi_ok && !owner) release(entry);
  }
}

}  // namespace omnifft
