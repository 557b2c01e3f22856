// scipy.signal.resample_poly: see lib/signal/resample/poly.ts.
#include <numeric>

#include "signal/crew.h"
#include "signal/filter.h"
#include "signal/median.h"
#include "signal/padding.h"
#include "signal/polyphase.h"
#include "signal/resampler.h"

namespace omnifft::signal {
namespace {

// From `mean` on, a level is taken off the signal, and put back on the result.
enum class Extension {
  constant,
  edge,
  reflect,
  symmetric,
  wrap,
  line,
  smooth,
  antisymmetric,
  antireflect,
  mean,
  median,
  maximum,
  minimum
};

// One channel of a row, with whatever lies beyond its ends.
template <class T>
struct Channel {
  T at(int64_t i) const { return data[i * stride]; }

  double level() const {
    if (extension < Extension::mean) return 0;
    std::vector<T> values(length);
    for (int64_t i = 0; i < length; ++i) values[i] = at(i);
    if (extension == Extension::median) return median(std::span(values));
    if (extension == Extension::maximum) return std::ranges::max(values);
    if (extension == Extension::minimum) return std::ranges::min(values);
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(length);
  }

  double beyond(int64_t i) const {
    const int64_t last = length - 1, end = i < 0 ? 0 : last;
    const auto cycle = [&](int64_t period) { return (i % period + period) % period; };
    const int64_t folded = cycle(2 * length), mirrored = std::min(folded, 2 * length - 1 - folded);
    const auto sloping = [&](double rise, int64_t run) {
      return at(end) + rise * static_cast<double>(i - end) / static_cast<double>(run);
    };
    switch (last == 0 && extension >= Extension::line && extension < Extension::mean &&
                    extension != Extension::antisymmetric
                ? Extension::edge
                : extension) {
      case Extension::edge:
        return at(end);
      case Extension::reflect:
        return at(source_of(i, length, Padding::reflect));
      case Extension::symmetric:
        return at(mirrored);
      case Extension::wrap:
        return at(cycle(length));
      case Extension::line:
        return sloping(at(last) - at(0), last);
      case Extension::smooth:
        return sloping(i < 0 ? at(1) - at(0) : at(last) - at(last - 1), 1);
      case Extension::antisymmetric:
        return folded < length ? at(mirrored) : -at(mirrored);
      case Extension::antireflect: {
        // Each period of 2 (length - 1) climbs by twice the signal's rise.
        const int64_t place = cycle(2 * last), periods = (i - place) / (2 * last);
        const double value = place <= last ? at(place) : 2.0 * at(last) - at(2 * last - place);
        return value + 2.0 * static_cast<double>(periods) * (at(last) - at(0));
      }
      default:
        return constant;
    }
  }

  void read(int64_t start, int64_t n, T level, T* to) const {
    const int64_t from = std::clamp<int64_t>(-start, 0, n),
                  end = std::clamp(length - start, from, n);
    for (int64_t i = 0; i < from; ++i) to[i] = static_cast<T>(beyond(start + i));
    for (int64_t i = end; i < n; ++i) to[i] = static_cast<T>(beyond(start + i));
    if (from == end) return;
    const Frames frames{const_cast<T*>(data + (start + from) * stride), kPrecisionOf<T>,
                        static_cast<size_t>(stride), 0};
    frames.read(0, end - from, to + from);
    for (int64_t i = from; level != 0 && i < end; ++i) to[i] -= level;
  }

  const T* data;
  int64_t length, stride;
  Extension extension;
  double constant;
};

template <class T>
class ResamplePoly final : public Operation {
 public:
  explicit ResamplePoly(const Spec& spec)
      : up_(spec.count("up", 1, INT32_MAX)),
        down_(spec.count("down", 1, INT32_MAX)),
        width_(spec.count("width", 1, 2)),
        lead_(spec.count("lead", 0)),
        extension_(spec.choice<Extension>(
            "padtype", {"constant", "edge", "reflect", "symmetric", "wrap", "line", "smooth",
                        "antisymmetric", "antireflect", "mean", "median", "maximum", "minimum"})),
        constant_(spec.number("cval")),
        filter_(spec.doubles("table"), spec.count("taps"), down_, up_),
        crew_(read_threads(spec),
              [this] { return std::make_unique<Samples<T>>(filter_.longest_span()); }) {}

  Call call(Sizes sizes) override {
    const size_t rows = sizes.count(), in = sizes.count(1, INT32_MAX),
                 out = sizes.count(1, INT32_MAX);
    return {{reals<T>({rows, out, width_}), reals<T>({rows, in, width_})},
            [=, this](const Arrays& arrays) {
              run(rows, as<T>(arrays[1]), in, as<T>(arrays[0]), out);
            }};
  }

 private:
  static constexpr size_t kPiece = Polyphase<T>::kPiece;

  void run(size_t rows, const T* signal, size_t length, T* out, size_t count) {
    const auto channel = [&](size_t index) {
      const size_t part = index % width_;
      return Channel<T>{signal + (index - part) * length + part, static_cast<int64_t>(length),
                        static_cast<int64_t>(width_), extension_, part == 0 ? constant_ : 0};
    };
    std::vector<T> levels(rows * width_);
    for (size_t i = 0; i < levels.size(); ++i) levels[i] = static_cast<T>(channel(i).level());

    const size_t pieces = divide_up(count, kPiece);
    crew_.run_ranges(
        rows * pieces, rows * (length + count), [&](Samples<T>& span, size_t begin, size_t end) {
          for (size_t i = begin * width_; i < end * width_; ++i) {
            const size_t part = i % width_, row = i / width_ / pieces, index = row * width_ + part;
            const size_t first = i / width_ % pieces * kPiece, n = std::min(kPiece, count - first);
            const uint64_t steps = uint64_t{first} * down_;
            const Position position{steps / up_, steps % up_};
            channel(index).read(static_cast<int64_t>(position.index - lead_),
                                filter_.span(position, n), levels[index], span.data());
            std::array<T, kPiece> piece;
            filter_.run(position, span.data(), piece.data(), n);
            for (size_t k = 0; levels[index] != 0 && k < n; ++k) piece[k] += levels[index];
            Frames{out + (row * count + first) * width_, kPrecisionOf<T>, width_, n}.write(
                part, n, piece.data());
          }
        });
  }

  size_t up_, down_, width_;
  size_t lead_;  // the taps before the input at or just before an output
  Extension extension_;
  double constant_;
  Polyphase<T> filter_;
  Crew<Samples<T>> crew_;
};

}  // namespace

std::unique_ptr<Operation> make_resample_poly(const Spec& spec) {
  return in_precision<ResamplePoly>(spec);
}

}  // namespace omnifft::signal
