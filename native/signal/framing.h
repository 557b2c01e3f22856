// How signals are cut into frames, and the worker that transforms those.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "signal/block_fft.h"
#include "signal/kernels.h"
#include "signal/padding.h"
#include "signal/samples.h"

namespace omnifft::signal {

struct Framing {
  explicit Framing(const Spec& spec)
      : width(spec.count("width", 1, 2)),
        window(spec.doubles("window")),
        fft_length(spec.count("fftLength")),
        hop(spec.count("hop")),
        padding(read_padding(spec)) {
    require(!window.empty() && window.size() <= fft_length, "window: it must fit the transform");
  }

  // The window is centred among the points of the transform.
  size_t margin() const { return (fft_length - window.size()) / 2; }

  size_t frame_reals() const { return fft_length * width; }
  size_t bins() const { return spectrum_reals(fft_length, width) / 2; }

  // Frames to transform at a time. It does not depend on their number, so neither does rounding.
  template <class T>
  size_t batch() const {
    // Frames and their spectra then share the L1 cache. The engine runs short transforms one to a
    // lane, so it wants whole vectors of them.
    constexpr size_t kBatchBytes = 16384, kMaxBatch = 16;
    size_t count = kMaxBatch;
    while (count > 1 && count * frame_reals() * sizeof(T) > kBatchBytes) count /= 2;
    return count;
  }

  // One value for each real of a frame.
  template <class T>
  Samples<T> spread(const std::vector<double>& values) const {
    Samples<T> result(values.size() * width);
    for (size_t i = 0; i < result.size(); ++i) result[i] = static_cast<T>(values[i >> (width - 1)]);
    return result;
  }

  size_t width;  // reals in a point
  std::vector<double> window;
  size_t fft_length, hop;
  Padding padding;
};

// The sizes of a call: `rows` signals of `length` points, each with so many frames.
struct Signals {
  Signals(Sizes& sizes, const Framing& framing)
      : rows(sizes.count()),
        length(sizes.count(0)),
        frames(sizes.count()),
        start(sizes.integer(-kMaxSize, kMaxSize)) {
    product({frames, framing.hop});
    product({rows, frames, framing.frame_reals()});
  }

  size_t rows, length, frames;
  int64_t start;  // of the first window in the signal
};

// Cuts, windows and transforms frames, a batch at a time. Each frame first loses its first `trends`
// polynomial components: none, the mean, or the best line.
template <class T>
class Analyser {
 public:
  Analyser(const Framing& framing, size_t trends)
      : framing_(framing),
        batch_(framing.batch<T>()),
        window_(framing.spread<T>(framing.window)),
        fft_({kPrecisionOf<T>, forward_kind(framing.width), framing.fft_length, batch_}),
        frames_(batch_ * framing.frame_reals()),
        spectra_(batch_ * 2 * framing.bins()) {
    for (size_t degree = 0; degree < std::min(trends, framing.window.size()); ++degree) {
      trends_.push_back(framing.spread<T>(unit_polynomial(degree, framing.window.size())));
    }
  }

  // The spectra of up to a batch of frames, valid until the next call. Copying them out of the
  // cache is quicker than letting the transform's strided passes write to main memory.
  const T* transform(const Signals& signals, const T* row, size_t first, size_t count) {
    for (size_t i = 0; i < count; ++i) {
      const int64_t start = signals.start + static_cast<int64_t>((first + i) * framing_.hop);
      cut(row, static_cast<int64_t>(signals.length), start, frame(i));
    }
    std::fill(frame(count), frame(batch_), T{0});
    fft_(frames_.data(), spectra_.data());
    return spectra_.data();
  }

 private:
  static std::vector<double> unit_polynomial(size_t degree, size_t size) {
    const auto n = static_cast<double>(size);
    std::vector<double> values(size, 1 / std::sqrt(degree == 0 ? n : n * (n * n - 1) / 12));
    if (degree == 1) {
      for (size_t i = 0; i < size; ++i) values[i] *= static_cast<double>(i) - (n - 1) / 2;
    }
    return values;
  }

  T* frame(size_t index) const { return frames_.data() + index * framing_.frame_reals(); }

  void cut(const T* signal, int64_t length, int64_t start, T* frame) const {
    const size_t width = framing_.width, reals = window_.size();
    const auto size = static_cast<int64_t>(framing_.window.size());
    T* to = frame + framing_.margin() * width;
    const T* from = to;
    if (start >= 0 && start + size <= length) {
      from = signal + start * width;
    } else {
      for (int64_t i = 0; i < size; ++i) {
        const int64_t source = source_of(start + i, length, framing_.padding);
        for (size_t part = 0; part < width; ++part) {
          to[i * width + part] = source < 0 ? 0 : signal[source * width + part];
        }
      }
    }
    for (const Samples<T>& trend : trends_) {
      kernels_.remove_component(std::exchange(from, to), trend.data(), to, reals, width);
    }
    kernels_.multiply(from, window_.data(), to, reals);
  }

  const Kernels<T>& kernels_ = kernels<T>();
  const Framing& framing_;
  size_t batch_;
  Samples<T> window_;
  std::vector<Samples<T>> trends_;
  BlockFft fft_;
  Samples<T> frames_, spectra_;
};

}  // namespace omnifft::signal
