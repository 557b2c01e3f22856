// Each point is Σ window × frame over the frames that cover it, divided by Σ window²: the envelope.
// Away from the ends the envelope has the period of the hop, and is folded into the window.
#include <string>

#include "signal/crew.h"
#include "signal/framing.h"
#include "signal/stft.h"

namespace omnifft::signal {
namespace {

// Rounding errors grow by 1 / √envelope, so an envelope under this share of the window's squared
// peak is refused. Single precision has torch.istft's bound; double keeps about six digits at its.
template <class T>
constexpr double kLeastEnvelope = sizeof(T) == sizeof(float) ? 1e-11 : 1e-20;

struct Correction {
  size_t index;
  double gain;
};

// Positions here count from the start of the first window.
class Envelope {
 public:
  Envelope(const Framing& framing, double least_share) : framing_(framing) {
    const std::vector<double>& window = framing.window;
    for (const double w : window) least_ = std::max(least_, least_share * w * w);
    if (framing.hop > window.size()) refuse_hop();
    periodic_.resize(framing.hop);
    for (size_t i = 0; i < window.size(); ++i) periodic_[i % framing.hop] += window[i] * window[i];
    for (const double sum : periodic_) {
      if (!(sum > least_)) refuse_hop();
    }
  }

  std::vector<double> synthesis_window() const {
    std::vector<double> window = framing_.window;
    for (size_t i = 0; i < window.size(); ++i) {
      window[i] /= periodic_[i % framing_.hop] * static_cast<double>(framing_.fft_length);
    }
    return window;
  }

  // What makes up for the frames that are missing near the ends.
  std::vector<Correction> corrections(const Signals& s) const {
    const auto hop = static_cast<int64_t>(framing_.hop),
               size = static_cast<int64_t>(framing_.window.size());
    const int64_t whole_from = size - hop, whole_to = static_cast<int64_t>(s.frames) * hop;
    int64_t begin = std::max<int64_t>(-s.start, 0);
    int64_t end = std::min(whole_to + whole_from, static_cast<int64_t>(s.length) - s.start);
    std::vector<Correction> corrections;
    const auto correct = [&](int64_t position, double gain) {
      corrections.push_back({static_cast<size_t>(position + s.start), gain});
    };
    // Without centring, a window's tails are all that covers the first and last points.
    const double lost = is_centered(s) ? 0 : least_;
    for (; begin < end && at(begin, s.frames) <= lost; ++begin) correct(begin, 0);
    for (; begin < end && at(end - 1, s.frames) <= lost; --end) correct(end - 1, 0);
    for (int64_t position = begin; position < end; ++position) {
      if (position >= whole_from && position < whole_to) {
        position = whole_to - 1;
        continue;
      }
      const double sum = at(position, s.frames);
      if (!(sum > least_)) refuse_point(s, position + s.start, sum);
      correct(position, periodic_[position % hop] / sum);
    }
    return corrections;
  }

 private:
  bool is_centered(const Signals& s) const {
    return s.start < static_cast<int64_t>(framing_.margin());
  }

  double at(size_t position, size_t frames) const {
    double sum = 0;
    for (size_t frame = std::min(position / framing_.hop + 1, frames); frame-- > 0;) {
      const size_t i = position - frame * framing_.hop;
      if (i >= framing_.window.size()) break;
      sum += framing_.window[i] * framing_.window[i];
    }
    return sum;
  }

  [[noreturn]] void refuse_point(const Signals& s, size_t index, double sum) const {
    throw Error(OMNIFFT_INVALID,
                std::string("window: it is ") + (sum == 0 ? "zero" : "too near zero") +
                    " at sample " + std::to_string(index) +
                    " in every frame, so that sample cannot be recovered; use " +
                    (is_centered(s) ? "" : "center: true, ") +
                    "a smaller hop or length, or a window with no zeros, such as 'hamming'");
  }

  [[noreturn]] void refuse_hop() const {
    throw Error(OMNIFFT_INVALID,
                "hop: frames " + std::to_string(framing_.hop) + " apart under this window of " +
                    std::to_string(framing_.window.size()) +
                    " leave samples out, or nearly, so they cannot be inverted; use a smaller hop");
  }

  const Framing& framing_;
  double least_ = 0;
  std::vector<double> periodic_;
};

template <class T>
class Synthesiser {
 public:
  Synthesiser(const Framing& framing, const Envelope& envelope)
      : framing_(framing),
        batch_(framing.batch<T>()),
        window_(framing.spread<T>(envelope.synthesis_window())),
        fft_({kPrecisionOf<T>, backward_kind(framing.width), framing.fft_length, batch_}),
        frames_(batch_ * framing.frame_reals()),
        last_spectra_(batch_ * 2 * framing.bins()) {}

  // Writes points [begin, end) of one signal, from all the frames that reach them.
  void overlap_add(const Signals& s, const T* spectra, int64_t begin, int64_t end, T* out) {
    const auto hop = static_cast<int64_t>(framing_.hop),
               width = static_cast<int64_t>(framing_.width);
    const auto size = static_cast<int64_t>(framing_.window.size());
    const auto first =
        static_cast<size_t>(std::max<int64_t>((begin - s.start - size + hop) / hop, 0));
    int64_t cleared = begin;
    for (size_t index = first; index < s.frames; ++index) {
      const int64_t start = s.start + static_cast<int64_t>(index) * hop;
      if (start >= end) break;
      const size_t place = (index - first) % batch_;
      if (place == 0) transform(spectra + index * 2 * framing_.bins(), s.frames - index);
      const int64_t from = std::max(start, begin), to = std::min(start + size, end);
      std::fill(out + cleared * width, out + to * width, T{0});
      cleared = to;
      const T* frame = &frames_[place * framing_.frame_reals() + framing_.margin() * width];
      const int64_t skipped = (from - start) * width;
      kernels<T>().multiply_add(frame + skipped, &window_[skipped], out + from * width,
                                (to - from) * width);
    }
    std::fill(out + cleared * width, out + end * width, T{0});
  }

 private:
  void transform(const T* spectra, size_t left) {
    if (left < batch_) std::copy_n(spectra, left * 2 * framing_.bins(), last_spectra_.data());
    fft_(left < batch_ ? last_spectra_.data() : spectra, frames_.data());
  }

  const Framing& framing_;
  size_t batch_;
  Samples<T> window_;
  BlockFft fft_;
  Samples<T> frames_, last_spectra_;
};

template <class T>
class Istft final : public Operation {
 public:
  explicit Istft(const Spec& spec)
      : framing_(spec), envelope_(framing_, kLeastEnvelope<T>), crew_(read_threads(spec), [this] {
          return std::make_unique<Synthesiser<T>>(framing_, envelope_);
        }) {}

  Call call(Sizes sizes) override {
    const Signals s(sizes, framing_);
    return {{reals<T>({s.rows, s.length, framing_.width}),
             reals<T>({s.rows, s.frames, 2 * framing_.bins()})},
            [this, s](const Arrays& arrays) { run(s, as<T>(arrays[1]), as<T>(arrays[0])); }};
  }

 private:
  void run(const Signals& s, const T* spectra, T* out) {
    const std::vector<Correction> corrections = envelope_.corrections(s);
    const size_t width = framing_.width;
    // The pieces are the same on any number of threads. Frames that straddle two are transformed
    // twice, which this length keeps to about 3%.
    const size_t piece = 32 * (framing_.window.size() + framing_.batch<T>() * framing_.hop);
    const size_t pieces = divide_up(s.length, piece);
    const size_t work = s.rows * s.frames * framing_.frame_reals();
    crew_.run(s.rows * pieces, work, [&](Synthesiser<T>& synthesiser, size_t task) {
      const size_t row = task / pieces, begin = task % pieces * piece;
      synthesiser.overlap_add(s, spectra + row * s.frames * 2 * framing_.bins(), begin,
                              std::min(begin + piece, s.length), out + row * s.length * width);
    });
    for (size_t row = 0; row < s.rows; ++row, out += s.length * width) {
      for (const auto [index, gain] : corrections) {
        for (size_t part = 0; part < width; ++part)
          out[index * width + part] *= static_cast<T>(gain);
      }
    }
  }

  Framing framing_;
  Envelope envelope_;
  Crew<Synthesiser<T>> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_istft(const Spec& spec) { return in_precision<Istft>(spec); }

}  // namespace omnifft::signal
