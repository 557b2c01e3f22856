// Cyclic convolution with one forward complex plan and one pass between its two runs. That is half
// the tables and buffers of a real pair of plans, so blocks twice as long stay in the L2 cache.
//
// The inverse transform is the forward one of the mirrored spectrum. Real samples are read as
// z = even + i odd, and then with taps e and o at the even and odd indices,
//   result[n] = (z * (e + i (o[n] - o[n-1]) / 2))[n] + (conj(z) * i (o[n] + o[n-1]) / 2)[n].
#pragma once

#include "signal/block_fft.h"
#include "signal/kernels.h"
#include "signal/samples.h"

namespace omnifft::signal {

template <class T>
class CyclicFilter {
 public:
  // What one thread needs to run it.
  struct Scratch {
    explicit Scratch(size_t size)
        : fft({kPrecisionOf<T>, OMNIFFT_FORWARD, size / 2}), spectrum(size) {}

    BlockFft fft;
    Samples<T> spectrum;
  };

  // A period is an even number of reals.
  CyclicFilter(size_t size, size_t width)
      : size_(size), straight_(size), conjugate_(width == 1 ? size : 0) {}

  void set_taps(const T* taps, Scratch& scratch) {
    const bool real = conjugate_.size() > 0;
    const T scale = T{2} / static_cast<T>(size_);
    const auto odd_before = [&](size_t i) { return taps[(i == 0 ? size_ : i) - 1]; };
    transform_mirrored(straight_, scratch, [&](size_t i, T* value) {
      value[0] = taps[i] * scale;
      value[1] = (real ? (taps[i + 1] - odd_before(i)) / 2 : taps[i + 1]) * scale;
    });
    if (!real) return;
    transform_mirrored(conjugate_, scratch, [&](size_t i, T* value) {
      value[0] = 0;
      value[1] = (taps[i + 1] + odd_before(i)) / 2 * scale;
    });
  }

  // It may work in place.
  void operator()(const T* in, T* out, Scratch& scratch) const {
    T* spectrum = scratch.spectrum.data();
    scratch.fft(in, spectrum);
    const T* conjugate = conjugate_.size() > 0 ? conjugate_.data() : nullptr;
    kernels<T>().multiply_mirrored(spectrum, straight_.data(), conjugate, size_);
    scratch.fft(spectrum, out);
  }

 private:
  template <class Fill>
  void transform_mirrored(const Samples<T>& table, Scratch& scratch, Fill fill) const {
    for (size_t i = 0; i < size_; i += 2) fill(i, &scratch.spectrum[i == 0 ? 0 : size_ - i]);
    scratch.fft(scratch.spectrum.data(), table.data());
  }

  size_t size_;
  Samples<T> straight_, conjugate_;
};

}  // namespace omnifft::signal
