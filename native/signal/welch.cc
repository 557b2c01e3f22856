// Frames are summed in groups of a fixed size, and then the groups in order, so that the rounding
// is the same however threads share them.
#include <optional>

#include "signal/crew.h"
#include "signal/framing.h"
#include "signal/median.h"
#include "signal/stft.h"

namespace omnifft::signal {
namespace {

enum class Estimate { power, cross, coherence };

template <class T>
class Welch final : public Operation {
 public:
  explicit Welch(const Spec& spec)
      : framing_(spec),
        estimate_(spec.choice<Estimate>("estimate", {"power", "cross", "coherence"})),
        by_median_(spec.choice<int>("average", {"mean", "median"}) == 1),
        trends_(spec.count("trends", 0, 2)),
        crew_(read_threads(spec), [this] { return std::make_unique<Worker>(*this); }) {
    require(!by_median_ || estimate_ != Estimate::coherence, "coherence takes means");
  }

  Call call(Sizes sizes) override {
    const Signals s(sizes, framing_);
    const double scale = sizes.number();
    const Extent signals = reals<T>({s.rows, s.length, framing_.width});
    return {
        {reals<T>({s.rows, values()}), signals, estimate_ == Estimate::power ? Extent{} : signals},
        [=, this](const Arrays& arrays) {
          const Job job{s, scale, as<T>(arrays[1]), as<T>(arrays[2])};
          by_median_ ? take_medians(job, as<T>(arrays[0])) : take_means(job, as<T>(arrays[0]));
        }};
  }

 private:
  // Adding a group's sums then costs little beside its transforms.
  static constexpr size_t kLeastGroup = 16;
  // The sums of the groups that threads work on at once stay in the L2 cache.
  static constexpr size_t kWaveReals = 65536;

  struct Job : Signals {
    double scale;
    const T *x, *y;
  };

  struct Worker {
    explicit Worker(const Welch& w) : x(w.framing_, w.trends_) {
      if (w.estimate_ != Estimate::power) y.emplace(w.framing_, w.trends_);
    }

    Analyser<T> x;
    std::optional<Analyser<T>> y;
  };

  size_t pitch() const { return 2 * framing_.bins(); }
  size_t values() const { return estimate_ == Estimate::cross ? pitch() : framing_.bins(); }

  // Calls use(frame, X, Y) for frames [begin, end) of a row.
  template <class Use>
  void for_each_frame(Worker& worker, const Job& job, size_t row, size_t begin, size_t end,
                      Use use) const {
    const size_t batch = framing_.batch<T>(), offset = row * job.length * framing_.width;
    for (size_t first = begin; first < end; first += batch) {
      const size_t count = std::min(batch, end - first);
      const T* x = worker.x.transform(job, job.x + offset, first, count);
      const T* y = worker.y ? worker.y->transform(job, job.y + offset, first, count) : x;
      for (size_t i = 0; i < count; ++i) use(first + i, x + i * pitch(), y + i * pitch());
    }
  }

  // The negative frequencies of a real signal are folded in.
  double gain(const Job& job, size_t bin) const {
    const bool has_mirror = framing_.width == 1 && bin != 0 && 2 * bin != framing_.fft_length;
    return job.scale * (has_mirror ? 2 : 1);
  }

  void take_means(const Job& job, T* out) {
    const size_t pitch = this->pitch(), size = estimate_ == Estimate::coherence ? 3 * pitch : pitch;
    const size_t group =
        align_up(std::max(kRealsPerTask / pitch, kLeastGroup), framing_.batch<T>());
    const size_t groups = divide_up(job.frames, group), tasks = job.rows * groups;
    const size_t threads = crew_.threads();
    const size_t wave = std::min(tasks, threads == 1 ? 1 : std::max(kWaveReals / size, threads));
    const ClaimedBuffer memory(product({wave + (groups > 1), size, sizeof(double)}));
    double *partials = memory.as<double>(), *sums = partials + wave * size;

    for (size_t done = 0; done < tasks; done += wave) {
      const size_t count = std::min(wave, tasks - done);
      const size_t work = count * std::min(group, job.frames) * framing_.frame_reals();
      crew_.run(count, work, [&](Worker& worker, size_t task) {
        const size_t begin = (done + task) % groups * group;
        double* own = partials + task * size;
        std::fill_n(own, size, 0.0);
        for_each_frame(worker, job, (done + task) / groups, begin,
                       std::min(begin + group, job.frames),
                       [&](size_t, const T* x, const T* y) { add_frame(x, y, own); });
      });
      for (size_t task = 0; task < count; ++task) {
        const double* own = partials + task * size;
        const size_t place = (done + task) % groups;
        if (groups > 1) {
          for (size_t i = 0; i < size; ++i) sums[i] = (place == 0 ? 0 : sums[i]) + own[i];
        }
        if (place + 1 == groups) out = finish(job, groups > 1 ? sums : own, out);
      }
    }
  }

  void add_frame(const T* x, const T* y, double* sums) const {
    const Kernels<T>& k = kernels<T>();
    if (estimate_ == Estimate::power) return k.add_squares(x, sums, pitch());
    k.add_cross(x, y, sums, pitch());
    if (estimate_ == Estimate::cross) return;
    k.add_squares(x, sums + pitch(), pitch());
    k.add_squares(y, sums + 2 * pitch(), pitch());
  }

  T* finish(const Job& job, const double* sums, T* out) const {
    for (size_t bin = 0; bin < framing_.bins(); ++bin, sums += 2) {
      if (estimate_ == Estimate::power) {
        *out++ = static_cast<T>((sums[0] + sums[1]) * gain(job, bin));
      } else if (estimate_ == Estimate::cross) {
        for (const double part : {sums[0], sums[1]}) *out++ = static_cast<T>(part * gain(job, bin));
      } else {
        const double *xx = sums + pitch(), *yy = xx + pitch();
        const double x = xx[0] + xx[1], y = yy[0] + yy[1];
        *out++ = static_cast<T>(sums[0] / x * (sums[0] / y) + sums[1] / x * (sums[1] / y));
      }
    }
    return out;
  }

  void take_medians(const Job& job, T* out) {
    // Odd multiples of a cache line keep the writes of one frame apart in the cache.
    const size_t count = values(), spacing = padded<T>(job.frames) | kAlignment / sizeof(T);
    const ClaimedBuffer memory(product({count, spacing, sizeof(T)}));
    T* table = memory.as<T>();  // [value][frame]
    const size_t work = job.frames * framing_.frame_reals();
    for (size_t row = 0; row < job.rows; ++row, out += count) {
      crew_.run_ranges(job.frames, work, [&](Worker& worker, size_t begin, size_t end) {
        for_each_frame(worker, job, row, begin, end, [&](size_t frame, const T* x, const T* y) {
          T* to = table + frame;
          for (size_t i = 0; i < pitch(); i += 2, to += spacing) {
            *to = x[i] * y[i] + x[i + 1] * y[i + 1];
            if (estimate_ == Estimate::cross) *(to += spacing) = x[i] * y[i + 1] - x[i + 1] * y[i];
          }
        });
      });
      crew_.run_ranges(count, work, [&](Worker&, size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
          const size_t bin = estimate_ == Estimate::cross ? i / 2 : i;
          out[i] =
              static_cast<T>(median(std::span(table + i * spacing, job.frames)) * gain(job, bin));
        }
      });
    }
  }

  Framing framing_;
  Estimate estimate_;
  bool by_median_;
  size_t trends_;
  Crew<Worker> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_welch(const Spec& spec) { return in_precision<Welch>(spec); }

}  // namespace omnifft::signal
