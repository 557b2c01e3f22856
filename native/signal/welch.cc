// Frames are summed in groups of a fixed size, and then the groups in order, so that the rounding
// is the same however threads share them.
#include "signal/crew.h"
#include "signal/framing.h"
#include "signal/stft.h"

namespace omnifft::signal {
namespace {

template <class T>
class Welch final : public Operation {
 public:
  explicit Welch(const Spec& spec)
      : framing_(spec), crew_(read_threads(spec), [this, trends = spec.count("trends", 0, 2)] {
          return std::make_unique<Analyser<T>>(framing_, trends);
        }) {}

  Call call(Sizes sizes) override {
    const Signals s(sizes, framing_);
    const double scale = sizes.number();
    return {{reals<T>({s.rows, framing_.bins()}), reals<T>({s.rows, s.length, framing_.width})},
            [=, this](const Arrays& arrays) { run(s, scale, as<T>(arrays[1]), as<T>(arrays[0])); }};
  }

 private:
  // Adding a group's sums then costs little beside its transforms.
  static constexpr size_t kLeastGroup = 16;
  // The sums of the groups that threads work on at once stay in the L2 cache.
  static constexpr size_t kWaveReals = 65536;

  void run(const Signals& s, double scale, const T* signal, T* out) {
    const size_t batch = framing_.batch<T>(), pitch = 2 * framing_.bins();
    const size_t group = align_up(std::max(kRealsPerTask / pitch, kLeastGroup), batch);
    const size_t groups = divide_up(s.frames, group), tasks = s.rows * groups;
    const size_t wave = std::min(tasks, std::max(kWaveReals / pitch, crew_.threads()));
    Samples<double> partials(wave * pitch), sums(pitch);

    for (size_t done = 0; done < tasks; done += wave) {
      const size_t count = std::min(wave, tasks - done);
      const size_t work = count * std::min(group, s.frames) * framing_.frame_reals();
      crew_.run(count, work, [&](Analyser<T>& analyser, size_t task) {
        const T* row = signal + (done + task) / groups * s.length * framing_.width;
        const size_t begin = (done + task) % groups * group,
                     end = std::min(begin + group, s.frames);
        std::fill_n(&partials[task * pitch], pitch, 0.0);
        for (size_t first = begin; first < end; first += batch) {
          const size_t frames = std::min(batch, end - first);
          const T* spectra = analyser.transform(s, row, first, frames);
          for (size_t i = 0; i < frames; ++i) {
            kernels<T>().add_squares(spectra + i * pitch, &partials[task * pitch], pitch);
          }
        }
      });
      for (size_t task = 0; task < count; ++task) {
        for (size_t i = 0; i < pitch; ++i) sums[i] += partials[task * pitch + i];
        if ((done + task + 1) % groups != 0) continue;
        out = fold(sums.data(), scale, out);
        sums.clear();
      }
    }
  }

  T* fold(const double* sums, double scale, T* out) const {
    for (size_t i = 0; i < 2 * framing_.bins(); i += 2) {
      const bool has_mirror = framing_.width == 1 && i != 0 && i != framing_.fft_length;
      *out++ = static_cast<T>((sums[i] + sums[i + 1]) * scale * (has_mirror ? 2 : 1));
    }
    return out;
  }

  Framing framing_;
  Crew<Analyser<T>> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_welch(const Spec& spec) { return in_precision<Welch>(spec); }

}  // namespace omnifft::signal
