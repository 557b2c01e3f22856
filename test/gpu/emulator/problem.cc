#include "problem.h"

#include <algorithm>

#include "dft.h"
#include "machine.h"
#include "names.h"

namespace emulator {
namespace {

// Not NaN: the padding of real rows may hold anything, and tests take a NaN for an unwritten
// output.
constexpr float kRubbish = 1e30F;

// The position of each element, in C order.
std::vector<int64_t> positions(const Side& side) {
  std::vector<int64_t> all{0};
  for (const Axis& axis : side.axes) {
    std::vector<int64_t> finer;
    finer.reserve(all.size() * axis.n);
    for (const int64_t start : all) {
      for (int64_t i = 0; i < axis.n; ++i) finer.push_back(start + i * axis.stride);
    }
    all = std::move(finer);
  }
  return all;
}

// Completes half spectra of length n. What the vendors do with a bad one varies with its length.
Values mirrored(const Values& halves, int64_t n) {
  const int64_t bins = n / 2 + 1;
  Values whole;
  for (auto half = halves.begin(); half != halves.end(); half += bins) {
    expect(half[0].imag() == 0 && (n % 2 == 1 || half[n / 2].imag() == 0),
           "the input of a c2r transform is not Hermitian");
    for (int64_t k = 0; k < n; ++k) whole.push_back(k < bins ? half[k] : std::conj(half[n - k]));
  }
  return whole;
}

void transform(Values& values, const std::vector<int64_t>& lengths) {
  int64_t inner = 1;
  for (auto n = lengths.rbegin(); n != lengths.rend(); inner *= *n++) {
    const Dft dft(*n);
    Values line(*n);
    for (size_t block = 0; block < values.size(); block += *n * inner) {
      for (int64_t i = 0; i < inner; ++i) {
        for (int64_t k = 0; k < *n; ++k) line[k] = values[block + i + k * inner];
        dft(line);
        for (int64_t k = 0; k < *n; ++k) values[block + i + k * inner] = line[k];
      }
    }
  }
}

template <class T>
void spoil(T* data, const Side& side) {
  if (kAmd) std::fill_n(data, side.extent() * side.width(), kRubbish);  // the gaps too
  for (const int64_t at : positions(side))
    std::fill_n(data + at * side.width(), side.width(), kRubbish);
}

template <class T>
void run_as(const Problem& p, T* from, T* to, int sign) {
  Values values;
  for (const int64_t at : positions(p.in)) {
    values.push_back(p.in.complex ? Complex(from[2 * at], from[2 * at + 1]) : Complex(from[at]));
  }
  if (!p.out.complex) values = mirrored(values, p.n.back());
  // A backward transform is a forward one between two conjugations.
  const auto orient = [&](Complex z) { return sign < 0 ? z : std::conj(z); };
  std::ranges::transform(values, values.begin(), orient);
  transform(values, p.n);
  if (p.goes_wrong) std::ranges::reverse(values);

  const bool strided = p.in.axes.back().stride != 1 || p.out.axes.back().stride != 1;
  if (kAmd || !p.out.complex || (!p.in.complex && strided)) spoil(from, p.in);
  spoil(to, p.out);
  const int64_t kept = p.out.axes.back().n;
  int64_t index = 0;
  for (const int64_t at : positions(p.out)) {
    const Complex z = orient(values[index / kept * p.n.back() + index % kept]) * p.scale;
    to[at * p.out.width()] = static_cast<T>(z.real());
    if (p.out.complex) to[2 * at + 1] = static_cast<T>(z.imag());
    ++index;
  }
}

}  // namespace

int64_t Side::count() const {
  int64_t count = 1;
  for (const Axis& axis : axes) count *= axis.n;
  return count;
}

int64_t Side::extent() const {
  int64_t to_last = 1, with_gap = 0;
  for (const Axis& axis : axes) {
    to_last += (axis.n - 1) * axis.stride;
    with_gap = std::max(with_gap, axis.n * axis.stride);
  }
  return kAmd ? std::max(to_last, with_gap) : to_last;
}

// Like the real ones, short transforms need none, and strided ones need more.
size_t Problem::work_bytes() const {
  if (n.size() == 1 && n[0] <= 16) return 0;
  return 2 * real_bytes * in.count() + (in.axes.back().stride == 1 ? 8 : 1000);
}

void Problem::run(std::byte* from, std::byte* to, int sign) const {
  if (real_bytes == sizeof(float)) {
    run_as(*this, reinterpret_cast<float*>(from), reinterpret_cast<float*>(to), sign);
  } else {
    run_as(*this, reinterpret_cast<double*>(from), reinterpret_cast<double*>(to), sign);
  }
}

}  // namespace emulator
