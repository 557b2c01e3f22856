#include "array/nest.h"

#include <utility>

namespace omnifft::array {

Nest::Nest(Sizes& sizes, size_t arrays) : arrays_(arrays) {
  for (size_t i = 0; i < arrays; ++i) {
    dtypes_[i] = static_cast<DType>(sizes.integer(0, kDTypeCount - 1));
  }
  size_t points = 1;
  for (size_t axes = sizes.count(0, OMNIFFT_MAX_RANK); axes > 0; --axes) {
    Axis axis{sizes.integer(1, INT32_MAX)};
    points = product({points, static_cast<size_t>(axis.n)});
    for (size_t i = 0; i < arrays; ++i) {
      const double stride = sizes.number();
      if (axis.n > 1) axis.strides[i] = checked_integer(stride, i == 0, kMaxInteger);
    }
    if (axis.n == 1) continue;
    size_t place = rank_++;
    for (; place > 0 && loops_[place - 1].strides[0] >= axis.strides[0]; --place) {
      loops_[place] = loops_[place - 1];
    }
    loops_[place] = axis;
  }
  for (size_t i = 0; i < arrays; ++i) {
    size_t span = 1;
    for (size_t loop = 0; loop < rank_; ++loop) {
      const Axis& axis = loops_[loop];
      span += product({static_cast<size_t>(axis.n - 1), to_size(axis.strides[i])});
    }
    extents_[i] = {span * width_of(dtypes_[i]), scalar_bytes(dtypes_[i]), span != points};
  }
  merge();
  choose_rows();
}

bool Nest::in_step(size_t input) const {
  return dtypes_[input] == dtypes_[0] && std::ranges::all_of(loops_, [&](const Axis& axis) {
           return axis.strides[input] == axis.strides[0];
         });
}

void Nest::merge() {
  size_t kept = 0;
  for (size_t loop = 1; loop < rank_; ++loop) {
    const Axis outer = std::exchange(loops_[loop], {});
    Axis& inner = loops_[kept];
    bool continues = true;
    for (size_t i = 0; i < arrays_; ++i)
      continues &= outer.strides[i] == inner.n * inner.strides[i];
    if (continues) {
      inner.n *= outer.n;
    } else {
      loops_[++kept] = outer;
    }
  }
  rank_ = kept + 1;
}

// If an input is faster along an outer loop than along the columns, that loop becomes the rows.
void Nest::choose_rows() {
  for (size_t i = 1; i < arrays_ && !transposes_; ++i) {
    size_t fastest = 0;
    for (size_t loop = 1; loop < rank_; ++loop) {
      const int64_t stride = loops_[loop].strides[i];
      if (stride > 0 && stride < loops_[fastest].strides[i]) fastest = loop;
    }
    transposes_ = fastest > 0;
    if (transposes_) std::swap(loops_[1], loops_[fastest]);
  }
}

}  // namespace omnifft::array
