// Cyclic convolution with a fixed sequence: the heart of Rader's and Bluestein's algorithms.
#pragma once

#include <complex>
#include <span>

#include "backends/builtin/dispatch.h"
#include "backends/builtin/lines/line.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {

// out[k] = in[k] * factors[k]
template <class T>
void multiply(const Kernels<T>& kernels, const T* in, const T* factors, T* out, size_t count,
              const Resources<T>& resources) {
  share_range(count, resources, [&](size_t begin, size_t end) {
    kernels.multiply(in + 2 * begin, factors + 2 * begin, out + 2 * begin, end - begin);
  });
}

// For complex data one forward plan serves both ways, which leaves element k of the result at -k.
template <class T>
class Convolution {
 public:
  // write(T*) writes the sequence, over zeros.
  template <class Write>
  Convolution(Builder<T>& builder, size_t n, bool real, double scale, Write write)
      : n_(n),
        bins_(real ? n / 2 + 1 : n),
        size_(whole_cache_lines<T>(2 * bins_)),
        fft_(make_line(builder, {real ? OMNIFFT_R2C : OMNIFFT_FORWARD, n})),
        real_inverse_(real ? make_line(builder, {OMNIFFT_C2R, n}) : nullptr) {
    spectrum_ = builder.tables.template make<T>(2 * bins_, [&](T* table) {
      const AlignedBuffer memory((size_ + fft_->scratch_size(1)) * sizeof(T));
      T* sequence = memory.as<T>();
      std::fill_n(sequence, size_, T{0});
      write(sequence);
      fft_->run(sequence, table, {sequence + size_, 1});
      for (T& part : std::span(table, 2 * bins_)) part = static_cast<T>(part * (scale / n));
    });
  }

  // Replaces the data at the start of the scratch by its convolution plus `offset`. Returns the sum
  // of the data.
  std::complex<T> run(const Resources<T>& resources, std::complex<T> offset = {}) const {
    T* data = resources.scratch;
    T* spectrum = data + size_;
    const Resources<T> rest{spectrum + size_, resources.threads};
    fft_->run(data, spectrum, rest);
    const std::complex<T> sum(spectrum[0], spectrum[1]);
    multiply(kernels_, spectrum, spectrum_, spectrum, bins_, rest);
    spectrum[0] += offset.real();
    spectrum[1] += offset.imag();
    inverse().run(spectrum, data, rest);
    return sum;
  }

  size_t n() const { return n_; }
  size_t scratch_size(size_t threads) const {
    return 2 * size_ + std::max(fft_->scratch_size(threads), inverse().scratch_size(threads));
  }
  const Stage<T>& fft() const { return *fft_; }

 private:
  const Stage<T>& inverse() const { return real_inverse_ ? *real_inverse_ : *fft_; }

  const Kernels<T>& kernels_ = widest_kernels<T>();
  size_t n_, bins_, size_;
  StagePtr<T> fft_, real_inverse_;
  const T* spectrum_;
};

}  // namespace omnifft::builtin
