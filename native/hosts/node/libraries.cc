// Loads a shared library ahead of a backend's module, to settle which code the module binds to.
#include "hosts/node/exports.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace omnifft {
namespace {

// (path, isolated). An isolated library and those that it brings take their symbols from each other
// before anything that is already global. Only glibc has this, and sanitizers forbid it.
napi_value preload_library([[maybe_unused]] const Arguments<2>& args) {
#ifndef _WIN32
  int flags = RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE;
#ifdef __GLIBC__
  const bool sanitized = dlsym(RTLD_DEFAULT, "__sanitizer_print_stack_trace") != nullptr;
  if (to_boolean(args[1]) && !sanitized) flags |= RTLD_DEEPBIND;
#endif
  const std::string path = to_string(args[0]);
  if (!dlopen(path.c_str(), flags)) throw Error(OMNIFFT_BACKEND_UNAVAILABLE, dlerror());
#endif
  return nullptr;
}

}  // namespace

void export_libraries(Exports& exports) { exports.add<preload_library>("preloadLibrary"); }

}  // namespace omnifft
