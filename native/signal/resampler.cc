#include "signal/resampler.h"

#include <algorithm>
#include <optional>

#include "signal/crew.h"
#include "signal/filter.h"
#include "signal/padding.h"
#include "signal/resampler_stages.h"

namespace omnifft::signal {
namespace {

class Resampler final : public Filter {
 public:
  explicit Resampler(const ResamplerDesign& design) : Filter(design.channels) {
    size_t arriving = 0;
    for (const SpectralDesign& stage : design.stages) {
      stages_.emplace_back(stage);
      queues_.emplace_back(channels(), stage.in_length + arriving, stage.lead);
      arriving = stage.out_length;
    }
    if (!design.interpolator.table.empty()) interpolator_.emplace(design.interpolator);
    queues_.emplace_back(channels(), design.backlog + arriving, design.interpolator.lead);
  }

  size_t bytes() const override {
    size_t total = interpolator_ ? interpolator_->bytes() : 0;
    for (const SpectralStage& stage : stages_) total += stage.bytes();
    for (const Queue& queue : queues_) total += queue.bytes();
    return total;
  }

  void process(Frames input, Frames output) override {
    fill(input, output);
    for (;;) {
      give(output);
      if (run_a_stage()) continue;
      if (input.count == 0) return;
      take(input);
    }
  }

  void reset() override { seek(0, false); }

  // Writes a part of the conversion of a whole signal. Blocks keep their places, and so their bits.
  void convert(Frames signal, Padding padding, size_t first, Frames output) {
    int64_t next = seek(first, padding != Padding::constant);
    if (padding == Padding::constant) {
      signal.advance(std::min<size_t>(next, signal.count));
      return fill(signal, output);
    }
    for (give(output); output.count > 0; give(output)) {
      if (!run_a_stage()) next += take_padded(signal, padding, next);
    }
  }

 private:
  // Starts afresh from an output frame, and returns the first input frame that this needs.
  int64_t seek(size_t frame, bool padded) {
    silent_queue_ = silence_ = 0;
    int64_t position = interpolator_ ? interpolator_->seek(frame) : static_cast<int64_t>(frame);
    for (size_t i = stages_.size(); i-- > 0;) {
      const int64_t block = queues_[i + 1].seek(position, stages_[i].out_hop(), padded);
      product({static_cast<size_t>(std::abs(block)), stages_[i].in_hop()});
      position = block * static_cast<int64_t>(stages_[i].in_hop());
    }
    return queues_[0].seek(position, 1, padded);
  }

  // Takes frames from `first` on, which may lie outside the signal. Returns how many.
  size_t take_padded(Frames signal, Padding padding, int64_t first) {
    const auto length = static_cast<int64_t>(signal.count);
    const bool inside = first >= 0 && first < length;
    Frames part = signal.part(source_of(first, length, padding), inside ? length - first : 1);
    const size_t offered = part.count;
    take(part);
    return offered - part.count;
  }

  // Takes only as much of the input as the output needs.
  void fill(Frames& input, Frames& output) {
    for (;;) {
      give(output);
      if (output.count == 0) return;
      if (run_a_stage()) continue;
      input.count > 0 ? take(input) : take_silence();
    }
  }

  // The latest that has a whole block, so that no queue holds more than one.
  bool run_a_stage() {
    for (size_t i = stages_.size(); i-- > 0;) {
      if (queues_[i].size() < stages_[i].block_length()) continue;
      stages_[i].run(queues_[i], queues_[i + 1], channels());
      return true;
    }
    return false;
  }

  // What a queue needs before anything more can happen.
  size_t shortfall(size_t queue) const {
    if (queue == stages_.size()) return std::max<size_t>(queues_[queue].space(), 1);
    return stages_[queue].block_length() - queues_[queue].size();
  }

  void take(Frames& input) {
    Queue& queue = queues_.front();
    const size_t n = std::min(input.count, shortfall(0));
    queue.reserve(n);
    for (size_t channel = 0; channel < channels(); ++channel) {
      input.read(channel, n, queue.back(channel));
    }
    queue.commit(n);
    input.advance(n);
  }

  // A stage that has seen a whole block of silence gives nothing else, so the silence then enters
  // after it. Otherwise steep decimation would need billions of zeros to finish.
  void take_silence() {
    if (silent_queue_ < stages_.size() && silence_ >= stages_[silent_queue_].block_length()) {
      ++silent_queue_;
      silence_ = 0;
    }
    const size_t n = shortfall(silent_queue_);
    queues_[silent_queue_].add_silence(n);
    silence_ += n;
  }

  void give(Frames& output) {
    interpolator_ ? interpolator_->run(queues_.back(), output) : copy(output);
  }

  void copy(Frames& output) {
    Queue& queue = queues_.back();
    const size_t n = std::min(output.count, queue.size());
    for (size_t channel = 0; channel < channels(); ++channel) {
      output.write(channel, n, queue.front(channel));
    }
    queue.consume(n);
    output.advance(n);
  }

  std::vector<SpectralStage> stages_;
  std::vector<Queue> queues_;  // before each stage, and after the last
  std::optional<Interpolator> interpolator_;
  size_t silent_queue_ = 0, silence_ = 0;
};

class Resample final : public Operation {
 public:
  explicit Resample(const Spec& spec)
      : design_(spec),
        precision_(spec.precision()),
        padding_(read_padding(spec)),
        crew_(read_threads(spec), [this] { return std::make_unique<Resampler>(design_); }) {}

  Call call(Sizes sizes) override {
    const size_t rows = sizes.count(), in = sizes.count(), out = sizes.count();
    const auto frames = [=, this](std::byte* data, size_t count) {
      return Frames{data, precision_, design_.channels, product({rows, count})};
    };
    return {{frames(nullptr, out).extent(), frames(nullptr, in).extent()},
            [=, this](const Arrays& arrays) {
              run(rows, frames(arrays[1], in), frames(arrays[0], out));
            }};
  }

 private:
  void run(size_t rows, Frames input, Frames output) {
    const size_t in = input.count / rows, out = output.count / rows;
    const size_t work = (input.count + output.count) * design_.channels;
    // Where a range starts within a row, a block of each stage is computed twice.
    const size_t block = design_.stages.empty() ? 256 : design_.stages.back().out_hop;
    const size_t pieces = divide_up(out, 8 * block), piece = divide_up(out, pieces);
    crew_.run_ranges(rows * pieces, work, [&](Resampler& resampler, size_t begin, size_t end) {
      for (size_t row = begin / pieces; row * pieces < end; ++row) {
        const auto frame = [&](size_t index) {
          return std::min((std::max(index, row * pieces) - row * pieces) * piece, out);
        };
        resampler.convert(input.part(row * in, in), padding_, frame(begin),
                          output.part(row * out + frame(begin), frame(end) - frame(begin)));
      }
    });
  }

  ResamplerDesign design_;
  omnifft_precision precision_;
  Padding padding_;
  Crew<Resampler> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_resampler(const Spec& spec) {
  return std::make_unique<Resampler>(ResamplerDesign(spec));
}

std::unique_ptr<Operation> make_resample(const Spec& spec) {
  return std::make_unique<Resample>(spec);
}

}  // namespace omnifft::signal
