// The loops over up to three strided arrays of one shape: an output, then its inputs.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "array/kernels.h"
#include "core/operation.h"

namespace omnifft::array {

constexpr size_t scalar_bytes(DType dtype) { return dtype & kSingleBit ? 4 : 8; }
constexpr size_t width_of(DType dtype) { return dtype & kComplexBit ? 2 : 1; }
constexpr size_t element_bytes(DType dtype) { return scalar_bytes(dtype) * width_of(dtype); }

// A part of the two innermost loops, and where it starts in each array.
struct Tile {
  Arrays starts;
  int64_t rows, columns;
};

class Nest {
 public:
  // Reads a dtype for each array, the rank, and then each axis: its length and a stride for each
  // array. The loops are merged where they can be, and ordered for the output.
  Nest(Sizes& sizes, size_t arrays);

  DType dtype(size_t array) const { return dtypes_[array]; }
  const PerArray<Extent>& extents() const { return extents_; }

  int64_t rows() const { return loops_[1].n; }
  int64_t columns() const { return loops_[0].n; }
  Steps steps(size_t array) const { return {loops_[1].strides[array], loops_[0].strides[array]}; }

  // True if some input runs down the columns.
  bool transposes() const { return transposes_; }

  // True if an input's elements lie just as the output's do.
  bool in_step(size_t input) const;

  // Calls visit(tile) until all is covered. No tile is larger than asked.
  template <class Visit>
  void for_each_tile(const Arrays& arrays, int64_t rows, int64_t columns, Visit visit) const;

 private:
  struct Axis {
    int64_t n = 1;
    PerArray<int64_t> strides{};
  };

  void merge();
  void choose_rows();

  Arrays advanced(Arrays arrays, size_t loop, int64_t count) const {
    for (size_t i = 0; i < arrays_; ++i) {
      arrays[i] +=
          count * loops_[loop].strides[i] * static_cast<int64_t>(element_bytes(dtypes_[i]));
    }
    return arrays;
  }

  template <class Visit>
  void for_each_plane(const Arrays& arrays, size_t rank, Visit& visit) const {
    if (rank <= 2) return visit(arrays);
    for (int64_t i = 0; i < loops_[rank - 1].n; ++i) {
      for_each_plane(advanced(arrays, rank - 1, i), rank - 1, visit);
    }
  }

  size_t arrays_, rank_ = 0;
  PerArray<DType> dtypes_{};
  PerArray<Extent> extents_;
  std::array<Axis, OMNIFFT_MAX_RANK> loops_;  // the innermost first
  bool transposes_ = false;
};

template <class Visit>
void Nest::for_each_tile(const Arrays& arrays, int64_t rows, int64_t columns, Visit visit) const {
  const auto visit_plane = [&](const Arrays& plane) {
    for (int64_t top = 0; top < loops_[1].n; top += rows) {
      const Arrays row = advanced(plane, 1, top);
      for (int64_t left = 0; left < loops_[0].n; left += columns) {
        visit(Tile{advanced(row, 0, left), std::min(rows, loops_[1].n - top),
                   std::min(columns, loops_[0].n - left)});
      }
    }
  };
  for_each_plane(arrays, rank_, visit_plane);
}

}  // namespace omnifft::array
