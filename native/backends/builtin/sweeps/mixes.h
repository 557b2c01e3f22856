// How the real rows of a tile make up the complex rows that are transformed, and the reverse.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "backends/builtin/kernels.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/roots.h"
#include "backends/builtin/type_four.h"

namespace omnifft::builtin {

// Ties complex row j to real rows 2j and n - 1 - 2j, by the matrix that matrix_of(twiddle) returns.
template <class T, class MatrixOf>
void write_even_type_four_mixes(const Line& line, RowMix<T>* mixes, MatrixOf matrix_of) {
  for_each_even_twiddle<T>(line.kind, line.n, [&](size_t j, Complex w) {
    mixes[j] = matrix_of(T(w.real()), T(w.imag()));
    mixes[j].a = static_cast<uint32_t>(2 * j);
    mixes[j].b = static_cast<uint32_t>(line.n - 1 - 2 * j);
  });
}

// Calls place(j, position, weight) for each position in the real FFT's signal, which holds sample
// j.
template <class T, class Place>
void for_each_position(const Line& line, Place place) {
  const size_t n = line.n;
  const bool sine = is_sine(line.kind);
  if (!is_trigonometric(line.kind)) {
    for (size_t j = 0; j < n; ++j) place(j, j, 1);
  } else if (type_of(line.kind) == 1) {
    const size_t period = period_of(line.kind, n);
    for (size_t at = 0; at < period; ++at) {
      const size_t image = std::min(at, period - at);
      if (!sine) place(image, at, 1);
      if (sine && image % (n + 1) != 0) place(image - 1, at, image == at ? 1 : -1);
    }
  } else if (type_of(line.kind) == 4) {
    OddTypeFour(line.kind, n).for_each_sample<T>(place);
  } else {  // Makhoul's order
    for (size_t j = 0; j < n; ++j) {
      j % 2 == 0 ? place(j, j / 2, 1) : place(j, n - 1 - j / 2, sine ? -1 : 1);
    }
  }
}

// For the side of the FFT's signal. A real one of even length has two samples to a row.
template <class T>
void write_signal_mixes(const Line& line, RowMix<T>* mixes) {
  const Fourier fourier = fourier_of(line.kind, line.n);
  if (is_complex(fourier.kind)) {
    return write_even_type_four_mixes(
        line, mixes, [](T cos, T sin) { return RowMix<T>{0, 0, {cos, -sin, sin, cos}}; });
  }
  std::fill_n(mixes, fourier.rows(), RowMix<T>{});
  const size_t per_row = fourier.n / fourier.rows();
  for_each_position<T>(line, [&](size_t j, size_t at, T weight) {
    RowMix<T>& mix = mixes[at / per_row];
    if (at % per_row == 0) mix.a = static_cast<uint32_t>(j);
    if (at % per_row == per_row - 1) mix.b = static_cast<uint32_t>(j);
    mix.matrix[at % per_row * 3] = weight;
  });
}

// For the side of its bins, which tie to the coefficients of a cosine or sine transform.
template <class T>
void write_coefficient_mixes(const Line& line, RowMix<T>* mixes) {
  const size_t n = line.n;
  const bool sine = is_sine(line.kind);
  if (type_of(line.kind) == 1) {
    // Bin 0 of the sine is no coefficient: bin 1 writes over it.
    for (uint32_t bin = 0; bin < n + sine; ++bin) {
      const uint32_t k = bin > 0 ? bin - sine : 0;
      mixes[bin] = {k, k, {T(sine ? 0 : 1), T(sine ? -1 : 0), 0, 0}};
    }
  } else if (type_of(line.kind) == 4 && n % 2 == 0) {
    write_even_type_four_mixes(line, mixes, [=](T cos, T sin) {
      return sine ? RowMix<T>{0, 0, {sin, cos, cos, -sin}}
                  : RowMix<T>{0, 0, {cos, -sin, -sin, -cos}};
    });
  } else if (type_of(line.kind) == 4) {
    // Each bin but the first has two coefficients, and the second pushes the first to row b.
    std::fill_n(mixes, n / 2 + 1, RowMix<T>{});
    OddTypeFour(line.kind, n).for_each_coefficient<T>([&](size_t k, size_t bin, T re, T im) {
      const RowMix<T> other = mixes[bin];
      const auto row = static_cast<uint32_t>(k);
      mixes[bin] = {row, bin > 0 ? other.a : row, {re, im, other.matrix[0], other.matrix[1]}};
    });
  } else {
    const auto row = [&](size_t k) { return static_cast<uint32_t>(sine ? n - 1 - k : k); };
    const Roots roots(4 * n, 1);
    mixes[0] = {row(0), row(0), {1, 0, 0, 0}};
    for (size_t k = 1; k <= n / 2; ++k) {
      const auto cos = static_cast<T>(roots[k].real()), sin = static_cast<T>(roots[k].imag());
      mixes[k] = {row(k), row(n - k), {cos, sin, sin, -cos}};
    }
  }
}

}  // namespace omnifft::builtin
