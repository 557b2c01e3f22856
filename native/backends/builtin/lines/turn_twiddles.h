// The table that both four-step algorithms hand to their `turn` kernels.
#pragma once

#include "backends/builtin/lines/line.h"
#include "backends/builtin/roots.h"
#include "backends/builtin/strips.h"

namespace omnifft::builtin {

// A twiddle for each of `rows` rows, at the first column of each vector of `step` columns.
template <class T>
const T* make_turn_twiddles(Tables& tables, const Line& line, size_t rows, size_t columns,
                            size_t step) {
  return tables.make<T>(2 * rows * divide_up(columns, step), [&](T* table) {
    const Roots roots(line.n, sign_of(line.kind));
    for_each_vector(columns, step, [&](size_t j) {
      for (size_t k = 0; k < rows; ++k) append(table, roots[j * k]);
    });
  });
}

}  // namespace omnifft::builtin
