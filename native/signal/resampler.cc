#include "signal/resampler.h"

#include <algorithm>
#include <utility>

#include "signal/crew.h"
#include "signal/filter.h"
#include "signal/resampler_stages.h"

namespace omnifft::signal {
namespace {

// `count` steps of numerator / denominator from `start`, by doubling, so that nothing overflows.
Position advanced(Position start, uint64_t count, uint64_t numerator, uint64_t denominator) {
  const auto add = [&](Position a, Position b) {
    const uint64_t sum = a.remainder + b.remainder;
    return Position{a.index + b.index + sum / denominator, sum % denominator};
  };
  for (Position step{numerator / denominator, numerator % denominator}; count > 0; count /= 2) {
    if (count % 2 == 1) start = add(start, step);
    step = add(step, step);
  }
  return start;
}

class Resampler final : public Filter {
 public:
  explicit Resampler(const ResamplerDesign& design)
      : Filter(design.channels), table_(design.interpolator.table.size()) {
    size_t arriving = 0;
    for (const SpectralDesign& stage : design.stages) {
      stages_.emplace_back(stage);
      queues_.emplace_back(channels(), stage.in_length + arriving, stage.lead);
      arriving = stage.out_length;
    }
    const auto& [table, taps, numerator, denominator] = design.interpolator;
    if (!table.empty()) {
      require(taps >= 1 && taps % Interpolation::kTapMultiple == 0 &&
                  table.size() % (Interpolation::kTerms * taps) == 0 && denominator >= 1,
              "resampler: the interpolator's table must hold whole phases");
      std::copy(table.begin(), table.end(), table_.data());
      const size_t phases = table.size() / (Interpolation::kTerms * taps);
      interpolation_ = {table_.data(), phases, taps, numerator, denominator};
    }
    queues_.emplace_back(channels(), design.backlog + arriving, 0);
  }

  size_t bytes() const override {
    size_t total = table_.bytes();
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

  void reset() override { seek(0); }

  // Writes a part of the conversion of a whole signal. Blocks keep their places, and so their bits.
  void convert(Frames signal, size_t first, Frames output) {
    signal.advance(std::min(seek(first), signal.count));
    fill(signal, output);
  }

 private:
  // An output needs only taps / 2 - 1 samples before its own.
  static constexpr Position kStart{1, 0};

  // Starts afresh from an output frame, and returns the first input frame that this needs.
  size_t seek(size_t frame) {
    silent_queue_ = silence_ = 0;
    size_t position = frame;
    if (interpolation_.table) {
      position_ = advanced(kStart, frame, interpolation_.numerator, interpolation_.denominator);
      position = std::exchange(position_.index, 0);
    }
    for (size_t i = stages_.size(); i-- > 0;) {
      position = queues_[i + 1].seek(position, stages_[i].out_hop()) * stages_[i].in_hop();
    }
    return queues_[0].seek(position, 1);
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

  void give(Frames& output) { interpolation_.table ? interpolate(output) : copy(output); }

  void copy(Frames& output) {
    Queue& queue = queues_.back();
    const size_t n = std::min(output.count, queue.size());
    for (size_t channel = 0; channel < channels(); ++channel) {
      output.write(channel, n, queue.front(channel));
    }
    queue.consume(n);
    output.advance(n);
  }

  void interpolate(Frames& output) {
    Queue& queue = queues_.back();
    std::array<double, 256> piece;
    for (size_t made = piece.size(); made == piece.size();) {
      const Position start = position_;
      for (size_t channel = 0; channel < channels(); ++channel) {
        position_ = start;
        made =
            kernel_set().interpolate(interpolation_, position_, queue.front(channel), queue.size(),
                                     piece.data(), std::min(piece.size(), output.count));
        output.write(channel, made, piece.data());
      }
      output.advance(made);
    }
    const size_t passed = std::min<size_t>(position_.index, queue.size());
    queue.consume(passed);
    position_.index -= passed;
  }

  std::vector<SpectralStage> stages_;
  std::vector<Queue> queues_;  // before each stage, and after the last
  Samples<double> table_;
  Interpolation interpolation_{};
  Position position_ = kStart;
  size_t silent_queue_ = 0, silence_ = 0;
};

class Resample final : public Operation {
 public:
  explicit Resample(const Spec& spec)
      : design_(spec),
        precision_(spec.precision()),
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
    const size_t block = design_.stages.empty() ? 1 : design_.stages.back().out_hop;
    const size_t pieces = divide_up(out, 8 * block), piece = divide_up(out, pieces);
    crew_.run_ranges(rows * pieces, work, [&](Resampler& resampler, size_t begin, size_t end) {
      for (size_t row = begin / pieces; row * pieces < end; ++row) {
        const auto frame = [&](size_t index) {
          return std::min((std::max(index, row * pieces) - row * pieces) * piece, out);
        };
        resampler.convert(input.part(row * in, in), frame(begin),
                          output.part(row * out + frame(begin), frame(end) - frame(begin)));
      }
    });
  }

  ResamplerDesign design_;
  omnifft_precision precision_;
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
