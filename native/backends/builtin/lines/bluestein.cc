// Any length as a convolution of a smooth one. With the chirp c[j] = exp(-sign * πi j² / n),
// X[k] = c[k] * sum over j of x[j] c[j] conj(c[k + j]). That sum is element -k of a convolution.
#include "backends/builtin/lines/convolution.h"

namespace omnifft::builtin {
namespace {

template <class T>
const T* make_chirp(Tables& tables, size_t n, int sign) {
  return tables.make<T>(2 * n, [&](T* table) {
    const Roots roots(2 * n, -sign);
    for (size_t j = 0, square = 0; j < n; ++j) {
      append(table, roots[square]);
      square += 2 * j + 1;
      if (square >= 2 * n) square -= 2 * n;
    }
  });
}

// Both sides are complex even for a real kind, which only halves one of them. The convolution has
// to be as long as both together, less one.
template <class T>
class Bluestein final : public Stage<T> {
 public:
  Bluestein(Builder<T>& builder, const Line& line, size_t padded)
      : inputs_(line.input().points),
        outputs_(line.output().points),
        chirp_(make_chirp<T>(builder.tables, line.n, sign_of(line.kind))),
        convolution_(builder, padded, false, line.scale, [&](T* sequence) {
          for (size_t j = 0; j + 1 < inputs_ + outputs_; ++j) {
            // c[n + j] = (-1)^n c[j]
            const T* chirp = chirp_ + 2 * (j < line.n ? j : j - line.n);
            const T sign = j >= line.n && line.n % 2 == 1 ? -1 : 1;
            T* to = sequence + 2 * (j == 0 ? 0 : padded - j);
            to[0] = sign * chirp[0];
            to[1] = -sign * chirp[1];
          }
        }) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* data = resources.scratch;
    multiply(kernels_, in, chirp_, data, inputs_, resources);
    std::fill(data + 2 * inputs_, data + 2 * convolution_.n(), T{0});
    convolution_.run(resources);
    multiply(kernels_, data, chirp_, out, outputs_, resources);
  }

  size_t scratch_size(size_t threads) const override { return convolution_.scratch_size(threads); }
  size_t tasks() const override { return convolution_.fft().tasks(); }
  std::string describe() const override { return "Bluestein on " + convolution_.fft().describe(); }

 private:
  const Kernels<T>& kernels_ = widest_kernels<T>();
  size_t inputs_, outputs_;
  const T* chirp_;
  Convolution<T> convolution_;
};

}  // namespace

template <class T>
StagePtr<T> make_bluestein(Builder<T>& builder, const Line& line, size_t padded) {
  return std::make_unique<Bluestein<T>>(builder, line, padded);
}

template StagePtr<float> make_bluestein(Builder<float>&, const Line&, size_t);
template StagePtr<double> make_bluestein(Builder<double>&, const Line&, size_t);

}  // namespace omnifft::builtin
