#include "machine.h"

#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <thread>

namespace emulator {
namespace {

constexpr int kViolationStatus = 86;
constexpr size_t kAddressSpace = size_t{1} << 36;
constexpr size_t kAlignment = 256;

thread_local int selected_device = -1;

uintptr_t fresh_device_address(size_t bytes) {
  static uintptr_t next = 0, end = 0;
  // Aligned to 256 bytes, as promised, but never to 512.
  const size_t span = (bytes / (2 * kAlignment) + 2) * 2 * kAlignment;
  if (end - next < span) {
    void* area =
        mmap(nullptr, kAddressSpace, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    expect(area != MAP_FAILED, "out of addresses");
    next = reinterpret_cast<uintptr_t>(area);
    end = next + kAddressSpace;
  }
  next += span;
  return next - span + kAlignment;
}

// The first to be made, and so the last to be destroyed.
const struct LeakCheck {
  ~LeakCheck() {
    const Unloading unloading;
    if (machine().leaks_allowed) return;
    for (const auto& [kind, count] : machine().live) {
      if (count != 0) violation("leaked at exit: " + std::to_string(count) + " " + kind);
    }
  }
} leak_check;

}  // namespace

void violation(const std::string& what) {
  std::fprintf(stderr, "emulator: %s\n", what.c_str());
  _exit(kViolationStatus);
}

int setting(const char* variable, int otherwise) {
  const char* text = std::getenv(variable);
  return text ? std::stoi(text) : otherwise;
}

int& last_error() {
  thread_local int status = 0;
  return status;
}

Machine& machine() {
  static Machine& forever = *std::make_unique<Machine>().release();
  return forever;
}

bool Moment::passed() const { return !stream || stream->done >= count; }

void Moment::run_to() const {
  for (; !passed(); ++stream->done) {
    stream->queue.front()();
    stream->queue.pop_front();
  }
}

void Stream::claim(Moment& last, const char* otherwise) {
  expect(last.passed() || last.stream.get() == this || after[last.stream->id] >= last.count,
         otherwise);
  last = now();
  ++last.count;
}

Unloading::~Unloading() {
  machine().unloaded = true;
  expect(machine().calls_under_way == 0, "the library was unloaded during a call");
}

Call::Call(const char* name, Pace pace) {
  Machine& m = machine();
  ++m.calls_under_way;
  expect(!m.unloaded, "a call came after the library was unloaded");
  if (pace == Pace::kSlow) std::this_thread::sleep_for(std::chrono::milliseconds(m.latency_ms));
  lock_ = std::unique_lock(m.mutex);
  ++m.totals[name];
  const auto fault = m.faults.find(name);
  if (fault == m.faults.end() || fault->second.after-- > 0) return;
  injected = fault->second.status;
  if (--fault->second.times == 0) m.faults.erase(fault);
}

Call::~Call() { --machine().calls_under_way; }

void set_device(int device) { selected_device = device; }

int current_device() {
  expect(selected_device >= 0, "this thread has not selected a device");
  return selected_device;
}

void expect_current(int device) {
  expect(device == current_device(), "the object belongs to another device than the current one");
}

Stream& stream_at(void* handle) {
  expect(handle != nullptr, "work on the default stream is not ordered with any other");
  Stream& stream = machine().streams[handle];
  expect_current(stream.device);
  return stream;
}

bool reserve_device_bytes(int64_t bytes) {
  int64_t& used = machine().live["deviceBytes"];
  if (bytes > 0 && bytes > machine().capacity - used) return false;
  used += bytes;
  return true;
}

int allocate(void** address, size_t bytes, bool pinned) {
  *address = nullptr;
  const int device = current_device();
  if (bytes == 0) return 0;
  if (pinned) machine().live["pinnedBytes"] += bytes;
  if (!pinned && !reserve_device_bytes(bytes)) return kOutOfMemory;
  std::vector<std::byte> content(bytes, std::byte{0xff});
  const uintptr_t start =
      pinned ? reinterpret_cast<uintptr_t>(content.data()) : fresh_device_address(bytes);
  machine().allocations[start] = {pinned ? -1 : device, std::move(content), {}};
  *address = reinterpret_cast<void*>(start);
  return 0;
}

void release(void* address, bool pinned) {
  if (!address) return;
  const auto found = machine().allocations.find(reinterpret_cast<uintptr_t>(address));
  expect(found != machine().allocations.end() && pinned == (found->second.device < 0),
         "freed what is not an allocation of that kind");
  const Allocation& allocation = found->second;
  if (!pinned) expect_current(allocation.device);
  expect(allocation.last_use.passed(), "freed memory that queued work still uses");
  machine().live[pinned ? "pinnedBytes" : "deviceBytes"] -= allocation.bytes.size();
  machine().allocations.erase(found);
}

std::byte* claim_range(Stream& stream, const void* address, size_t bytes, bool pinned) {
  const char* unknown = pinned ? "not pinned memory" : "not device memory";
  const auto start = reinterpret_cast<uintptr_t>(address);
  const auto after = machine().allocations.upper_bound(start);
  expect(after != machine().allocations.begin(), unknown);
  auto& [base, allocation] = *std::prev(after);
  const size_t offset = start - base;
  expect(offset < allocation.bytes.size() && pinned == (allocation.device < 0), unknown);
  expect(bytes <= allocation.bytes.size() - offset, "a range runs past the end of its allocation");
  if (!pinned) expect_current(allocation.device);
  stream.claim(allocation.last_use, "two streams use the same memory with no order between them");
  return allocation.bytes.data() + offset;
}

}  // namespace emulator
