// The parts of a resampler.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>
#include <variant>
#include <vector>

#include "signal/block_fft.h"
#include "signal/filter.h"
#include "signal/polyphase.h"
#include "signal/samples.h"

namespace omnifft::signal {

// Overlap-save with two transform lengths: a block of `in_length` samples is filtered, and its
// spectrum cut or padded to come back as `out_length`.
struct SpectralDesign {
  size_t in_length, out_length;
  size_t in_hop, out_hop;    // the share of each block that does not wrap around
  size_t lead;               // zeros before its input, which set the time of its first output
  std::vector<double> taps;  // at the input rate, centred on the middle one
};

// See Interpolation, and Phases for the two exact kinds.
enum class Fit { cubic, exact_single, exact_double };

struct InterpolatorDesign {
  std::vector<double> table;  // empty if there is no interpolator
  Fit fit;
  size_t taps;
  size_t lead;  // zeros before its input, if no stage comes first
  uint64_t numerator, denominator;
};

struct ResamplerDesign {
  explicit ResamplerDesign(const Spec& spec)
      : channels(spec.count("channels")), backlog(spec.count("backlog")) {
    for (const auto& stage : spec.records("stages", 16)) {
      stages.push_back({stage->count("inLength"), stage->count("outLength"), stage->count("inHop"),
                        stage->count("outHop"), stage->count("lead", 0), stage->doubles("taps")});
    }
    if (!spec.has("interpolator")) return;
    const std::unique_ptr<Spec> last = spec.record("interpolator");
    interpolator = {last->doubles("table"),
                    last->choice<Fit>("fit", {"cubic", "single", "double"}),
                    last->count("taps"),
                    last->count("lead", 0),
                    static_cast<uint64_t>(last->integer("numerator", 1, kMaxInteger)),
                    static_cast<uint64_t>(last->integer("denominator", 1, kMaxInteger))};
  }

  size_t channels;
  std::vector<SpectralDesign> stages;
  InterpolatorDesign interpolator{};
  size_t backlog;  // the most frames that can wait after the last stage
};

// The samples between two stages: a contiguous run for each channel.
class Queue {
 public:
  // It starts with `lead` zeros, which stand for the time before the signal.
  Queue(size_t channels, size_t capacity, size_t lead)
      : channels_(channels),
        capacity_(padded<double>(std::max(capacity, lead))),
        lead_(lead),
        samples_(product({channels, capacity_})) {
    seek(0, 1, false);
  }

  size_t size() const { return end_ - begin_; }
  size_t space() const { return capacity_ - size(); }
  size_t bytes() const { return samples_.bytes(); }
  double* front(size_t channel) const { return samples_.data() + channel * capacity_ + begin_; }
  double* back(size_t channel) const { return front(channel) + size(); }

  // Makes room for n samples at `back`.
  void reserve(size_t n) {
    require(n <= space(), "the resampler was given more input than its output allows");
    if (end_ + n <= capacity_ && size() > 0) return;
    for (size_t channel = 0; channel < channels_; ++channel) {
      std::memmove(front(channel) - begin_, front(channel), size() * sizeof(double));
    }
    end_ -= begin_;
    begin_ = 0;
  }
  void commit(size_t n) {
    const size_t dropped = std::min(n, unwanted_);
    end_ += n;
    begin_ += dropped;
    unwanted_ -= dropped;
  }
  void consume(size_t n) { begin_ += n; }

  void add_silence(size_t n) {
    reserve(n);
    for (size_t channel = 0; channel < channels_; ++channel) std::fill_n(back(channel), n, 0.0);
    commit(n);
  }

  // Empties it, so that its next sample is the one at `position`, with the lead counted. What feeds
  // it gives `hop` samples at a time: returns the first block that is needed. Before a signal that
  // is `padded` there are blocks, and no zeros.
  int64_t seek(int64_t position, int64_t hop, bool padded) {
    begin_ = end_ = unwanted_ = 0;
    int64_t passed = position - static_cast<int64_t>(lead_);
    if (passed < 0 && !padded) add_silence(std::min<size_t>(-std::exchange(passed, 0), lead_));
    const int64_t within = (passed % hop + hop) % hop;
    unwanted_ = within;
    return (passed - within) / hop;
  }

 private:
  size_t channels_, capacity_, lead_, begin_ = 0, end_ = 0, unwanted_ = 0;
  Samples<double> samples_;
};

class SpectralStage {
 public:
  explicit SpectralStage(const SpectralDesign& design)
      : in_length_(design.in_length),
        out_length_(design.out_length),
        in_hop_(design.in_hop),
        out_hop_(design.out_hop),
        kept_(std::min(in_length_, out_length_)),
        forward_({OMNIFFT_DOUBLE, OMNIFFT_R2C, in_length_}),
        backward_({OMNIFFT_DOUBLE, OMNIFFT_C2R, out_length_}),
        response_(spectrum_reals(in_length_, 1)),
        spectrum_(spectrum_reals(std::max(in_length_, out_length_), 1)) {
    require(in_hop_ >= 1 && in_hop_ <= in_length_ && out_hop_ >= 1 && out_hop_ <= out_length_ &&
                design.taps.size() <= in_length_,
            "resampler: a stage's hops and taps must fit its blocks");
    require(kept_ % 2 == 0, "resampler: a stage's shorter block must be even");
    // Taps that run backwards from index 0 leave the wrapped outputs at the end of the block.
    const Samples<double> taps(in_length_);
    for (size_t k = 0; k < design.taps.size(); ++k) {
      taps[k == 0 ? 0 : in_length_ - k] = design.taps[k] / static_cast<double>(in_length_);
    }
    forward_(taps.data(), response_.data());
  }

  size_t block_length() const { return in_length_; }
  size_t in_hop() const { return in_hop_; }
  size_t out_hop() const { return out_hop_; }
  size_t bytes() const {
    return forward_.bytes() + backward_.bytes() + response_.bytes() + spectrum_.bytes();
  }

  void run(Queue& in, Queue& out, size_t channels) {
    double* spectrum = spectrum_.data();
    out.reserve(out_length_);
    for (size_t channel = 0; channel < channels; ++channel) {
      forward_(in.front(channel), spectrum);
      kernels<double>().multiply_complex(spectrum, response_.data(), spectrum, kept_);
      spectrum[kept_] = spectrum[kept_ + 1] = 0;
      backward_(spectrum, out.back(channel));
    }
    in.consume(in_hop_);
    out.commit(out_hop_);
  }

 private:
  size_t in_length_, out_length_, in_hop_, out_hop_;
  size_t kept_;  // the reals of the bins below the lower Nyquist frequency
  BlockFft forward_, backward_;
  Samples<double> response_, spectrum_;
};

// The last stage, which reads a queue at any ratio.
class Interpolator {
 public:
  explicit Interpolator(const InterpolatorDesign& design)
      : numerator_(design.numerator), denominator_(design.denominator), filter_(make(design)) {}

  size_t bytes() const {
    return std::visit([](const auto& filter) { return filter.bytes(); }, filter_);
  }

  // Goes to an output frame, and returns the position in the queue that this reads from.
  int64_t seek(size_t frame) {
    // The first sample of the queue is one more than the first output needs.
    position_ = advanced({1, 0}, frame, numerator_, denominator_);
    return static_cast<int64_t>(std::exchange(position_.index, 0) % kMaxInteger);
  }

  void run(Queue& queue, Frames& output) {
    std::visit([&](auto& filter) { run(filter, queue, output); }, filter_);
    const size_t passed = std::min<size_t>(position_.index, queue.size());
    queue.consume(passed);
    position_.index -= passed;
  }

 private:
  static constexpr size_t kPiece = Polyphase<double>::kPiece;

  struct Cubic {
    using Real = double;

    explicit Cubic(const InterpolatorDesign& d)
        : table(to_samples<double>(d.table)),
          filter{table.data(), table.size() / (Interpolation::kTerms * d.taps), d.taps, d.numerator,
                 d.denominator} {
      require(d.taps % Interpolation::kTapMultiple == 0 &&
                  table.size() % (Interpolation::kTerms * d.taps) == 0,
              "resampler: the interpolator's table must hold whole phases");
    }

    size_t bytes() const { return table.bytes(); }
    size_t run(Position& position, const double* in, size_t available, double* out, size_t wanted) {
      return kernel_set().interpolate(filter, position, in, available, out, wanted);
    }

    Samples<double> table;
    Interpolation filter;
  };

  template <class T>
  struct Exact {
    using Real = T;

    explicit Exact(const InterpolatorDesign& d)
        : filter(d.table, d.taps, d.numerator, d.denominator), span(filter.longest_span()) {}

    size_t bytes() const { return filter.bytes() + span.bytes(); }
    size_t run(Position& position, const double* in, size_t available, T* out, size_t wanted) {
      const size_t count = std::min(wanted, filter.outputs_within(position, available));
      if (count == 0) return 0;
      kernels<T>().gather_double(in + position.index, 1, span.data(), filter.span(position, count));
      position = filter.run(position, span.data(), out, count);
      return count;
    }

    Polyphase<T> filter;
    Samples<T> span;
  };

  using Any = std::variant<Cubic, Exact<float>, Exact<double>>;

  static Any make(const InterpolatorDesign& design) {
    if (design.fit == Fit::cubic) return Cubic(design);
    return design.fit == Fit::exact_single ? Any(Exact<float>(design)) : Any(Exact<double>(design));
  }

  template <class Kind>
  void run(Kind& filter, const Queue& queue, Frames& output) {
    std::array<typename Kind::Real, kPiece> piece;
    for (size_t made = kPiece; made == kPiece; output.advance(made)) {
      const Position start = position_;
      for (size_t channel = 0; channel < output.channels; ++channel) {
        position_ = start;
        made = filter.run(position_, queue.front(channel), queue.size(), piece.data(),
                          std::min(kPiece, output.count));
        output.write(channel, made, piece.data());
      }
    }
  }

  uint64_t numerator_, denominator_;
  Any filter_;
  Position position_{1, 0};
};

}  // namespace omnifft::signal
