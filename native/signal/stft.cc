#include "signal/stft.h"

#include "array/functions.h"
#include "signal/crew.h"
#include "signal/framing.h"

namespace omnifft::signal {
namespace {

template <class T>
class Stft final : public Operation {
 public:
  explicit Stft(const Spec& spec)
      : framing_(spec),
        crew_(read_threads(spec), [this] { return std::make_unique<Analyser<T>>(framing_, 0); }) {
    if (const size_t power = spec.count("power", 0, 2)) {
      level_ = array::complex_loop(power == 1 ? "magnitude" : "squaredMagnitude", kPrecisionOf<T>);
    }
  }

  Call call(Sizes sizes) override {
    const Signals s(sizes, framing_);
    return {{reals<T>({s.rows, s.frames, pitch()}), reals<T>({s.rows, s.length, framing_.width})},
            [this, s](const Arrays& arrays) { run(s, as<T>(arrays[1]), as<T>(arrays[0])); }};
  }

 private:
  size_t pitch() const { return framing_.bins() * (level_ ? 1 : 2); }

  void run(const Signals& s, const T* signal, T* out) {
    const size_t batch = framing_.batch<T>(), work = s.rows * s.frames * framing_.frame_reals();
    const size_t batches = divide_up(s.frames, batch);
    crew_.run_ranges(s.rows * batches, work, [&](Analyser<T>& analyser, size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) {
        const size_t row = i / batches, first = i % batches * batch;
        const size_t count = std::min(batch, s.frames - first);
        const T* spectra =
            analyser.transform(s, signal + row * s.length * framing_.width, first, count);
        T* to = out + (row * s.frames + first) * pitch();
        if (level_) {
          level_({spectra}, {}, to, count * pitch());
        } else {
          std::copy_n(spectra, count * pitch(), to);
        }
      }
    });
  }

  Framing framing_;
  array::Loop level_ = nullptr;
  Crew<Analyser<T>> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_stft(const Spec& spec) { return in_precision<Stft>(spec); }

}  // namespace omnifft::signal
