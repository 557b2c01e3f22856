#include "core/backend.h"
#include "hosts/node/exports.h"

namespace omnifft {
namespace {

omnifft_precision to_precision(Napi::Value value) {
  return static_cast<omnifft_precision>(to_choice(value, {"single", "double"}));
}

napi_value open(const Arguments<2>& args) {
  const Backend& backend = open_backend(to_string(args[0]), to_string(args[1]));
  Napi::Object capabilities = Napi::Object::New(args.env);
  backend.list_capabilities([&](const char* name, auto value) { capabilities.Set(name, value); });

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
