// The C++ runtime demangles only to name an exception that ends the process. Without this, each
// binary would carry 100 kB for that. The name is then printed as it is.
#include <cstddef>

extern "C" __attribute__((visibility("hidden"))) char* __cxa_demangle(const char*, char*,
                                                                      std::size_t*, int*) {
  return nullptr;
}
