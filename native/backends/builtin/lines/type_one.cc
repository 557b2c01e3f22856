// Cosine and sine transforms of type I. The usual shortcut, one real FFT of half the period, loses
// accuracy.
#include <algorithm>
#include <functional>
#include <iterator>

#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"

namespace omnifft::builtin {
namespace {

// The real FFT of a whole period.
template <class T>
class Extended final : public Stage<T> {
 public:
  Extended(Builder<T>& builder, const Line& line)
      : n_(line.n),
        period_(period_of(line.kind, n_)),
        size_(whole_cache_lines<T>(period_ + 2)),
        sine_(is_sine(line.kind)),
        fft_(make_line(builder, {OMNIFFT_R2C, period_, sine_ ? -line.scale : line.scale})) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* signal = resources.scratch;
    T* bins = signal + size_;
    const std::reverse_iterator images(signal + period_);
    if (sine_) {
      signal[0] = signal[n_ + 1] = 0;
      std::copy_n(in, n_, signal + 1);
      std::transform(in, in + n_, images, std::negate());
    } else {
      std::copy_n(in, n_, signal);
      std::copy(in + 1, in + n_ - 1, images);
    }
    fft_->run(signal, bins, resources.after(2 * size_));
    // The other parts are zero, and go where they do no harm.
    kernels_.unzip(sine_ ? bins + 3 : bins, nullptr, {out, signal + n_ - 1}, n_, false);
  }

  size_t scratch_size(size_t threads) const override {
    return 2 * size_ + fft_->scratch_size(threads);
  }
  size_t tasks() const override { return fft_->tasks(); }
  std::string describe() const override { return "a period by " + fft_->describe(); }

 private:
  const Kernels<T>& kernels_ = widest_kernels<T>();
  size_t n_, period_, size_;
  bool sine_;
  StagePtr<T> fft_;
};

// An odd length. The sums of mirrored samples give the even outputs, and their differences the odd
// ones: one by type I again, and the other by type III.
template <class T>
class Halved final : public Stage<T> {
 public:
  Halved(Builder<T>& builder, const Line& line)
      : half_(line.n / 2), pitch_(whole_cache_lines<T>(half_ + 1)) {
    const bool sine = is_sine(line.kind);
    even_ = make_line(builder, {sine ? OMNIFFT_DST3 : OMNIFFT_DCT1, half_ + 1, line.scale, true});
    odd_ = make_line(builder, {sine ? OMNIFFT_DST1 : OMNIFFT_DCT3, half_, line.scale, true});
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* sums = resources.scratch;
    T* differences = sums + pitch_;
    for (size_t j = 0; j <= half_; ++j) {
      const T sample = in[j], mirror = in[2 * half_ - j];
      sums[j] = sample + mirror;
      differences[j] = sample - mirror;
    }
    even_->run(sums, sums, resources.after(2 * pitch_));
    odd_->run(differences, differences, resources.after(2 * pitch_));
    for (size_t k = 0; k < half_; ++k) {
      out[2 * k] = sums[k];
      out[2 * k + 1] = differences[k];
    }
    out[2 * half_] = sums[half_];
  }

  size_t scratch_size(size_t threads) const override {
    return 2 * pitch_ + std::max(even_->scratch_size(threads), odd_->scratch_size(threads));
  }
  size_t tasks() const override { return std::max(even_->tasks(), odd_->tasks()); }
  std::string describe() const override { return "halves of type I and III"; }

 private:
  size_t half_, pitch_;
  StagePtr<T> even_, odd_;
};

// For shorter lines the two extra sweeps cost more than the shorter FFTs save.
constexpr size_t kMinHalved = 1000;

}  // namespace

template <class T>
StagePtr<T> make_type_one(Builder<T>& builder, const Line& line) {
  if (line.n % 2 == 1 && line.n >= kMinHalved) return std::make_unique<Halved<T>>(builder, line);
  return std::make_unique<Extended<T>>(builder, line);
}

template StagePtr<float> make_type_one(Builder<float>&, const Line&);
template StagePtr<double> make_type_one(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
