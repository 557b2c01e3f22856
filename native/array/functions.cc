// Kernels know only dense rows of one precision. Any other operand passes through a small buffer, a
// tile at a time, so a function is written once for all strides, broadcasts and dtypes.
#include "array/functions.h"

#include <cstring>
#include <span>

#include "array/nest.h"
#include "core/memory_budget.h"
#include "core/workspace_turn.h"
#include "simd/dispatch.h"

namespace omnifft::array {

OMNIFFT_DISPATCH(KernelSet, kernel_set)

namespace {

// Three buffers of complex doubles and the memory that they mirror then fit a 32 KiB L1 cache.
constexpr int64_t kTile = 256;
// A transposed copy has no buffers, and took least time in squares of 64.
constexpr int64_t kCopyTile = 4096, kCopySide = 64;
// Shorter rows cost less if several are gathered than if each has its own call.
constexpr int64_t kShortRow = 64, kSide = 16;

// An input that the output would overwrite before it is read is replaced by a copy.
class SafeInputs {
 public:
  SafeInputs(const Nest& nest, const Arrays& given) : arrays(given) {
    const auto span = [&](size_t i) { return std::span(given[i], nest.extents()[i].bytes()); };
    for (size_t i = 1; i < given.size(); ++i) {
      if (!overlap(span(0), span(i)) || (given[i] == given[0] && nest.in_step(i))) continue;
      copies_[i] = ClaimedBuffer(span(i).size());
      std::memcpy(arrays[i] = copies_[i].data(), given[i], span(i).size());
    }
  }

  Arrays arrays;

 private:
  PerArray<ClaimedBuffer> copies_;
};

// One array of a nest, as the kernel wants it.
class Operand {
 public:
  Operand(const Nest& nest, size_t array, DType wanted)
      : steps_(nest.steps(array)),
        move_(array == 0 ? kernel_set().moves[wanted][nest.dtype(0)]
                         : kernel_set().moves[nest.dtype(array)][wanted]),
        dense_rows_(nest.dtype(array) == wanted && (steps_.column == 1 || nest.columns() == 1)) {}

  bool has_dense_rows() const { return dense_rows_; }

  const void* read(const std::byte* start, int64_t rows, int64_t columns) {
    if (is_dense(rows, columns)) return start;
    // A number, or a row that is broadcast, is gathered only once.
    if (start != held_.start || rows > held_.rows || columns != held_.columns) {
      move_(start, steps_, buffer_, {columns, 1}, rows, columns);
      held_ = {start, rows, columns};
    }
    return buffer_;
  }

  template <class Fill>
  void write(std::byte* start, int64_t rows, int64_t columns, Fill fill) {
    if (is_dense(rows, columns)) return fill(start);
    fill(buffer_);
    move_(buffer_, {columns, 1}, start, steps_, rows, columns);
  }

 private:
  bool is_dense(int64_t rows, int64_t columns) const {
    return dense_rows_ && (rows == 1 || steps_.row == columns);
  }

  alignas(kAlignment) std::byte buffer_[kTile * element_bytes(kComplex128)];
  struct {
    const std::byte* start = nullptr;
    int64_t rows = 0, columns = 0;
  } held_;
  Steps steps_;
  Move move_;
  bool dense_rows_;
};

void run_loop(Loop loop, const Nest& nest, const PerArray<DType>& wanted, size_t arity,
              const Arrays& arrays) {
  Operand out(nest, 0, wanted[0]), a(nest, 1, wanted[1]), b(nest, arity, wanted[arity]);
  int64_t rows = 1, columns = nest.columns();
  if (nest.transposes() || (columns < kShortRow && nest.rows() > 1)) {
    if (nest.transposes()) columns = std::min(columns, std::max(kSide, kTile / nest.rows()));
    rows = kTile / columns;
  } else if (!out.has_dense_rows() || !a.has_dense_rows() || !b.has_dense_rows()) {
    columns = kTile;
  }
  nest.for_each_tile(arrays, rows, columns, [&](const Tile& tile) {
    const void* first = a.read(tile.starts[1], tile.rows, tile.columns);
    const void* second = arity == 2 ? b.read(tile.starts[2], tile.rows, tile.columns) : nullptr;
    out.write(tile.starts[0], tile.rows, tile.columns,
              [&](void* to) { loop(first, second, to, tile.rows * tile.columns); });
  });
}

Call convert_flat(Sizes sizes, bool gives_integers) {
  const auto real = static_cast<DType>(sizes.integer(kFloat64, kFloat32));
  const size_t integer = sizes.count(0, kIntegerTypeCount - 1), n = sizes.count();
  const Extent reals{n, scalar_bytes(real)}, integers{n, size_t{1} << integer / 2};
  const KernelSet& set = kernel_set();
  const Loop loop = (gives_integers ? set.to_integers : set.from_integers)[real][integer];
  return {{gives_integers ? integers : reals, gives_integers ? reals : integers},
          [loop, n](const Arrays& arrays) { loop(arrays[1], nullptr, arrays[0], n); }};
}

}  // namespace

Call elementwise(const Function& function, Sizes sizes) {
  const size_t arity = function.arity;
  const Nest nest(sizes, 1 + arity);
  const bool single = nest.dtype(1) & nest.dtype(arity) & kSingleBit;
  PerArray<DType> wanted{};
  for (size_t i = 0; i <= arity; ++i) {
    wanted[i] = static_cast<DType>((nest.dtype(i) & kComplexBit) | (single ? kSingleBit : 0));
  }
  const auto is_complex = [&](size_t i) { return (wanted[i] & kComplexBit) != 0; };
  const auto [loop, gives_complex] = function.overloads[single][is_complex(1)][is_complex(2)];
  require(loop && gives_complex == is_complex(0), "the function does not take these dtypes");
  const auto run = [nest, wanted, arity, loop = loop](const Arrays& arrays) {
    run_loop(loop, nest, wanted, arity, SafeInputs(nest, arrays).arrays);
  };
  return {nest.extents(), run, true};
}

Call copy(Sizes sizes) {
  const Nest nest(sizes, 2);
  const Move move = kernel_set().moves[nest.dtype(1)][nest.dtype(0)];
  require(move, "cannot copy complex values into real ones");
  const auto run = [nest, move](const Arrays& arrays) {
    if (arrays[0] == arrays[1] && nest.in_step(1)) return;
    int64_t rows = nest.rows(), columns = nest.columns();
    if (nest.transposes() || columns < kShortRow) {
      columns = std::min(columns, std::max(kCopySide, kCopyTile / rows));
      rows = kCopyTile / columns;
    }
    nest.for_each_tile(SafeInputs(nest, arrays).arrays, rows, columns, [&](const Tile& tile) {
      move(tile.starts[1], nest.steps(1), tile.starts[0], nest.steps(0), tile.rows, tile.columns);
    });
  };
  return {nest.extents(), run, true};
}

Call from_integers(Sizes sizes) { return convert_flat(sizes, false); }

Call to_integers(Sizes sizes) { return convert_flat(sizes, true); }

Call argmax(Sizes sizes) {
  const auto dtype = static_cast<DType>(sizes.integer(kFloat64, kFloat32));
  const size_t n = sizes.count();
  const auto run = [find = kernel_set().argmax[dtype], n](const Arrays& arrays) {
    *reinterpret_cast<double*>(arrays[0]) = static_cast<double>(find(arrays[1], n));
  };
  return {{Extent{1, sizeof(double)}, Extent{n, scalar_bytes(dtype)}}, run};
}

Loop complex_loop(std::string_view name, omnifft_precision precision) {
  const std::span functions(kernel_set().functions, kernel_set().function_count);
  const auto found = std::ranges::find(functions, name, &Function::name);
  return found->overloads[precision == OMNIFFT_SINGLE][1][0].loop;
}

}  // namespace omnifft::array
