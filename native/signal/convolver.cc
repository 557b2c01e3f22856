// Non-uniform partitioned convolution. The first taps are summed directly. Taps from index b on
// need no input newer than b samples, so they are done in blocks of b, each ready before it is due.
// Blocks are tied to the stream, not to the calls: no delay, and the same bits for any chunking.
#include <algorithm>
#include <bit>

#include "signal/block_fft.h"
#include "signal/convolve.h"
#include "signal/filter.h"
#include "signal/samples.h"

namespace omnifft::signal {
namespace {

constexpr size_t kDirectTaps = 64;
// Each size of block is this many times the last: two transforms cost about as much as that many
// products of spectra.
constexpr size_t kGrowth = 8;

// Taps [block, end) in equal partitions, over a delay line of the input's spectra.
template <class T>
class Level {
 public:
  Level(const std::vector<double>& taps, size_t block, size_t end, size_t channels)
      : block_(block),
        partitions_((end - 1) / block),
        pitch_(padded<T>(spectrum_reals(2 * block, 1))),
        forward_({kPrecisionOf<T>, OMNIFFT_R2C, 2 * block}),
        backward_({kPrecisionOf<T>, OMNIFFT_C2R, 2 * block}),
        responses_(product({partitions_, pitch_})),
        history_(product({channels, partitions_, pitch_})),
        sum_(pitch_),
        samples_(2 * block) {
    for (size_t p = 0; p < partitions_; ++p) {
      for (size_t k = 0, tap = (p + 1) * block; k < block; ++k, ++tap) {
        samples_[k] = tap < end ? static_cast<T>(taps[tap] / static_cast<double>(2 * block)) : 0;
      }
      forward_(samples_.data(), &responses_[p * pitch_]);
    }
  }

  size_t block() const { return block_; }
  size_t bytes() const {
    return forward_.bytes() + backward_.bytes() + responses_.bytes() + history_.bytes() +
           sum_.bytes() + samples_.bytes();
  }
  void reset() { history_.clear(); }

  // From the two blocks before `now`, adds this level's share of the next block to `due`.
  void run(size_t channel, uint64_t time, const T* now, T* due) {
    const Kernels<T>& k = kernels<T>();
    const size_t newest = time / block_ % partitions_;
    T* history = &history_[channel * partitions_ * pitch_];
    forward_(now - 2 * block_, history + newest * pitch_);
    for (size_t p = 0, slot = newest; p < partitions_; ++p) {
      const auto multiply = p == 0 ? k.multiply_complex : k.multiply_add_complex;
      multiply(history + slot * pitch_, &responses_[p * pitch_], sum_.data(), pitch_);
      slot = (slot == 0 ? partitions_ : slot) - 1;
    }
    backward_(sum_.data(), samples_.data());
    const T one = 1;
    k.filter(&samples_[block_], &one, 1, due, block_);
  }

 private:
  size_t block_, partitions_, pitch_;
  BlockFft forward_, backward_;
  Samples<T> responses_, history_, sum_, samples_;
};

template <class T>
class Convolver final : public Filter {
 public:
  explicit Convolver(const Spec& spec) : Filter(spec.count("channels")) {
    const std::vector<double> taps = spec.doubles("taps");
    require(!taps.empty(), "impulseResponse: expected at least one sample");
    const size_t longest = std::bit_floor(std::max(spec.count("blockLength"), kMaxLanes));
    size_t block = std::min(longest, kDirectTaps);
    // A level of one or two short partitions would cost more than the sums it saves.
    const size_t direct = taps.size() <= 2 * kDirectTaps ? taps.size() : block;
    reversed_ = Samples<T>(direct);
    for (size_t k = 0; k < direct; ++k) reversed_[k] = static_cast<T>(taps[direct - 1 - k]);
    for (size_t end = direct; end < taps.size(); block = end) {
      end = std::min(block * kGrowth, longest);
      if (end == block || taps.size() < 2 * end) end = taps.size();
      levels_.emplace_back(taps, block, end, channels());
    }
    round_ = std::max<size_t>(levels_.empty() ? 0 : levels_.back().block(), 512);
    inputs_ = Samples<T>(product({channels(), input_pitch()}));
    due_ = Samples<T>(product({channels(), round_}));
    piece_ = Samples<T>(round_ + kMaxLanes);
  }

  size_t bytes() const override {
    size_t total = inputs_.bytes() + due_.bytes() + piece_.bytes();
    for (const Level<T>& level : levels_) total += level.bytes();
    return total;
  }

  void process(Frames input, Frames output) override {
    require(input.count <= output.count, "output: it must be as long as the input");
    const size_t step = levels_.empty() ? round_ : levels_.front().block();
    while (output.count > 0) {
      const size_t n = std::min<size_t>(output.count, step - time_ % step);
      const size_t given = std::min(n, input.count);
      for (size_t channel = 0; channel < channels(); ++channel) {
        T* now = &inputs_[channel * input_pitch() + round_ + time_ % round_];
        if (given > 0) input.read(channel, given, now);
        std::fill(now + given, now + n, T{0});
        filter(channel, now, n);
        output.write(channel, n, piece_.data());
      }
      time_ += n;
      input.advance(given);
      output.advance(n);
    }
  }

  void reset() override {
    for (Level<T>& level : levels_) level.reset();
    inputs_.clear();
    due_.clear();
    time_ = 0;
  }

 private:
  // The last round of input, this one, and what the filter kernel reads beyond it.
  size_t input_pitch() const { return 2 * round_ + kMaxLanes; }

  // Leaves the outputs for the n samples at `now` in `piece_`, and prepares those that follow.
  void filter(size_t channel, T* now, size_t n) {
    T* due = &due_[channel * round_];
    std::copy_n(due + time_ % round_, n, piece_.data());
    const size_t taps = reversed_.size();
    kernels<T>().filter(now + 1 - taps, reversed_.data(), taps, piece_.data(), n);

    const uint64_t time = time_ + n;
    if (time % round_ == 0) std::fill_n(due, round_, T{0});
    for (Level<T>& level : levels_) {
      if (time % level.block() == 0) level.run(channel, time, now + n, due + time % round_);
    }
    if (time % round_ == 0) std::copy_n(now + n - round_, round_, now + n - 2 * round_);
  }

  size_t round_;  // samples after which every level starts a block
  uint64_t time_ = 0;
  std::vector<Level<T>> levels_;
  Samples<T> reversed_, inputs_, due_, piece_;
};

}  // namespace

std::unique_ptr<Operation> make_convolver(const Spec& spec) {
  return in_precision<Convolver>(spec);
}

}  // namespace omnifft::signal
