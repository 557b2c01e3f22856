// Complex lines of smooth length that fit a cache. All but the shortest are seen as a matrix, and
// transposed between the transforms down its columns and those along its rows, so both run one per
// lane.
#include "backends/builtin/caches.h"
#include "backends/builtin/column_fft.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/roots.h"
#include "backends/builtin/strips.h"

namespace omnifft::builtin {
namespace {

// Too short to spread over lanes.
template <class T>
class OneColumn final : public Stage<T> {
 public:
  OneColumn(Builder<T>& builder, const Line& line, const Kernels<T>& kernels)
      : fft_(builder, kernels,
             {.n = line.n,
              .columns = 1,
              .in_stride = 2,
              .out_stride = 2,
              .sign = sign_of(line.kind),
              .scale = line.scale,
              .groups = line.bundle}) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    fft_.run(in, out, resources.scratch, 2);
  }
  size_t scratch_size(size_t) const override { return fft_.buffer_size(); }
  std::string describe() const override { return "radix " + fft_.describe(); }

 private:
  ColumnFft<T> fft_;
};

// A bundle of lines that are each one butterfly.
template <class T>
class RowButterflies final : public Stage<T> {
 public:
  RowButterflies(const Line& line, const Kernels<T>& kernels)
      : n_(line.n),
        kernel_(kernels.unrolled[n_].rows),
        pass_{line.bundle, T(sign_of(line.kind)), T(line.scale)} {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    kernel_(pass_, in, out, resources.upcoming.in);
  }
  size_t scratch_size(size_t) const override { return 0; }
  std::string describe() const override { return "rows of radix " + std::to_string(n_); }

 private:
  size_t n_;
  RowKernel<T> kernel_;
  RowPass<T> pass_;
};

// In the layout that twiddle_and_transpose reads.
template <class T>
void write_square(const Roots& roots, double scale, size_t row, size_t column, size_t rows,
                  size_t lanes, T* table) {
  const size_t part = 2 * lanes;
  for (size_t j = 0; j < lanes; ++j) {
    roots.series<T>((column + j) * row, column + j, rows, [&](size_t k, Complex root) {
      T* at = table + k / 2 * 2 * part + 2 * j + k % 2;
      at[0] = static_cast<T>(root.real() * scale);
      at[part] = static_cast<T>(root.imag() * scale);
    });
  }
}

// The twiddles of one column, in real numbers.
constexpr size_t column_size(size_t radix, size_t lanes) {
  return 2 * round_up(radix, std::max<size_t>(lanes, 2));
}

// All but where its output goes.
template <class T>
TurningPass<T> make_turning_pass(Tables& tables, const Line& line, size_t radix, size_t lanes) {
  const size_t columns = line.n / radix, rows = std::max<size_t>(lanes, 2);
  const size_t size = column_size(radix, lanes) * round_up(columns, lanes);
  const T* twiddles = tables.make<T>(size, [&](T* table) {
    const Roots roots(line.n, sign_of(line.kind));
    for_each_vector(columns, lanes, [&](size_t column) {
      for_each_vector(radix, rows, [&](size_t row) {
        write_square(roots, line.scale, row, column, rows, lanes, table);
        table += 2 * rows * lanes;
      });
    });
  });
  return {.length = 2 * columns,
          .leg = static_cast<ptrdiff_t>(2 * columns),
          .lines = line.bundle,
          .sign = T(sign_of(line.kind)),
          .twiddles = twiddles,
          .rows = nullptr};
}

// As Turning below, but short enough for one kernel to make both passes.
template <class T>
class InRegisters final : public Stage<T> {
 public:
  InRegisters(Builder<T>& builder, const Line& line, const Kernels<T>& kernels, size_t radix)
      : radix_(radix),
        kernel_(kernels.in_registers(radix, line.n)),
        pass_(make_turning_pass<T>(builder.tables, line, radix, kernels.lanes)) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    kernel_(pass_, in, out, resources.upcoming.in);
  }
  size_t scratch_size(size_t) const override { return 0; }
  std::string describe() const override {
    return "radix " + std::to_string(radix_) + "x" + std::to_string(pass_.length / 2) +
           " in registers";
  }

 private:
  size_t radix_;
  TurningKernel<T> kernel_;
  TurningPass<T> pass_;
};

// In cache: a first pass that transposes, then one strip of as many columns as its radix.
template <class T>
class Turning final : public Stage<T> {
 public:
  Turning(Builder<T>& builder, const Line& line, const Kernels<T>& kernels, size_t radix)
      : radix_(radix),
        column_size_(column_size(radix, kernels.lanes)),
        in_output_(!line.in_place && radix % kernels.lanes == 0 &&
                   builder.costs.passes().needs_no_padding(line.n / radix, 2 * radix, kernels)),
        kernel_(kernels.unrolled[radix].turning),
        rest_(builder, kernels,
              {.n = line.n / radix,
               .columns = radix,
               .in_stride = kInBuffer,
               .out_stride = in_output_ ? kInBuffer : static_cast<ptrdiff_t>(2 * radix),
               .sign = sign_of(line.kind),
               .packed = in_output_,
               .full = true,
               .groups = line.bundle}),
        pass_(make_turning_pass<T>(builder.tables, line, radix, kernels.lanes)) {
    pass_.lines.out = rest_.group_stride();
    pass_.rows = rest_.input_rows();
  }

  OMNIFFT_FLATTEN void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* buffer = in_output_ ? out : resources.scratch;
    if (kHasThreads && resources.threads > 1 && tasks() > 1) {
      return run_on_threads(in, out, buffer, resources);
    }
    kernel_(pass_, in, buffer, resources.upcoming.in);
    rest_.run(nullptr, out, buffer, 2 * radix_, resources.upcoming);
  }
  size_t scratch_size(size_t) const override { return rest_.buffer_size(); }
  size_t tasks() const override {
    return radix_ * pass_.length / 2 < kPointsToShare ? 1 : rest_.parts();
  }
  std::string describe() const override {
    return "radix " + std::to_string(radix_) + "x" + rest_.describe();
  }

 private:
  void run_on_threads(const T* in, T* out, T* buffer, const Resources<T>& resources) const {
    constexpr size_t kColumns = 512;  // whole vectors, whatever the lanes
    const auto turn = [&](size_t begin, size_t end) {
      TurningPass<T> piece = pass_;
      piece.length = 2 * (end - begin);
      piece.twiddles += begin * column_size_;
      piece.rows += begin;
      kernel_(piece, in + 2 * begin, buffer, nullptr);
    };
    share_range(pass_.length / 2, resources, turn, kColumns);
    rest_.run_in_parts(out, buffer, 2 * radix_, resources);
  }

  size_t radix_, column_size_;
  bool in_output_;  // whether the output can serve as the buffer
  TurningKernel<T> kernel_;
  ColumnFft<T> rest_;
  TurningPass<T> pass_;
};

}  // namespace

template <class T>
StagePtr<T> make_one_column(Builder<T>& builder, const Line& line, const LineRecipe<T>& recipe) {
  return std::make_unique<OneColumn<T>>(builder, line, *recipe.kernels);
}

template <class T>
StagePtr<T> make_rows(Builder<T>&, const Line& line, const LineRecipe<T>& recipe) {
  return std::make_unique<RowButterflies<T>>(line, *recipe.kernels);
}

template <class T>
StagePtr<T> make_turning(Builder<T>& builder, const Line& line, const LineRecipe<T>& recipe) {
  if (recipe.kernels->in_registers(recipe.part, line.n)) {
    return std::make_unique<InRegisters<T>>(builder, line, *recipe.kernels, recipe.part);
  }
  return std::make_unique<Turning<T>>(builder, line, *recipe.kernels, recipe.part);
}

template StagePtr<float> make_one_column(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_one_column(Builder<double>&, const Line&, const LineRecipe<double>&);
template StagePtr<float> make_rows(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_rows(Builder<double>&, const Line&, const LineRecipe<double>&);
template StagePtr<float> make_turning(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_turning(Builder<double>&, const Line&, const LineRecipe<double>&);

}  // namespace omnifft::builtin
