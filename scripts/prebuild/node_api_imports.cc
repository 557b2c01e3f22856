// Binds Node-API on Windows. An import table would have to name the host's file, and that may be
// node.exe, bun.exe or any Electron application. So this defines the slots that the compiler calls
// imported functions through, and fills them from whichever executable has loaded the addon.
// OMNIFFT_NODE_API(X) is defined by the build, as X(name) for each function.
#include <windows.h>

#define DEFINE_SLOT(name) FARPROC __imp_##name;
#define LIST_SLOT(name) {#name, &__imp_##name},

extern "C" {
OMNIFFT_NODE_API(DEFINE_SLOT)
}

namespace {

struct Import {
  const char* name;
  FARPROC* slot;
};

constexpr Import kImports[] = {OMNIFFT_NODE_API(LIST_SLOT)};

bool bind_to(HMODULE host) {
  for (const auto& [name, slot] : kImports) {
    *slot = GetProcAddress(host, name);
    if (!*slot) return false;
  }
  return true;
}

}  // namespace

// Without Node-API the addon refuses to load, as it would with an import table. A program that
// embeds Node has it in a library, which NW.js names node.dll.
extern "C" BOOL WINAPI DllMain(HINSTANCE /*self*/, DWORD reason, void* /*reserved*/) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  constexpr const wchar_t* kHosts[] = {nullptr, L"libnode.dll", L"node.dll"};
  for (const wchar_t* name : kHosts) {
    const HMODULE host = GetModuleHandleW(name);
    if (host && bind_to(host)) return TRUE;
  }
  return FALSE;
}
