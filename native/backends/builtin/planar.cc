#include "backends/builtin/planar.h"

#include <algorithm>
#include <utility>

#include "backends/builtin/caches.h"
#include "backends/builtin/dispatch.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {
namespace {

template <class T>
class Planar final : public Stage<T> {
 public:
  Planar(Builder<T>& builder, const PlanarShape& shape, StagePtr<T> halves)
      : kernels_(widest_kernels<T>(shape.n / 4)),
        half_(shape.n / 2),
        pitch_(planar_pitch<T>(shape.n)),
        pieces_(std::max<size_t>(half_ / kPiece, 1)),
        bundle_(shape.bundle),
        halves_(std::move(halves)) {
    for (const Axis& axis : shape.axes) row_count_ *= axis.n;
    size_ = bundle_.n * row_count_ * pitch_;
    rows_ = builder.tables.template make<Row>(row_count_, [&](Row* rows) {
      for (size_t index = 0; index < row_count_; ++index) rows[index] = locate(shape.axes, index);
      // A row and its mirror read the same data, so they go one after the other.
      std::sort(rows, rows + row_count_, [](const Row& a, const Row& b) {
        return std::min(a.own, a.mirror) < std::min(b.own, b.mirror);
      });
    });
    weights_ = builder.tables.template make<T>(2 * half_, [&](T* table) {
      Roots(shape.n, shape.sign).series<T>(0, 1, half_, [&](size_t k, Complex w) {
        table[k] = static_cast<T>((1 + w.imag()) / 2);
        table[half_ + k] = static_cast<T>(-w.real() / 2);
      });
    });
  }

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* spectra = resources.scratch;
    halves_->run(in, spectra, resources.after(2 * size_));
    halves_->run(resources.planes.in.beside(in), spectra + size_, resources.after(2 * size_));
    for (T* row = spectra; row != spectra + 2 * size_; row += pitch_) {
      std::copy_n(row, 2, row + 2 * half_);
    }
    for (size_t item = 0; item < bundle_.n; ++item) {
      const T* from = spectra + item * bundle_.in;
      T* to = out + item * bundle_.out;
      share_out(row_count_ * pieces_, resources, 0, [&](size_t task, T*) {
        const Row& row = rows_[pieces_ > 1 ? task / pieces_ : task];
        const size_t piece = pieces_ > 1 ? from_either_end(task % pieces_) : 0;
        kernels_.join_planes(
            {half_, from + row.own, from + row.mirror, static_cast<ptrdiff_t>(size_), weights_,
             weights_ + half_, to + row.out, resources.planes.out.beside(to + row.out)},
            piece * kPiece, piece + 1 < pieces_ ? (piece + 1) * kPiece : half_);
      });
    }
  }

  size_t scratch_size(size_t threads) const override {
    return 2 * size_ + halves_->scratch_size(threads);
  }
  size_t tasks() const override { return halves_->tasks(); }
  std::string describe() const override { return "two planes by " + halves_->describe(); }

 private:
  // Bins of a long row that are joined at a time, with their mirror next, while it is in the cache.
  static constexpr size_t kPiece = kL2Bytes / 32 / sizeof(T);

  struct Row {
    ptrdiff_t own, mirror, out;
  };

  static Row locate(const std::vector<Axis>& axes, size_t index) {
    Row row{};
    for (const Axis& axis : axes) {
      const auto k = static_cast<ptrdiff_t>(index % axis.n);
      row.own += k * axis.in;
      row.mirror += (k > 0 ? static_cast<ptrdiff_t>(axis.n) - k : 0) * axis.in;
      row.out += k * axis.out;
      index /= axis.n;
    }
    return row;
  }

  size_t from_either_end(size_t turn) const {
    return turn % 2 == 0 ? turn / 2 : pieces_ - 1 - turn / 2;
  }

  const Kernels<T>& kernels_;
  size_t half_, pitch_, pieces_, row_count_ = 1, size_;
  Axis bundle_;
  StagePtr<T> halves_;
  const Row* rows_;
  const T* weights_;
};

}  // namespace

template <class T>
StagePtr<T> make_planar(Builder<T>& builder, const PlanarShape& shape, StagePtr<T> halves) {
  return std::make_unique<Planar<T>>(builder, shape, std::move(halves));
}

template StagePtr<float> make_planar(Builder<float>&, const PlanarShape&, StagePtr<float>);
template StagePtr<double> make_planar(Builder<double>&, const PlanarShape&, StagePtr<double>);

}  // namespace omnifft::builtin
