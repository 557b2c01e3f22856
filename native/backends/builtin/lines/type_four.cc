// Cosine and sine transforms of type IV, by the formulas of type_four.h.
#include "backends/builtin/type_four.h"

#include <numbers>

#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"

namespace omnifft::builtin {
namespace {

template <class T>
class TypeFour final : public Stage<T> {
 public:
  TypeFour(Builder<T>& builder, const Line& line)
      : n_(line.n),
        size_(whole_cache_lines<T>(n_ + 1)),
        kind_(line.kind),
        kernels_(widest_kernels<T>(n_ / 2)) {
    const Fourier fourier = fourier_of(kind_, n_);
    const double gain = n_ % 2 == 0 ? 2 : std::numbers::sqrt2;
    fft_ = make_line(builder, {fourier.kind, fourier.n, line.scale * gain});
    if (n_ % 2 == 1) return;
    twiddles_ = builder.tables.template make<T>(n_, [&](T* table) {
      for_each_even_twiddle<T>(kind_, n_, [&](size_t, Complex w) { append(table, w); });
    });
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* signal = resources.scratch;
    T* bins = signal + size_;
    if (n_ % 2 == 0) {
      kernels_.fold(in, twiddles_, signal, n_ / 2);
      fft_->run(signal, bins, resources.after(2 * size_));
      kernels_.unfold(bins, twiddles_, out, n_ / 2, is_sine(kind_));
      return;
    }
    const OddTypeFour odd(kind_, n_);
    odd.for_each_sample<T>([=](size_t j, size_t at, T sign) { signal[at] = sign * in[j]; });
    fft_->run(signal, bins, resources.after(2 * size_));
    odd.for_each_coefficient<T>([=](size_t k, size_t bin, T re, T im) {
      out[k] = re * bins[2 * bin] + im * bins[2 * bin + 1];
    });
  }

  size_t scratch_size(size_t threads) const override {
    return 2 * size_ + fft_->scratch_size(threads);
  }
  size_t tasks() const override { return fft_->tasks(); }
  std::string describe() const override { return "folded " + fft_->describe(); }

 private:
  size_t n_, size_;
  omnifft_kind kind_;
  const Kernels<T>& kernels_;
  StagePtr<T> fft_;
  const T* twiddles_ = nullptr;
};

}  // namespace

template <class T>
StagePtr<T> make_type_four(Builder<T>& builder, const Line& line) {
  return std::make_unique<TypeFour<T>>(builder, line);
}

template StagePtr<float> make_type_four(Builder<float>&, const Line&);
template StagePtr<double> make_type_four(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
