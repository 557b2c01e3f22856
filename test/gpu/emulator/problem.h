// The transform that a plan stands for, and what running it does to memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace emulator {

struct Axis {
  int64_t n, stride;
};

struct Side {
  std::vector<Axis> axes;  // the batch first, with the lengths that this side has
  bool complex;

  int64_t count() const;
  // The elements that the vendor takes the buffer to have. rocFFT counts the gap after the last.
  int64_t extent() const;
  size_t width() const { return complex ? 2 : 1; }
};

struct Problem {
  std::vector<int64_t> n;
  Side in, out;
  size_t real_bytes;
  double scale;
  bool goes_wrong = false;  // silently

  size_t bytes(const Side& side) const { return side.extent() * side.width() * real_bytes; }
  size_t work_bytes() const;

  // Computes, and spoils all that the vendor is allowed to. `sign` is that of the exponent.
  void run(std::byte* from, std::byte* to, int sign) const;
};

}  // namespace emulator
