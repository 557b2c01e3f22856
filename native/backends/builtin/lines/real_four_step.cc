// Real lines of odd, composite length, as a height x width matrix. Each two real columns are
// transformed as one complex column. Their spectra are symmetric, so only half the rows of the
// result are left to transform; the upper half of what those yield is the conjugate of the bins
// that are missing from the lower. The backward transform retraces these steps.
#include "backends/builtin/column_fft.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/lines/turn_twiddles.h"
#include "backends/builtin/roots.h"
#include "backends/builtin/strips.h"

namespace omnifft::builtin {
namespace {

template <class T>
class RealFourStep final : public Stage<T> {
 public:
  RealFourStep(Builder<T>& builder, const Line& line, const Kernels<T>& kernels, size_t height)
      : kernels_(kernels),
        forward_(line.kind == OMNIFFT_R2C),
        height_(height),
        width_(line.n / height),
        half_(height / 2 + 1),
        pitch_(2 * round_up(half_, kernels.lanes)),
        middle_size_(whole_cache_lines<T>(width_ * pitch_)),
        signal_strips_(height_, width_, 2 * kernels.lanes, sizeof(T)),
        middle_strips_(width_, pitch_ / 2, kernels.lanes, 2 * sizeof(T)),
        signal_fft_(builder, kernels,
                    {.n = height_,
                     .columns = signal_strips_.max_width() / 2,
                     .in_stride = forward_ ? static_cast<ptrdiff_t>(width_) : kInBuffer,
                     .out_stride = forward_ ? kInBuffer : static_cast<ptrdiff_t>(width_),
                     .sign = sign_of(line.kind),
                     .cold = line.n * sizeof(T) > kPrefetchStripsBytes}),
        middle_fft_(builder, kernels,
                    {.n = width_,
                     .columns = middle_strips_.max_width(),
                     .in_stride = static_cast<ptrdiff_t>(pitch_),
                     .out_stride = static_cast<ptrdiff_t>(pitch_),
                     .sign = sign_of(line.kind),
                     .cold = line.n * sizeof(T) > kPrefetchStripsBytes}) {
    const size_t size = 2 * kernels.lanes, rows = pitch_ / 2;
    const T* lane_twiddles = builder.tables.template make<T>(2 * rows * size, [&](T* table) {
      const Roots roots(line.n, sign_of(line.kind));
      const Complex even = line.scale * (forward_ ? 0.5 : 1);
      const Complex odd = even * Complex(0, sign_of(line.kind));
      for (size_t k = 0; k < rows; ++k) {
        for (size_t j = 0; j < size; j += 2) append(table, roots[k * j] * even);
        for (size_t j = 1; j < size; j += 2) append(table, roots[k * j] * odd);
      }
    });
    twiddles_ = make_turn_twiddles<T>(builder.tables, line, rows, width_, size);
    turn_ = {height_, forward_ ? signal_fft_.output_rows() : signal_fft_.input_rows(),
             lane_twiddles, static_cast<ptrdiff_t>(pitch_)};
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* middle = resources.scratch;
    const Resources<T> rest = resources.after(middle_size_);
    if (forward_) {
      transform_signal(in, nullptr, middle, rest);
      transform_middle(middle, rest);
      share_out(width_ / 2 + 1, rest, 0, [&](size_t row, T*) { fold(middle, row, out); });
      out[1] = 0;
    } else {
      share_out(width_ / 2 + 1, rest, 0, [&](size_t row, T*) { unfold(in, row, middle); });
      middle[1] = 0;
      transform_middle(middle, rest);
      transform_signal(nullptr, out, middle, rest);
    }
  }

  size_t scratch_size(size_t threads) const override {
    return middle_size_ + std::min(threads, tasks()) * buffer_size();
  }
  size_t tasks() const override { return std::max(signal_strips_.count(), middle_strips_.count()); }
  std::string describe() const override {
    return "real four-step (" + signal_fft_.describe() + ")x(" + middle_fft_.describe() + ")";
  }

 private:
  size_t buffer_size() const {
    return std::max(signal_fft_.buffer_size(), middle_fft_.buffer_size());
  }

  void transform_signal(const T* in, T* out, T* middle, const Resources<T>& resources) const {
    share_out(signal_strips_.count(), resources, buffer_size(), [&](size_t strip, T* buffer) {
      const size_t start = signal_strips_.start(strip), length = signal_strips_.width(strip);
      const T* twiddles = twiddles_ + pitch_ * (start / (2 * kernels_.lanes));
      if (forward_) {
        signal_fft_.run(in + start, nullptr, buffer, length);
        kernels_.turn_real(turn_, twiddles, buffer, middle + pitch_ * start, length);
      } else {
        kernels_.unturn_real(turn_, twiddles, middle + pitch_ * start, buffer, length);
        signal_fft_.run(nullptr, out + start, buffer, length);
      }
    });
  }

  void transform_middle(T* middle, const Resources<T>& resources) const {
    share_out(middle_strips_.count(), resources, buffer_size(), [&](size_t strip, T* buffer) {
      T* first = middle + 2 * middle_strips_.start(strip);
      middle_fft_.run(first, first, buffer, 2 * middle_strips_.width(strip));
    });
  }

  // A row of the middle matrix holds the bins from row * height up, and row width - row the
  // conjugates of those from there down.
  void fold(const T* middle, size_t row, T* spectrum) const {
    T* centre = spectrum + 2 * row * height_;
    if (row > 0) kernels_.reflect(middle + (width_ - row) * pitch_, centre - height_ + 1, half_);
    std::copy_n(middle + row * pitch_, 2 * half_, centre);
  }

  void unfold(const T* spectrum, size_t row, T* middle) const {
    const T* centre = spectrum + 2 * row * height_;
    T* up = middle + row * pitch_;
    std::fill(std::copy_n(centre, 2 * half_, up), up + pitch_, T{0});
    if (row == 0) return;
    T* down = middle + (width_ - row) * pitch_;
    kernels_.reflect(centre - height_ + 1, down, half_);
    std::fill(down + 2 * half_, down + pitch_, T{0});
  }

  const Kernels<T>& kernels_;
  bool forward_;
  size_t height_, width_, half_;
  size_t pitch_;  // of the middle matrix, which has `width` rows of `half` bins
  size_t middle_size_;
  Strips signal_strips_, middle_strips_;
  ColumnFft<T> signal_fft_, middle_fft_;
  Turn<T> turn_;
  const T* twiddles_;
};

}  // namespace

template <class T>
StagePtr<T> make_real_four_step(Builder<T>& builder, const Line& line,
                                const LineRecipe<T>& recipe) {
  return std::make_unique<RealFourStep<T>>(builder, line, *recipe.kernels, recipe.part);
}

template StagePtr<float> make_real_four_step(Builder<float>&, const Line&,
                                             const LineRecipe<float>&);
template StagePtr<double> make_real_four_step(Builder<double>&, const Line&,
                                              const LineRecipe<double>&);

}  // namespace omnifft::builtin
