// Makhoul's method. With V the real FFT of the even samples followed by the odd ones reversed, and
// w = exp(-πi / 2n), the DCT-II is C[k] - i C[n - k] = 2 w^k V[k]. Type III retraces those steps.
// The DST is the DCT of the signal with its odd samples negated, read backward.
#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {
namespace {

template <class T>
class Makhoul final : public Stage<T> {
 public:
  Makhoul(Builder<T>& builder, const Line& line)
      : n_(line.n),
        size_(whole_cache_lines<T>(n_ + 2)),
        forward_(sign_of(line.kind) < 0),
        sine_(is_sine(line.kind)),
        fft_(make_line(builder, {forward_ ? OMNIFFT_R2C : OMNIFFT_C2R, n_,
                                 line.scale * (forward_ ? 2 : 1), true})) {
    twiddles_ = builder.tables.template make<T>(n_ / 2 * 2, [&](T* table) {
      // The sine's are i w^k = conj(w)^(n - k) forward, and their conjugates backward.
      const Roots roots(4 * n_, sine_ && !forward_ ? -1 : 1);
      roots.series<T>(sine_ ? n_ - n_ / 2 : 1, 1, n_ / 2, [&](size_t i, Complex root) {
        T* at = table + 2 * (sine_ ? n_ / 2 - 1 - i : i);
        append(at, root);
      });
    });
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* v = resources.scratch;
    const size_t half = n_ / 2, dc = sine_ ? n_ - 1 : 0;
    const size_t first = sine_ ? 0 : 1;  // of the other n - 1 coefficients
    if (forward_) {
      kernels_.unzip(in, nullptr, {v, v + n_ - 1}, half, sine_);
      if (n_ % 2 == 1) v[half] = in[n_ - 1];
      fft_->run(v, v, resources.after(size_));
      out[dc] = v[0];
      if (n_ > 1)
        kernels_.unzip(v + 2, twiddles_, {out + first, out + first + n_ - 2}, half, !sine_);
    } else {
      v[0] = in[dc];
      if (n_ > 1) kernels_.zip({in + first, in + first + n_ - 2}, twiddles_, v + 2, half, !sine_);
      fft_->run(v, v, resources.after(size_));
      kernels_.zip({v, v + n_ - 1}, nullptr, out, half, sine_);
      if (n_ % 2 == 1) out[n_ - 1] = v[half];
    }
  }

  size_t scratch_size(size_t threads) const override { return size_ + fft_->scratch_size(threads); }
  size_t tasks() const override { return fft_->tasks(); }
  std::string describe() const override { return "Makhoul on " + fft_->describe(); }

 private:
  const Kernels<T>& kernels_ = widest_kernels<T>();
  size_t n_, size_;
  bool forward_, sine_;
  StagePtr<T> fft_;
  const T* twiddles_;
};

}  // namespace

template <class T>
StagePtr<T> make_makhoul(Builder<T>& builder, const Line& line) {
  return std::make_unique<Makhoul<T>>(builder, line);
}

template StagePtr<float> make_makhoul(Builder<float>&, const Line&);
template StagePtr<double> make_makhoul(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
