// A prime length as a convolution of length n - 1. With g a primitive root,
// X[g^q] = x[0] + sum over p of x[g^-p] w^(g^(q - p)).
//
// Real lines take the same way with cos - sin in place of w. That is a Hartley transform: it turns
// x into Re X + Im X, and that back into x, by a real convolution.
#include <cstring>

#include "backends/builtin/lines/convolution.h"

namespace omnifft::builtin {
namespace {

// g^-p for each p below n - 1.
const uint32_t* make_inverse_powers(Tables& tables, size_t n) {
  return tables.make<uint32_t>(n - 1, [&](uint32_t* table) {
    const size_t root = primitive_root(n);
    table[0] = 1;
    for (size_t p = n - 2, power = root; p > 0; --p, power = multiply_modulo(power, root, n)) {
      table[p] = static_cast<uint32_t>(power);
    }
  });
}

template <class T>
class Rader final : public Stage<T> {
 public:
  Rader(Builder<T>& builder, const Line& line)
      : kind_(line.kind),
        n_(line.n),
        scale_(static_cast<T>(line.scale)),
        sources_(make_inverse_powers(builder.tables, n_)),
        convolution_(builder, n_ - 1, !is_complex(kind_), line.scale,
                     [&](T* sequence) { write_roots(sequence); }) {
    results_ = builder.tables.template make<uint32_t>(n_, [&](uint32_t* table) {
      for (uint32_t q = 0; q < n_ - 1; ++q) table[is_complex(kind_) ? sources_[q] : power(q)] = q;
    });
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    if (kind_ == OMNIFFT_R2C) return run_from_real(in, out, resources);
    if (kind_ == OMNIFFT_C2R) return run_to_real(in, out, resources);
    T* data = resources.scratch;
    gather<2>(in, sources_, data, n_ - 1, resources);
    convolve({in[0], in[1]}, out, resources);
    gather<2>(data, results_ + 1, out + 2, n_ - 1, resources);
  }

  size_t scratch_size(size_t threads) const override { return convolution_.scratch_size(threads); }
  size_t tasks() const override { return convolution_.fft().tasks(); }
  std::string describe() const override { return "Rader on " + convolution_.fft().describe(); }

 private:
  size_t power(size_t q) const { return sources_[q == 0 ? 0 : n_ - 1 - q]; }

  void write_roots(T* sequence) const {
    const Roots roots(n_, is_complex(kind_) ? sign_of(kind_) : -1);
    for (size_t q = 0; q < n_ - 1; ++q) {
      const Complex root = roots[power(q)];
      if (is_complex(kind_)) {
        append(sequence, root);
      } else {
        sequence[q] = static_cast<T>(root.real() + root.imag());
      }
    }
  }

  template <class Visit>
  static void for_each(size_t first, size_t last, const Resources<T>& resources, Visit visit) {
    share_range(last - first, resources, [=](size_t begin, size_t end) {
      const Visit own = visit;  // a copy that no store can alias stays in registers
      const size_t stop = first + end;
#pragma GCC unroll 4
      for (size_t i = first + begin; i < stop; ++i) own(i);
    });
  }

  // Of elements that are `Reals` long.
  template <size_t Reals>
  static void gather(const T* in, const uint32_t* indices, T* out, size_t count,
                     const Resources<T>& resources) {
    for_each(0, count, resources, [=](size_t i) {
      std::memcpy(out + Reals * i, in + Reals * indices[i], Reals * sizeof(T));
    });
  }

  // Takes input 0 and writes output 0, the two that stand outside the convolution.
  void convolve(std::complex<T> first, T* out, const Resources<T>& resources) const {
    const std::complex<T> total = (first + convolution_.run(resources, first * scale_)) * scale_;
    out[0] = total.real();
    if (kind_ != OMNIFFT_C2R) out[1] = is_complex(kind_) ? total.imag() : 0;
  }

  void run_from_real(const T* in, T* out, const Resources<T>& resources) const {
    T* data = resources.scratch;
    gather<1>(in, sources_, data, n_ - 1, resources);
    convolve(in[0], out, resources);
    for_each(1, n_ / 2 + 1, resources, [=, n = n_, results = results_](size_t k) {
      const T up = data[results[k]], down = data[results[n - k]];
      out[2 * k] = (up + down) / 2;
      out[2 * k + 1] = (up - down) / 2;
    });
  }

  void run_to_real(const T* in, T* out, const Resources<T>& resources) const {
    T* data = resources.scratch;
    const auto place = [&](size_t k) { return results_[k] == 0 ? 0 : n_ - 1 - results_[k]; };
    for_each(1, n_ / 2 + 1, resources, [&](size_t k) {
      data[place(k)] = in[2 * k] + in[2 * k + 1];
      data[place(n_ - k)] = in[2 * k] - in[2 * k + 1];
    });
    convolve(in[0], out, resources);
    gather<1>(data, results_ + 1, out + 1, n_ - 1, resources);
  }

  omnifft_kind kind_;
  size_t n_;
  T scale_;
  const uint32_t* sources_;  // g^-p
  const uint32_t* results_;  // at g^q, where the convolution leaves its element q
  Convolution<T> convolution_;
};

}  // namespace

template <class T>
StagePtr<T> make_rader(Builder<T>& builder, const Line& line) {
  return std::make_unique<Rader<T>>(builder, line);
}

template StagePtr<float> make_rader(Builder<float>&, const Line&);
template StagePtr<double> make_rader(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
