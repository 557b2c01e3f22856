// Complex lines of smooth length. Both algorithms see the line as a matrix, and transpose it
// between the transforms down its columns and those along its rows, so both run one per lane.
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

template <class T>
const T* make_turning_twiddles(Tables& tables, const Line& line, size_t radix, size_t lanes) {
  const size_t columns = line.n / radix, rows = std::max<size_t>(lanes, 2);
  return tables.make<T>(2 * round_up(radix, rows) * round_up(columns, lanes), [&](T* table) {
    const Roots roots(line.n, sign_of(line.kind));
    for_each_vector(columns, lanes, [&](size_t column) {
      for_each_vector(radix, rows, [&](size_t row) {
        write_square(roots, line.scale, row, column, rows, lanes, table);
        table += 2 * rows * lanes;
      });
    });
  });
}

// As Turning below, but short enough for one kernel to make both passes.
template <class T>
class InRegisters final : public Stage<T> {
 public:
  InRegisters(Builder<T>& builder, const Line& line, const Kernels<T>& kernels, size_t radix)
      : radix_(radix),
        kernel_(kernels.in_registers(radix, line.n)),
        pass_{2 * line.n / radix, line.bundle, T(sign_of(line.kind)),
              make_turning_twiddles<T>(builder.tables, line, radix, kernels.lanes), nullptr} {}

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
               .groups = line.bundle}) {
    pass_ = {2 * line.n / radix,
             {line.bundle.n, line.bundle.in, rest_.group_stride()},
             T(sign_of(line.kind)),
             make_turning_twiddles<T>(builder.tables, line, radix, kernels.lanes),
             rest_.input_rows()};
  }

  OMNIFFT_FLATTEN void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* buffer = in_output_ ? out : resources.scratch;
    kernel_(pass_, in, buffer, resources.upcoming.in);
    rest_.run(nullptr, out, buffer, 2 * radix_, resources.upcoming);
  }
  size_t scratch_size(size_t) const override { return rest_.buffer_size(); }
  std::string describe() const override {
    return "radix " + std::to_string(radix_) + "x" + rest_.describe();
  }

 private:
  size_t radix_;
  bool in_output_;  // whether the output can serve as the buffer
  TurningKernel<T> kernel_;
  TurningPass<T> pass_;
  ColumnFft<T> rest_;
};

// Beyond the cache: a height x width matrix, a strip at a time, in two trips through memory.
template <class T>
class FourStep final : public Stage<T> {
 public:
  FourStep(Builder<T>& builder, const Line& line, const Kernels<T>& kernels, size_t height)
      : kernels_(kernels),
        height_(height),
        width_(line.n / height),
        middle_size_(line.in_place ? whole_cache_lines<T>(2 * line.n) : 0),
        first_strips_(height_, width_, kernels.lanes, 2 * sizeof(T)),
        second_strips_(width_, height_, kernels.lanes, 2 * sizeof(T)),
        first_(builder, kernels,
               {.n = height_,
                .columns = first_strips_.max_width(),
                .in_stride = static_cast<ptrdiff_t>(2 * width_),
                .out_stride = kInBuffer,
                .sign = sign_of(line.kind),
                .scale = line.scale,
                .cold = 2 * line.n * sizeof(T) > kPrefetchStripsBytes}),
        second_(builder, kernels,
                {.n = width_,
                 .columns = second_strips_.max_width(),
                 .in_stride = static_cast<ptrdiff_t>(2 * height_),
                 .out_stride = static_cast<ptrdiff_t>(2 * height_),
                 .sign = sign_of(line.kind),
                 .overlaps = !line.in_place && height_ % kernels.lanes != 0,
                 .cold = 2 * line.n * sizeof(T) > kPrefetchStripsBytes}) {
    // The twiddle of row k and column j + lane is the product of one for j and one for the lane.
    const size_t lanes = kernels.lanes;
    const size_t lane_size = 2 * round_up(height_, lanes) * (lanes - 1);
    const T* lane_twiddles = builder.tables.template make<T>(lane_size, [&](T* table) {
      const Roots roots(line.n, sign_of(line.kind));
      for_each_vector(height_, lanes, [&](size_t top) {
        for (size_t lane = 1; lane < lanes; ++lane) {
          for (size_t k = top; k < top + lanes; ++k) append(table, roots[k * lane]);
        }
      });
    });
    twiddles_ =
        builder.tables.template make<T>(2 * height_ * divide_up(width_, lanes), [&](T* table) {
          const Roots roots(line.n, sign_of(line.kind));
          for_each_vector(width_, lanes, [&](size_t j) {
            for (size_t k = 0; k < height_; ++k) append(table, roots[j * k]);
          });
        });
    turn_ = {height_, first_.output_rows(), lane_twiddles, static_cast<ptrdiff_t>(2 * height_)};
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* middle = middle_size_ > 0 ? resources.scratch : out;
    const Resources<T> rest = resources.after(middle_size_);
    share_out(first_strips_.count(), rest, buffer_size(), [&](size_t strip, T* buffer) {
      const size_t start = first_strips_.start(strip), length = 2 * first_strips_.width(strip);
      first_.run(in + 2 * start, nullptr, buffer, length);
      kernels_.turn(turn_, twiddles_ + 2 * height_ * (start / kernels_.lanes), buffer,
                    middle + 2 * height_ * start, length);
    });
    share_out(second_strips_.count(), rest, buffer_size(), [&](size_t strip, T* buffer) {
      const size_t start = 2 * second_strips_.start(strip);
      second_.run(middle + start, out + start, buffer, 2 * second_strips_.width(strip));
    });
  }

  size_t scratch_size(size_t threads) const override {
    return middle_size_ + std::min(threads, tasks()) * buffer_size();
  }
  size_t tasks() const override { return std::max(first_strips_.count(), second_strips_.count()); }
  std::string describe() const override {
    return "four-step (" + first_.describe() + ")x(" + second_.describe() + ")";
  }

 private:
  size_t buffer_size() const { return std::max(first_.buffer_size(), second_.buffer_size()); }

  const Kernels<T>& kernels_;
  size_t height_, width_, middle_size_;
  Strips first_strips_, second_strips_;
  ColumnFft<T> first_, second_;
  Turn<T> turn_;
  const T* twiddles_;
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

template <class T>
StagePtr<T> make_four_step(Builder<T>& builder, const Line& line, const LineRecipe<T>& recipe) {
  return std::make_unique<FourStep<T>>(builder, line, *recipe.kernels, recipe.part);
}

template StagePtr<float> make_one_column(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_one_column(Builder<double>&, const Line&, const LineRecipe<double>&);
template StagePtr<float> make_rows(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_rows(Builder<double>&, const Line&, const LineRecipe<double>&);
template StagePtr<float> make_turning(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_turning(Builder<double>&, const Line&, const LineRecipe<double>&);
template StagePtr<float> make_four_step(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_four_step(Builder<double>&, const Line&, const LineRecipe<double>&);

}  // namespace omnifft::builtin
