#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/untangle.h"

namespace omnifft::builtin {
namespace {

// Even length: the samples are read as half as many complex numbers.
template <class T>
class HalfLength final : public Stage<T> {
 public:
  HalfLength(Builder<T>& builder, const Line& line)
      : half_(line.n / 2),
        forward_(line.kind == OMNIFFT_R2C),
        kernels_(widest_kernels<T>(half_ / 2)),
        bundle_(line.bundle),
        weights_(make_untangle_weights<T>(builder.tables, line.n, sign_of(line.kind), 1)),
        fft_(make_line(builder, {complex_kind(sign_of(line.kind)),
                                 half_,
                                 line.scale * (forward_ ? 1 : 2),
                                 line.in_place || !forward_,
                                 {bundle_.n, forward_ ? bundle_.in : bundle_.out, bundle_.out}})) {}

  OMNIFFT_FLATTEN void run(const T* in, T* out, const Resources<T>& resources) const override {
    if (forward_) fft_->run(in, out, resources);
    for (size_t i = 0; i < bundle_.n; ++i) {
      T* to = out + i * bundle_.out;
      forward_ ? finish(to, resources) : prepare(in + i * bundle_.in, to, resources);
    }
    if (!forward_) fft_->run(out, out, resources);
  }

  size_t scratch_size(size_t threads) const override { return fft_->scratch_size(threads); }
  size_t tasks() const override { return fft_->tasks(); }
  std::string describe() const override { return "half-length " + fft_->describe(); }

 private:
  void finish(T* bins, const Resources<T>& resources) const {
    const T re = bins[0], im = bins[1];
    untangle(bins, bins, resources);
    bins[0] = re + im;
    bins[2 * half_] = re - im;
    bins[1] = bins[2 * half_ + 1] = 0;
  }

  void prepare(const T* in, T* out, const Resources<T>& resources) const {
    const T dc = in[0], nyquist = in[2 * half_];
    out[0] = (dc + nyquist) / 2;
    out[1] = (dc - nyquist) / 2;
    untangle(in, out, resources);
  }

  void untangle(const T* in, T* out, const Resources<T>& resources) const {
    if (half_ < 2) return;
    share_range(half_ / 2, resources, [&](size_t begin, size_t end) {
      kernels_.untangle(in, weights_, out, half_, begin + 1, end + 1);
    });
  }

  size_t half_;
  bool forward_;
  const Kernels<T>& kernels_;
  Axis bundle_;
  const T* weights_;
  StagePtr<T> fft_;
};

// A complex transform of the full length. Backward, the real part of the transform of half a
// spectrum is half the signal.
template <class T>
class Promoted final : public Stage<T> {
 public:
  Promoted(const Line& line, StagePtr<T> fft)
      : n_(line.n),
        size_(whole_cache_lines<T>(2 * n_)),
        forward_(line.kind == OMNIFFT_R2C),
        fft_(std::move(fft)) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* data = resources.scratch;
    if (forward_) {
      for (size_t j = 0; j < n_; ++j) {
        data[2 * j] = in[j];
        data[2 * j + 1] = 0;
      }
      fft_->run(data, data, resources.after(size_));
      std::copy_n(data, n_ + 1, out);
      out[1] = 0;
    } else {
      std::fill(std::copy_n(in, n_ + 1, data), data + 2 * n_, T{0});
      data[0] /= 2;
      data[1] = 0;
      fft_->run(data, data, resources.after(size_));
      for (size_t j = 0; j < n_; ++j) out[j] = 2 * data[2 * j];
    }
  }

  size_t scratch_size(size_t threads) const override { return size_ + fft_->scratch_size(threads); }
  size_t tasks() const override { return fft_->tasks(); }
  std::string describe() const override { return "complex " + fft_->describe(); }

 private:
  size_t n_, size_;
  bool forward_;
  StagePtr<T> fft_;
};

}  // namespace

template <class T>
StagePtr<T> make_half_length(Builder<T>& builder, const Line& line) {
  return std::make_unique<HalfLength<T>>(builder, line);
}

template <class T>
StagePtr<T> make_promoted(const Line& line, StagePtr<T> fft) {
  return std::make_unique<Promoted<T>>(line, std::move(fft));
}

template StagePtr<float> make_half_length(Builder<float>&, const Line&);
template StagePtr<double> make_half_length(Builder<double>&, const Line&);
template StagePtr<float> make_promoted(const Line&, StagePtr<float>);
template StagePtr<double> make_promoted(const Line&, StagePtr<double>);

}  // namespace omnifft::builtin
