#include "backends/gpu/device_table.h"

#include <cstring>
#include <memory>
#include <utility>

#include "backends/gpu/device.h"
#include "backends/gpu/exit_gate.h"
#include "backends/gpu/program.h"
#include "backends/gpu/runs.h"

// The core keeps track of what each one is.
struct omnifft_object {
  std::shared_ptr<omnifft::gpu::Device> device;
  std::shared_ptr<void> value;
};

namespace omnifft::gpu {
namespace {

struct Marker {
  Fence fence;
  std::unique_ptr<Memory> downloaded;
};

template <class T>
T* unbox(omnifft_object* object) {
  return object ? static_cast<T*>(object->value.get()) : nullptr;
}

omnifft_object* box(std::shared_ptr<Device> device, std::shared_ptr<void> value) {
  return std::make_unique<omnifft_object>(omnifft_object{std::move(device), std::move(value)})
      .release();
}

std::shared_ptr<const Stream> stream_or_default(const Device& device, omnifft_object* stream) {
  return stream ? std::static_pointer_cast<const Stream>(stream->value) : device.default_stream();
}

// A copy from pageable memory would block, or be still reading when the call had returned.
void fill(Memory& memory, const void* host, const std::shared_ptr<const Stream>& stream) {
  if (memory.size() == 0) return;
  Memory pinned(memory.device(), memory.size());
  std::memcpy(pinned.data(), host, memory.size());
  Submission work(*memory.device(), stream);
  copy_bytes(*stream, work.use(pinned), work.use(memory), memory.size(), GPU(MemcpyHostToDevice));
  work.finish();
}

void clear(Memory& memory, const std::shared_ptr<const Stream>& stream) {
  if (memory.size() == 0) return;
  Submission work(*memory.device(), stream);
  check(GPU(MemsetAsync)(work.use(memory), 0, memory.size(), stream->get()), "clear memory");
  work.finish();
}

// Once the process is exiting, the driver takes everything back by itself.
void release(omnifft_object* object) {
  omnifft_message ignored;
  gated(&ignored, [&] { std::default_delete<omnifft_object>()(object); });
}

omnifft_status identify(int32_t index, omnifft_message* text) {
  return gated(text, [&] { write_message(text, describe_device(index).c_str()); });
}

omnifft_status create_stream(int32_t index, omnifft_object** stream, omnifft_message* error) {
  return gated(error, [&] {
    const std::shared_ptr<Device> device = Device::open(index);
    *stream = box(device, device->with_room([&] { return std::make_shared<Stream>(index); }));
  });
}

omnifft_status allocate(int32_t index, uint64_t bytes, const void* host, omnifft_object* on,
                        omnifft_object** result, omnifft_message* error) {
  return gated(error, [&] {
    const std::shared_ptr<Device> device = Device::open(index);
    const auto stream = stream_or_default(*device, on);
    const auto memory = std::make_shared<Memory>(device, bytes, *stream);
    host ? fill(*memory, host, stream) : clear(*memory, stream);
    *result = box(device, memory);
  });
}

omnifft_status upload(omnifft_object* memory, const void* host, omnifft_object* on,
                      omnifft_message* error) {
  return gated(error,
               [&] { fill(*unbox<Memory>(memory), host, stream_or_default(*memory->device, on)); });
}

omnifft_status copy(omnifft_object* target, omnifft_object* source, omnifft_object* on,
                    omnifft_message* error) {
  return gated(error, [&] {
    Memory& to = *unbox<Memory>(target);
    Submission work(*target->device, stream_or_default(*target->device, on));
    copy_bytes(work.stream(), work.use(*unbox<Memory>(source)), work.use(to), to.size(),
               GPU(MemcpyDeviceToDevice));
    work.finish();
  });
}

omnifft_status download(omnifft_object* source, omnifft_object* on, omnifft_object** result,
                        omnifft_message* error) {
  return gated(error, [&] {
    Memory& from = *unbox<Memory>(source);
    const auto marker = std::make_shared<Marker>();
    marker->downloaded = std::make_unique<Memory>(source->device, from.size());
    Submission work(*source->device, stream_or_default(*source->device, on));
    copy_bytes(work.stream(), work.use(from), work.use(*marker->downloaded), from.size(),
               GPU(MemcpyDeviceToHost));
    marker->fence = work.finish();
    *result = box(source->device, marker);
  });
}

omnifft_object* box_marker(const std::shared_ptr<Device>& device, Fence fence) {
  return box(device, std::make_shared<Marker>(Marker{std::move(fence), nullptr}));
}

omnifft_status mark(omnifft_object* on, omnifft_object** result, omnifft_message* error) {
  return gated(error, [&] {
    Submission nothing(*on->device, stream_or_default(*on->device, on));
    *result = box_marker(on->device, nothing.finish());
  });
}

omnifft_status wait(omnifft_object* object, const void** data, omnifft_message* error) {
  return gated(error, [&] {
    const Marker& marker = *unbox<Marker>(object);
    marker.fence->wait();
    *data = marker.downloaded ? marker.downloaded->data() : nullptr;
  });
}

omnifft_status create_program(const omnifft_device_recipe* recipe, omnifft_object** result,
                              uint64_t* workspace_bytes, omnifft_message* error) {
  return gated(error, [&] {
    const auto program = std::make_shared<Program>(*recipe);
    *workspace_bytes = program->workspace_bytes();
    *result = box(program->device(), program);
  });
}

omnifft_status launch(omnifft_object* program, omnifft_object* in, omnifft_object* out,
                      omnifft_object* workspace, omnifft_object* on, omnifft_object** result,
                      omnifft_message* error) {
  return gated(error, [&] {
    const Fence end =
        unbox<Program>(program)->launch(stream_or_default(*program->device, on), unbox<Memory>(in),
                                        *unbox<Memory>(out), unbox<Memory>(workspace));
    *result = box_marker(program->device, end);
  });
}

omnifft_status lend(omnifft_object* memory, const void* host, uint64_t bytes,
                    omnifft_message* error) {
  return gated(error, [&] {
    memory->device->lend(std::static_pointer_cast<Memory>(memory->value),
                         {static_cast<const std::byte*>(host), bytes});
  });
}

}  // namespace

constinit const omnifft_device_table kDeviceTable{
    .release = release,
    .describe = identify,
    .create_stream = create_stream,
    .allocate = allocate,
    .upload = upload,
    .copy = copy,
    .download = download,
    .mark = mark,
    .wait = wait,
    .create_program = create_program,
    .launch = launch,
    .lend = lend,
};

}  // namespace omnifft::gpu
