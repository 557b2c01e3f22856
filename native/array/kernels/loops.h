// Runs a formula along arrays, a vector at a time.
#pragma once

#include "array/kernels.h"
#include "array/kernels/formulas.h"
#include "simd/stream.h"

namespace omnifft::array::OMNIFFT_ISA {

// A result this large leaves the private caches anyway. Writing past them spares reading its old
// content first, which took a quarter off a sum of 10^6 doubles.
inline constexpr size_t kStreamBytes = size_t{3} << 20;

// How a formula's operand or result lies in memory: a vector as it is, and a Complex interleaved.
template <class V>
struct Lanes {
  using Stored = Scalar<V>;
  static constexpr size_t kCount = kSize<V>, kWidth = 1;

  OMNIFFT_INLINE static V read(const Stored* from) { return load<V>(from); }
  OMNIFFT_INLINE static void write(Stored* to, V value, bool streams) {
    streams ? stream(to, value) : store(to, value);
  }
};

template <class V>
struct Lanes<Complex<V>> {
  using Stored = Scalar<V>;
  static constexpr size_t kCount = kSize<V>, kWidth = 2;

  OMNIFFT_INLINE static Complex<V> read(const Stored* from) {
    const V low = load<V>(from), high = load<V>(from + kCount);
    return {shuffle<order::even>(low, high), shuffle<order::odd>(low, high)};
  }
  OMNIFFT_INLINE static void write(Stored* to, Complex<V> z, bool streams) {
    Lanes<V>::write(to, shuffle<order::zip_low>(z.re, z.im), streams);
    Lanes<V>::write(to + kCount, shuffle<order::zip_high>(z.re, z.im), streams);
  }
};

// Where the operands and the result are all complex, the elements may be in any order in between.
// These shuffles stay within 128 bits, which takes AVX2 half the instructions.
template <class V>
struct InAnyOrder {
  using Stored = Scalar<V>;
  static constexpr size_t kCount = kSize<V>, kWidth = 2, kPairs = 8 / sizeof(Stored);

  template <size_t Half>
  static constexpr size_t spread(size_t i, size_t size) {
    return i % 2 * size + (i - i % (2 * kPairs)) + i / 2 % kPairs + Half * kPairs;
  }

  OMNIFFT_INLINE static Complex<V> read(const Stored* from) {
    const V low = load<V>(from), high = load<V>(from + kCount);
    return {shuffle<order::part_within<kPairs, 0>>(low, high),
            shuffle<order::part_within<kPairs, 1>>(low, high)};
  }
  OMNIFFT_INLINE static void write(Stored* to, Complex<V> z, bool streams) {
    Lanes<V>::write(to, shuffle<spread<0>>(z.re, z.im), streams);
    Lanes<V>::write(to + kCount, shuffle<spread<1>>(z.re, z.im), streams);
  }
};

template <class Item, bool AnyOrder>
using LanesIn =
    std::conditional_t<AnyOrder, InAnyOrder<Vector<typename Lanes<Item>::Stored>>, Lanes<Item>>;

// One array, seen as a row of operands or results.
template <class Item, class L = Lanes<Item>>
struct Row {
  using Stored = typename L::Stored;
  static constexpr size_t kBytes = L::kWidth * sizeof(Stored);

  OMNIFFT_INLINE static Stored* at(const void* array, size_t index) {
    return static_cast<Stored*>(const_cast<void*>(array)) + index * L::kWidth;
  }

  // A repeated input keeps only the index's last bit, which tells a real part from an imaginary
  // one.
  OMNIFFT_INLINE static Input from(Input input, size_t index) {
    return {at(input.data, index & (input.repeats ? 1 : SIZE_MAX)), input.repeats};
  }
  OMNIFFT_INLINE static Item read(Input input, size_t index) {
    return L::read(at(from(input, index).data, 0));
  }

  // Room for one vector of elements.
  struct Buffer {
    Stored values[L::kCount * L::kWidth] = {};

    OMNIFFT_INLINE Input take(Input input, size_t n) {
      return {__builtin_memcpy(values, input.data, n * kBytes), false};
    }
    OMNIFFT_INLINE void give(void* to, size_t n) const { __builtin_memcpy(to, values, n * kBytes); }
  };
};

template <class Formula, class A, class... B>
using Result = decltype(Formula{}(std::declval<A>(), std::declval<B>()...));

// B is one type or none. Not inlined, so that every element goes through the same instructions.
template <class Formula, class A, class... B>
[[gnu::noinline]] void whole_vectors(Input a, [[maybe_unused]] Input b, void* out, size_t n) {
  using Out = Result<Formula, A, B...>;
  const bool streams = n * Row<Out>::kBytes > kStreamBytes && out != a.data && out != b.data &&
                       reinterpret_cast<uintptr_t>(out) % kVectorBytes == 0;
  constexpr bool kAll =
      Lanes<Out>::kWidth == 2 && (std::is_same_v<A, Out> && ... && std::is_same_v<B, Out>);
  for (size_t i = 0; i < n; i += Lanes<A>::kCount) {
    const Out result =
        Formula{}(Row<A, LanesIn<A, kAll>>::read(a, i), Row<B, LanesIn<B, kAll>>::read(b, i)...);
    LanesIn<Out, kAll>::write(Row<Out>::at(out, i), result, streams);
  }
  if (streams) finish_streaming();
}

template <class Formula, class A, class... B>
void loop(Input a, [[maybe_unused]] Input b, void* out, size_t n) {
  using Out = Row<Result<Formula, A, B...>>;
  constexpr size_t kCount = Lanes<A>::kCount;
  constexpr auto kWhole = whole_vectors<Formula, A, B...>;
  const auto run = [&](size_t first, size_t count, void* to) {
    kWhole(Row<A>::from(a, first), {Row<B>::from(b, first)...}, to, count);
  };
  typename Out::Buffer head, tail;
  if (n < kCount) {
    kWhole(typename Row<A>::Buffer{}.take(a, n), {typename Row<B>::Buffer{}.take(b, n)...},
           head.values, kCount);
    return head.give(out, n);
  }
  // A store across two cache lines costs about two, so the run starts on a boundary. The vectors at
  // the ends overlap it: they are read first and written last, in case the work is in place.
  const size_t lead = -reinterpret_cast<uintptr_t>(out) % kVectorBytes / Out::kBytes % kCount;
  const size_t rest = (n - lead) % kCount;
  if (lead > 0) run(0, kCount, head.values);
  if (rest > 0) run(n - kCount, kCount, tail.values);
  run(lead, n - lead - rest, Out::at(out, lead));
  if (lead > 0) head.give(out, kCount);
  if (rest > 0) tail.give(Out::at(out, n - kCount), kCount);
}

// For a formula that treats real and imaginary parts alike, which then need no sorting.
template <class Formula, class V>
void loop_over_parts(Input a, Input b, void* out, size_t n) {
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
