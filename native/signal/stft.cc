#include "signal/stft.h"

#include <optional>

#include "array/functions.h"
#include "signal/crew.h"
#include "signal/filter_bank.h"
#include "signal/framing.h"

namespace omnifft::signal {
namespace {

template <class T>
class Stft final : public Operation {
 public:
  explicit Stft(const Spec& spec)
      : framing_(spec),
        crew_(read_threads(spec), [this] { return std::make_unique<Worker>(*this); }) {
    const size_t power = spec.count("power", 0, 2);
    if (power == 0) return;
    level_ = array::complex_loop(power == 1 ? "magnitude" : "squaredMagnitude", kPrecisionOf<T>);
    if (spec.has("filters")) bank_.emplace(spec.doubles("filters"), framing_.bins());
  }

  Call call(Sizes sizes) override {
    const Signals s(sizes, framing_);
    return {{reals<T>({s.rows, s.frames, pitch()}), reals<T>({s.rows, s.length, framing_.width})},
            [this, s](const Arrays& arrays) { run(s, as<T>(arrays[1]), as<T>(arrays[0])); }};
  }

 private:
  struct Worker {
    explicit Worker(const Stft& stft)
        : analyser(stft.framing_, 0),
          levels(stft.bank_ ? kMaxLanes * stft.framing_.bins() : 0),
          scratch(stft.bank_ ? stft.bank_->scratch_reals() : 0) {}

    Analyser<T> analyser;
    Samples<T> levels, scratch;
  };

  size_t pitch() const { return bank_ ? bank_->bands() : framing_.bins() * (level_ ? 1 : 2); }

  void run(const Signals& s, const T* signal, T* out) {
    const size_t groups = divide_up(s.frames, kMaxLanes);
    const size_t work = s.rows * s.frames * framing_.frame_reals();
    crew_.run_ranges(s.rows * groups, work, [&](Worker& worker, size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) {
        const size_t row = i / groups, first = i % groups * kMaxLanes;
        const size_t count = std::min(kMaxLanes, s.frames - first);
        T* to = out + (row * s.frames + first) * pitch();
        analyse(worker.analyser, s, signal + row * s.length * framing_.width, first, first + count,
                bank_ ? worker.levels.data() : to);
        if (bank_) (*bank_)(worker.levels.data(), count, to, worker.scratch.data());
      }
    });
  }

  void analyse(Analyser<T>& analyser, const Signals& s, const T* row, size_t first, size_t end,
               T* out) const {
    for (const size_t batch = framing_.batch<T>(); first < end; first += batch) {
      const size_t count = std::min(batch, end - first), bins = count * framing_.bins();
      const T* spectra = analyser.transform(s, row, first, count);
      if (level_) {
        level_({spectra}, {}, out, bins);
        out += bins;
      } else {
        out = std::copy_n(spectra, 2 * bins, out);
      }
    }
  }

  Framing framing_;
  array::Loop level_ = nullptr;
  std::optional<FilterBank<T>> bank_;
  Crew<Worker> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_stft(const Spec& spec) { return in_precision<Stft>(spec); }

}  // namespace omnifft::signal
