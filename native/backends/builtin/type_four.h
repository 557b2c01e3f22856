// How cosine and sine transforms of type IV reduce to an FFT, for lines and for tiles.
#pragma once

#include <cstddef>

#include "backends/builtin/kinds.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {

// Even n. With w[j] = exp(∓2πi (8j + 1) / 16n), let Z be the FFT of (x[2j] + i x[n - 1 - 2j]) w[j].
// Then y[2k] + i y[n - 1 - 2k] is 2 conj(Z[k] w[k]), times i for the sine, which takes the plus
// sign.
template <class T, class Visit>
void for_each_even_twiddle(omnifft_kind kind, size_t n, Visit visit) {
  Roots(16 * n, is_sine(kind) ? 1 : -1).series<T>(1, 8, n / 2, visit);
}

// Odd n. The angle 2π (2j + 1)(2k + 1) / 8n is a multiple of 2π / n plus an odd multiple m of π /
// 4, since 8 and n are coprime. The cosine and the sine of the latter are ±1 / √2, and their signs
// are multiplicative in m. That leaves a real FFT of length n, between signed permutations.
class OddTypeFour {
 public:
  OddTypeFour(omnifft_kind kind, size_t n) : n_(n), sine_(is_sine(kind)) {}

  // visit(j, position, sign): sample j goes to ±(2j + 1) modulo n, whichever is 1 modulo 4.
  template <class T, class Visit>
  void for_each_sample(Visit visit) const {
    for (size_t odd = 0; odd < 2; ++odd) {
      T sign = odd && !sine_ ? -1 : 1;
      const size_t step = (odd ? 4 * n_ - 4 : 4) % n_;
      for (size_t j = odd, at = (odd ? 3 * n_ - 3 : 1) % n_; j < n_; j += 2, sign = -sign) {
        visit(j, at, sign);
        at = wrap(at + step);
      }
    }
  }

  // visit(k, bin, re, im): coefficient k is √2 (re Re V[bin] + im Im V[bin]), with bin <= n / 2.
  template <class T, class Visit>
  void for_each_coefficient(Visit visit) const {
    size_t eighth = 1;  // modulo n
    while (eighth % 8 != 0) eighth += n_;
    eighth /= 8;
    for (size_t first = 0; first < 4; ++first) {
      const size_t m = (2 * first + 1) * n_ % 8;
      const T cos = m == 1 || m == 7 ? 1 : -1, sin = m < 4 ? 1 : -1;
      const T re = sine_ ? sin : cos, im[] = {sine_ ? -cos : sin, sine_ ? cos : -sin};
      for (size_t k = first, bin = (2 * first + 1) * eighth % n_; k < n_; k += 4) {
        const bool mirrored = 2 * bin > n_;
        visit(k, mirrored ? n_ - bin : bin, re, im[mirrored]);
        bin = wrap(bin + 1);
      }
    }
  }

 private:
  size_t wrap(size_t index) const { return index < n_ ? index : index - n_; }

  size_t n_;
  bool sine_;
};

}  // namespace omnifft::builtin
