// The CUDA or HIP runtime.
#include <algorithm>
#include <cstring>
#include <utility>

#include "machine.h"
#include "names.h"

using namespace emulator;

namespace {

using Status = RT(Error_t);

struct Event {
  int device;
  Moment moment;
  Clock after;
};

Handles<Event>& events() {
  static auto& forever = *std::make_unique<Handles<Event>>("event").release();
  return forever;
}

size_t sheet_bytes(size_t pitch, size_t width, size_t height) {
  expect(width > 0 && height > 0, "an empty range");
  expect(height == 1 || (width <= pitch && pitch <= INT32_MAX), "a pitch out of range");
  return pitch * (height - 1) + width;
}

void copy(void* to, size_t to_pitch, const void* from, size_t from_pitch, size_t width,
          size_t height, RT(MemcpyKind) kind, Stream& stream) {
  const bool up = kind == RT(MemcpyHostToDevice), down = kind == RT(MemcpyDeviceToHost);
  expect(up || down || kind == RT(MemcpyDeviceToDevice), "a kind of copy that is not emulated");
  const size_t from_bytes = sheet_bytes(from_pitch, width, height);
  const size_t to_bytes = sheet_bytes(to_pitch, width, height);
  const std::byte* source = claim_range(stream, from, from_bytes, up);
  std::byte* target = claim_range(stream, to, to_bytes, down);
  expect(source + from_bytes <= target || target + to_bytes <= source, "a copy overlaps itself");
  if (up || down) machine().totals[up ? "bytesUploaded" : "bytesDownloaded"] += width * height;
  stream.queue.push_back([=, before = std::vector(source, source + (up ? from_bytes : 0))] {
    expect(std::equal(before.begin(), before.end(), source),
           "pinned memory changed while a copy from it was queued");
    for (size_t row = 0; row < height; ++row) {
      std::memcpy(target + row * to_pitch, source + row * from_pitch, width);
    }
  });
}

void fill(void* to, size_t pitch, int value, size_t width, size_t height, Stream& stream) {
  std::byte* target = claim_range(stream, to, sheet_bytes(pitch, width, height));
  stream.queue.push_back([=] {
    for (size_t row = 0; row < height; ++row) std::memset(target + row * pitch, value, width);
  });
}

}  // namespace

extern "C" {

Status RT(GetDeviceCount)(int* count) {
  return serve<Status>("GetDeviceCount", [&] { *count = kDevices; });
}

Status RT(GetDeviceProperties)(Properties* device, int) {
  return serve<Status>("GetDeviceProperties", [&] {
    const int capability = setting("OMNIFFT_EMULATED_CAPABILITY", 80);
    *device = {};
    std::strcpy(device->name, "Emulated GPU");
#ifdef __HIP_PLATFORM_AMD__
    std::strcpy(device->gcnArchName, "gfx000");
#endif
    device->major = capability / 10;
    device->minor = capability % 10;
    device->totalGlobalMem = machine().capacity;
  });
}

Status RT(DriverGetVersion)(int* version) {
  return serve<Status>("DriverGetVersion", [&] { *version = kRuntimeVersion; });
}

Status RT(RuntimeGetVersion)(int* version) {
  return serve<Status>("RuntimeGetVersion", [&] { *version = kRuntimeVersion; });
}

Status RT(SetDevice)(int device) {
  return serve<Status>("SetDevice", [&] {
    expect(device >= 0 && device < kDevices, "no such device");
    set_device(device);
  });
}

Status RT(GetLastError)() {
  return serve<Status>("GetLastError", [] { return std::exchange(last_error(), 0); });
}

const char* RT(GetErrorName)(Status) { return "emulatedError"; }

const char* RT(GetErrorString)(Status status) {
  return status == kOutOfMemory ? "out of memory" : "injected failure";
}

Status RT(Malloc)(void** address, size_t bytes) {
  return serve<Status>("Malloc", [&] { return allocate(address, bytes, false); });
}

Status RT(Free)(void* address) {
  return serve<Status>("Free", [&] { release(address, false); });
}

Status PINNED_ALLOCATE(void** address, size_t bytes, unsigned) {
  return serve<Status>("HostAlloc", [&] { return allocate(address, bytes, true); });
}

Status PINNED_FREE(void* address) {
  return serve<Status>("FreeHost", [&] { release(address, true); });
}

Status RT(MemcpyAsync)(void* to, const void* from, size_t bytes, RT(MemcpyKind) kind,
                       RT(Stream_t) stream) {
  return serve<Status>("MemcpyAsync",
                       [&] { copy(to, bytes, from, bytes, bytes, 1, kind, stream_at(stream)); });
}

Status RT(Memcpy2DAsync)(void* to, size_t to_pitch, const void* from, size_t from_pitch,
                         size_t width, size_t height, RT(MemcpyKind) kind, RT(Stream_t) stream) {
  return serve<Status>("Memcpy2DAsync", [&] {
    copy(to, to_pitch, from, from_pitch, width, height, kind, stream_at(stream));
  });
}

Status RT(MemsetAsync)(void* to, int value, size_t bytes, RT(Stream_t) stream) {
  return serve<Status>("MemsetAsync", [&] { fill(to, bytes, value, bytes, 1, stream_at(stream)); });
}

Status RT(Memset2DAsync)(void* to, size_t pitch, int value, size_t width, size_t height,
                         RT(Stream_t) stream) {
  return serve<Status>("Memset2DAsync",
                       [&] { fill(to, pitch, value, width, height, stream_at(stream)); });
}

Status RT(StreamCreateWithFlags)(RT(Stream_t) * handle, unsigned) {
  return serve<Status>("StreamCreate", [&] {
    Stream& stream = machine().streams.create(handle);
    stream.id = reinterpret_cast<uintptr_t>(*handle);
    stream.device = current_device();
    ++machine().live["streams"];
  });
}

Status RT(StreamDestroy)(RT(Stream_t) handle) {
  return serve<Status>("StreamDestroy", [&] {
    expect(stream_at(handle).queue.empty(), "destroyed a stream that has queued work");
    machine().streams.destroy(handle);
    --machine().live["streams"];
  });
}

Status RT(StreamSynchronize)(RT(Stream_t) handle) {
  return serve<Status>("StreamSynchronize", [&] { stream_at(handle).now().run_to(); });
}

Status RT(StreamWaitEvent)(RT(Stream_t) handle, RT(Event_t) awaited, unsigned) {
  return serve<Status>("StreamWaitEvent", [&] {
    Stream& stream = stream_at(handle);
    const Event& event = events()[awaited];
    for (const auto& [id, count] : event.after)
      stream.after[id] = std::max(stream.after[id], count);
    stream.queue.push_back([moment = event.moment] { moment.run_to(); });
  });
}

Status RT(EventCreateWithFlags)(RT(Event_t) * handle, unsigned) {
  return serve<Status>("EventCreate", [&] {
    events().create(handle).device = current_device();
    ++machine().live["events"];
  });
}

Status RT(EventDestroy)(RT(Event_t) handle) {
  return serve<Status>("EventDestroy", [&] {
    expect_current(events()[handle].device);
    events().destroy(handle);
    --machine().live["events"];
  });
}

Status RT(EventRecord)(RT(Event_t) handle, RT(Stream_t) on) {
  return serve<Status>("EventRecord", [&] {
    Stream& stream = stream_at(on);
    Event& event = events()[handle];
    expect_current(event.device);
    event.moment = stream.now();
    event.after = stream.after;
    event.after[stream.id] = event.moment.count;
  });
}

Status RT(EventQuery)(RT(Event_t) handle) {
  return serve<Status>("EventQuery", [&] {
    return events()[handle].moment.passed() ? RT(Success) : RT(ErrorNotReady);
  });
}

Status RT(EventSynchronize)(RT(Event_t) handle) {
  return serve<Status>("EventSynchronize", [&] { events()[handle].moment.run_to(); }, Pace::kSlow);
}

}  // extern "C"
