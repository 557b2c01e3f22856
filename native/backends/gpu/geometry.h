// How a transform is put to the vendor. Nothing here calls the device.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "core/recipe.h"

namespace omnifft::gpu {

inline constexpr int kMaxVendorRank = 3;

// Element (b, x, y, z) is at b distance + ((x embed[1] + y) embed[2] + z) stride, in the side's own
// elements. The vendors take `long long`, which is not int64_t on Linux.
struct Layout {
  std::array<long long, kMaxVendorRank> embed{};
  long long stride = 0, distance = 0;
  bool operator==(const Layout&) const = default;
};

// All that a vendor's plan is made from.
struct Geometry {
  omnifft_kind kind;
  omnifft_precision precision;
  int rank;
  std::array<long long, kMaxVendorRank> n{};
  long long batch = 1;
  Layout in{}, out{};
  double scale = 1;
  bool operator==(const Geometry&) const = default;
};

// A transform as calls of one vendor plan.
struct Schedule {
  omnifft_transform transform;
  Geometry geometry;
  Dims loops;  // the batch axes beyond the vendor's one; strides count reals
};

// The ways that one transform takes.
struct Route {
  omnifft_transform given;
  // For a copy of the data that has no gaps. Host arrays always go this way.
  Schedule packed;
  // For device arrays where they lie. Without it they too are copied, on the device.
  std::optional<Schedule> direct;
  // The direct plan would destroy something, so it is given a copy of its input.
  bool shields_input = false;
  // What the vendor's plan leaves undone of the scale.
  double scale_after = 1;
};

Route plan_route(const omnifft_transform& transform);

std::string describe(const Route& route);

// One side of a transform. In place, a real side stands for the complex one that it lies on.
struct Side {
  Dims dims;  // as both strides, in reals
  int width;

  int64_t reals() const;  // from its first to its last
  bool has_gaps() const;
};

Side input_side(const omnifft_transform& transform);
Side output_side(const omnifft_transform& transform);

}  // namespace omnifft::gpu
