#include "binding/exports.h"
#include "binding/marshal.h"
#include "core/backend.h"

namespace omnifft {
namespace {

napi_value open(const Arguments<2>& args) {
  const Backend& backend = open_backend(to_string(args[0]), to_string(args[1]));
  const omnifft_capabilities& can = backend.table->capabilities;
  Napi::Object capabilities = Napi::Object::New(args.env);
  capabilities.Set("kinds", can.kinds);
  capabilities.Set("maxRank", can.max_rank);
  capabilities.Set("maxBatchRank", can.max_batch_rank);
  capabilities.Set("keepC2rRank", can.keep_c2r_rank);
  capabilities.Set("anyStrides", can.any_strides);
  capabilities.Set("scales", can.scales);
  capabilities.Set("lenientC2r", can.lenient_c2r);
  capabilities.Set("realLinesOnly", can.real_lines_only);

  Napi::Object result = Napi::Object::New(args.env);
  result.Set("version", backend.version);
  result.Set("hasWisdom", backend.has_wisdom());
  result.Set("capabilities", capabilities);
  return result;
}

napi_value export_wisdom(const Arguments<2>& args) {
  const Backend& backend = find_backend(to_string(args[0]));
  return Napi::String::New(args.env, backend.export_wisdom(to_precision(args[1])));
}

napi_value import_wisdom(const Arguments<3>& args) {
  find_backend(to_string(args[0])).import_wisdom(to_precision(args[1]), to_string(args[2]));
  return nullptr;
}

}  // namespace

void export_backends(Exports& exports) {
  exports.add<open>("openBackend");
  exports.add<export_wisdom>("exportWisdom");
  exports.add<import_wisdom>("importWisdom");
}

}  // namespace omnifft
