#pragma once

#include <cstddef>
#include <memory>

#include "backends/gpu/geometry.h"
#include "backends/gpu/pool.h"
#include "backends/gpu/stream.h"

namespace omnifft::gpu {

// One plan of the FFT library. It never allocates its own work area.
class VendorPlan {
 public:
  // The size of the work area, with nothing allocated for it.
  static size_t query_work_bytes(int device, const Geometry& geometry);

  VendorPlan(int device, const Geometry& geometry);
  ~VendorPlan();

  const Geometry& geometry() const { return geometry_; }
  size_t work_bytes() const { return work_bytes_; }

  // The stream and the work area are state of the plan, so call these within one Submission.
  void prepare(const Stream& stream, std::byte* work_area);
  void enqueue(std::byte* in, std::byte* out);
  // For a plan that may have been made only in part. Waits for its work, which ends on `stream`.
  void remake(const Stream& stream);

  Fence fence;  // a plan must not run on two streams at once

 private:
  class Handle {
   public:
    Handle(int device, double scale);
    ~Handle();
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;

    GPU_FFT(Handle) get() const { return handle_; }

   private:
    explicit Handle(int device);

    int device_;
    GPU_FFT(Handle) handle_ {};
  };

  int device_;
  Geometry geometry_;
  std::unique_ptr<Handle> handle_;
  size_t work_bytes_;
  // Workspaces have been sized by work_bytes_, so a plan that is remade brings what more it needs.
  std::unique_ptr<Block> own_work_area_;
};

}  // namespace omnifft::gpu
