// Chooses the radices of a column FFT. Costs are in cycles of a Zen 4 core, fitted to timings of
// the kernels in its L1 cache.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "backends/builtin/kernels.h"

namespace omnifft::builtin {

inline constexpr double kImpossible = std::numeric_limits<double>::infinity();

// In place of a stride: the rows of that side are in the buffer.
inline constexpr ptrdiff_t kInBuffer = 0;

// Whether passes alone can transform this length.
bool is_smooth(size_t n);

// What an operation on one vector costs, if one on 512 bits costs 1.
template <class T>
double width_factor(const Kernels<T>& kernels) {
  switch (2 * kernels.lanes * sizeof(T)) {
    case 64:
      return 1;
    case 32:
      return 0.64;
    case 16:
      return 0.7;  // SSE2 has no fused multiply-add
    default:
      return 0.95;  // and the compiler has to emulate half a vector
  }
}

// Columns of a smooth length n, whose rows are a stride apart on each side.
struct ColumnLayout {
  size_t n;
  ptrdiff_t in_stride = kInBuffer, out_stride = kInBuffer;
  size_t pitch = 0;  // of the rows in the buffer, if that should do without padding
};

template <class T>
class PassCosts {
 public:
  // For one vector of columns.
  double columns(const ColumnLayout& layout, const Kernels<T>& kernels) {
    return choose_ends(layout, kernels).cost;
  }
  std::vector<size_t> radices(const ColumnLayout&, const Kernels<T>&);

  // Whether all the passes would run at full speed in place on rows that are `pitch` apart.
  bool needs_no_padding(size_t n, size_t pitch, const Kernels<T>&);

  // For one butterfly whose rows are `leg` apart, with the twiddles and the transposition.
  static double turning(size_t radix, size_t leg, const Kernels<T>&);
  // The same with a transposition on each side, and no twiddles.
  static double rows(size_t radix, const Kernels<T>&);

 private:
  // The radices of the passes that touch the array; `first` is 1 if it need not be chosen apart.
  struct Ends {
    size_t first, last;
    double cost;
  };
  // Passes within the buffer: the radix of one, and the cost of all for each vector.
  struct Middle {
    size_t radix;
    double cost;
  };

  Ends choose_ends(const ColumnLayout&, const Kernels<T>&);
  // `leg` is that of the first of them, or 0 if the buffer may be padded.
  Middle choose_middle(size_t n, size_t leg, const Kernels<T>&);

  std::unordered_map<uint64_t, Middle> middles_;
};

}  // namespace omnifft::builtin
