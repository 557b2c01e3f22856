#include "core/reach.h"

#include <algorithm>
#include <cstdlib>

#include "core/error.h"
#include "core/transform_layout.h"

namespace omnifft {
namespace {

// Offsets stay below 2^40 reals, so no sum of them overflows.
constexpr int64_t kMaxOffset = int64_t{1} << 40;
constexpr int64_t kMaxPoints = int64_t{1} << 33;

using Side = int64_t omnifft_dim::*;
constexpr Side kFrom = &omnifft_dim::in_stride;
constexpr Side kTo = &omnifft_dim::out_stride;

struct Span {
  int64_t begin, end;
};

void check_sizes(const Dims& dims) {
  require(dims.size() <= OMNIFFT_MAX_RANK + 1, "recipe: too many dimensions");
  int64_t points = 1;
  for (const omnifft_dim& dim : dims) {
    require(dim.n >= 1 && dim.n <= (kMaxPoints - 1) / points, "recipe: size out of range");
    points *= dim.n;
    const int64_t limit = kMaxOffset / std::max<int64_t>(dim.n - 1, 1);
    for (const int64_t stride : {dim.in_stride, dim.out_stride}) {
      require(stride >= -limit && stride <= limit, "recipe: stride out of range");
    }
  }
}

// True if the elements are distinct because each axis steps over all the faster ones.
bool is_nested(Dims dims, Side side, int64_t width) {
  std::erase_if(dims, [](const omnifft_dim& dim) { return dim.n == 1; });
  std::sort(dims.begin(), dims.end(),
            [&](const auto& a, const auto& b) { return std::abs(a.*side) < std::abs(b.*side); });
  int64_t covered = width;
  for (const omnifft_dim& dim : dims) {
    if (std::abs(dim.*side) < covered) return false;
    covered += std::abs(dim.*side) * (dim.n - 1);
  }
  return true;
}

bool is_dense(const Dims& dims, int64_t width) {
  for (auto dim = dims.rbegin(); dim != dims.rend(); width *= dim->n, ++dim) {
    if (dim->n > 1 && dim->in_stride != width) return false;
  }
  return true;
}

void check_capabilities(const omnifft_transform& t, const omnifft_capabilities& can) {
  const bool keeps = t.kind != OMNIFFT_C2R || !t.keep_input || t.rank <= can.keep_c2r_rank;
  const int32_t max_rank = can.real_lines_only && is_real(t.kind) ? 1 : can.max_rank;
  require((can.kinds >> t.kind & 1) != 0 && t.rank <= max_rank &&
              t.batch_rank <= can.max_batch_rank && (can.scales || t.scale == 1) && keeps &&
              (can.planar || !t.planar),
          "recipe: the transform is beyond the backend's capabilities");
}

void check_strides(const omnifft_transform& t) {
  const Dims dims = all_dims(t);
  check_sizes(dims);
  const int64_t in_width = input_width(t.kind), out_width = output_width(t.kind);
  for (const omnifft_dim& dim : dims) {
    require(dim.in_stride >= 1 && dim.out_stride >= 1, "recipe: strides must be positive");
    const bool halved = is_real(t.kind) && &dim == &dims.back();
    const bool aligned = halved ? dim.in_stride == 1 && dim.out_stride == 1
                                : dim.in_stride * in_width == dim.out_stride * out_width;
    require(!t.in_place || aligned, "recipe: the sides of an in-place transform must coincide");
  }
  for (int axis = 0; axis < t.rank; ++axis) {
    require(t.kind != OMNIFFT_DCT1 || t.dims[axis].n >= 2, "recipe: DCT-I needs two points");
  }
}

class Checker {
 public:
  Checker(omnifft_precision precision, const omnifft_capabilities& capabilities)
      : real_bytes_(real_bytes(precision)), capabilities_(capabilities) {}

  void operator()(const CopyStep& step) {
    require(step.width == 1 || step.width == 2, "recipe: width must be 1 or 2");
    touch(step.from, step.dims, kFrom, step.width);
    write(step.to, step.dims, kTo, step.width);
  }

  void operator()(const ZeroStep& step) { write(step.to, step.dims, kTo, 1); }

  void operator()(const TwiddleStep& step) {
    require(step.axis < step.dims.size(), "recipe: no such axis");
    require(step.period >= 1 && step.period <= kMaxOffset && step.step >= -8 && step.step <= 8 &&
                step.phase >= -8 && step.phase <= 8,
            "recipe: twiddle out of range");
    write(step.to, step.dims, kTo, 2);
  }

  void operator()(const TransformStep& step) {
    const omnifft_transform& t = step.transform;
    check_capabilities(t, capabilities_);
    check_strides(t);
    if (t.planar) return check_planar(step);

    Dims in = input_dims(t), out = output_dims(t);
    const int in_width = input_width(t.kind), out_width = output_width(t.kind);
    require(capabilities_.any_strides || ((!t.in_place || !is_real(t.kind)) &&
                                          is_dense(in, in_width) && is_dense(out, out_width)),
            "recipe: the backend takes dense arrays only");
    for (const omnifft_dim& loop : step.loops) {
      in.push_back({loop.n, loop.in_stride, 0});
      out.push_back({loop.n, loop.out_stride, 0});
    }
    const Span source = t.keep_input ? touch(step.from, in, kFrom, in_width)
                                     : write(step.from, in, kFrom, in_width);
    const Span target = write(step.to, out, kFrom, out_width);
    require(is_nested(in, kFrom, in_width), "recipe: input elements overlap");
    require(t.in_place || step.from.slot != step.to.slot || source.end <= target.begin ||
                target.end <= source.begin,
            "recipe: input and output overlap");
  }

  void check_planar(const TransformStep& step) {
    const omnifft_transform& t = step.transform;
    const Dims dims = all_dims(t);
    const omnifft_dim& row = dims.back();
    require(is_complex(t.kind) && row.n >= 4 && row.n % 2 == 0 && row.in_stride == 1 &&
                row.out_stride == 1 && step.loops.empty() && step.to.slot == kOutput &&
                (step.from.slot == kInput || t.in_place),
            "recipe: the transform cannot be planar");
    for (const Place from : {step.from, imaginary(step.from)}) touch(from, dims, kFrom, 1);
    for (const Place to : {step.to, imaginary(step.to)}) write(to, dims, kTo, 1);
    require(is_nested(dims, kFrom, 1), "recipe: input elements overlap");
  }

  Span touch(Place place, const Dims& dims, Side side, int width) {
    check_sizes(dims);
    require(place.offset >= 0 && place.offset <= kMaxOffset, "recipe: offset out of range");
    Span span{place.offset, place.offset + width};
    for (const omnifft_dim& dim : dims) {
      (dim.*side < 0 ? span.begin : span.end) += dim.*side * (dim.n - 1);
    }
    require(span.begin >= 0, "recipe: a step starts before its buffer");
    size_t& bytes = reach.bytes[place.slot];
    // An input, an output and a workspace must fit together. Below this, no table's size overflows.
    bytes = std::max(bytes, addressable(3 * static_cast<uint64_t>(span.end) * real_bytes_) / 3);
    return span;
  }

  Span write(Place place, const Dims& dims, Side side, int width) {
    const Span span = touch(place, dims, side, width);
    require(is_nested(dims, side, width), "recipe: written elements overlap");
    reach.written[place.slot] = true;
    return span;
  }

  Reach reach;

 private:
  size_t real_bytes_;
  omnifft_capabilities capabilities_;
};

}  // namespace

Reach check_recipe(const Recipe& recipe, omnifft_precision precision,
                   const omnifft_capabilities& capabilities) {
  Checker checker(precision, capabilities);
  for (const Step& step : recipe.steps) std::visit(checker, step);
  checker.write({kOutput, 0}, recipe.result, kTo, 1);
  if (checker.reach.bytes[kOutputIm] != 0) checker.write({kOutputIm, 0}, recipe.result, kTo, 1);
  return checker.reach;
}

}  // namespace omnifft
