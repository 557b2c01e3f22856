// Kernels know only dense rows of one precision. Any other operand passes through a small buffer, a
// tile at a time, so a function is written once for all strides, broadcasts and dtypes.
#include "array/functions.h"

#include <cstring>
#include <span>

#include "array/nest.h"
#include "core/memory_budget.h"
#include "simd/dispatch.h"

namespace omnifft::array {

OMNIFFT_DISPATCH(KernelSet, kernel_set)

namespace {

// Three buffers and the memory that they mirror then fit a 32 KiB L1 cache.
constexpr int64_t kTileBytes = 4096;
// A transposed copy has no buffers, and took least time in squares of 64.
constexpr int64_t kCopyTile = 4096, kCopySide = 64;
// Shorter rows cost less if several are gathered than if each has its own call.
constexpr int64_t kShortRow = 64, kSide = 16;

// True if writing the output could change an element of this input that is still to be read.
bool clobbers(const Nest& nest, const Arrays& arrays, size_t input) {
  const auto span = [&](size_t i) { return std::span(arrays[i], nest.extents()[i].bytes()); };
  return overlap(span(0), span(input)) && !(arrays[input] == arrays[0] && nest.in_step(input));
}

// Calls run(arrays) with copies in place of the inputs that need them.
template <class Run>
void with_safe_inputs(const Nest& nest, Arrays arrays, Run run) {
  if (!clobbers(nest, arrays, 1) && !clobbers(nest, arrays, 2)) return run(arrays);
  PerArray<ClaimedBuffer> copies;
  for (const size_t i : {1, 2}) {
    if (!clobbers(nest, arrays, i)) continue;
    copies[i] = ClaimedBuffer(nest.extents()[i].bytes());
    std::memcpy(copies[i].data(), arrays[i], copies[i].size());
    arrays[i] = copies[i].data();
  }
  run(arrays);
}

// One array of a nest, as the kernel wants it.
class Operand {
 public:
  Operand(const Nest& nest, size_t array, DType wanted)
      : steps_(nest.steps(array)),
        move_(array == 0 ? kernel_set().moves[wanted][nest.dtype(0)]
                         : kernel_set().moves[nest.dtype(array)][wanted]),
        dense_rows_(nest.dtype(array) == wanted && (steps_.column == 1 || nest.columns() == 1)) {}

  // True if a whole row needs no buffer of its length.
  bool takes_any_row() const { return dense_rows_ || steps_.column == 0; }

  Input read(const std::byte* start, int64_t rows, int64_t columns) {
    if (is_dense(rows, columns)) return {start};
    const bool repeats = steps_.column == 0 && (rows == 1 || steps_.row == 0);
    if (repeats) rows = 1, columns = kRepeats;
    // What is broadcast is gathered only once.
    if (start != held_.start || rows > held_.rows || columns != held_.columns) {
      move_(start, steps_, buffer_, {columns, 1}, rows, columns);
      held_ = {start, rows, columns};
    }
    return {buffer_, repeats};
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

  alignas(kAlignment) std::byte buffer_[kTileBytes];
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
  const int64_t size =
      kTileBytes / element_bytes(static_cast<DType>(wanted[0] | wanted[1] | wanted[2]));
  int64_t rows = 1, columns = nest.columns();
  if (nest.transposes() || (columns < kShortRow && nest.rows() > 1)) {
    if (nest.transposes()) columns = std::min(columns, std::max(kSide, size / nest.rows()));
    rows = size / columns;
  } else if (!out.takes_any_row() || !a.takes_any_row() || !b.takes_any_row()) {
    columns = size;
  }
  nest.for_each_tile(arrays, rows, columns, [&](const Tile& tile) {
    const Input first = a.read(tile.starts[1], tile.rows, tile.columns);
    const Input second = arity == 2 ? b.read(tile.starts[2], tile.rows, tile.columns) : Input{};
    out.write(tile.starts[0], tile.rows, tile.columns,
              [&](void* to) { loop(first, second, to, tile.rows * tile.columns); });
  });
}

void convert_flat(Sizes sizes, const Fetch& fetch, bool gives_integers) {
  const auto real = static_cast<DType>(sizes.integer(kFloat64, kFloat32));
  const size_t integer = sizes.count(0, kIntegerTypeCount - 1), n = sizes.count();
  const Extent reals{n, scalar_bytes(real)}, integers{n, size_t{1} << integer / 2};
  const KernelSet& set = kernel_set();
  const Loop loop = (gives_integers ? set.to_integers : set.from_integers)[real][integer];
  const Arrays arrays =
      fetch({gives_integers ? integers : reals, gives_integers ? reals : integers});
  loop({arrays[1]}, {}, arrays[0], n);
}

}  // namespace

void elementwise(const Function& function, Sizes sizes, const Fetch& fetch) {
  const size_t arity = function.arity;
  const Nest nest(sizes, 1 + arity);
  const bool single = nest.dtype(1) & nest.dtype(arity) & kSingleBit;
  PerArray<DType> wanted{};
  bool flat = nest.rows() == 1;
  for (size_t i = 0; i <= arity; ++i) {
    wanted[i] = static_cast<DType>((nest.dtype(i) & kComplexBit) | (single ? kSingleBit : 0));
    flat &= wanted[i] == nest.dtype(i) && nest.steps(i).column == 1;
  }
  const auto is_complex = [&](size_t i) { return (wanted[i] & kComplexBit) != 0; };
  const Function::Overload overload = function.overloads[single][is_complex(1)][is_complex(2)];
  require(overload.loop && overload.gives_complex == is_complex(0),
          "the function does not take these dtypes");
  with_safe_inputs(nest, fetch(nest.extents()), [&](const Arrays& arrays) {
    if (flat) return overload.loop({arrays[1]}, {arrays[2]}, arrays[0], nest.columns());
    run_loop(overload.loop, nest, wanted, arity, arrays);
  });
}

void copy(Sizes sizes, const Fetch& fetch) {
  const Nest nest(sizes, 2);
  const Move move = kernel_set().moves[nest.dtype(1)][nest.dtype(0)];
  require(move, "cannot copy complex values into real ones");
  int64_t rows = nest.rows(), columns = nest.columns();
  if (nest.transposes() || columns < kShortRow) {
    columns = std::min(columns, std::max(kCopySide, kCopyTile / rows));
    rows = kCopyTile / columns;
  }
  with_safe_inputs(nest, fetch(nest.extents()), [&](const Arrays& arrays) {
    if (arrays[0] == arrays[1]) return;
    nest.for_each_tile(arrays, rows, columns, [&](const Tile& tile) {
      move(tile.starts[1], nest.steps(1), tile.starts[0], nest.steps(0), tile.rows, tile.columns);
    });
  });
}

void from_integers(Sizes sizes, const Fetch& fetch) { convert_flat(sizes, fetch, false); }

void to_integers(Sizes sizes, const Fetch& fetch) { convert_flat(sizes, fetch, true); }

void argmax(Sizes sizes, const Fetch& fetch) {
  const auto dtype = static_cast<DType>(sizes.integer(kFloat64, kFloat32));
  const size_t n = sizes.count();
  const Arrays arrays = fetch({Extent{1, sizeof(double)}, Extent{n, scalar_bytes(dtype)}});
  *reinterpret_cast<double*>(arrays[0]) =
      static_cast<double>(kernel_set().argmax[dtype](arrays[1], n));
}

Loop complex_loop(std::string_view name, omnifft_precision precision) {
  const std::span functions(kernel_set().functions, kernel_set().function_count);
  const auto found = std::ranges::find(functions, name, &Function::name);
  return found->overloads[precision == OMNIFFT_SINGLE][1][0].loop;
}

}  // namespace omnifft::array
