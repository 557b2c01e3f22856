#include <memory>

#include "core/aligned_buffer.h"
#include "core/isa.h"
#include "core/memory_budget.h"
#include "hosts/node/exports.h"
#include "system/job_queue.h"
#include "system/shared_module.h"

namespace omnifft {
namespace {

napi_value build_info(const Arguments<1>& args) {
  Napi::Object info = Napi::Object::New(args.env);
  info.Set("host", "native");
  info.Set("isa", isa_name(active_isa()));
  info.Set("buildType", OMNIFFT_BUILD_TYPE);
  return info;
}

// (bytes that native code may take, cores)
napi_value describe_machine(const Arguments<2>& args) {
  const int64_t bytes = to_integer(args[0], 0, int64_t{1} << 53);
  set_core_count(to_integer(args[1], 1, 4096));
  set_memory_budget(bytes);
  return nullptr;
}

napi_value memory_in_use(const Arguments<1>& args) {
  const Resources& resources = args.environment().resources;
  Napi::Object usage = Napi::Object::New(args.env);
  usage.Set("objects", static_cast<double>(resources.count()));
  usage.Set("bytes", static_cast<double>(resources.bytes()));
  usage.Set("processBytes", static_cast<double>(claimed_memory()));
  return usage;
}

napi_value queued_bytes(const Arguments<1>& args) {
  return Napi::Number::New(args.env, static_cast<double>(args.environment().calls.held_bytes()));
}

napi_value dispose(const Arguments<1>& args) {
  args.environment().resources.dispose(args[0]);
  return nullptr;
}

napi_value cancel(const Arguments<1>& args) {
  const int64_t id = to_integer(args[0], 0, int64_t{1} << 53);
  return Napi::Boolean::New(args.env, args.environment().calls.cancel(id));
}

// Readies a fresh array for use, and returns the bytes to skip to reach a cache line.
napi_value prepare_memory(const Arguments<1>& args) {
  const std::span<std::byte> bytes = bytes_of(args.env, args[0]);
  advise_huge_pages(bytes.data(), bytes.size());
  if (const napi_value buffer = shared_buffer_of(args.env, args[0])) {
    args.environment().shared_arrays.add(buffer, std::shared_ptr<void>(), bytes.size());
  }
  const auto address = reinterpret_cast<uintptr_t>(bytes.data());
  return Napi::Number::New(args.env, static_cast<double>(align_up(address) - address));
}

// Cleanup hooks run newest first, so this one runs while Node-API still works.
Environment& create_environment(napi_env env) {
  auto environment = std::make_unique<Environment>(env);
  const auto destroy = [](void* data) {
    std::default_delete<Environment>()(static_cast<Environment*>(data));
  };
  napi_add_env_cleanup_hook(env, destroy, environment.get());
  return *environment.release();
}

napi_value initialise(napi_env env, napi_value object) {
  try {
    pin_this_module();
    Exports exports(Napi::Object(env, object), create_environment(env));
    exports.add<build_info>("buildInfo");
    exports.add<describe_machine>("describeMachine");
    exports.add<memory_in_use>("memoryInUse");
    exports.add<queued_bytes>("queuedBytes");
    exports.add<dispose>("dispose");
    exports.add<cancel>("cancel");
    exports.add<prepare_memory>("prepareMemory");
    export_backends(exports);
    export_libraries(exports);
    export_planning(exports);
    export_racing(exports);
    export_execution(exports);
    export_operations(exports);
    export_device(exports);
  } catch (...) {
    throw_current_error(env);
  }
  return object;
}

}  // namespace
}  // namespace omnifft

NAPI_MODULE_INIT() { return omnifft::initialise(env, exports); }
