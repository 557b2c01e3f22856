// The one part of wasm_runtime.cc that is in C.
#define _LIBUNWIND_HIDE_SYMBOLS
#include <libunwind/src/Unwind-wasm.c>

// The tag that every C++ exception is thrown with.
__asm__(".globl __cpp_exception\n.tagtype __cpp_exception i32\n__cpp_exception:\n");
