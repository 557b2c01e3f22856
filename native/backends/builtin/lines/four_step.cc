// Complex lines beyond the caches: a height x width matrix, a strip at a time, in two trips through
// memory.
#include "backends/builtin/column_fft.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/lines/turn_twiddles.h"
#include "backends/builtin/roots.h"
#include "backends/builtin/strips.h"

namespace omnifft::builtin {
namespace {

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
    twiddles_ = make_turn_twiddles<T>(builder.tables, line, height_, width_, lanes);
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
StagePtr<T> make_four_step(Builder<T>& builder, const Line& line, const LineRecipe<T>& recipe) {
  return std::make_unique<FourStep<T>>(builder, line, *recipe.kernels, recipe.part);
}

template StagePtr<float> make_four_step(Builder<float>&, const Line&, const LineRecipe<float>&);
template StagePtr<double> make_four_step(Builder<double>&, const Line&, const LineRecipe<double>&);

}  // namespace omnifft::builtin
