#include "backends/builtin/planner.h"

#include <algorithm>
#include <bit>
#include <ranges>
#include <span>
#include <vector>

#include "backends/builtin/caches.h"
#include "backends/builtin/compose.h"
#include "backends/builtin/dispatch.h"
#include "backends/builtin/planar.h"
#include "backends/builtin/sort.h"
#include "backends/builtin/sweeps/sweep.h"

namespace omnifft::builtin {
namespace {

using Axes = std::vector<Axis>;

// A transform over `axes`, repeated over `batch`. A real transform halves the last of `axes`.
struct Problem {
  omnifft_kind kind;
  Axes axes, batch;
  double scale;
  bool in_place, keep_input;
  size_t array_bytes = 0;  // of the whole, if this is the first visit to a part of it
};

// Longer columns would not leave room in the L2 cache for a strip of them.
constexpr size_t kMaxColumn = 8192;

// Orders axes by falling stride, drops those of length 1 and joins those that are contiguous.
Axes simplify(Axes axes) {
  std::erase_if(axes, [](const Axis& axis) { return axis.n == 1; });
  sort_by(axes, [](const Axis& axis) { return -(axis.in + axis.out); });
  Axes joined;
  for (const Axis& axis : axes) {
    const auto n = static_cast<ptrdiff_t>(axis.n);
    if (!joined.empty() && joined.back().in == n * axis.in && joined.back().out == n * axis.out) {
      joined.back() = {joined.back().n * axis.n, axis.in, axis.out};
    } else {
      joined.push_back(axis);
    }
  }
  return joined;
}

Axis take_last(Axes& axes) {
  if (axes.empty()) return kNoAxis;
  const Axis last = axes.back();
  axes.pop_back();
  return last;
}

// The same axes, for a stage that works in place on one side.
Axes on_side(Axes axes, ptrdiff_t Axis::* side) {
  for (Axis& axis : axes) axis.in = axis.out = axis.*side;
  return axes;
}

Axes concatenate(Axes first, const Axes& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <class T>
class Planner {
 public:
  explicit Planner(Tables& tables) : builder_{tables, {}} {}

  StagePtr<T> plan(Problem problem) {
    problem.batch = simplify(problem.batch);
    problem.array_bytes = std::max(problem.array_bytes, bytes_of(problem));
    if (problem.axes.size() == 1) return plan_axis(problem);
    if (!problem.batch.empty() && is_outermost(problem.batch.front(), problem)) {
      return plan_in_pieces(problem);
    }
    return problem.kind == OMNIFFT_C2R ? plan_outer_axis_first(problem)
                                       : plan_outer_axis_last(problem);
  }

  // Its strides are those of one plane.
  StagePtr<T> plan_planar(const Problem& problem) {
    Axes outer = simplify(problem.batch), inner = problem.axes;
    const Axis lines = take_last(outer);
    const size_t n = take_last(inner).n;
    Axes to_planes = inner;
    auto size = static_cast<ptrdiff_t>(planar_pitch<T>(n));
    for (size_t i = inner.size(); i-- > 0; size *= static_cast<ptrdiff_t>(inner[i].n)) {
      inner[i].out = to_planes[i].in = size;
    }
    inner.push_back({n / 2, 2, 2});
    const size_t items = std::bit_floor(kBundleBytes / (size * sizeof(T)));
    return repeat_over(
        outer, in_pieces<T>(lines, items, false, [&](Axis piece) {
          StagePtr<T> halves =
              plan({problem.kind, inner, {{piece.n, piece.in, size}}, problem.scale, false, true});
          const PlanarShape shape{sign_of(problem.kind), n, to_planes, {piece.n, size, piece.out}};
          return make_planar(builder_, shape, std::move(halves));
        }));
  }

 private:
  static bool is_outermost(const Axis& batch, const Problem& problem) {
    return std::ranges::all_of(problem.axes,
                               [&](const Axis& axis) { return axis.out < batch.out; });
  }

  static size_t bytes_of(const Problem& problem) {
    size_t bytes = sizeof(T) * (is_complex(problem.kind) ? 2 : 1);
    for (const Axis& axis : concatenate(problem.axes, problem.batch)) bytes *= axis.n;
    return bytes;
  }

  static StagePtr<T> repeat_over(const Axes& batch, StagePtr<T> stage) {
    for (auto axis = batch.rbegin(); axis != batch.rend(); ++axis) {
      stage = repeat(*axis, std::move(stage));
    }
    return stage;
  }

  // Takes a few items of a batch through all their axes while they are in the cache.
  StagePtr<T> plan_in_pieces(Problem problem) {
    const Axis outer = problem.batch.front();
    const size_t items = 2 * kBundleBytes / (bytes_of(problem) / outer.n);
    return in_pieces<T>(outer, items, false, [&](Axis piece) {
      problem.batch.front() = piece;
      if (piece.n == 1) return plan(problem);
      return problem.kind == OMNIFFT_C2R ? plan_outer_axis_first(problem)
                                         : plan_outer_axis_last(problem);
    });
  }

  // The axes of the complex side, for the transforms that a real one leaves to do.
  static Axes halved(Axes axes, omnifft_kind kind) {
    if (kind == OMNIFFT_R2C || kind == OMNIFFT_C2R) axes.back().n = axes.back().n / 2 + 1;
    return axes;
  }

  StagePtr<T> plan_outer_axis_last(Problem problem) {
    if (problem.kind != OMNIFFT_R2C) {
      sort_by(problem.axes, [](const Axis& axis) { return -axis.out; });
    }
    const Axes outer{problem.axes.front()}, inner(problem.axes.begin() + 1, problem.axes.end());
    StagePtr<T> first = plan({problem.kind, inner, concatenate(problem.batch, outer), problem.scale,
                              problem.in_place, problem.keep_input, problem.array_bytes});
    const Axes others = concatenate(problem.batch, halved(inner, problem.kind));
    StagePtr<T> second =
        plan({problem.kind == OMNIFFT_R2C ? OMNIFFT_FORWARD : problem.kind,
              on_side(outer, &Axis::out), on_side(others, &Axis::out), 1, true, false});
    return std::make_unique<Sequence<T>>(std::move(first), std::move(second));
  }

  // C2R ends with the halved axis. Until then the data stays complex: in the input if that may be
  // overwritten, else in the scratch.
  StagePtr<T> plan_outer_axis_first(const Problem& problem) {
    const size_t batch_rank = problem.batch.size();
    Axes before = concatenate(problem.batch, halved(problem.axes, OMNIFFT_C2R));
    Axes after = concatenate(problem.batch, problem.axes);
    before = on_side(before, &Axis::in);
    size_t middle_size = 0;
    if (problem.keep_input) {
      std::vector<size_t> order(before.size());
      for (size_t i = 0; i < order.size(); ++i) order[i] = i;
      sort_by(order, [&](size_t i) { return before[i].in; });
      middle_size = 2;
      for (const size_t i : order) {
        before[i].out = after[i].in = static_cast<ptrdiff_t>(middle_size);
        middle_size *= before[i].n;
      }
    }
    const Axis outer = before[batch_rank];
    before.erase(before.begin() + batch_rank);
    StagePtr<T> first = plan({OMNIFFT_BACKWARD, Axes{outer}, before, 1, !problem.keep_input,
                              problem.keep_input, problem.array_bytes});
    const auto inner = after.begin() + batch_rank + 1;
    StagePtr<T> second = plan({OMNIFFT_C2R, Axes(inner, after.end()), Axes(after.begin(), inner),
                               problem.scale, problem.in_place, false});
    return std::make_unique<Sequence<T>>(std::move(first), std::move(second),
                                         problem.keep_input ? Via::scratch : Via::input,
                                         whole_cache_lines<T>(middle_size));
  }

  StagePtr<T> plan_axis(const Problem& problem) {
    const Axis& axis = problem.axes.front();
    Axes outer = problem.batch;
    const Axis lines = take_last(outer), groups = take_last(outer);
    const Line line{problem.kind, axis.n, problem.scale, problem.in_place};
    const Sweep sweep{line, axis.in, axis.out, lines, groups, problem.array_bytes};

    if (lines.n > 1 && axis.n <= kMaxColumn && is_smooth(fourier_of(line.kind, axis.n).n)) {
      if (StagePtr<T> stage = plan_across_lines(sweep)) return repeat_over(outer, std::move(stage));
    }
    StagePtr<T> stage =
        sweep.contiguous() ? plan_lines(sweep) : make_gathered_lines(builder_, sweep);
    return repeat_over(concatenate(outer, {groups}), std::move(stage));
  }

  StagePtr<T> plan_lines(const Sweep& sweep) {
    const bool looks_ahead =
        sweep.array_bytes > kPrefetchLinesBytes && line_bytes(sweep) <= kL2Bytes / 4;
    return in_pieces<T>(sweep.lines, bundle_size(sweep), looks_ahead, [&](Axis bundle) {
      Line line = sweep.line;
      line.bundle = bundle;
      return make_line(builder_, line);
    });
  }

  static size_t line_bytes(const Sweep& sweep) { return sweep.line.input().size() * sizeof(T); }

  // Whole vectors of lines, if they are short enough.
  static size_t bundle_size(const Sweep& sweep) {
    const size_t size = std::clamp<size_t>(kBundleBytes / line_bytes(sweep), 1, sweep.lines.n);
    const size_t lanes = widest_kernels<T>().lanes;
    return size < lanes ? size : size - size % lanes;
  }

  // One line per lane; null where one line at a time is cheaper.
  StagePtr<T> plan_across_lines(const Sweep& sweep) {
    const omnifft_kind kind = sweep.line.kind;
    const size_t n = sweep.line.n;
    const Axis& lines = sweep.lines;
    if (is_complex(kind) && lines.in == 2 && lines.out == 2 &&
        lines.n >= widest_kernels<T>().lanes) {
      return make_columns(builder_, sweep);
    }
    if (is_trigonometric(kind) && lines.in == 1 && lines.out == 1 && n > 1 &&
        n <= kMaxDenseColumn) {
      for (const Kernels<T>* kernels : kernel_sets<T>() | std::views::take(2)) {
        if (!kernels->dense_columns[n] || lines.n % (2 * kernels->lanes) != 0) continue;
        return make_dense_columns(builder_, sweep, *kernels);
      }
    }

    const size_t count = lines.n * sweep.groups.n;
    const Kernels<T>& kernels = widest_kernels<T>(is_complex(kind) ? count : count / 2);
    const double in_lines = sweep.contiguous()
                                ? builder_.costs.line(kind, n, bundle_size(sweep)).cost
                                : builder_.costs.gathered_line_cost(kind, n);
    if (in_lines <= builder_.costs.tiled_line_cost(kind, n, kernels)) return nullptr;
    return make_tiles(builder_, sweep, kernels);
  }

  Builder<T> builder_;
};

}  // namespace

template <class T>
StagePtr<T> plan_stages(const omnifft_transform& transform, Tables& tables) {
  const Line any_line{transform.kind, 1};
  const ptrdiff_t planes = transform.planar ? 2 : 1;
  const auto convert = [&](const omnifft_dim* dims, int32_t rank) {
    Axes axes;
    for (const omnifft_dim& dim : std::span(dims, rank)) {
      axes.push_back({static_cast<size_t>(dim.n),
                      static_cast<ptrdiff_t>(dim.in_stride) * any_line.input().reals / planes,
                      static_cast<ptrdiff_t>(dim.out_stride) * any_line.output().reals / planes});
    }
    return axes;
  };
  const Problem problem{transform.kind,
                        convert(transform.dims, transform.rank),
                        convert(transform.batch, transform.batch_rank),
                        transform.scale,
                        transform.in_place,
                        transform.keep_input && !transform.in_place};
  Planner<T> planner(tables);
  return transform.planar ? planner.plan_planar(problem) : planner.plan(problem);
}

template StagePtr<float> plan_stages(const omnifft_transform&, Tables&);
template StagePtr<double> plan_stages(const omnifft_transform&, Tables&);

}  // namespace omnifft::builtin
