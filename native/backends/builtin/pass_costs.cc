#include "backends/builtin/pass_costs.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "backends/builtin/caches.h"
#include "backends/builtin/integers.h"

namespace omnifft::builtin {
namespace {

// Vector instructions in a butterfly, following the cases of kernels/butterfly.h.
constexpr double butterfly_operations(size_t radix) {
  if (radix <= 2) return 2.0 * (radix - 1);
  if (radix == 4) return 9;
  size_t prime = 2, power = 1;
  while (radix % prime != 0) ++prime;
  if (prime == radix) return (radix / 2) * (radix + 5.0);
  while (radix % (power * prime) == 0) power *= prime;
  const size_t p = power < radix ? power : radix % 16 == 0 ? 4 : prime, q = radix / p;
  const double twiddles = power < radix ? 0 : 2.8 * (p - 1) * (q - 1);
  return q * butterfly_operations(p) + p * butterfly_operations(q) + twiddles;
}

// For each 512-bit vector: the load and the store, the arithmetic, and a share of the loop.
constexpr auto kButterflyCosts = [] {
  std::array<double, kMaxRadix + 1> table{};
  for (size_t radix = 1; radix <= kMaxRadix; ++radix) {
    table[radix] = 1.3 + (0.58 * butterfly_operations(radix) + 4) / radix;
  }
  return table;
}();

constexpr double kTwiddleCost = 1.6;

template <class T>
double butterfly_cost(size_t radix, const Kernels<T>& kernels) {
  if (!kernels.is_unrolled(radix)) return 1.35 * kButterflyCosts[radix] * width_factor(kernels);
  const double spills = radix + 6 > kernels.registers ? 0.4 : 0;
  return (kButterflyCosts[radix] + spills) * width_factor(kernels);
}

template <class T>
double transposition_cost(const Kernels<T>& kernels) {
  return kernels.lanes == 8 ? 3.2 : 0.75 * std::countr_zero(kernels.lanes) * width_factor(kernels);
}

// Rows that are a multiple of 4 KiB apart share one set of the L1 cache, which has 8 ways. A pass
// with 16 rows in a set takes longer than two with 4. The buffer is padded against this.
template <class T>
double conflict_cost(size_t radix, size_t leg) {
  if (leg == 0) return 0;
  const size_t rows = rows_per_cache_set(radix, leg * sizeof(T));
  return rows > 8 ? 4 : rows > 4 ? 0.3 : 0;
}

// Calls visit(radix) for the unrolled radices that divide n or, failing those, for its least
// factor.
template <class T, class Visit>
void for_each_radix(size_t n, const Kernels<T>& kernels, Visit visit) {
  bool any = false;
  for (size_t radix = 2; radix <= std::min(n, kMaxUnrolledRadix); ++radix) {
    if (!kernels.is_unrolled(radix) || n % radix != 0) continue;
    visit(radix);
    any = true;
  }
  if (!any && n > 1) visit(prime_factors(n).front());
}

}  // namespace

bool is_smooth(size_t n) {
  for (size_t p = 2; p <= kMaxRadix && n > kMaxRadix; p += p == 2 ? 1 : 2) {
    while (n % p == 0) n /= p;
  }
  return n <= kMaxRadix;
}

template <class T>
double PassCosts<T>::turning(size_t radix, size_t leg, const Kernels<T>& kernels) {
  // A vector that is a whole cache line is read just once, so twice as many rows can share a set.
  const size_t rivals = 2 * kernels.lanes * sizeof(T) < 64 ? radix : radix / 2;
  return radix * (butterfly_cost(radix, kernels) + conflict_cost<T>(rivals, leg)) +
         round_up(radix, kernels.lanes) * (kTwiddleCost + transposition_cost(kernels));
}

template <class T>
double PassCosts<T>::rows(size_t radix, const Kernels<T>& kernels) {
  return radix * butterfly_cost(radix, kernels) +
         2 * round_up(radix, kernels.lanes) * transposition_cost(kernels);
}

template <class T>
auto PassCosts<T>::choose_middle(size_t n, size_t leg, const Kernels<T>& kernels) -> Middle {
  if (n == 1) return {1, 0};
  const uint64_t key = (uint64_t{n} * 128 + std::countr_zero(leg)) * 16 + kernels.lanes;
  if (const auto known = middles_.find(key); known != middles_.end()) return known->second;

  Middle best{n, kImpossible};
  for_each_radix(n, kernels, [&](size_t radix) {
    const double cost = butterfly_cost(radix, kernels) + conflict_cost<T>(radix, leg) +
                        kTwiddleCost + choose_middle(n / radix, leg * radix, kernels).cost;
    // Of orders that tie, the rising one has the fewest twiddles.
    if (cost < best.cost - 1e-9) best = {radix, cost};
  });
  return middles_[key] = best;
}

template <class T>
auto PassCosts<T>::choose_ends(const ColumnLayout& layout, const Kernels<T>& kernels) -> Ends {
  const size_t n = layout.n;
  const auto end_cost = [&](size_t radix, ptrdiff_t stride) {
    return butterfly_cost(radix, kernels) + conflict_cost<T>(radix, n / radix * stride);
  };
  const bool input_conflicts = conflict_cost<T>(kMaxRadix, n * layout.in_stride) > 0;

  Ends best{1, 1, n == 1 ? butterfly_cost(1, kernels) : kImpossible};
  for_each_radix(n, kernels, [&](size_t last) {
    const auto consider = [&](size_t first, double first_cost) {
      const double middle_cost = choose_middle(n / last / first, layout.pitch, kernels).cost;
      const double cost = n * (first_cost + middle_cost + end_cost(last, layout.out_stride));
      if (cost < best.cost) best = {first, last, cost};
    };
    if (last == n || !input_conflicts) return consider(1, 0);
    for_each_radix(n / last, kernels, [&](size_t first) {
      consider(first, end_cost(first, layout.in_stride) + kTwiddleCost);
    });
  });
  return best;
}

template <class T>
std::vector<size_t> PassCosts<T>::radices(const ColumnLayout& layout, const Kernels<T>& kernels) {
  const Ends ends = choose_ends(layout, kernels);
  std::vector<size_t> radices;
  const size_t middle = layout.n / ends.first / ends.last;
  for (size_t done = 1; done < middle; done *= radices.back()) {
    radices.push_back(choose_middle(middle / done, layout.pitch * done, kernels).radix);
  }
  if (ends.first > 1) radices.insert(radices.begin(), ends.first);
  radices.push_back(ends.last);
  return radices;
}

template <class T>
bool PassCosts<T>::needs_no_padding(size_t n, size_t pitch, const Kernels<T>& kernels) {
  size_t leg = pitch;
  for (const size_t radix :
       radices({n, kInBuffer, static_cast<ptrdiff_t>(pitch), pitch}, kernels)) {
    if (conflict_cost<T>(radix, leg) >= 1) return false;
    leg *= radix;
  }
  return true;
}

template class PassCosts<float>;
template class PassCosts<double>;

}  // namespace omnifft::builtin
