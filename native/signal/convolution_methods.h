// The three ways to convolve flat arrays. Each is made once, and serves one call at a time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "signal/convolution.h"
#include "signal/crew.h"
#include "signal/cyclic_filter.h"

namespace omnifft::signal {

// a - b. It may be negative, and size_t may be narrower than the result.
constexpr int64_t difference(size_t a, size_t b) { return static_cast<ptrdiff_t>(a - b); }

// Reads a signal as if zeros surrounded it.
template <class T>
class Extended {
 public:
  // `edge` has room for the longest read.
  Extended(const T* data, size_t size, T* edge)
      : data_(data), size_(static_cast<int64_t>(size)), edge_(edge) {}

  bool touches(int64_t start, size_t n) const {
    return start < size_ && start + static_cast<int64_t>(n) > 0;
  }

  // Valid until the next call.
  const T* read(int64_t start, size_t n) const {
    const int64_t end = start + static_cast<int64_t>(n);
    if (start >= 0 && end <= size_) return data_ + start;
    std::fill_n(edge_, n, T{0});
    const int64_t from = std::max<int64_t>(start, 0), to = std::min(end, size_);
    if (from < to) std::copy(data_ + from, data_ + to, edge_ + (from - start));
    return edge_;
  }

 private:
  const T* data_;
  int64_t size_;
  T* edge_;
};

template <class T>
class ConvolutionMethod {
 public:
  virtual ~ConvolutionMethod() = default;

  // It is dense, and must last until the next.
  virtual void set_kernel(const T* kernel) = 0;

  // These two are spaced out.
  virtual void run(const T* signal, T* out) = 0;
};

template <class T>
class DirectSums final : public ConvolutionMethod<T> {
 public:
  DirectSums(const Convolution& c, const Flat& flat, size_t threads)
      : c_(c),
        flat_(flat),
        reversed_(flat.taps),
        crew_(threads, [] { return std::make_unique<Worker>(); }) {}

  void set_kernel(const T* kernel) override {
    const size_t width = c_.width, taps = flat_.taps;
    const bool finite =
        std::all_of(kernel, kernel + taps, [](T tap) { return std::isfinite(tap); });
    unbounded_kernel_ = finite ? nullptr : kernel;
    for (size_t i = 0; i < taps; i += width) {
      std::copy_n(kernel + i, width, &reversed_[taps - width - i]);
    }
  }

  void run(const T* signal, T* out) override {
    if (unbounded_kernel_) return sum_without_padding(signal, unbounded_kernel_, out);
    // 32 taps take about as long as a transform's work on one real.
    const size_t work = flat_.count * std::min(1 + flat_.taps / 32, kRealsPerTask);
    crew_.run_ranges(divide_up(flat_.count, kTile), work,
                     [&](Worker& worker, size_t begin, size_t end) {
                       for (size_t tile = begin; tile < end; ++tile)
                         sum_tile(worker, signal, tile * kTile, out);
                     });
  }

 private:
  // In reals. A tile of output and the input under it stay in the L1 cache; summing the taps a run
  // at a time also keeps the rounding error of long kernels down.
  static constexpr size_t kTile = 1024, kRun = 256;

  struct Worker {
    Samples<T> edge{kTile + kRun + kMaxLanes}, sums{kTile + kMaxLanes};
  };

  void sum_tile(Worker& worker, const T* signal, size_t done, T* out) const {
    const auto filter = c_.width == 1 ? kernels<T>().filter : kernels<T>().filter_complex;
    const Extended<T> source(signal, flat_.signal, worker.edge.data());
    const size_t n = std::min(kTile, flat_.count - done);
    const auto first = difference(flat_.start + done + c_.width, flat_.kernel);
    T* sums = worker.sums.data();
    std::fill_n(sums, n + kMaxLanes, T{0});
    for_each_row(c_, flat_, &ConvolutionAxis::kernel, [&](int64_t dense, int64_t spaced) {
      for (size_t k = 0; k < flat_.row_taps; k += kRun) {
        const size_t taps = std::min(kRun, flat_.row_taps - k);
        const int64_t start = first + spaced + static_cast<int64_t>(k);
        if (!source.touches(start, n + taps)) continue;
        filter(source.read(start, n + taps + kMaxLanes), &reversed_[dense + k], taps, sums, n);
      }
    });
    std::copy_n(sums, n, out + done);
  }

  // For a kernel that holds a NaN or an infinity, which would spoil the zeros around the signal
  // too.
  void sum_without_padding(const T* signal, const T* kernel, T* out) const {
    const auto width = static_cast<int64_t>(c_.width), count = static_cast<int64_t>(flat_.count);
    const auto row_reals = static_cast<int64_t>(c_.axes.back().signal) * width;
    const auto add_tap = [&](const T* tap, int64_t shift) {
      for_each_row(c_, flat_, &ConvolutionAxis::signal, [&](int64_t, int64_t row) {
        const int64_t end = std::min(row + row_reals, count - shift);
        for (int64_t i = std::max(row, -shift); i < end; i += width) {
          if (width == 1) {
            out[i + shift] += tap[0] * signal[i];
          } else {
            out[i + shift] += tap[0] * signal[i] - tap[1] * signal[i + 1];
            out[i + shift + 1] += tap[0] * signal[i + 1] + tap[1] * signal[i];
          }
        }
      });
    };
    std::fill_n(out, count, T{0});
    for_each_row(c_, flat_, &ConvolutionAxis::kernel, [&](int64_t dense, int64_t spaced) {
      for (int64_t k = 0; k < static_cast<int64_t>(flat_.row_taps); k += width) {
        add_tap(kernel + dense + k, spaced + k - static_cast<int64_t>(flat_.start));
      }
    });
  }

  const Convolution& c_;
  const Flat& flat_;
  Samples<T> reversed_;
  const T* unbounded_kernel_ = nullptr;
  Crew<Worker> crew_;
};

// Lays the kernel out in a block of zeros, turned back by `lead` reals.
template <class T>
void place_taps(const Convolution& c, const Flat& flat, const T* kernel, size_t lead, T* block,
                size_t size) {
  std::fill_n(block, size, T{0});
  for_each_row(c, flat, &ConvolutionAxis::kernel, [&](int64_t dense, int64_t spaced) {
    const size_t at = spaced, early = std::min(flat.row_taps, lead - std::min(lead, at));
    if (early > 0) std::copy_n(kernel + dense, early, block + (size + at - lead));
    if (early == flat.row_taps) return;
    std::copy_n(kernel + dense + early, flat.row_taps - early, block + (at + early - lead));
  });
}

// Three transforms of `length` points, which hold everything.
template <class T>
class OneBlock final : public ConvolutionMethod<T> {
 public:
  OneBlock(const Convolution& c, const Flat& flat, size_t length, size_t threads)
      : c_(c),
        flat_(flat),
        forward_({kPrecisionOf<T>, forward_kind(c.width), length, 1, false,
                  static_cast<int32_t>(threads)}),
        backward_({kPrecisionOf<T>, backward_kind(c.width), length, 1, true,
                   static_cast<int32_t>(threads)}),
        block_(length * c.width),
        spectrum_(spectrum_reals(length, c.width)),
        response_(spectrum_.size()) {}

  void set_kernel(const T* kernel) override {
    place_taps(c_, flat_, kernel, 0, block_.data(), block_.size());
    forward_(block_.data(), response_.data());
  }

  void run(const T* signal, T* out) override {
    T* spectrum = transform(signal);
    kernels<T>().multiply_complex(spectrum, response_.data(), spectrum, spectrum_.size());
    backward_(spectrum, block_.data());
    std::copy_n(&block_[flat_.start], flat_.count, out);
  }

  // Correlates a signal with itself, which takes two transforms and no kernel.
  void autocorrelate(const T* signal, T* out) {
    kernels<T>().square_magnitudes(transform(signal), spectrum_.size());
    backward_(spectrum_.data(), block_.data());
    // The negative lags lie at the end of the block.
    const size_t size = block_.size(),
                 first = (size + flat_.start + c_.width - flat_.signal) % size;
    const size_t head = std::min(flat_.count, size - first);
    std::copy_n(block_.data(), flat_.count - head, std::copy_n(&block_[first], head, out));
  }

 private:
  T* transform(const T* signal) {
    std::fill(std::copy_n(signal, flat_.signal, block_.data()), block_.data() + block_.size(),
              T{0});
    forward_(block_.data(), spectrum_.data());
    return spectrum_.data();
  }

  const Convolution& c_;
  const Flat& flat_;
  BlockFft forward_, backward_;
  Samples<T> block_, spectrum_, response_;
};

template <class T>
class OverlapSave final : public ConvolutionMethod<T> {
 public:
  OverlapSave(const Convolution& c, const Flat& flat, size_t length, size_t threads)
      : c_(c),
        flat_(flat),
        size_(length * c.width),
        filter_(size_, c.width),
        crew_(threads, [this] { return std::make_unique<Worker>(size_); }) {}

  void set_kernel(const T* kernel) override {
    crew_.run(1, 0, [&](Worker& worker, size_t) {
      place_taps(c_, flat_, kernel, lead(), worker.block.data(), size_);
      filter_.set_taps(worker.block.data(), worker.scratch);
    });
  }

  void run(const T* signal, T* out) override {
    const size_t hop = size_ - padded<T>(lead());
    crew_.run_ranges(divide_up(flat_.count, hop), flat_.count,
                     [&](Worker& worker, size_t begin, size_t end) {
                       T* block = worker.block.data();
                       const Extended<T> source(signal, flat_.signal, block);
                       const size_t stop = std::min(end * hop, flat_.count);
                       for (size_t done = begin * hop; done < stop; done += hop) {
                         const T* in = source.read(difference(flat_.start + done, lead()), size_);
                         // Where it has room, the next block overwrites what wrapped around.
                         const bool has_room = done + size_ <= stop;
                         filter_(in, has_room ? out + done : block, worker.scratch);
                         if (!has_room) std::copy_n(block, std::min(hop, stop - done), out + done);
                       }
                     });
  }

 private:
  struct Worker {
    explicit Worker(size_t size) : scratch(size), block(size) {}

    typename CyclicFilter<T>::Scratch scratch;
    Samples<T> block;
  };

  // Turning the taps back by this much puts the wanted outputs at the start of the block.
  size_t lead() const { return flat_.kernel - c_.width; }

  const Convolution& c_;
  const Flat& flat_;
  size_t size_;
  CyclicFilter<T> filter_;
  Crew<Worker> crew_;
};

}  // namespace omnifft::signal
