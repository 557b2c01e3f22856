// A pair of GPUs, played on the CPU as harshly as the vendors' contracts allow. Where real hardware
// might get away with a mistake, this ends the process with status 86 and says what it was.
//
// - Device addresses are mapped to nothing and never reused. Fresh memory is full of NaN.
// - Work runs only when something waits for it.
// - Two streams may share nothing, not even to read it, unless an event orders them.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace emulator {

inline constexpr int kDevices = 2;
inline constexpr int kOutOfMemory = 2;  // in both runtimes

[[noreturn]] void violation(const std::string& what);

inline void expect(bool condition, const char* otherwise) {
  if (!condition) violation(otherwise);
}

// A number from the environment, for what must be settled before the module loads.
int setting(const char* variable, int otherwise);

// What GetLastError will give this thread.
int& last_error();

struct Stream;

// The end of the first `count` pieces of work on a stream.
struct Moment {
  std::shared_ptr<Stream> stream;
  uint64_t count = 0;

  bool passed() const;
  void run_to() const;
};

// For each stream, how much of its work is known to come first.
using Clock = std::map<uint64_t, uint64_t>;

struct Stream : std::enable_shared_from_this<Stream> {
  uint64_t id = 0;
  int device = 0;
  std::deque<std::function<void()>> queue;
  uint64_t done = 0;
  Clock after;

  Moment now() { return {shared_from_this(), done + queue.size()}; }
  // Claims something for the next piece of work. `last` is the end of its previous use.
  void claim(Moment& last, const char* otherwise);
};

struct Allocation {
  int device;  // -1 if pinned
  std::vector<std::byte> bytes;
  Moment last_use;
};

// Objects that the caller names by a number, which is never reused.
template <class T>
class Handles {
 public:
  explicit Handles(const char* name) : name_(name) {}

  template <class Handle>
  T& create(Handle* handle) {
    *handle = (Handle)++last_;  // an int or a pointer
    return *(items_[last_] = std::make_shared<T>());
  }

  template <class Handle>
  T& operator[](Handle handle) {
    const auto found = items_.find((uintptr_t)handle);
    if (found == items_.end()) violation(std::string("no such ") + name_);
    return *found->second;
  }

  template <class Test>
  bool any(Test test) const {
    return std::ranges::any_of(items_, [&](const auto& item) { return test(*item.second); });
  }

  template <class Handle>
  void destroy(Handle handle) {
    items_.erase((uintptr_t)handle);
  }

 private:
  const char* name_;
  uintptr_t last_ = 0;
  std::map<uintptr_t, std::shared_ptr<T>> items_;
};

struct Fault {
  int status, times, after;
};

struct Machine {
  std::mutex mutex;
  Handles<Stream> streams{"stream"};
  std::map<uintptr_t, Allocation> allocations;  // by address

  std::map<std::string, int64_t> live;    // objects by kind, and bytes
  std::map<std::string, int64_t> totals;  // calls by name, and bytes copied
  std::map<std::string, Fault> faults;    // by the name of the call
  int64_t capacity = int64_t{1} << 32;    // of all device memory
  bool leaks_allowed = false;

  std::atomic<int> latency_ms = 0;  // of each wait, and of planning
  std::atomic<int> calls_under_way = 0;
  std::atomic<bool> unloaded = false;
};

Machine& machine();

// A static of this type stands for the clean-up that a vendor runs at exit.
struct Unloading {
  ~Unloading();
};

enum class Pace { kQuick, kSlow };

// One call into the vendor. It holds the machine's lock.
class Call {
 public:
  explicit Call(const char* name, Pace pace = Pace::kQuick);
  ~Call();

  int injected = 0;  // the status to fail with

 private:
  std::unique_lock<std::mutex> lock_;
};

// A call that returns `Status`. `body` returns nothing, or a status as a number.
template <class Status, class Body>
Status serve(const char* name, Body body, Pace pace = Pace::kQuick) {
  const Call call(name, pace);
  if (call.injected != 0) return static_cast<Status>(call.injected);
  if constexpr (std::is_void_v<decltype(body())>) {
    body();
    return Status{};
  } else {
    return static_cast<Status>(body());
  }
}

void set_device(int device);
int current_device();
void expect_current(int device);

// A stream of the current device, and not the default one.
Stream& stream_at(void* handle);

// False if there is no room.
bool reserve_device_bytes(int64_t bytes);

int allocate(void** address, size_t bytes, bool pinned);
void release(void* address, bool pinned);

// The real place of a range that the next piece of work on `stream` will use.
std::byte* claim_range(Stream& stream, const void* address, size_t bytes, bool pinned = false);

}  // namespace emulator
