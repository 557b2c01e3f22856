#include "backends/gpu/geometry.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "backends/gpu/blas.h"
#include "backends/gpu/vendor.h"
#include "core/transform_layout.h"

namespace omnifft::gpu {
namespace {

using StrideOf = int64_t omnifft_dim::*;
constexpr StrideOf kIn = &omnifft_dim::in_stride;
constexpr StrideOf kOut = &omnifft_dim::out_stride;

// The same transform without its axes of length 1, and with the rest in the order of memory.
omnifft_transform tidied(omnifft_transform t) {
  Dims free(t.dims, t.dims + t.rank - (is_real(t.kind) ? 1 : 0));
  std::erase_if(free, [](const omnifft_dim& dim) { return dim.n == 1; });
  std::ranges::sort(free, std::greater(), kOut);
  if (is_real(t.kind) || free.empty()) free.push_back(t.dims[t.rank - 1]);
  t.rank = static_cast<int32_t>(std::ranges::copy(free, t.dims).out - t.dims);
  return t;
}

// The transform on dense arrays, with one batch axis outermost.
omnifft_transform densely(omnifft_transform t) {
  int64_t in = 1, out = 1;
  const auto place = [&](omnifft_dim& dim, bool halved) {
    dim = {dim.n, in, out};
    in *= halved && t.kind == OMNIFFT_C2R ? dim.n / 2 + 1 : dim.n;
    out *= halved && t.kind == OMNIFFT_R2C ? dim.n / 2 + 1 : dim.n;
  };
  for (int axis = t.rank - 1; axis >= 0; --axis) place(t.dims[axis], axis == t.rank - 1);
  for (int axis = t.batch_rank - 1; axis >= 0; --axis) place(t.batch[axis], false);
  t.in_place = !is_real(t.kind);
  return t;
}

// For a transform with at most one batch axis. Each stride must be a multiple of the next.
std::optional<Layout> layout_of(const omnifft_transform& t, StrideOf side, int width) {
  Layout layout;
  for (int axis = 0; axis < t.rank; ++axis) {
    const bool halved = is_real(t.kind) && axis == t.rank - 1 && width == 2;
    const int64_t n = halved ? t.dims[axis].n / 2 + 1 : t.dims[axis].n;
    const int64_t stride = t.dims[axis].*side;
    const int64_t outer = axis == 0 ? n * stride : t.dims[axis - 1].*side;
    if (outer % stride != 0 || outer / stride < n) return std::nullopt;
    layout.embed[axis] = outer / stride;
    layout.stride = stride;
  }
  // A distance of 0 is refused even where there is nothing to step to.
  layout.distance = t.batch_rank > 0 ? t.batch[0].*side : layout.embed[0] * (t.dims[0].*side);
  return layout;
}

// For a layout with no gaps: each transform is one run of memory.
bool is_contiguous(const Layout& layout, int rank) {
  const auto* embed = layout.embed.data();
  return layout.stride == 1 &&
         layout.distance == std::reduce(embed, embed + rank, 1LL, std::multiplies());
}

std::optional<Geometry> geometry_of(const omnifft_transform& t) {
  const auto in = layout_of(t, kIn, input_width(t.kind));
  const auto out = layout_of(t, kOut, output_width(t.kind));
  if (!in || !out) return std::nullopt;
  if (vendor::kWritesGaps && (input_side(t).has_gaps() || output_side(t).has_gaps())) {
    return std::nullopt;
  }
  Geometry geometry{.kind = t.kind,
                    .precision = t.precision,
                    .rank = t.rank,
                    .in = *in,
                    .out = *out,
                    .scale = t.scale};
  for (int axis = 0; axis < t.rank; ++axis) geometry.n[axis] = t.dims[axis].n;
  if (t.batch_rank > 0) geometry.batch = t.batch[0].n;
  if (t.in_place && is_real(t.kind)) {
    // A lone line has no stride that would show its padding.
    Layout& real = t.kind == OMNIFFT_R2C ? geometry.in : geometry.out;
    const Layout& complex = t.kind == OMNIFFT_R2C ? geometry.out : geometry.in;
    real.embed[t.rank - 1] = 2 * complex.embed[t.rank - 1];
    real.distance = 2 * complex.distance;
  }
  // rocFFT has faulted or been wrong on interleaved batches of a length with a large prime factor,
  // on strided real data and on 3-D output strides. Which kernel a plan gets cannot be told from
  // here, so those releases are given no strides at all.
  const bool contiguous = is_contiguous(geometry.in, t.rank) && is_contiguous(geometry.out, t.rank);
  if (faults().misreads_strides && !contiguous) return std::nullopt;
  return geometry;
}

// Gives the vendor the longest batch axis that it can take, and loops over the others.
std::optional<Schedule> schedule_of(const omnifft_transform& t) {
  Dims batch;
  for (int axis = 0; axis < t.batch_rank; ++axis) {
    const omnifft_dim& dim = t.batch[axis];
    if (!batch.empty() && batch.back().in_stride == dim.n * dim.in_stride &&
        batch.back().out_stride == dim.n * dim.out_stride) {
      batch.back() = {batch.back().n * dim.n, dim.in_stride, dim.out_stride};
    } else if (dim.n > 1) {
      batch.push_back(dim);
    }
  }
  std::ranges::sort(batch, std::greater(), &omnifft_dim::n);

  omnifft_transform call = t;
  call.batch_rank = batch.empty() ? 0 : 1;
  for (size_t taken = 0; taken < std::max<size_t>(batch.size(), 1); ++taken) {
    Dims loops;
    for (size_t axis = 0; axis < batch.size(); ++axis) {
      const auto [n, in, out] = batch[axis];
      if (axis == taken) call.batch[0] = batch[axis];
      if (axis != taken) loops.push_back({n, in * input_width(t.kind), out * output_width(t.kind)});
    }
    // Every pointer, a real one too, must be aligned as a complex number.
    const bool aligned = std::ranges::all_of(
        loops, [](const omnifft_dim& dim) { return (dim.in_stride | dim.out_stride) % 2 == 0; });
    if (const auto geometry = geometry_of(call); geometry && aligned) {
      return Schedule{t, *geometry, loops};
    }
  }
  return std::nullopt;
}

bool overwrites_input(const Geometry& geometry) {
  const bool strided = geometry.in.stride != 1 || geometry.out.stride != 1;
  return vendor::kOverwritesAnyInput || geometry.kind == OMNIFFT_C2R ||
         (geometry.kind == OMNIFFT_R2C && strided);
}

// rocFFT has kernels for these factors, and takes any other by Bluestein's algorithm.
bool has_large_factor(const omnifft_dim& dim) {
  int64_t rest = dim.n;
  for (const int factor : {2, 3, 5, 7, 11, 13, 17}) {
    while (rest % factor == 0) rest /= factor;
  }
  return rest > 1;
}

// With a scale factor set, rocFFT fails to plan some lengths that have a large prime factor. So
// those releases scale outside the plan, unless there is no BLAS and the lengths are safe.
bool scales_in_plan(const omnifft_transform& t) {
  if (!vendor::kPlansScale) return false;
  if (!faults().scale_breaks_planning) return true;
  return std::none_of(t.dims, t.dims + t.rank, has_large_factor) && !Blas::is_installed();
}

}  // namespace

int64_t Side::reals() const { return extent(dims, width); }

bool Side::has_gaps() const { return reals() != width * point_count(dims); }

Side input_side(const omnifft_transform& t) {
  if (t.in_place && t.kind == OMNIFFT_R2C) return {output_dims(t), 2};
  return {input_dims(t), input_width(t.kind)};
}

Side output_side(const omnifft_transform& t) {
  if (t.in_place && t.kind == OMNIFFT_C2R) return {input_dims(t), 2};
  return {output_dims(t), output_width(t.kind)};
}

Route plan_route(const omnifft_transform& transform) {
  omnifft_transform t = tidied(transform);
  const bool in_gaps = input_side(t).has_gaps(), out_gaps = output_side(t).has_gaps();
  const double scale_after = t.scale == 1 || scales_in_plan(t) ? 1 : std::exchange(t.scale, 1);
  // BLAS scales a run of reals, and would scale the gaps too.
  const auto direct = out_gaps && scale_after != 1 ? std::nullopt : schedule_of(t);
  return {
      .given = t,
      .packed = direct && !in_gaps && !out_gaps ? *direct : schedule_of(densely(t)).value(),
      .direct = direct,
      .shields_input =
          direct && !t.in_place && overwrites_input(direct->geometry) && (t.keep_input || in_gaps),
      .scale_after = scale_after,
  };
}

std::string describe(const Route& route) {
  std::string text = "host arrays: staged through pinned memory\ndevice arrays: ";
  if (route.shields_input) text += "input copied, ";
  if (!route.direct) text += "gathered, ";
  const int64_t calls = point_count(route.direct.value_or(route.packed).loops);
  text += std::to_string(calls) + " " + vendor::kLibrary + (calls == 1 ? " call" : " calls");
  if (route.scale_after != 1) text += std::string(", scaled by ") + vendor::blas_names().name;
  return route.direct ? text : text + ", scattered";
}

}  // namespace omnifft::gpu
