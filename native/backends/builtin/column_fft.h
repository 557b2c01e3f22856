// The transform under all others: FFTs down the columns of a strip, one column per lane.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "backends/builtin/builder.h"
#include "backends/builtin/kernels.h"
#include "backends/builtin/stage.h"

namespace omnifft::builtin {

struct ColumnShape {
  size_t n;        // rows; smooth
  size_t columns;  // at most
  ptrdiff_t in_stride, out_stride;
  int sign;
  double scale = 1;
  // Whether `in` may be `out` with a number of columns that the lanes do not divide.
  bool overlaps = false;
  bool cold = false;  // whether the strip is out of the cache, and has another to its right
  // Whether the buffer has no padding, so that it can be the output itself: `groups.out` apart.
  bool packed = false;
  bool full = false;      // whether every run is of all the columns
  Axis groups = kNoAxis;  // several small strips, which go through each pass together
};

// Decimation in frequency. The first pass reads the input, the middle ones work in place in a
// buffer, and the last writes the output, so each side is touched just once. Rows enter the buffer
// in digit-reversed order, and end in natural order.
template <class T>
class ColumnFft {
 public:
  ColumnFft(Builder<T>&, const Kernels<T>&, const ColumnShape&);

  // `length` is that of a row, in real numbers: at least one vector.
  void run(const T* in, T* out, T* buffer, size_t length, const Upcoming<T>& upcoming = {}) const {
    for (const auto& [kernel, pass, joined] : steps_) {
      const T* next = pass.in.tight                  ? upcoming.in
                      : &pass == &steps_.back().pass ? upcoming.out
                                                     : nullptr;
      kernel(pass, pass.in.tight ? in : buffer, pass.out.tight ? out : buffer,
             joined > 0 ? joined : length, next);
    }
  }

  // The blocks that are independent until the last pass, if there are several.
  size_t parts() const { return parts_; }
  // As `run` with the input in the buffer, but on threads. It needs several parts.
  void run_in_parts(T* out, T* buffer, size_t length, const Resources<T>&) const;

  size_t buffer_size() const { return buffer_size_; }

  ptrdiff_t group_stride() const { return group_stride_; }  // in the buffer

  // Where each row of a side that is kInBuffer starts.
  const ptrdiff_t* input_rows() const { return input_rows_; }
  const ptrdiff_t* output_rows() const { return output_rows_; }

  std::string describe() const;

 private:
  // Pass number i joins `radix` blocks, `leg` apart in the buffer, into one of `rows` rows.
  struct Level {
    size_t radix, rows;
    ptrdiff_t leg;
  };
  struct Step {
    PassKernel<T> kernel;
    Pass<T> pass;
    size_t joined_length;  // of the rows that it takes as one, or 0
  };

  // Where a block starts in the buffer, and its place in the order of the input.
  struct Block {
    ptrdiff_t offset, input;
  };

  void lay_out(const std::vector<size_t>& radices, size_t pitch, bool packed);
  // What the levels in [first, end) divide the buffer into, in the order of the output.
  std::vector<Block> blocks(size_t first, size_t end) const;
  size_t rows_to_join(const ColumnShape&, size_t level) const;
  const Site* make_sites(Tables&, const ColumnShape&, size_t level, size_t twiddle_size) const;
  Step make_step(Tables&, const Kernels<T>&, const ColumnShape&, size_t level) const;
  void schedule(const std::vector<Step>& whole, size_t first, size_t top, size_t block);

  std::vector<Level> levels_;
  std::vector<Step> steps_;
  size_t buffer_size_ = 0, parts_ = 1;
  ptrdiff_t group_stride_ = 0;
  const ptrdiff_t* input_rows_ = nullptr;
  const ptrdiff_t* output_rows_ = nullptr;
};

}  // namespace omnifft::builtin
