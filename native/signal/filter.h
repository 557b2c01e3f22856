// An operation that is fed a signal in pieces.
#pragma once

#include <cstddef>

#include "core/operation.h"
#include "core/recipe.h"
#include "signal/kernels.h"

namespace omnifft::signal {

// Frames of interleaved channels, in either precision.
struct Frames {
  void* data;
  omnifft_precision precision;
  size_t channels, count;

  template <class T>
  void read(size_t channel, size_t n, T* to) const {
    precision == OMNIFFT_SINGLE
        ? kernels<T>().gather_single(static_cast<float*>(data) + channel, channels, to, n)
        : kernels<T>().gather_double(static_cast<double*>(data) + channel, channels, to, n);
  }

  template <class T>
  void write(size_t channel, size_t n, const T* from) const {
    precision == OMNIFFT_SINGLE
        ? kernels<T>().scatter_single(from, static_cast<float*>(data) + channel, channels, n)
        : kernels<T>().scatter_double(from, static_cast<double*>(data) + channel, channels, n);
  }

  Extent extent() const { return {product({count, channels}), real_bytes(precision)}; }

  Frames part(size_t first, size_t n) const {
    const size_t skipped = first * channels * real_bytes(precision);
    return {static_cast<std::byte*>(data) + skipped, precision, channels, n};
  }

  void advance(size_t n) { *this = part(n, count - n); }
};

class Filter : public Operation {
 public:
  explicit Filter(size_t channels) : channels_(channels) {}

  size_t channels() const { return channels_; }
  bool has_state() const final { return true; }

  // (precision and frames of the input, the same of the output, whether to reset afterwards)
  Call call(Sizes sizes) final {
    const Frames input = read_frames(sizes), output = read_frames(sizes);
    const bool resets = sizes.integer(0, 1) != 0;
    return {{output.extent(), input.extent()}, [=, this](const Arrays& arrays) {
              process({arrays[1], input.precision, channels_, input.count},
                      {arrays[0], output.precision, channels_, output.count});
              if (resets) reset();
            }};
  }

  // Takes all of `input` and fills all of `output`. If that needs more than has come, the signal
  // has ended, and silence follows it until `reset`.
  virtual void process(Frames input, Frames output) = 0;
  virtual void reset() = 0;

 private:
  Frames read_frames(Sizes& sizes) const {
    return {nullptr, static_cast<omnifft_precision>(sizes.integer(0, 1)), channels_,
            sizes.count(0)};
  }

  size_t channels_;
};

}  // namespace omnifft::signal
