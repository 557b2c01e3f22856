// The parts of a resampler.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "signal/block_fft.h"
#include "signal/kernels.h"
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

// See Interpolation. Its input starts taps / 2 samples before the signal.
struct InterpolatorDesign {
  std::vector<double> table;  // empty if there is no interpolator
  size_t taps;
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
    interpolator = {last->doubles("table"), last->count("taps"), last->count("numerator"),
                    last->count("denominator")};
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
    seek(0, 1);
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
  // it gives `hop` samples at a time: returns how many of those blocks to pass over.
  size_t seek(size_t position, size_t hop) {
    begin_ = end_ = unwanted_ = 0;
    add_silence(lead_ - std::min(position, lead_));
    const size_t passed = position - std::min(position, lead_);
    unwanted_ = passed % hop;
    return passed / hop;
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

}  // namespace omnifft::signal
