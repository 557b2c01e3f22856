// Instantiates every kernel for one precision and the instruction set being compiled.
#pragma once

#include "backends/builtin/kernels.h"
#include "backends/builtin/kernels/copy.h"
#include "backends/builtin/kernels/dense.h"
#include "backends/builtin/kernels/passes.h"
#include "backends/builtin/kernels/pointwise.h"
#include "backends/builtin/kernels/turns.h"

namespace omnifft::builtin::OMNIFFT_ISA {

template <size_t P, size_t Q, class V>
constexpr TurningKernel<Scalar<V>> in_registers() {
  constexpr size_t W = kLanes<V>;
  if constexpr (W > 1 && P >= W && (P & (P - 1)) == 0 && P * Q <= 16 * W) {
    return both_passes<P, Q, V>;
  }
  return nullptr;
}

// A page has to download its kernels, so WebAssembly does without those that gain least for their
// size. Half a vector serves only a few tiny shapes.
template <class V>
inline constexpr size_t kMaxRadixOfRareKernels = !kIsWebAssembly  ? 16
                                                 : sizeof(V) < 16 ? 0
                                                                  : 8;

template <size_t R, class V>
constexpr RadixKernels<Scalar<V>> make_radix() {
  RadixKernels<Scalar<V>> kernels{};
  kernels.twiddled = column_pass<R, true, V>;
  kernels.leaf = column_pass<R, false, V>;
  if constexpr (R > 1 && R >= kLanes<V> && (!kIsWebAssembly || R <= 10)) {
    kernels.turning = turning_pass<R, V>;
    if constexpr (kLanes<V> > 1 && R <= kMaxRadixOfRareKernels<V>) kernels.rows = row_pass<R, V>;
    kernels.in_registers[0] = in_registers<R, R, V>();
    kernels.in_registers[1] = in_registers<R, 2 * R, V>();
  }
  return kernels;
}

template <class V, size_t... Radix>
constexpr void add_radices(Kernels<Scalar<V>>& kernels) {
  const auto add = [&]<size_t R>() {
    kernels.unrolled[R] = make_radix<R, V>();
    if constexpr (R > 1 && R <= kMaxRadixOfRareKernels<V>)
      kernels.dense_columns[R] = dense_columns<R, V>;
  };
  (add.template operator()<Radix>(), ...);
}

template <class T, class V = Vector<T>>
constexpr Kernels<T> make_kernels() {
  Kernels<T> kernels{
      .isa = Isa::OMNIFFT_ISA,
      .lanes = kLanes<V>,
      .registers = kRegisters,
      .spreads_twiddles = kSpreadsTwiddles<V>,
      .unrolled = {},
      .any_prime = make_radix<kAnyPrime, V>(),
      .dense_lines = {nullptr, dense_lines<1, V>, dense_lines<2, V>, dense_lines<3, V>,
                      dense_lines<4, V>},
      .dense_columns = {},
      .turn = turn_strip<V>,
      .turn_real = turn_real<V>,
      .unturn_real = unturn_real<V>,
      .copy_real = copy<1, V>,
      .copy_complex = copy<2, V>,
      .multiply = multiply<V>,
      .reflect = reflect<V>,
      .untangle = untangle<V>,
      .unzip = unzip<V>,
      .zip = zip<V>,
      .fold = fold<V>,
      .unfold = unfold<V>,
      .join_planes = join_planes<V>,
      .untangle_rows = untangle_rows<V>,
      .zip_rows = zip_rows<V>,
      .unzip_rows = unzip_rows<V>,
  };
  add_radices<V, 1, 2, 4>(kernels);
  // A page has to download its kernels, and half a vector serves only a few tiny shapes.
  if constexpr (!kIsWebAssembly || sizeof(V) == kVectorBytes) {
    add_radices<V, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16>(kernels);
  }
  if constexpr (!kIsWebAssembly) add_radices<V, 14, 15>(kernels);
  // These spill some registers even with AVX2, but less than another pass would load and store.
  if constexpr (kRegisters * kVectorBytes >= 512) add_radices<V, 20, 32>(kernels);
  if constexpr (kRegisters >= 32) add_radices<V, 18, 21, 24, 25, 27, 28, 30>(kernels);
  return kernels;
}

}  // namespace omnifft::builtin::OMNIFFT_ISA
