#include "system/device.h"

#include <algorithm>
#include <string>
#include <vector>

namespace omnifft {
namespace {

void require_on_device(bool condition) {
  if (!condition) throw Error(OMNIFFT_UNSUPPORTED, "the plan has a step that needs host arrays");
}

void require_bytes(const char* field, size_t needed, size_t given,
                   omnifft_status status = OMNIFFT_INVALID) {
  if (given >= needed) return;
  throw Error(status, field + (": expected at least " + std::to_string(needed)) + " bytes, got " +
                          std::to_string(given));
}

// The results point into the steps.
struct ToDeviceStep {
  int32_t device;

  omnifft_device_step operator()(const TransformStep& step) const {
    require(step.transform.device == device, "recipe: a step is for another device");
    require_on_device(step.loops.empty());
    return {OMNIFFT_TRANSFORM, place(step.from), place(step.to), &step.transform, nullptr, 0, 0};
  }

  omnifft_device_step operator()(const CopyStep& step) const {
    require_on_device(step.scale[0] == 1 && step.scale[1] == 1);
    return elementwise(OMNIFFT_COPY, step.from, step.to, step.dims, step.width);
  }

  omnifft_device_step operator()(const ZeroStep& step) const {
    return elementwise(OMNIFFT_ZERO, step.to, step.to, step.dims, 1);
  }

  omnifft_device_step operator()(const TwiddleStep&) const {
    require_on_device(false);
    return {};
  }

  static omnifft_device_step elementwise(omnifft_device_op op, Place from, Place to,
                                         const Dims& dims, int width) {
    require_on_device(std::ranges::all_of(
        dims, [](const omnifft_dim& dim) { return dim.in_stride >= 0 && dim.out_stride >= 0; }));
    const auto rank = static_cast<int32_t>(dims.size());
    return {op, place(from), place(to), nullptr, dims.data(), rank, width};
  }

  static omnifft_device_place place(Place place) {
    require_on_device(place.slot != kInputIm && place.slot != kOutputIm);
    if (place.slot == kWorkspace) return {OMNIFFT_TEMPORARIES, place.offset};
    return {place.slot == kInput ? OMNIFFT_INPUT : OMNIFFT_OUTPUT, place.offset};
  }
};

}  // namespace

DeviceId::DeviceId(const Backend& backend, int32_t index)
    : table(backend.table->device), index(index) {
  if (!table) throw Error(OMNIFFT_UNSUPPORTED, "the backend has no device arrays");
}

std::string DeviceId::describe() const {
  omnifft_message message;
  const omnifft_status status = table->describe(index, &message);
  if (status != OMNIFFT_OK) throw Error(status, message.text);
  return message.text;
}

omnifft_object* DeviceObject::peer(const DeviceObject* other) const {
  if (!other) return nullptr;
  require(other->device_ == device_, "the objects of a call must be on one device");
  return other->handle();
}

DeviceMarker::DeviceMarker(DeviceId device, omnifft_object* handle, size_t downloaded)
    : DeviceObject(device), downloaded_(downloaded) {
  adopt(handle);
}

std::span<const std::byte> DeviceMarker::wait() const {
  const void* data = nullptr;
  call_backend(table().wait, handle(), &data);
  return {static_cast<const std::byte*>(data), downloaded_};
}

DeviceStream::DeviceStream(DeviceId device) : DeviceObject(device) {
  omnifft_object* stream = nullptr;
  call_backend(table().create_stream, device.index, &stream);
  adopt(stream);
}

DeviceMarker DeviceStream::mark() const {
  omnifft_object* marker = nullptr;
  call_backend(table().mark, handle(), &marker);
  return {device_, marker};
}

DeviceMemory::DeviceMemory(DeviceId device, size_t bytes, std::span<const std::byte> host,
                           const DeviceStream* stream)
    : DeviceObject(device), bytes_(bytes) {
  if (!host.empty()) require_bytes("source", bytes, host.size());
  omnifft_object* memory = nullptr;
  call_backend(table().allocate, device.index, bytes, host.empty() ? nullptr : host.data(),
               peer(stream), &memory);
  adopt(memory);
}

void DeviceMemory::upload(std::span<const std::byte> host, const DeviceStream* stream) const {
  require_bytes("source", bytes_, host.size());
  call_backend(table().upload, handle(), host.data(), peer(stream));
}

void DeviceMemory::copy_from(const DeviceMemory& source, const DeviceStream* stream) const {
  require_bytes("source", bytes_, source.bytes_);
  if (&source != this) call_backend(table().copy, handle(), peer(&source), peer(stream));
}

DeviceMarker DeviceMemory::download(const DeviceStream* stream) const {
  omnifft_object* marker = nullptr;
  call_backend(table().download, handle(), peer(stream), &marker);
  return {device_, marker, bytes_};
}

void DeviceMemory::lend(std::span<const std::byte> host) const {
  call_backend(table().lend, handle(), host.data(), host.size());
}

DeviceProgram::DeviceProgram(DeviceId device, const omnifft_capabilities& capabilities,
                             omnifft_precision precision, const Recipe& recipe)
    : DeviceObject(device), reach_(check_recipe(recipe, precision, capabilities)) {
  std::vector<omnifft_device_step> steps;
  for (const Step& step : recipe.steps)
    steps.push_back(std::visit(ToDeviceStep{device.index}, step));
  const omnifft_device_recipe whole{device.index, precision, steps.data(), steps.size(),
                                    reach_.bytes[kWorkspace]};
  omnifft_object* program = nullptr;
  call_backend(table().create_program, &whole, &program, &workspace_bytes_);
  adopt(program);
}

DeviceMarker DeviceProgram::launch(const DeviceMemory* in, const DeviceMemory* out,
                                   const DeviceMemory* workspace,
                                   const DeviceStream* stream) const {
  if (reach_.bytes[kInput] == 0) in = nullptr;
  require_bytes("input", reach_.bytes[kInput], in ? in->size() : 0);
  require_bytes("output", reach_.bytes[kOutput], out ? out->size() : 0);
  // Device arrays have no views, so two of them are either the same or apart.
  require(in != out,
          "output: overlaps input; use separate memory, or a plan with placement: 'in-place'");
  if (workspace) {
    require_bytes("workspace", workspace_bytes_, workspace->size(), OMNIFFT_WORKSPACE);
    if (workspace == in || workspace == out) {
      throw Error(OMNIFFT_WORKSPACE, "workspace: overlaps the data; use separate memory");
    }
  }
  omnifft_object* marker = nullptr;
  call_backend(table().launch, handle(), peer(in), peer(out), peer(workspace), peer(stream),
               &marker);
  return {device_, marker};
}

}  // namespace omnifft
