// Transforms of contiguous lines.
#pragma once

#include <cstddef>

#include "backends/builtin/builder.h"
#include "backends/builtin/kinds.h"
#include "backends/builtin/stage.h"

namespace omnifft::builtin {

struct Line {
  omnifft_kind kind;
  size_t n;
  double scale = 1;
  bool in_place = false;
  // Short lines go through each pass together: calls cost less, and no pass waits for the last.
  Axis bundle = kNoAxis;

  Side input() const { return input_of(kind, n); }
  Side output() const { return output_of(kind, n); }
};

// By the algorithm that the cost model picks.
template <class T>
StagePtr<T> make_line(Builder<T>&, const Line&);

// The algorithms, which LineRecipe describes. These transform a whole bundle,
template <class T>
StagePtr<T> make_dense(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_one_column(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_rows(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_turning(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_half_length(Builder<T>&, const Line&);

// and these one line.
template <class T>
StagePtr<T> make_four_step(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_real_four_step(Builder<T>&, const Line&, const LineRecipe<T>&);
template <class T>
StagePtr<T> make_rader(Builder<T>&, const Line&);
template <class T>
StagePtr<T> make_bluestein(Builder<T>&, const Line&, size_t padded);
template <class T>
StagePtr<T> make_makhoul(Builder<T>&, const Line&);
template <class T>
StagePtr<T> make_type_one(Builder<T>&, const Line&);
template <class T>
StagePtr<T> make_type_four(Builder<T>&, const Line&);

// A real transform of odd length by way of `fft`, a complex one in place.
template <class T>
StagePtr<T> make_promoted(const Line&, StagePtr<T> fft);

}  // namespace omnifft::builtin
