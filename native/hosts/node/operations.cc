// Carries the calls of operations/table.h, whatever they are.
#include <cstring>

#include "hosts/node/exports.h"
#include "hosts/node/object_spec.h"
#include "operations/table.h"

namespace omnifft {
namespace {

using Bytes = std::span<std::byte>;
constexpr size_t kArrays = std::tuple_size_v<Arrays>;

Sizes to_sizes(napi_env env, napi_value value) {
  const Bytes bytes = bytes_of(env, value);
  require(reinterpret_cast<uintptr_t>(bytes.data()) % sizeof(double) == 0, "expected sizes");
  return Sizes({reinterpret_cast<const double*>(bytes.data()), bytes.size() / sizeof(double)});
}

PerArray<Bytes> fitted_arrays(napi_env env, const PerArray<Extent>& extents,
                              const napi_value* values) {
  PerArray<Bytes> arrays;
  for (size_t i = 0; i < kArrays; ++i) {
    if (extents[i].scalars > 0) arrays[i] = fit(bytes_of(env, values[i]), extents[i]);
  }
  return arrays;
}

PerArray<Bytes> separate_arrays(napi_env env, const Call& call, const napi_value* values) {
  return require_apart(fitted_arrays(env, call.extents, values));
}

napi_value list_functions(const Arguments<1>& args) {
  Napi::Array names = Napi::Array::New(args.env);
  for (const std::string_view name : function_names()) names.Set(names.Length(), std::string(name));
  return names;
}

// (sizes, output, first, second)
napi_value call_function(const Arguments<1 + kArrays>& args) {
  run_function(to_sizes(args.env, args.values[0]), [&args](const PerArray<Extent>& extents) {
    return starts_of(fitted_arrays(args.env, extents, &args.values[1]));
  });
  return nullptr;
}

// (owner, spec)
napi_value create_operation(const Arguments<2>& args) {
  const std::shared_ptr<Operation> operation = make_operation(ObjectSpec(args[1]));
  const uint32_t handle = args.environment().resources.add(args[0], operation, operation->bytes());
  return Napi::Number::New(args.env, handle);
}

// (handle, sizes, output, first, second)
napi_value run_operation(const Arguments<2 + kArrays>& args) {
  auto& operation = args.environment().resources.get<Operation>(args.values[0]);
  const Call call = operation.call(to_sizes(args.env, args.values[1]));
  call.run(starts_of(separate_arrays(args.env, call, &args.values[2])));
  return nullptr;
}

class OperationTask : public Task {
 public:
  OperationTask(napi_env env, std::shared_ptr<Operation> operation, Sizes sizes,
                const JobArguments& given)
      : operation_(std::move(operation)), call_(operation_->call(sizes)) {
    require(!operation_->has_state(), "this operation has no async form");
    const PerArray<Bytes> bytes = separate_arrays(env, call_, given.values().data());
    for (size_t i = 0; i < kArrays; ++i) arrays_[i] = given.secure(i, bytes[i], i > 0);
  }

  void execute(JobScratch&) override {
    call_.run({arrays_[0].bytes().data(), arrays_[1].bytes().data(), arrays_[2].bytes().data()});
  }

  napi_value complete(Napi::Env env, const std::vector<napi_value>& values) override {
    const Bytes result = arrays_[0].bytes(), target = arrays_[0].target(env, values[0]);
    if (!target.empty()) std::memcpy(target.data(), result.data(), result.size());
    return values[0];
  }

  size_t held_bytes() const override {
    return arrays_[0].held_bytes() + arrays_[1].held_bytes() + arrays_[2].held_bytes();
  }

 private:
  std::shared_ptr<Operation> operation_;
  Call call_;
  PerArray<JobArray> arrays_;
};

// (callback, handle, sizes, output, first, second). The callback gets the output.
napi_value run_operation_async(const Arguments<3 + kArrays>& args) {
  Environment& environment = args.environment();
  const JobArguments arrays(environment.new_buffer, std::span(args.values).subspan(3), {0});
  auto task = std::make_unique<OperationTask>(
      args.env, environment.resources.share<Operation>(args.values[1]),
      to_sizes(args.env, args.values[2]), arrays);
  return environment.calls.start(std::move(task), args[0], arrays.values());
}

}  // namespace

void export_operations(Exports& exports) {
  exports.add<list_functions>("listFunctions");
  exports.add<call_function>("runFunction");
  exports.add<create_operation>("createOperation");
  exports.add<run_operation>("runOperation");
  exports.add<run_operation_async>("runOperationAsync");
}

}  // namespace omnifft
