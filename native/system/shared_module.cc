#include "system/shared_module.h"

#include "core/error.h"

#ifdef _WIN32
#include <windows.h>

#include <filesystem>
#include <system_error>
#else
#include <dlfcn.h>
#endif

namespace omnifft {
namespace {

// The loader's account of the call that has just failed.
std::string loader_error() {
#ifdef _WIN32
  return std::system_category().message(static_cast<int>(GetLastError()));
#else
  const char* text = dlerror();
  return text ? text : "the loader gave no reason";
#endif
}

}  // namespace

void* load_symbol(const std::string& path, const char* symbol) {
#ifdef _WIN32
  const std::filesystem::path wide(std::u8string(path.begin(), path.end()));
  const HMODULE module = LoadLibraryExW(wide.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!module) {
    const std::string cause = loader_error();
    throw Error(OMNIFFT_BACKEND_UNAVAILABLE, path + ": " + cause);
  }
  void* address = reinterpret_cast<void*>(GetProcAddress(module, symbol));
#else
  // RTLD_NOW: a symbol that the vendor library lacks must fail here, not in the middle of a call.
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (!module) throw Error(OMNIFFT_BACKEND_UNAVAILABLE, loader_error());
  void* address = dlsym(module, symbol);
#endif
  if (!address) throw Error(OMNIFFT_BACKEND_UNAVAILABLE, path + " does not export " + symbol);
  return address;
}

void pin_this_module() {
  static const char inside = 0;
#ifdef _WIN32
  constexpr DWORD kFlags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
  HMODULE module = nullptr;
  if (GetModuleHandleExA(kFlags, &inside, &module)) return;
#else
  Dl_info module{};
  constexpr int kFlags = RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE;
  if (dladdr(&inside, &module) && dlopen(module.dli_fname, kFlags)) return;
#endif
  throw Error(OMNIFFT_BACKEND_UNAVAILABLE, "cannot keep the addon in memory: " + loader_error());
}

}  // namespace omnifft
