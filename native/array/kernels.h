// The inner loops of the array functions, as a table for each instruction set. Complex values are
// interleaved, and a pointer needs only the alignment of one scalar.
#pragma once

#include <cstddef>
#include <cstdint>

namespace omnifft::array {

// In the order of DTYPES in lib/array/dtype.ts.
enum DType : uint8_t { kFloat64, kFloat32, kComplex128, kComplex64, kDTypeCount };
inline constexpr uint8_t kSingleBit = 1, kComplexBit = 2;

// In the order of INTEGER_TYPES in lib/array/integers.ts: by size, the signed one first.
inline constexpr size_t kIntegerTypeCount = 8;

// Neighbouring elements, or if it `repeats`, one element kRepeats times over that stands for all.
struct Input {
  const void* data = nullptr;
  bool repeats = false;
};
inline constexpr int64_t kRepeats = 32;

// `out` may start where an input of its dtype does. An element's result does not depend on its
// place.
using Loop = void (*)(Input a, Input b, void* out, size_t n);

struct Function {
  struct Overload {
    Loop loop;  // null if the function takes no such operands
    bool gives_complex;
  };

  const char* name;
  size_t arity;
  Overload overloads[2][2][2];  // by whether: in single precision, a is complex, b is complex
};

// In elements: from one row to the next, and within a row.
struct Steps {
  int64_t row, column;
};

// Copies and converts a matrix. A real source gives zero imaginary parts.
using Move = void (*)(const void* from, Steps from_steps, void* to, Steps to_steps, int64_t rows,
                      int64_t columns);

struct KernelSet {
  const Function* functions;
  size_t function_count;
  Move moves[kDTypeCount][kDTypeCount];  // [from][to]; null from complex to real

  // These are by real dtype. Integers are rounded to even and clipped, and NaN gives 0.
  Loop from_integers[2][kIntegerTypeCount], to_integers[2][kIntegerTypeCount];
  size_t (*argmax[2])(const void* values, size_t n);  // the first NaN, or else the first greatest
};

// The widest set that this CPU can run.
const KernelSet& kernel_set();

}  // namespace omnifft::array
