// The parts of the C++ runtime that the WebAssembly module uses, from zig's own copy of LLVM's. zig
// would compile them without exceptions, so that an error could neither be caught nor free
// anything.
#define _LIBCPP_BUILDING_LIBRARY
#define _LIBCXXABI_BUILDING_LIBRARY
#define _LIBCXXABI_HAS_NO_THREADS
#define LIBCXX_BUILDING_LIBCXXABI
#define LIBCXXABI_SILENT_TERMINATE

// This one sets a macro for the headers, so it comes first.
// clang-format off
#include <libcxx/src/memory.cpp>

#include <libcxxabi/src/cxa_aux_runtime.cpp>
#include <libcxxabi/src/cxa_default_handlers.cpp>
#include <libcxxabi/src/cxa_exception.cpp>
#include <libcxxabi/src/cxa_exception_storage.cpp>
#include <libcxxabi/src/cxa_handlers.cpp>
#include <libcxxabi/src/cxa_personality.cpp>
#include <libcxxabi/src/cxa_virtual.cpp>
#include <libcxxabi/src/private_typeinfo.cpp>
#include <libcxxabi/src/stdlib_exception.cpp>
#include <libcxxabi/src/stdlib_stdexcept.cpp>
#include <libcxxabi/src/stdlib_typeinfo.cpp>

#include <libcxx/src/algorithm.cpp>
#include <libcxx/src/exception.cpp>
#include <libcxx/src/functional.cpp>
#include <libcxx/src/hash.cpp>
#include <libcxx/src/new_helpers.cpp>
#include <libcxx/src/optional.cpp>
#include <libcxx/src/stdexcept.cpp>
#include <libcxx/src/string.cpp>
#include <libcxx/src/variant.cpp>
// clang-format on

// There is nowhere to print, and printf would add a tenth to the module.
extern "C" void __abort_message(const char*, ...) { __builtin_trap(); }
void std::__libcpp_verbose_abort(const char*, ...) noexcept { __builtin_trap(); }

void* __cxxabiv1::__aligned_malloc_with_fallback(size_t size) { return aligned_alloc(16, size); }
void __cxxabiv1::__aligned_free_with_fallback(void* data) { free(data); }
