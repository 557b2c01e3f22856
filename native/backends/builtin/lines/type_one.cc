// Cosine and sine transforms of type I, by the real FFT of a whole period. The shortcuts of half
// that length lose accuracy.
#include <algorithm>
#include <functional>
#include <iterator>

#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"

namespace omnifft::builtin {
namespace {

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

}  // namespace

template <class T>
StagePtr<T> make_type_one(Builder<T>& builder, const Line& line) {
  return std::make_unique<Extended<T>>(builder, line);
}

template StagePtr<float> make_type_one(Builder<float>&, const Line&);
template StagePtr<double> make_type_one(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
