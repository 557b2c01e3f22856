#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "backends/gpu/device.h"
#include "backends/gpu/geometry.h"
#include "backends/gpu/runs.h"

namespace omnifft::gpu {

// One transform of a recipe, for host arrays and for device arrays.
class Transform {
 public:
  using Planner = std::shared_ptr<VendorPlan> (Device::*)(const Geometry&);

  static omnifft_footprint estimate(const omnifft_transform& transform);

  Transform(const omnifft_transform& transform, Planner planner);

  // The scratch is device memory. It is reported to the core all the same, so that one
  // `workspaceBytes` holds for a workspace on either side.
  omnifft_footprint footprint() const;
  std::string describe() const { return gpu::describe(route_); }

  // Takes host arrays there and back. Only the address of `scratch` is used, to look for a loan.
  void execute(const void* in, void* out, const void* scratch) const;

  bool needs_blas() const { return route_.scale_after != 1; }
  size_t scratch_bytes() const;
  // Enqueues the transform of device arrays.
  void enqueue(Submission& work, std::byte* in, std::byte* out, std::byte* scratch) const;

 private:
  // `fill` enqueues a copy of the input into `in`. It is empty if `in` is the only one.
  void enqueue_calls(Submission& work, const Schedule& schedule, VendorPlan& plan, std::byte* in,
                     std::byte* out, std::byte* work_area, const std::function<void()>& fill) const;
  void enqueue_scale(Submission& work, std::byte* out, const omnifft_transform& transform) const;

  std::shared_ptr<Device> device_;
  Route route_;
  Runs gather_, scatter_;  // to and from the packed copy
  std::shared_ptr<VendorPlan> packed_plan_, direct_plan_;
};

}  // namespace omnifft::gpu
