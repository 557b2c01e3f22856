#include "signal/convolution.h"

#include <cmath>

#include "core/aligned_buffer.h"
#include "signal/kernels.h"

namespace omnifft::signal {
namespace {

// The lengths that the engine is quickest at, 1, 1.25 or 1.5 times a power of two, from n up.
size_t quick_length(size_t n) {
  size_t quarter = 8;
  while (6 * quarter < n) quarter *= 2;
  return std::max<size_t>(4, (n + quarter - 1) / quarter) * quarter;
}

// Times in nanoseconds, fitted to AVX-512 on a Zen 4. Only their ratios matter.
class Costs {
 public:
  Costs(const Flat& flat, size_t lanes, size_t real_bytes)
      : flat_(flat), lanes_(static_cast<double>(lanes)), real_bytes_(real_bytes) {}

  double direct() const {
    const auto runs = static_cast<double>(flat_.taps / flat_.row_taps);
    const double vectors = std::ceil(static_cast<double>(flat_.count) / lanes_);
    return std::max(vectors, 3.0) * (0.55 * static_cast<double>(flat_.taps) + 1.5 * runs);
  }

  double blocks(size_t length) const {
    const ConvolutionAxis points = flat_.in_points();
    const size_t overlap = align_up(points.kernel - 1, kAlignment / real_bytes_ / flat_.width);
    const size_t hop = length >= period_of(points) ? points.count : length - overlap;
    const auto count = static_cast<double>((points.count + hop - 1) / hop);
    const auto reals = static_cast<double>(length * flat_.width);
    const double bytes = reals * static_cast<double>(real_bytes_);
    double slowdown = 1;
    if (bytes > 0x1p15) {
      // Past the L1 cache, strides with many factors of two also crowd into a few of its sets.
      const double crowding = length % 5 == 0 ? 1 : 1.2;
      slowdown = (1 + 0.3 * std::log2(bytes / 0x1p15)) * crowding * (bytes > 0x1p20 ? 1.6 : 1);
    }
    // The taps of a single block take one transform, and those of several two and two slow passes.
    const double setup = length >= period_of(points) ? 2 : 4;
    return 100 + (2 * count + setup) * (30 + 6 * reals / lanes_ * slowdown);
  }

 private:
  const Flat& flat_;
  double lanes_;
  size_t real_bytes_;
};

}  // namespace

Convolution::Convolution(const Spec& spec)
    : width(spec.count("width", 1, 2)),
      signals(spec.count("signals")),
      kernels(spec.count("kernels")),
      rows(std::max(signals, kernels)),
      method(spec.choice<Method>("method", {"auto", "direct", "fft", "overlap-save"})),
      mirrored(spec.choice<Mirrored>("mirrored", {"neither", "signal", "kernel"})) {
  for (const auto& axis : spec.records("axes", OMNIFFT_MAX_RANK)) {
    const auto [signal, kernel, start, count] =
        axes.emplace_back(ConvolutionAxis{axis->count("signal"), axis->count("kernel"),
                                          axis->count("start", 0), axis->count("count")});
    require(start + count < signal + kernel,
            "convolve: the wanted part must lie within the full convolution");
  }
  require(!axes.empty(), "convolve: expected at least one axis");
}

size_t choose_length(Method method, const Flat& flat, size_t lanes, size_t real_bytes) {
  if (method == Method::direct) return 0;
  const Costs costs(flat, lanes, real_bytes);
  const ConvolutionAxis points = flat.in_points();
  const size_t whole = quick_length(period_of(points));
  size_t best = whole;
  if (method == Method::fft) return best;
  for (size_t n = quick_length(points.kernel + kMaxLanes); n < whole; n = quick_length(n + 1)) {
    if (costs.blocks(n) < costs.blocks(best)) best = n;
  }
  return method == Method::automatic && costs.direct() <= costs.blocks(best) ? 0 : best;
}

}  // namespace omnifft::signal
