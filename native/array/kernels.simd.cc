// Nothing here may call an inline function from outside simd/, the standard library's included:
// the linker could give this instruction set's copy of it to every other caller.
#include "array/kernels.h"
#include "array/kernels/formulas.h"
#include "array/kernels/integers.h"
#include "array/kernels/loops.h"
#include "array/kernels/moves.h"

namespace omnifft::array::OMNIFFT_ISA {
namespace {

constexpr Function kFunctions[] = {
    function<Add>("add"),
    function<Subtract>("subtract"),
    function<Multiply>("multiply"),
    function<Divide>("divide"),
    function<Polar>("polar"),
    function<Real>("real"),
    function<Imag>("imag"),
    function<Conjugate>("conjugate"),
    function<Magnitude>("magnitude"),
    function<SquaredMagnitude>("squaredMagnitude"),
    function<Phase>("phase"),
    function<AtLeast>("atLeast"),
    function<Decibels>("decibels"),
};

// Finds the winning block by its greatest value alone, and searches only that one for the place.
template <class T>
size_t argmax(const void* array, size_t n) {
  using V = Vector<T>;
  constexpr size_t kChains = 4, kStep = kChains * kSize<V>, kBlock = 16 * kStep;
  const T* values = static_cast<const T*>(array);
  T best = values[0];
  size_t start = 0, done = 0;
  while (done + kStep <= n) {
    const size_t first = done;
    V greatest[kChains], sums[kChains] = {};
    for (V& chain : greatest) chain = splat<V>(best);
    for (; done < first + kBlock && done + kStep <= n; done += kStep) {
      OMNIFFT_UNROLL
      for (size_t k = 0; k < kChains; ++k) {
        const V x = load<V>(values + done + k * kSize<V>);
        greatest[k] = max(x, greatest[k]);
        sums[k] += abs(x);  // NaN only if a term is
      }
    }
    const V sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    const V top = max(max(greatest[0], greatest[1]), max(greatest[2], greatest[3]));
    if (!any((top > best) | (sum != sum))) continue;
    if (any(sum != sum)) {
      done = first;
      break;
    }
    for (size_t i = 0; i < kSize<V>; ++i) best = top[i] > best ? top[i] : best;
    start = first;
  }
  for (; done < n; ++done) {
    if (values[done] != values[done]) return done;
    if (values[done] > best) best = values[start = done];
  }
  // Another thread could have changed shared values meanwhile, so these stay within bounds.
  while (start + kSize<V> < n && !any(load<V>(values + start) == best)) start += kSize<V>;
  while (start + 1 < n && values[start] != best) ++start;
  return start;
}

template <class From, int64_t kWidth>
constexpr void add_moves(Move (&moves)[kDTypeCount]) {
  if constexpr (kWidth == 1) {
    moves[kFloat64] = Mover<From, 1, double, 1>::move;
    moves[kFloat32] = Mover<From, 1, float, 1>::move;
  }
  moves[kComplex128] = Mover<From, kWidth, double, 2>::move;
  moves[kComplex64] = Mover<From, kWidth, float, 2>::move;
}

template <class T, class... Integers>
constexpr void add_integers(Loop* from, Loop* to) {
  ((*from++ = loop<ToReals<T>, Several<Integers>>), ...);
  ((*to++ = loop<ToIntegers<Integers>, Several<T>>), ...);
}

template <class T>
constexpr void add_precision(KernelSet& set, DType real) {
  add_moves<T, 1>(set.moves[real]);
  add_moves<T, 2>(set.moves[real | kComplexBit]);
  add_integers<T, int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t>(
      set.from_integers[real], set.to_integers[real]);
  set.argmax[real] = argmax<T>;
}

constexpr KernelSet make_kernels() {
  KernelSet set{kFunctions, sizeof(kFunctions) / sizeof(Function), {}, {}, {}, {}};
  add_precision<double>(set, kFloat64);
  add_precision<float>(set, kFloat32);
  return set;
}

}  // namespace

extern constinit const KernelSet kKernels = make_kernels();

}  // namespace omnifft::array::OMNIFFT_ISA
