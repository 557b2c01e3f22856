// Runs a formula along arrays, a vector at a time.
#pragma once

#include "array/kernels.h"
#include "array/kernels/formulas.h"

namespace omnifft::array::OMNIFFT_ISA {

// How a formula's operand or result lies in memory: a vector as it is, and a Complex interleaved.
template <class V>
struct Lanes {
  using Stored = Scalar<V>;
  static constexpr size_t kCount = kSize<V>, kWidth = 1;

  OMNIFFT_INLINE static V read(const Stored* from) { return load<V>(from); }
  OMNIFFT_INLINE static void write(Stored* to, V value) { store(to, value); }
};

template <class V>
struct Lanes<Complex<V>> {
  using Stored = Scalar<V>;
  static constexpr size_t kCount = kSize<V>, kWidth = 2;

  OMNIFFT_INLINE static Complex<V> read(const Stored* from) {
    const V low = load<V>(from), high = load<V>(from + kCount);
    return {shuffle<order::even>(low, high), shuffle<order::odd>(low, high)};
  }
  OMNIFFT_INLINE static void write(Stored* to, Complex<V> z) {
    store(to, shuffle<order::zip_low>(z.re, z.im));
    store(to + kCount, shuffle<order::zip_high>(z.re, z.im));
  }
};

// One array, seen as a row of operands or results.
template <class Item, class L = Lanes<Item>>
struct Row {
  using Stored = typename L::Stored;
  static constexpr size_t kBytes = L::kWidth * sizeof(Stored);

  OMNIFFT_INLINE static Item read(const void* array, size_t at) {
    return L::read(static_cast<const Stored*>(array) + at * L::kWidth);
  }
  OMNIFFT_INLINE static void write(void* array, size_t at, Item item) {
    L::write(static_cast<Stored*>(array) + at * L::kWidth, item);
  }

  // The last n elements go through a whole vector too, so that they are rounded as the others are.
  OMNIFFT_INLINE static Item read_some(const void* array, size_t at, size_t n) {
    Stored whole[L::kCount * L::kWidth] = {};
    __builtin_memcpy(whole, static_cast<const Stored*>(array) + at * L::kWidth, n * kBytes);
    return L::read(whole);
  }
  OMNIFFT_INLINE static void write_some(void* array, size_t at, size_t n, Item item) {
    Stored whole[L::kCount * L::kWidth];
    L::write(whole, item);
    __builtin_memcpy(static_cast<Stored*>(array) + at * L::kWidth, whole, n * kBytes);
  }
};

template <class Formula, class A, class... B>
using Result = decltype(Formula{}(std::declval<A>(), std::declval<B>()...));

// B is one type or none.
template <class Formula, class A, class... B>
void loop(const void* a, [[maybe_unused]] const void* b, void* out, size_t n) {
  using Out = Row<Result<Formula, A, B...>>;
  const size_t rest = n % Lanes<A>::kCount, whole = n - rest;
  for (size_t i = 0; i < whole; i += Lanes<A>::kCount) {
    Out::write(out, i, Formula{}(Row<A>::read(a, i), Row<B>::read(b, i)...));
  }
  if (rest == 0) return;
  Out::write_some(
      out, whole, rest,
      Formula{}(Row<A>::read_some(a, whole, rest), Row<B>::read_some(b, whole, rest)...));
}

// For a formula that treats real and imaginary parts alike, which then need no sorting.
template <class Formula, class V>
void loop_over_parts(const void* a, const void* b, void* out, size_t n) {
  loop<Formula, V, V>(a, b, out, 2 * n);
}

template <class Formula, class A, class... B>
constexpr Function::Overload overload() {
  if constexpr (!requires { typename Result<Formula, A, B...>; }) {
    return {nullptr, false};
  } else if constexpr (requires { Formula::kPartByPart; } &&
                       (Lanes<A>::kWidth + ... + Lanes<B>::kWidth) == 4) {
    return {loop_over_parts<Formula, Vector<typename Lanes<A>::Stored>>, true};
  } else {
    return {loop<Formula, A, B...>, Lanes<Result<Formula, A, B...>>::kWidth == 2};
  }
}

template <class Formula, class V, class Z = Complex<V>>
constexpr void add_overloads(Function& function) {
  auto& overloads = function.overloads[kIsSingle<V>];
  function.arity = requires { typename Result<Formula, V>; } ? 1 : 2;
  if (function.arity == 1) {
    overloads[0][0] = overload<Formula, V>();
    overloads[1][0] = overload<Formula, Z>();
  } else {
    overloads[0][0] = overload<Formula, V, V>();
    overloads[0][1] = overload<Formula, V, Z>();
    overloads[1][0] = overload<Formula, Z, V>();
    overloads[1][1] = overload<Formula, Z, Z>();
  }
}

template <template <class...> class Formula>
constexpr Function function(const char* name) {
  Function result{name, 0, {}};
  add_overloads<Formula<Vector<double>>, Vector<double>>(result);
  add_overloads<Formula<Vector<float>>, Vector<float>>(result);
  return result;
}

}  // namespace omnifft::array::OMNIFFT_ISA
