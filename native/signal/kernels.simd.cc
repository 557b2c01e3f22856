// Nothing here may call an inline function from outside simd/vector.h, the standard library's
// included: the linker could give this instruction set's copy of it to every other caller.
#include "signal/kernels.h"
#include "simd/vector.h"

namespace omnifft::signal::OMNIFFT_ISA {
namespace {

using namespace simd;

template <class V>
OMNIFFT_INLINE inline V swapped(V z) {
  return shuffle<order::swap_pairs>(z, z);
}

template <class V>
OMNIFFT_INLINE inline V times(V z, V w) {
  const V re = repeat_even(w), im = repeat_odd(w);
  return multiply_subtract_add(z, re, swapped(z) * im);
}

template <class T, bool kAdd>
void multiply(const T* a, const T* b, T* out, size_t n) {
  using V = Vector<T>;
  size_t i = 0;
  for (; i + kSize<V> <= n; i += kSize<V>) {
    const V product = load<V>(a + i) * load<V>(b + i);
    store(out + i, kAdd ? load<V>(out + i) + product : product);
  }
  for (; i < n; ++i) out[i] = kAdd ? out[i] + a[i] * b[i] : a[i] * b[i];
}

template <class T, bool kAdd>
void multiply_complex(const T* a, const T* b, T* out, size_t n) {
  using V = Vector<T>;
  size_t i = 0;
  for (; i + kSize<V> <= n; i += kSize<V>) {
    const V product = times(load<V>(a + i), load<V>(b + i));
    store(out + i, kAdd ? load<V>(out + i) + product : product);
  }
  for (; i < n; i += 2) {
    const T re = a[i] * b[i] - a[i + 1] * b[i + 1], im = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = kAdd ? out[i] + re : re;
    out[i + 1] = kAdd ? out[i + 1] + im : im;
  }
}

// The vectors at `low` and `high` are each other's mirror image.
template <class V, class T>
OMNIFFT_INLINE inline void multiply_pair(T* z, const T* a, const T* b, size_t low, size_t high) {
  const V x = load<V>(z + low), y = load<V>(z + high);
  V new_x = times(reverse<2>(y), load<V>(a + low)), new_y = times(reverse<2>(x), load<V>(a + high));
  if (b) {
    new_x += times(x * alternate<V>(1, -1), load<V>(b + low));
    new_y += times(y * alternate<V>(1, -1), load<V>(b + high));
  }
  store(z + low, new_x);
  store(z + high, new_y);
}

template <class T>
void multiply_mirrored(T* z, const T* a, const T* b, size_t n) {
  using V = Vector<T>;
  using One = Vector<T, 2 * sizeof(T)>;
  multiply_pair<One>(z, a, b, 0, 0);
  size_t low = 2, end = n;
  for (; low + 2 * kSize<V> <= end; low += kSize<V>, end -= kSize<V>) {
    multiply_pair<V>(z, a, b, low, end - kSize<V>);
  }
  for (; low < end; low += 2, end -= 2) multiply_pair<One>(z, a, b, low, end - 2);
}

// kCount vectors of output stay in registers through all the taps.
template <class T, size_t kWidth, size_t kCount>
OMNIFFT_INLINE inline void filter_vectors(const T* in, const T* taps, size_t tap_reals, T* out) {
  using V = Vector<T>;
  V sums[kCount][kWidth] = {};
  for (size_t k = 0; k < tap_reals; k += kWidth) {
    OMNIFFT_UNROLL
    for (size_t v = 0; v < kCount; ++v) {
      const V x = load<V>(in + k + v * kSize<V>);
      sums[v][0] += x * taps[k];
      if constexpr (kWidth == 2) sums[v][1] += x * taps[k + 1];
    }
  }
  OMNIFFT_UNROLL
  for (size_t v = 0; v < kCount; ++v) {
    V sum = sums[v][0];
    if constexpr (kWidth == 2) sum += swapped(sums[v][1]) * alternate<V>(-1, 1);
    store(out + v * kSize<V>, load<V>(out + v * kSize<V>) + sum);
  }
}

template <class T, size_t kWidth, size_t kCount = 8 / kWidth>
void filter(const T* in, const T* taps, size_t tap_reals, T* out, size_t n) {
  constexpr size_t kLanes = kSize<Vector<T>>;
  size_t i = 0;
  for (; i + (kCount - 1) * kLanes < n; i += kCount * kLanes) {
    filter_vectors<T, kWidth, kCount>(in + i, taps, tap_reals, out + i);
  }
  if constexpr (kCount > 1) {
    if (i < n) filter<T, kWidth, kCount / 2>(in + i, taps, tap_reals, out + i, n - i);
  }
}

template <class T>
void remove_component(const T* x, const T* unit, T* out, size_t n, size_t width) {
  using V = Vector<T>;
  const size_t whole = n - n % kSize<V>;
  V products{};
  for (size_t i = 0; i < whole; i += kSize<V>) products += load<V>(x + i) * load<V>(unit + i);
  T parts[2] = {};
  for (size_t i = 0; i < kSize<V>; ++i) parts[i % 2] += products[i];
  for (size_t i = whole; i < n; ++i) parts[i % 2] += x[i] * unit[i];
  if (width == 1) parts[0] = parts[1] = parts[0] + parts[1];

  const V amounts = alternate<V>(parts[0], parts[1]);
  for (size_t i = 0; i < whole; i += kSize<V>) {
    store(out + i, load<V>(x + i) - amounts * load<V>(unit + i));
  }
  for (size_t i = whole; i < n; ++i) out[i] = x[i] - parts[i % 2] * unit[i];
}

template <class T>
void add_squares(const T* __restrict x, double* __restrict sums, size_t n) {
  for (size_t i = 0; i < n; ++i) sums[i] += double{x[i]} * double{x[i]};
}

template <class T>
void add_cross(const T* __restrict x, const T* __restrict y, double* __restrict sums, size_t n) {
  for (size_t i = 0; i < n; i += 2) {
    sums[i] += double{x[i]} * y[i] + double{x[i + 1]} * y[i + 1];
    sums[i + 1] += double{x[i]} * y[i + 1] - double{x[i + 1]} * y[i];
  }
}

template <class T>
void sum_bands(const T* in, const Band* bands, size_t count, const T* weights, T* out) {
  using V = Vector<T>;
  constexpr size_t kVectors = kMaxLanes / kSize<V>;
  for (const Band* band = bands; band != bands + count; ++band, out += kMaxLanes) {
    V sums[kVectors] = {};
    for (size_t row = band->first; row < band->first + band->count; ++row, ++weights) {
      OMNIFFT_UNROLL
      for (size_t v = 0; v < kVectors; ++v)
        sums[v] += load<V>(in + row * kMaxLanes + v * kSize<V>) * *weights;
    }
    OMNIFFT_UNROLL
    for (size_t v = 0; v < kVectors; ++v) store(out + v * kSize<V>, sums[v]);
  }
}

template <class T>
bool mark_tops(const T* __restrict x, uint8_t* __restrict marks, size_t n) {
  uint8_t flat = 0;
  for (size_t i = 0; i < n; ++i, ++x) {
    marks[i] = (x[-1] < x[0]) & (x[1] <= x[0]);
    flat |= marks[i] & (x[1] == x[0]);
  }
  return flat != 0;
}

template <class T>
void square_magnitudes(T* z, size_t n) {
  for (size_t i = 0; i < n; i += 2) {
    z[i] = z[i] * z[i] + z[i + 1] * z[i + 1];
    z[i + 1] = 0;
  }
}

template <class T>
void mirror(const T* __restrict x, T* __restrict out, size_t n, size_t width) {
  using V = Vector<T>;
  size_t i = 0;
  for (; i + kSize<V> <= n; i += kSize<V>) {
    const V last = load<V>(x + n - i - kSize<V>);
    store(out + i, width == 1 ? reverse(last) : reverse<2>(last) * alternate<V>(1, -1));
  }
  for (; i < n; i += width) {
    out[i] = x[n - i - width];
    if (width == 2) out[i + 1] = -x[n - i - 1];
  }
}

// The compiler vectorises the loops whose stride it knows: mono and stereo.
template <class From, class To>
void gather(const From* __restrict from, size_t stride, To* __restrict to, size_t n) {
  if (stride == 1) {
    for (size_t i = 0; i < n; ++i) to[i] = static_cast<To>(from[i]);
  } else if (stride == 2) {
    for (size_t i = 0; i < n; ++i) to[i] = static_cast<To>(from[2 * i]);
  } else {
    for (size_t i = 0; i < n; ++i) to[i] = static_cast<To>(from[stride * i]);
  }
}

template <class From, class To>
void scatter(const From* __restrict from, To* __restrict to, size_t stride, size_t n) {
  if (stride == 1) return gather(from, 1, to, n);
  for (size_t i = 0; i < n; ++i) to[stride * i] = static_cast<To>(from[i]);
}

// The sum of the elements, as a tree.
template <class V, size_t kDistance = kSize<V> / 2>
OMNIFFT_INLINE inline Scalar<V> fold(V a) {
  if constexpr (kDistance == 0) {
    return a[0];
  } else {
    return fold<V, kDistance / 2>(a + shuffle<order::partner<kDistance>>(a, a));
  }
}

template <class T>
void polyphase(const Phases<T>& filter, uint64_t phase, const T* in, T* out, size_t count) {
  using V = Vector<T>;
  constexpr size_t kStep = kSize<V>;
  const size_t taps = filter.taps;
  const uint64_t period = filter.denominator;
  const uint64_t whole = filter.numerator / period, part = filter.numerator % period;
  for (size_t made = 0; made < count; ++made) {
    const T* weights = filter.table + phase * taps;
    const auto term = [&](size_t k, V sum) OMNIFFT_INLINE {
      return multiply_add(load<V>(in + k), load<V>(weights + k), sum);
    };
    V a{}, b{}, c{}, d{};
    size_t k = 0;
    for (; k + 4 * kStep <= taps; k += 4 * kStep) {
      a = term(k, a), b = term(k + kStep, b), c = term(k + 2 * kStep, c),
      d = term(k + 3 * kStep, d);
    }
    for (; k < taps; k += kStep) a = term(k, a);
    out[made] = fold((a + b) + (c + d));
    phase += part;
    const bool carry = phase >= period;
    phase -= carry ? period : 0;
    in += whole + carry;
  }
}

size_t interpolate(const Interpolation& filter, Position& position, const double* in,
                   size_t available, double* out, size_t wanted) {
  using V = Vector<double>;
  const size_t taps = filter.taps;
  const uint64_t period = filter.denominator;
  const uint64_t whole = filter.numerator / period, part = filter.numerator % period;
  const double phases_per_unit = static_cast<double>(filter.phases) / static_cast<double>(period);
  auto [index, remainder] = position;
  size_t made = 0;
  for (; made < wanted && index + taps <= available; ++made) {
    const double place = static_cast<double>(static_cast<int64_t>(remainder)) * phases_per_unit;
    const auto phase = static_cast<int64_t>(place);
    const double offset = place - static_cast<double>(phase);
    const double* terms = filter.table + phase * Interpolation::kTerms * taps;
    V sum{};
    for (size_t k = 0; k < taps; k += kSize<V>) {
      V weights = load<V>(terms + 3 * taps + k) * offset + load<V>(terms + 2 * taps + k);
      weights = weights * offset + load<V>(terms + taps + k);
      weights = weights * offset + load<V>(terms + k);
      sum += weights * load<V>(in + index + k);
    }
    out[made] = fold(sum);
    remainder += part;
    const bool carry = remainder >= period;
    remainder -= carry ? period : 0;
    index += whole + carry;
  }
  position = {index, remainder};
  return made;
}

template <class T>
constexpr Kernels<T> make_kernels() {
  return {
      .lanes = kSize<Vector<T>>,
      .multiply = multiply<T, false>,
      .multiply_add = multiply<T, true>,
      .multiply_complex = multiply_complex<T, false>,
      .multiply_add_complex = multiply_complex<T, true>,
      .multiply_mirrored = multiply_mirrored<T>,
      .filter = filter<T, 1>,
      .filter_complex = filter<T, 2>,
      .remove_component = remove_component<T>,
      .add_squares = add_squares<T>,
      .add_cross = add_cross<T>,
      .sum_bands = sum_bands<T>,
      .mark_tops = mark_tops<T>,
      .polyphase = polyphase<T>,
      .square_magnitudes = square_magnitudes<T>,
      .mirror = mirror<T>,
      .gather_single = gather<float, T>,
      .gather_double = gather<double, T>,
      .scatter_single = scatter<T, float>,
      .scatter_double = scatter<T, double>,
  };
}

}  // namespace

extern constinit const KernelSet kKernels{make_kernels<float>(), make_kernels<double>(),
                                          interpolate};

}  // namespace omnifft::signal::OMNIFFT_ISA
