// The cuFFT and hipFFT backends. This folder is compiled once for each: see vendor.h.
#include <memory>
#include <string>

#include "backends/gpu/device_table.h"
#include "backends/gpu/exit_gate.h"
#include "backends/gpu/transform.h"
#include "backends/table.h"

namespace omnifft::gpu {
namespace {

struct Library {
  using Plan = Transform;

  // Strides, further batch axes and scales are taken here, though the vendors lack them: on the
  // host they come free with the copy into pinned memory, and on the device the core cannot reach.
  static constexpr omnifft_capabilities kCapabilities{
      .kinds = kFourierKinds,
      .max_rank = kMaxVendorRank,
      .max_batch_rank = OMNIFFT_MAX_RANK - 1,
      .keep_c2r_rank = 0,
      .any_strides = true,
      .scales = true,
      .lenient_c2r = false,
  };

  static std::string open(const omnifft_host&) {
    std::string version = probe_vendor();
    close_gate_at_exit();
    return version;
  }

  static omnifft_footprint estimate(const omnifft_transform& transform) {
    const GatePass pass;
    return Transform::estimate(transform);
  }

  static std::unique_ptr<Transform> create(const omnifft_transform& transform) {
    const GatePass pass;
    return std::make_unique<Transform>(transform, &Device::make_plan);
  }
};

omnifft_backend make_gpu_table() {
  omnifft_backend table = make_table<Library>();
  // rocFFT may give a real plan of several axes the twiddle table of a complex plan that is alive,
  // which is too short, and the result is silently wrong. Its tables for one axis are kept apart.
  table.capabilities.real_lines_only = faults().real_plans_share_tables;
  table.device = &kDeviceTable;
  table.destroy = [](void* plan) {
    omnifft_message ignored;
    gated(&ignored, [&] { std::default_delete<Transform>()(static_cast<Transform*>(plan)); });
  };
  return table;
}

}  // namespace
}  // namespace omnifft::gpu

OMNIFFT_EXPORT const omnifft_backend* omnifft_backend_entry() {
  static const omnifft_backend kTable = omnifft::gpu::make_gpu_table();
  return &kTable;
}
