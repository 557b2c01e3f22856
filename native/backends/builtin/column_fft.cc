#include "backends/builtin/column_fft.h"

#include <algorithm>

#include "backends/builtin/caches.h"
#include "backends/builtin/roots.h"

namespace omnifft::builtin {
namespace {

template <class T>
void append_twiddle(T*& table, Complex w, const Kernels<T>& kernels) {
  if (!kernels.spreads_twiddles) return append(table, w);
  for (size_t lane = 0; lane < kernels.lanes; ++lane) append(table, {w.real(), w.real()});
  for (size_t lane = 0; lane < kernels.lanes; ++lane) append(table, {-w.imag(), w.imag()});
}

template <class T>
PrimeRoots<T> make_prime_roots(Tables& tables, size_t prime) {
  const size_t count = prime + 1;
  const uint8_t* powers = tables.make<uint8_t>(count, [&](uint8_t* table) {
    const size_t root = primitive_root(prime);
    for (size_t j = 0, power = 1; j < count; ++j, power = power * root % prime) {
      table[j] = static_cast<uint8_t>(power);
    }
  });
  return {powers, tables.make<T>(2 * count, [&](T* table) {
            const Roots roots(prime, 1);
            for (const size_t power : std::span(powers, count)) append(table, roots[power]);
          })};
}

}  // namespace

template <class T>
ColumnFft<T>::ColumnFft(Builder<T>& builder, const Kernels<T>& kernels, const ColumnShape& shape) {
  const size_t pitch = 2 * round_up(shape.columns, kernels.lanes);
  const ptrdiff_t out_stride = shape.packed ? static_cast<ptrdiff_t>(pitch) : shape.out_stride;
  std::vector<size_t> radices = builder.costs.passes().radices(
      {shape.n, shape.in_stride, out_stride, shape.full ? pitch : 0}, kernels);
  // A single pass in place would transform the overlap of its last two vectors twice.
  if (radices.size() == 1 && shape.overlaps) radices.push_back(1);
  lay_out(radices, pitch, shape.packed);
  if (shape.packed) group_stride_ = shape.groups.out;
  buffer_size_ = shape.packed ? 0 : whole_cache_lines<T>(shape.groups.n * group_stride_);

  if (shape.in_stride == kInBuffer) {
    input_rows_ = builder.tables.template make<ptrdiff_t>(shape.n, [&](ptrdiff_t* table) {
      for (const Block& row : blocks(0, levels_.size())) table[row.input] = row.offset;
    });
  }
  if (shape.out_stride == kInBuffer && !shape.packed) {
    output_rows_ = builder.tables.template make<ptrdiff_t>(shape.n, [&](ptrdiff_t* table) {
      for (const Block& row : blocks(0, levels_.size())) *table++ = row.offset;
    });
  }
  if (radices.size() == 1 && shape.in_stride != kInBuffer && shape.out_stride != kInBuffer) {
    buffer_size_ = 0;
  }

  std::vector<Step> whole;
  for (size_t level = 0; level < levels_.size(); ++level) {
    whole.push_back(make_step(builder.tables, kernels, shape, level));
  }
  if (shape.groups.n > 1 || whole.size() == 1) {
    steps_ = whole;
  } else {
    // A pass that reads the input does so in order, which is not that of the blocks.
    const size_t first = shape.in_stride == kInBuffer ? 0 : 1;
    if (first > 0) steps_.push_back(whole.front());
    schedule(whole, first, whole.size() - 1, 0);
    if (first == 0 && steps_.size() > whole.size()) parts_ = levels_.back().radix;
  }
  builder.tables.charge(steps_.capacity() * sizeof(Step));
}

// Legs that are a large power of two apart would compete for one set of the L1 cache, so those get
// a cache line of padding.
template <class T>
void ColumnFft<T>::lay_out(const std::vector<size_t>& radices, size_t pitch, bool packed) {
  size_t rows = 1, size = pitch;
  for (const size_t radix : radices) {
    const bool conflicts = rows_per_cache_set(radix, size * sizeof(T)) > 4;
    if (!packed && conflicts && rows > 1) size += kAlignment / sizeof(T);
    rows *= radix;
    levels_.push_back({radix, rows, static_cast<ptrdiff_t>(size)});
    size *= radix;
  }
  group_stride_ = static_cast<ptrdiff_t>(size);
}

template <class T>
auto ColumnFft<T>::blocks(size_t first, size_t end) const -> std::vector<Block> {
  std::vector<Block> all{{0, 0}};
  for (size_t index = first; index < end; ++index) {
    const Level& level = levels_[index];
    const size_t known = all.size();
    all.resize(known * level.radix);
    for (size_t i = 0; i < known; ++i) all[i].input *= level.radix;
    for (size_t i = known; i < all.size(); ++i) {
      all[i] = {all[i - known].offset + level.leg, all[i - known].input + 1};
    }
  }
  return all;
}

// The butterflies within a block share their twiddles. Where no padding parts their rows, a pass
// takes those as one long row, which spares it most of its sites.
template <class T>
size_t ColumnFft<T>::rows_to_join(const ColumnShape& shape, size_t index) const {
  const ptrdiff_t pitch = levels_.front().leg;
  const bool writes = index + 1 == levels_.size() && shape.out_stride != kInBuffer;
  const bool ragged = pitch != static_cast<ptrdiff_t>(2 * shape.columns);
  if (!shape.full || (writes && (ragged || shape.out_stride != pitch))) return 1;
  size_t rows = 1;
  for (size_t i = 0; i < index && levels_[i].leg == static_cast<ptrdiff_t>(rows) * pitch; ++i) {
    rows = levels_[i].rows;
  }
  return rows;
}

template <class T>
const Site* ColumnFft<T>::make_sites(Tables& tables, const ColumnShape& shape, size_t index,
                                     size_t twiddle_size) const {
  const size_t joined = rows_to_join(shape, index);
  const size_t radix = levels_[index].radix, count = shape.n / radix / joined;
  const bool reads = index == 0 && shape.in_stride != kInBuffer;
  const bool writes = index + 1 == levels_.size() && shape.out_stride != kInBuffer;
  return tables.make<Site>(count * shape.groups.n, [&](Site* sites) {
    const std::vector<Block> done = blocks(0, index);
    size_t next = 0;
    for (const auto [offset, j] : blocks(index + 1, levels_.size())) {
      for (ptrdiff_t k = 0; k < std::ssize(done); k += static_cast<ptrdiff_t>(joined)) {
        const ptrdiff_t row = offset + done[k].offset;
        sites[reads ? j : next++] = {reads ? shape.in_stride * j : row,
                                     writes ? shape.out_stride * k : row,
                                     j * static_cast<ptrdiff_t>(twiddle_size * (radix - 1))};
      }
    }
    for (size_t i = count; i < count * shape.groups.n; ++i) {
      sites[i] = sites[i - count];
      sites[i].in += reads ? shape.groups.in : group_stride_;
      sites[i].out += writes ? shape.groups.out : group_stride_;
    }
  });
}

template <class T>
auto ColumnFft<T>::make_step(Tables& tables, const Kernels<T>& kernels, const ColumnShape& shape,
                             size_t index) const -> Step {
  const Level& level = levels_[index];
  const size_t radix = level.radix, count = shape.n / radix, remaining = shape.n / level.rows;
  const bool last = index + 1 == levels_.size();
  const auto side = [&](ptrdiff_t stride) {
    return stride == kInBuffer ? PassSide{level.leg, false, false}
                               : PassSide{stride * static_cast<ptrdiff_t>(count), true, shape.cold};
  };
  const double scale = index == 0 ? shape.scale : 1;
  const bool twiddled = !last || scale != 1;
  const size_t joined = rows_to_join(shape, index);
  const size_t twiddle_size = kernels.spreads_twiddles ? 4 * kernels.lanes : 2;
  Pass<T> pass{.radix = radix,
               .in = side(index == 0 ? shape.in_stride : kInBuffer),
               .out = side(last ? shape.out_stride : kInBuffer),
               .sign = T(shape.sign),
               .scale = T(scale),
               .twiddles = nullptr,
               .prime = {},
               .sites = make_sites(tables, shape, index, twiddle_size),
               .count = count / joined * shape.groups.n};
  if (twiddled) {
    pass.twiddles = tables.make<T>(twiddle_size * remaining * (radix - 1), [&](T* twiddles) {
      const Roots roots(remaining * radix, shape.sign);
      for (size_t j = 0; j < remaining; ++j) {
        for (size_t k = 1; k < radix; ++k) append_twiddle(twiddles, roots[j * k] * scale, kernels);
      }
    });
  }

  const bool unrolled = kernels.is_unrolled(radix);
  if (!unrolled) pass.prime = make_prime_roots<T>(tables, radix);
  const RadixKernels<T>& choices = unrolled ? kernels.unrolled[radix] : kernels.any_prime;
  return {twiddled ? choices.twiddled : choices.leaf, pass,
          joined > 1 ? joined * levels_.front().leg : 0};
}

// Passes `first` to `top` over one block. Depth first: a block that fits the L1 cache goes through
// all its passes before the next starts.
template <class T>
void ColumnFft<T>::schedule(const std::vector<Step>& whole, size_t first, size_t top,
                            size_t block) {
  const Level& level = levels_[top];
  const bool divide = top > first + 1 && level.radix * level.leg * sizeof(T) > kL1Bytes;
  for (size_t part = 0; divide && part < level.radix; ++part) {
    schedule(whole, first, top - 1, block * level.radix + part);
  }
  for (size_t index = divide ? top : first; index <= top; ++index) {
    Step& step = steps_.emplace_back(whole[index]);
    step.pass.count /= levels_.back().rows / level.rows;
    if (step.pass.sites) step.pass.sites += block * step.pass.count;
  }
}

template <class T>
void ColumnFft<T>::run_in_parts(T* out, T* buffer, size_t length,
                                const Resources<T>& resources) const {
  const size_t steps_each = (steps_.size() - 1) / parts_;
  share_out(parts_, resources, 0, [&](size_t part, T*) {
    for (const auto& [kernel, pass, joined] : std::span(&steps_[part * steps_each], steps_each)) {
      kernel(pass, buffer, buffer, joined > 0 ? joined : length, nullptr);
    }
  });

  const Step& last = steps_.back();
  T* to = last.pass.out.tight ? out : buffer;
  const size_t row = last.joined_length > 0 ? last.joined_length : length;
  constexpr size_t kPiece = 1024;  // real numbers of each leg
  const auto part_of_row = [&](size_t begin, size_t end) {
    last.kernel(last.pass, buffer + begin, to + begin, end - begin, nullptr);
  };
  const auto some_sites = [&](size_t begin, size_t end) {
    Pass<T> pass = last.pass;
    pass.sites += begin;
    pass.count = end - begin;
    last.kernel(pass, buffer, to, row, nullptr);
  };
  if (last.pass.count == 1) return share_range(row, resources, part_of_row, kPiece);
  share_range(last.pass.count, resources, some_sites, divide_up(kPiece, row));
}

template <class T>
std::string ColumnFft<T>::describe() const {
  std::string text = std::to_string(levels_.front().radix);
  for (size_t i = 1; i < levels_.size() && levels_[i].radix > 1; ++i) {
    text.append("x").append(std::to_string(levels_[i].radix));
  }
  return text;
}

template class ColumnFft<float>;
template class ColumnFft<double>;

}  // namespace omnifft::builtin
