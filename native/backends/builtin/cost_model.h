// Chooses algorithms from estimated costs, in cycles. It measures nothing, so a plan
// is quick to make and gives the same bits on every run.
#pragma once

#include <cstddef>

#include "backends/builtin/kernels.h"
#include "backends/builtin/kinds.h"
#include "backends/builtin/pass_costs.h"

namespace omnifft::builtin {

enum class Algorithm {
  dense,           // any kind: a product with the transform's matrix
  one_column,      // complex: passes on a single lane
  rows,            // complex: one butterfly, with a line of the bundle in each lane
  turning,         // complex: a transposing pass of radix `part`, then passes down the columns
  four_step,       // complex: a matrix of `part` rows, a strip at a time
  rader,           // complex or real, of prime length
  bluestein,       // complex or real: a convolution of length `part`
  half_length,     // real, of even length
  real_four_step,  // real, of odd length: a matrix of `part` rows
  promoted,        // real, of odd length: as complex data
  fourier,         // cosine or sine: by way of fourier_of
};

// How to transform one contiguous line.
template <class T>
struct LineRecipe {
  Algorithm algorithm;
  double cost;
  size_t part = 0;
  const Kernels<T>* kernels = nullptr;
};

template <class T>
class CostModel {
 public:
  // For one of `bundle` lines that are transformed together.
  LineRecipe<T> line(omnifft_kind, size_t n, size_t bundle = 1);

  // For one line of a sweep, copies included.
  double gathered_line_cost(omnifft_kind, size_t n);
  double tiled_line_cost(omnifft_kind, size_t n, const Kernels<T>&);

  PassCosts<T>& passes() { return passes_; }

 private:
  LineRecipe<T> dense(omnifft_kind, size_t n, size_t bundle);
  LineRecipe<T> in_cache(size_t n, size_t bundle);
  LineRecipe<T> four_step(size_t n, bool real);
  LineRecipe<T> bluestein(omnifft_kind, size_t n);

  PassCosts<T> passes_;
};

}  // namespace omnifft::builtin
