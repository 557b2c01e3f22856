#include "signal/convolve.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "signal/convolution_methods.h"

namespace omnifft::signal {
namespace {

// Brings the arrays of one call to the form that the methods take, and the result back.
template <class T>
class Worker {
 public:
  Worker(const Convolution& c, const Flat& flat, size_t threads)
      : c_(c),
        flat_(flat),
        mirror_(c.mirrored == Mirrored::neither ? 0 : dense_reals(c, mirrored_side())),
        signal_(spaced_reals(&ConvolutionAxis::signal)),
        result_(spaced_reals(&ConvolutionAxis::count)) {
    const size_t length = choose_length(c.method, flat, kernels<T>().lanes, sizeof(T));
    if (length == 0) {
      method_ = std::make_unique<DirectSums<T>>(c, flat, threads);
    } else if (length >= period_of(flat.in_points())) {
      method_ = std::make_unique<OneBlock<T>>(c, flat, length, threads);
    } else {
      method_ = std::make_unique<OverlapSave<T>>(c, flat, length, threads);
    }
  }

  // `is_known` says that the kernel is that of the call before.
  void run(const T* signal, const T* kernel, bool is_known, T* out) {
    T* result = result_.size() > 0 ? result_.data() : out;
    has_kernel_ &= is_known;
    if (auto* block = dynamic_cast<OneBlock<T>*>(method_.get());
        block && are_twins(signal, kernel)) {
      block->autocorrelate(spaced(signal), result);
    } else {
      if (!std::exchange(has_kernel_, true)) method_->set_kernel(facing(Mirrored::kernel, kernel));
      method_->run(spaced(facing(Mirrored::signal, signal)), result);
    }
    if (result == out) return;
    for_each_row(c_, flat_, &ConvolutionAxis::count, [&](int64_t dense, int64_t spaced) {
      std::copy_n(result + spaced, c_.axes.back().count * c_.width, out + dense);
    });
  }

 private:
  // By value, so that a copy gives the same bits.
  bool are_twins(const T* signal, const T* kernel) const {
    const auto is_square = [](const ConvolutionAxis& axis) { return axis.signal == axis.kernel; };
    return c_.mirrored != Mirrored::neither && std::ranges::all_of(c_.axes, is_square) &&
           (signal == kernel || std::memcmp(signal, kernel, mirror_.bytes()) == 0);
  }

  const T* spaced(const T* signal) {
    if (signal_.size() == 0) return signal;
    for_each_row(c_, flat_, &ConvolutionAxis::signal, [&](int64_t dense, int64_t place) {
      std::copy_n(signal + dense, c_.axes.back().signal * c_.width, &signal_[place]);
    });
    return signal_.data();
  }

  const T* facing(Mirrored which, const T* input) {
    if (c_.mirrored != which) return input;
    kernels<T>().mirror(input, mirror_.data(), mirror_.size(), c_.width);
    return mirror_.data();
  }

  Side mirrored_side() const {
    return c_.mirrored == Mirrored::signal ? &ConvolutionAxis::signal : &ConvolutionAxis::kernel;
  }

  // None if the flat array has no gaps.
  size_t spaced_reals(Side side) const {
    return flat_.*side == dense_reals(c_, side) ? 0 : flat_.*side;
  }

  const Convolution& c_;
  const Flat& flat_;
  Samples<T> mirror_, signal_, result_;
  std::unique_ptr<ConvolutionMethod<T>> method_;
  bool has_kernel_ = false;
};

template <class T>
class Convolve final : public Operation {
 public:
  explicit Convolve(const Spec& spec)
      : c_(spec),
        flat_(c_),
        crew_(c_.rows > 1 ? read_threads(spec) : 1, [this, threads = read_threads(spec)] {
          return std::make_unique<Worker<T>>(c_, flat_, c_.rows > 1 ? 1 : threads);
        }) {}

  Call call(Sizes) override {
    return {{reals<T>({c_.rows, size(&ConvolutionAxis::count)}),
             reals<T>({c_.signals, size(&ConvolutionAxis::signal)}),
             reals<T>({c_.kernels, size(&ConvolutionAxis::kernel)})},
            [this](const Arrays& arrays) {
              run(as<T>(arrays[1]), as<T>(arrays[2]), as<T>(arrays[0]));
            }};
  }

 private:
  size_t size(Side side) const { return dense_reals(c_, side); }

  void run(const T* signals, const T* kernels, T* out) {
    const size_t count = size(&ConvolutionAxis::count);
    crew_.run_ranges(c_.rows, c_.rows * count, [&](Worker<T>& worker, size_t begin, size_t end) {
      for (size_t row = begin; row < end; ++row) {
        worker.run(signals + row % c_.signals * size(&ConvolutionAxis::signal),
                   kernels + row % c_.kernels * size(&ConvolutionAxis::kernel),
                   row > begin && c_.kernels == 1, out + row * count);
      }
    });
  }

  Convolution c_;
  Flat flat_;
  Crew<Worker<T>> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_convolve(const Spec& spec) { return in_precision<Convolve>(spec); }

}  // namespace omnifft::signal
