// Every kind of transform, one line per lane, by the methods of lines/. Two real lines never share
// a complex lane: a NaN or a huge value in one would spoil the other.
#include <numbers>

#include "backends/builtin/column_fft.h"
#include "backends/builtin/dispatch.h"
#include "backends/builtin/strips.h"
#include "backends/builtin/sweeps/mixes.h"
#include "backends/builtin/sweeps/sweep.h"
#include "backends/builtin/untangle.h"

namespace omnifft::builtin {
namespace {

template <class T>
class Tiles final : public Stage<T> {
 public:
  Tiles(Builder<T>& builder, const Sweep& sweep, const Kernels<T>& kernels)
      : kernels_(kernels),
        line_(sweep.line),
        fourier_(fourier_of(line_.kind, line_.n)),
        lines_(sweep.lines),
        groups_(sweep.groups),
        looks_ahead_(sweep.array_bytes > kPrefetchLinesBytes && sweep.contiguous()),
        in_(make_port(builder.tables, sweep, true)),
        out_(make_port(builder.tables, sweep, false)),
        lanes_(kernels.lanes * (in_.side.reals == 1 || out_.side.reals == 1 ? 2 : 1)),
        width_(tile_width(sweep, lanes_)),
        pitch_(tile_pitch(width_)),
        lines_per_tile_(std::min(lines_.n, width_)),
        groups_per_tile_(width_ / lines_per_tile_),
        fft_(builder, kernels,
             {fourier_.rows(), width_, pitch_, pitch_, sign_of(fourier_.kind), fft_scale()}),
        tile_size_(whole_cache_lines<T>((fourier_.rows() + 1) * pitch_)),
        buffer_size_(std::max(fft_.buffer_size(), whole_cache_lines<T>(line_.n * pitch_ / 2))) {
    if (fourier_.rows() < fourier_.n) {
      weights_ = make_untangle_weights<T>(builder.tables, fourier_.n, sign_of(fourier_.kind), 0);
    }
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    const size_t across = divide_up(lines_.n, lines_per_tile_);
    share_out(tasks(), resources, tile_size_ + buffer_size_, [&](size_t index, T* tile) {
      const size_t line = index % across * lines_per_tile_,
                   group = index / across * groups_per_tile_;
      const Patch patch{std::min(lines_per_tile_, lines_.n - line),
                        std::min(groups_per_tile_, groups_.n - group), tile, tile + tile_size_};
      const T* from = in + line * lines_.in + group * groups_.in;
      T* to = out + line * lines_.out + group * groups_.out;
      Upcoming<T> upcoming;
      if (looks_ahead_ && line + patch.lines < lines_.n) {
        upcoming = {from + patch.lines * lines_.in, to + patch.lines * lines_.out};
      }
      load(from, patch);
      transform(patch, upcoming);
      store(to, patch);
    });
  }

  size_t scratch_size(size_t threads) const override {
    return std::min(threads, tasks()) * (tile_size_ + buffer_size_);
  }
  size_t tasks() const override {
    return divide_up(lines_.n, lines_per_tile_) * divide_up(groups_.n, groups_per_tile_);
  }
  std::string describe() const override {
    return std::string("tiles of ") + (is_trigonometric(line_.kind) ? "mixed rows on " : "") +
           (fourier_.rows() < fourier_.n ? "half-length " : "") + "radix " + fft_.describe();
  }

 private:
  // One side of the user's array. If it is real, `mixes` tie it to `rows` complex rows.
  struct Port {
    Side side;
    Strides strides;
    size_t rows;
    const RowMix<T>* mixes;
  };

  // The lines in one tile, and the memory to transform them in.
  struct Patch {
    size_t lines, groups;
    T* tile;
    T* buffer;
  };

  // Contiguous lines are copied in long runs anyway, so their tile can be small enough for the L1
  // cache. Any other shares the L2 cache with a buffer of the same size.
  static size_t tile_width(const Sweep& sweep, size_t lanes) {
    const size_t rows = fourier_of(sweep.line.kind, sweep.line.n).rows(),
                 lines = sweep.lines.n * sweep.groups.n;
    if (!sweep.contiguous()) return Strips(2 * rows, lines, lanes, 2 * sizeof(T)).max_width();
    return round_up(std::clamp<size_t>(kBundleBytes / (2 * sizeof(T) * rows), 1, lines), lanes);
  }

  // Rows are padded out of each other's cache sets, by a cache line for each real row.
  static ptrdiff_t tile_pitch(size_t width) {
    const size_t padding = width * sizeof(T) % 256 == 0 ? kAlignment / sizeof(T) : 0;
    return static_cast<ptrdiff_t>(2 * (width + padding));
  }

  static Port make_port(Tables& tables, const Sweep& sweep, bool input) {
    const Line& line = sweep.line;
    const Side side = input ? line.input() : line.output();
    const Strides strides = input ? Strides{sweep.in_stride, sweep.lines.in, sweep.groups.in}
                                  : Strides{sweep.out_stride, sweep.lines.out, sweep.groups.out};
    if (side.reals == 2) return {side, strides, side.points, nullptr};
    if (!is_trigonometric(line.kind) && line.n % 2 == 0 && strides.point == 1) {
      return {{line.n / 2, 2}, {2, strides.line, strides.group}, line.n / 2, nullptr};
    }
    const bool signal = input == (sign_of(line.kind) < 0);
    const Fourier fourier = fourier_of(line.kind, line.n);
    const size_t rows = signal || is_complex(fourier.kind) ? fourier.rows() : fourier.n / 2 + 1;
    const size_t used = !signal && line.kind == OMNIFFT_DST1 ? rows - 1 : rows;
    return {side, strides, used, tables.make<RowMix<T>>(used, [&](RowMix<T>* mixes) {
              signal ? write_signal_mixes(line, mixes) : write_coefficient_mixes(line, mixes);
            })};
  }

  double fft_scale() const {
    if (!is_trigonometric(line_.kind)) return line_.scale * (line_.kind == OMNIFFT_C2R ? 2 : 1);
    if (type_of(line_.kind) == 4 && line_.n % 2 == 1) return line_.scale * std::numbers::sqrt2;
    return line_.scale * (type_of(line_.kind) == 1 ? 1 : 2);
  }

  size_t padded_lines(const Patch& patch) const {
    return round_up(patch.lines * patch.groups, lanes_);
  }

  // Whether the real rows of the user's array can stand in for a copy of them.
  bool is_direct(const Port& port, const Patch& patch) const {
    return port.mixes && port.strides.line == 1 && patch.lines == padded_lines(patch);
  }

  // The strides of a tile with these elements.
  Strides packed(Side side, const Patch& patch) const {
    return {side.reals * pitch_ / 2, side.reals, side.reals * static_cast<ptrdiff_t>(patch.lines)};
  }

  void load(const T* in, const Patch& patch) const {
    Rows<const T> rows{in, in_.strides.point};
    if (!is_direct(in_, patch)) {
      T* copy = in_.mixes ? patch.buffer : patch.tile;
      const Strides strides = packed(in_.side, patch);
      // Spare lanes must not hold stale denormals, which are slow.
      if (patch.lines * patch.groups % lanes_ != 0)
        std::fill_n(copy, in_.side.points * strides.point, T{0});
      copy_kernel(kernels_, in_.side)({in_.side.points, patch.lines, patch.groups}, in, in_.strides,
                                      copy, strides);
      rows = {copy, strides.point};
    }
    if (in_.mixes)
      kernels_.zip_rows(rows, in_.mixes, in_.rows, {patch.tile, pitch_}, padded_lines(patch));
  }

  void store(T* out, const Patch& patch) const {
    const bool direct = is_direct(out_, patch);
    const Strides strides = packed(out_.side, patch);
    if (out_.mixes) {
      const Rows<T> rows =
          direct ? Rows<T>{out, out_.strides.point} : Rows<T>{patch.buffer, strides.point};
      kernels_.unzip_rows({patch.tile, pitch_}, out_.mixes, out_.rows, rows, padded_lines(patch));
    }
    if (direct) return;
    copy_kernel(kernels_, out_.side)({out_.side.points, patch.lines, patch.groups},
                                     out_.mixes ? patch.buffer : patch.tile, strides, out,
                                     out_.strides);
  }

  void transform(const Patch& patch, const Upcoming<T>& upcoming) const {
    T* tile = patch.tile;
    const size_t lines = padded_lines(patch), half = fourier_.n / 2;
    const bool forward = fourier_.kind != OMNIFFT_C2R;
    const auto untangle = [&] {
      kernels_.untangle_rows({tile, pitch_}, weights_, {tile, pitch_}, half, forward ? 0 : half,
                             lines);
    };
    if (!forward) {
      for (size_t i = 0; i < lines; ++i) tile[2 * i + 1] = 0;
      if (weights_) {
        for (size_t i = 0; i < lines; ++i) tile[half * pitch_ + 2 * i + 1] = 0;
        untangle();
      } else {
        for (size_t i = 0; i < lines; ++i) tile[2 * i] /= 2;
        std::fill(tile + (half + 1) * pitch_, tile + line_.n * pitch_, T{0});
      }
    }
    fft_.run(tile, tile, patch.buffer, 2 * lines, upcoming);
    if (forward && weights_) untangle();
  }

  const Kernels<T>& kernels_;
  Line line_;
  Fourier fourier_;
  Axis lines_, groups_;
  bool looks_ahead_;
  Port in_, out_;
  size_t lanes_, width_;  // lines in a vector and in a tile
  ptrdiff_t pitch_;
  size_t lines_per_tile_, groups_per_tile_;
  ColumnFft<T> fft_;
  size_t tile_size_, buffer_size_;
  const T* weights_ = nullptr;
};

}  // namespace

template <class T>
StagePtr<T> make_tiles(Builder<T>& builder, const Sweep& sweep, const Kernels<T>& kernels) {
  return std::make_unique<Tiles<T>>(builder, sweep, kernels);
}

template StagePtr<float> make_tiles(Builder<float>&, const Sweep&, const Kernels<float>&);
template StagePtr<double> make_tiles(Builder<double>&, const Sweep&, const Kernels<double>&);

}  // namespace omnifft::builtin
