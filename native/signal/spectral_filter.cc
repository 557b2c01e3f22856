// A forward transform, a product and a backward transform, between two optional products in time.
// By its tables it is an analytic signal, a chirp z-transform, a resampler or a Hankel transform.
#include "signal/spectral_filter.h"

#include <algorithm>

#include "signal/block_fft.h"
#include "signal/crew.h"
#include "signal/filter.h"

namespace omnifft::signal {
namespace {

// One side of the filter. Its table has a value for each point of a row, of the block's width.
template <class T>
struct Side {
  explicit Side(const Spec& spec)
      : points(spec.count("points", 0)),
        stride(spec.count("stride", 1, 2)),
        length(spec.count("length")),
        width(spec.count("width", 1, 2)),
        table(spec.has("table") ? to_samples<T>(spec.doubles("table")) : Samples<T>()) {
    require(table.size() == 0 || table.size() == used() * width, "the table must fit the rows");
  }

  size_t used() const { return std::min(points, length); }

  void weigh(T* block) const {
    if (table.size() == 0) return;
    const auto multiply = width == 1 ? kernels<T>().multiply : kernels<T>().multiply_complex;
    multiply(block, table.data(), block, table.size());
  }

  size_t points, stride;  // of a row of the array, and the reals in each
  size_t length, width;   // the same of the transform's block
  Samples<T> table;
};

template <class T>
class SpectralFilter final : public Operation {
 public:
  explicit SpectralFilter(const Spec& spec)
      : in_(*spec.record("input")),
        out_(*spec.record("output")),
        response_(to_samples<T>(spec.doubles("response"))),
        reverses_(spec.count("reverses", 0, 1) != 0),
        parts_(in_.stride > in_.width ? 2 : 1),
        crew_(read_threads(spec), [this] { return std::make_unique<Worker>(*this); }) {
    require(out_.points <= out_.length && out_.stride == parts_ * out_.width &&
                response_.size() % 2 == 0 &&
                response_.size() <= spectrum_reals(in_.length, in_.width) &&
                response_.size() <= spectrum_reals(out_.length, out_.width),
            "the response and the result must fit the transforms");
  }

  Call call(Sizes sizes) override {
    const size_t rows = sizes.count();
    return {{reals<T>({rows, out_.points, out_.stride}), reals<T>({rows, in_.points, in_.stride})},
            [=, this](const Arrays& arrays) { run(rows, as<T>(arrays[1]), as<T>(arrays[0])); }};
  }

 private:
  struct Worker {
    explicit Worker(const SpectralFilter& f)
        : forward({kPrecisionOf<T>, forward_kind(f.in_.width), f.in_.length}),
          backward({kPrecisionOf<T>, backward_kind(f.out_.width), f.out_.length}),
          block(std::max(f.in_.length * f.in_.width, f.out_.length * f.out_.width)),
          spectrum(std::max(spectrum_reals(f.in_.length, f.in_.width),
                            spectrum_reals(f.out_.length, f.out_.width))) {}

    BlockFft forward, backward;
    Samples<T> block, spectrum;
  };

  void run(size_t rows, const T* in, T* out) {
    const size_t work = rows * (in_.length + out_.length);
    crew_.run_ranges(rows, work, [&](Worker& worker, size_t begin, size_t end) {
      for (size_t row = begin; row < end; ++row) {
        for (size_t part = 0; part < parts_; ++part) {
          filter(worker, in + row * in_.points * in_.stride + part,
                 out + row * out_.points * out_.stride + part);
        }
      }
    });
  }

  void filter(Worker& worker, const T* in, T* out) const {
    T *block = worker.block.data(), *spectrum = worker.spectrum.data();
    worker.forward(prepare(in, block), spectrum);
    kernels<T>().multiply_complex(spectrum, response_.data(), spectrum, response_.size());
    std::fill(spectrum + response_.size(), spectrum + spectrum_reals(out_.length, out_.width),
              T{0});

    const size_t reals = out_.points * out_.width;
    const bool direct = out_.points == out_.length && parts_ == 1 && !reverses_;
    T* result = direct ? out : block;
    worker.backward(spectrum, result);
    if (reverses_) kernels<T>().mirror(block, result = spectrum, reals, out_.width);
    out_.weigh(result);
    if (!direct) Frames{out, kPrecisionOf<T>, parts_, reals}.write(0, reals, result);
  }

  const T* prepare(const T* in, T* block) const {
    const size_t n = in_.used();
    if (n == in_.length && in_.stride == in_.width && in_.table.size() == 0) return in;
    const Frames row{const_cast<T*>(in), kPrecisionOf<T>, parts_, n};
    if (in_.stride < in_.width) {
      std::fill_n(block, 2 * n, T{0});
      Frames{block, kPrecisionOf<T>, 2, n}.write(0, n, in);
    } else {
      row.read(0, n * in_.width, block);
    }
    std::fill(block + n * in_.width, block + in_.length * in_.width, T{0});
    in_.weigh(block);
    return block;
  }

  Side<T> in_, out_;
  Samples<T> response_;
  bool reverses_;
  size_t parts_;  // 2 where a real filter takes the parts of complex rows one by one
  Crew<Worker> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_spectral_filter(const Spec& spec) {
  return in_precision<SpectralFilter>(spec);
}

}  // namespace omnifft::signal
