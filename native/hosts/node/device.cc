// Device arrays and streams. lib/device/native.ts has the signatures.
#include "system/device.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/marshal.h"
#include "hosts/node/exports.h"
#include "hosts/node/object_spec.h"

namespace omnifft {
namespace {

constexpr int64_t kMaxDeviceBytes = int64_t{1} << 44;

// Streams and programs hold no memory that we can count, but V8 should still want to collect them.
constexpr size_t kSmallObjectBytes = 2048;

DeviceId to_device(Napi::Value backend, Napi::Value index) {
  return {find_backend(to_string(backend)), static_cast<int32_t>(to_integer(index, 0, INT32_MAX))};
}

template <class T, size_t Count>
T& get(const Arguments<Count>& args, size_t index) {
  return args.environment().resources.template get<T>(args[index]);
}

// Null for undefined.
template <class T, size_t Count>
T* get_if(const Arguments<Count>& args, size_t index) {
  return args[index].IsUndefined() ? nullptr : &get<T>(args, index);
}

// Gives `object` to the owner that is the first argument.
template <class T, size_t Count>
napi_value hand_over(const Arguments<Count>& args, std::shared_ptr<T> object, size_t bytes) {
  const uint32_t handle = args.environment().resources.add(args[0], std::move(object), bytes);
  return Napi::Number::New(args.env, handle);
}

void deliver(napi_env env, std::span<const std::byte> downloaded, napi_value target) {
  const std::span<std::byte> bytes = bytes_of(env, target);
  require(bytes.size() >= downloaded.size(), "target: it is too short, or has been detached");
  std::ranges::copy(downloaded, bytes.begin());
}

// The work is on its stream already. A job thread does nothing but sleep until it has ended.
class Waiting : public Task {
 public:
  Waiting(DeviceMarker marker, std::shared_ptr<void> in_use)
      : marker_(std::move(marker)), in_use_(std::move(in_use)) {}

  void execute(JobScratch&) override { downloaded_ = marker_.wait(); }

  napi_value complete(Napi::Env env, const std::vector<napi_value>& target) override {
    deliver(env, downloaded_, target[0]);
    return nullptr;
  }

  bool uses_js_memory() const override { return false; }
  size_t held_bytes() const override { return marker_.downloaded_bytes(); }

 private:
  DeviceMarker marker_;
  std::shared_ptr<void> in_use_;  // so that disposing it need not block the event loop
  std::span<const std::byte> downloaded_;
};

// The first argument is a callback, or undefined to block. Any download goes to `target`.
template <size_t Count>
napi_value await(const Arguments<Count>& args, DeviceMarker marker, napi_value target,
                 std::shared_ptr<void> in_use = nullptr) {
  if (args[0].IsUndefined()) {
    deliver(args.env, marker.wait(), target);
    return nullptr;
  }
  return args.environment().calls.start(
      std::make_unique<Waiting>(std::move(marker), std::move(in_use)), args[0], {target});
}

// (owner, backend, device)
napi_value create_stream(const Arguments<3>& args) {
  const DeviceId device = to_device(args[1], args[2]);
  return hand_over(args, std::make_shared<DeviceStream>(device), kSmallObjectBytes);
}

// (callback?, stream)
napi_value synchronize(const Arguments<2>& args) {
  return await(args, get<DeviceStream>(args, 1).mark(), args.env.Undefined());
}

// (owner, backend, device, bytes, source?, stream?)
napi_value allocate(const Arguments<6>& args) {
  const DeviceId device = to_device(args[1], args[2]);
  const auto bytes = static_cast<size_t>(to_integer(args[3], 0, kMaxDeviceBytes));
  auto memory = std::make_shared<DeviceMemory>(device, bytes, bytes_of(args.env, args[4]),
                                               get_if<DeviceStream>(args, 5));
  return hand_over(args, std::move(memory), bytes + kSmallObjectBytes);
}

// (memory, source, stream?)
napi_value upload(const Arguments<3>& args) {
  get<DeviceMemory>(args, 0).upload(bytes_of(args.env, args[1]), get_if<DeviceStream>(args, 2));
  return nullptr;
}

// (memory, source, stream?)
napi_value copy(const Arguments<3>& args) {
  get<DeviceMemory>(args, 0).copy_from(get<DeviceMemory>(args, 1), get_if<DeviceStream>(args, 2));
  return nullptr;
}

// (callback?, memory, target, stream?)
napi_value download(const Arguments<4>& args) {
  return await(args, get<DeviceMemory>(args, 1).download(get_if<DeviceStream>(args, 3)), args[2]);
}

// (memory, host workspace)
napi_value lend(const Arguments<2>& args) {
  get<DeviceMemory>(args, 0).lend(bytes_of(args.env, args[1]));
  return nullptr;
}

// (owner, spec, direction)
napi_value create_program(const Arguments<3>& args) {
  const PlanRequest request = to_plan_request(ObjectSpec(args[1]));
  const Napi::Value index = to_object(args[1]).Get("device");
  const DeviceId device(*request.backend, static_cast<int32_t>(to_integer(index, 0, INT32_MAX)));
  const auto& recipe = request.spec.recipes[to_choice(args[2], {"forward", "backward"})];
  require(recipe.has_value(), "the plan was not made for this direction");
  auto program = std::make_shared<DeviceProgram>(device, request.backend->table->capabilities,
                                                 request.spec.precision, *recipe);
  return hand_over(args, std::move(program), kSmallObjectBytes);
}

// (callback?, program, input?, output, workspace?, stream?). With no callback, nothing is waited
// for.
napi_value launch(const Arguments<6>& args) {
  const auto program = args.environment().resources.share<DeviceProgram>(args[1]);
  DeviceMarker marker =
      program->launch(get_if<DeviceMemory>(args, 2), &get<DeviceMemory>(args, 3),
                      get_if<DeviceMemory>(args, 4), get_if<DeviceStream>(args, 5));
  if (args[0].IsUndefined()) return nullptr;
  return await(args, std::move(marker), args.env.Undefined(), program);
}

napi_value describe(const Arguments<2>& args) {
  return Napi::String::New(args.env, to_device(args[0], args[1]).describe());
}

}  // namespace

void export_device(Exports& exports) {
  exports.add<describe>("deviceDescribe");
  exports.add<create_stream>("deviceCreateStream");
  exports.add<synchronize>("deviceSynchronize");
  exports.add<allocate>("deviceAllocate");
  exports.add<upload>("deviceUpload");
  exports.add<copy>("deviceCopy");
  exports.add<download>("deviceDownload");
  exports.add<lend>("deviceLend");
  exports.add<create_program>("deviceCreateProgram");
  exports.add<launch>("deviceLaunch");
}

}  // namespace omnifft
