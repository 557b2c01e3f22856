#include "backends/builtin/cost_model.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "backends/builtin/caches.h"
#include "backends/builtin/dispatch.h"
#include "backends/builtin/integers.h"

namespace omnifft::builtin {
namespace {

// Entering a kernel, and waiting for the stores of the one before.
constexpr double kCallCost = 40;
constexpr double kPromotionCost = 1;  // for each sample, there and back

// For a step of linear cost over this many complex numbers.
template <class T>
double sweep_cost(size_t count) {
  const Kernels<T>& kernels = widest_kernels<T>();
  return 4.0 * count * width_factor(kernels) / kernels.lanes;
}

template <class T>
const LineRecipe<T>& keep_cheaper(LineRecipe<T>& best, const LineRecipe<T>& other) {
  if (other.cost < best.cost) best = other;
  return best;
}

}  // namespace

template <class T>
LineRecipe<T> CostModel<T>::dense(omnifft_kind kind, size_t n, size_t bundle) {
  LineRecipe<T> best{Algorithm::dense, kImpossible};
  // Butterflies turn a constant signal into exact zeros, which people expect of a power of two.
  if (n == 1 || (n > 8 && std::has_single_bit(n) && !is_trigonometric(kind))) return best;
  const size_t inputs = input_of(kind, n).size(), outputs = output_of(kind, n).size();
  for (const Kernels<T>* kernels : kernel_sets<T>()) {
    const size_t vectors = divide_up(outputs, 2 * kernels->lanes);
    if (outputs < 2 * kernels->lanes || vectors > kMaxDenseVectors) continue;
    // The loads set the pace: for each input, its weights and itself.
    const double loads = inputs * (vectors + 1.0);
    const double cost = 0.75 * loads * width_factor(*kernels) + 4 + kCallCost / bundle;
    keep_cheaper(best, {Algorithm::dense, cost, 0, kernels});
  }
  return best;
}

template <class T>
LineRecipe<T> CostModel<T>::in_cache(size_t n, size_t bundle) {
  const double call = kCallCost / bundle;
  LineRecipe<T> best{Algorithm::one_column, kImpossible, 0, &widest_kernels<T>(1)};
  if (n <= kMaxRadix) {
    best.cost = passes_.columns({n}, *best.kernels) + call * (best.kernels->is_unrolled(n) ? 1 : 2);
  }
  for (const Kernels<T>* kernels : kernel_sets<T>()) {
    const size_t lanes = kernels->lanes;
    if (kernels->is_unrolled(n) && kernels->unrolled[n].rows && bundle % lanes == 0) {
      keep_cheaper(best, {Algorithm::rows, passes_.rows(n, *kernels) / lanes + call, 0, kernels});
    }
    for (size_t radix = lanes; radix <= kMaxUnrolledRadix; ++radix) {
      const size_t rest = n / radix;
      if (!kernels->unrolled[radix].turning || n % radix != 0 || rest < lanes) continue;
      const ColumnLayout layout{rest, kInBuffer, static_cast<ptrdiff_t>(2 * radix), 2 * radix};
      const double passes = divide_up(rest, lanes) * passes_.turning(radix, 2 * rest, *kernels) +
                            divide_up(radix, lanes) * passes_.columns(layout, *kernels);
      const double cost = kernels->in_registers(radix, n) ? 0.7 * passes + call : passes + 2 * call;
      // Rows shorter than a cache line make the tables of offsets half as large as the data.
      const double offsets = n >= 1024 && 2 * radix * sizeof(T) < 64 ? 0.1 * passes : 0;
      keep_cheaper(best, {Algorithm::turning, cost + offsets, radix, kernels});
    }
    // Narrower vectors cannot win once these are nearly full.
    if (best.kernels == kernels && best.part % lanes == 0 && n >= 256) break;
  }
  return best;
}

template <class T>
LineRecipe<T> CostModel<T>::four_step(size_t n, bool real) {
  LineRecipe<T> best{real ? Algorithm::real_four_step : Algorithm::four_step, kImpossible};
  const std::vector<size_t> heights = divisors(n);
  constexpr size_t kTries = 4;  // on each side of the square root
  const size_t skipped = std::max(heights.size() / 2, kTries + 1) - kTries;
  for (size_t i = skipped; i + skipped < heights.size(); ++i) {
    const size_t height = heights[i], width = n / height;
    // Counted in complex numbers.
    const size_t columns = real ? width / 2 : width, rows = real ? height / 2 + 1 : height;
    const Kernels<T>& kernels = widest_kernels<T>(std::min(columns, rows));
    const size_t lanes = kernels.lanes;
    const double turn = height * ((real ? 8 : 5) + std::log2(lanes) / 2) * width_factor(kernels);
    // Longer columns leave room in the cache for fewer of them.
    const double imbalance = 1 + 0.05 * std::abs(std::log2(1.0 * height / width));
    const ColumnLayout first{height, static_cast<ptrdiff_t>(real ? width : 2 * width), kInBuffer};
    const auto stride = static_cast<ptrdiff_t>(2 * rows);
    const double passes =
        divide_up(real ? columns + 1 : columns, lanes) * (passes_.columns(first, kernels) + turn) +
        divide_up(rows, lanes) * passes_.columns({width, stride, stride}, kernels);
    const double calls = 4 * kCallCost + (real ? 2 * kCallCost + 12 * width : 0);
    keep_cheaper(best, {best.algorithm, passes * imbalance + calls, height, &kernels});
  }
  return best;
}

template <class T>
LineRecipe<T> CostModel<T>::bluestein(omnifft_kind kind, size_t n) {
  const size_t least = input_of(kind, n).points + output_of(kind, n).points - 1;
  LineRecipe<T> best{Algorithm::bluestein, kImpossible};
  for (const size_t odd : {1, 3, 5, 7, 9, 15, 21, 25, 27, 45}) {
    size_t padded = odd;
    while (padded < least) padded *= 2;
    if (padded > 1.25 * least && odd != 1) continue;
    const double cost = 2 * line(OMNIFFT_FORWARD, padded).cost + sweep_cost<T>(padded + least) +
                        (is_complex(kind) ? 0 : kPromotionCost * n) + 4 * kCallCost;
    keep_cheaper(best, {Algorithm::bluestein, cost, padded});
  }
  return best;
}

template <class T>
LineRecipe<T> CostModel<T>::line(omnifft_kind kind, size_t n, size_t bundle) {
  LineRecipe<T> best = dense(kind, n, bundle);
  if (is_trigonometric(kind)) {
    const Fourier fourier = fourier_of(kind, n);
    const double cost = line(fourier.kind, fourier.n).cost + sweep_cost<T>(n) + 2 * kCallCost;
    return keep_cheaper(best, {Algorithm::fourier, cost});
  }
  const bool real = !is_complex(kind);
  if (real && n % 2 == 0) {
    const double cost =
        line(OMNIFFT_FORWARD, n / 2, bundle).cost + sweep_cost<T>(n / 2) + kCallCost;
    return keep_cheaper(best, {Algorithm::half_length, cost});
  }

  const size_t largest_prime = n == 1 ? 1 : prime_factors(n).back();
  if (real) {
    const double cost = line(OMNIFFT_FORWARD, n).cost + kPromotionCost * n + 2 * kCallCost;
    keep_cheaper(best, {Algorithm::promoted, cost});
    if (largest_prime <= kMaxRadix) keep_cheaper(best, four_step(n, true));
  } else if (largest_prime <= kMaxRadix) {
    if (2 * n * sizeof(T) <= max_turning_bytes(widest_kernels<T>().spreads_twiddles)) {
      keep_cheaper(best, in_cache(n, bundle));
    }
    // In the cache, four steps can win only by filling vectors that the first radix leaves ragged.
    const bool full_vectors = best.kernels && best.part % widest_kernels<T>().lanes == 0;
    if (!full_vectors) keep_cheaper(best, four_step(n, false));
  }
  if (largest_prime <= 13) return best;  // a convolution cannot beat straight-line butterflies

  if (largest_prime == n && n <= UINT32_MAX && is_smooth(n - 1)) {
    const double permutations = 2.5 * n;
    const double cost =
        2 * line(kind, n - 1).cost + permutations + sweep_cost<T>(n) + 4 * kCallCost;
    keep_cheaper(best, {Algorithm::rader, cost});
  }
  return keep_cheaper(best, bluestein(kind, n));
}

template <class T>
double CostModel<T>::gathered_line_cost(omnifft_kind kind, size_t n) {
  return line(kind, n).cost + sweep_cost<T>(2 * input_of(kind, n).size());
}

template <class T>
double CostModel<T>::tiled_line_cost(omnifft_kind kind, size_t n, const Kernels<T>& kernels) {
  const size_t rows = fourier_of(kind, n).rows();
  // For each row: in and out, then the steps around the FFT that a real or a cosine line needs.
  const double copies = is_complex(kind) ? 9 : is_trigonometric(kind) ? 18 : 14;
  return (passes_.columns({rows}, kernels) + copies * rows * width_factor(kernels)) / kernels.lanes;
}

template class CostModel<float>;
template class CostModel<double>;

}  // namespace omnifft::builtin
