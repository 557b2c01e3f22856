#include "backends/gpu/vendor_plan.h"

#include <mutex>
#include <utility>

#include "backends/gpu/exit_gate.h"
#include "core/immortal.h"

namespace omnifft::gpu {
namespace {

GPU_FFT(Type) type_of(const Geometry& geometry) {
  // The vendors agree on these numbers, and on little of their spelling.
  constexpr int kC2C = 0x29, kR2C = 0x2a, kC2R = 0x2c, kDouble = 0x40;
  const omnifft_kind kind = geometry.kind;
  const int single = kind == OMNIFFT_R2C ? kR2C : kind == OMNIFFT_C2R ? kC2R : kC2C;
  return static_cast<GPU_FFT(Type)>(single | (geometry.precision == OMNIFFT_DOUBLE ? kDouble : 0));
}

// rocFFT's planner adds to a table of kernels that the whole process shares, with no lock.
std::unique_lock<std::mutex> take_planning_turn() {
  struct Planner {
    std::mutex mutex;
  };
  if (!faults().planning_races) return {};
  return std::unique_lock(immortal<Planner>().mutex);
}

// Both embeddings are always given: without them the strides are silently ignored.
template <class Function>
size_t plan_many(Function function, GPU_FFT(Handle) handle, Geometry g) {
  const std::unique_lock turn = take_planning_turn();
  size_t work_bytes = 0;
  const GPU_FFT(Result) status =
      function(handle, g.rank, g.n.data(), g.in.embed.data(), g.in.stride, g.in.distance,
               g.out.embed.data(), g.out.stride, g.out.distance, type_of(g), g.batch, &work_bytes);
  // rocFFT registers its clean-up when it first plans.
  static std::once_flag first_plan;
  std::call_once(first_plan, close_gate_at_exit);
  check(status, "plan the transform", vendor::kPlanningMayLackMemory);
  // A runtime that keeps its last error still knows of an allocation that failed within the call.
  if (vendor::kPlansInPart && GPU(GetLastError)() == vendor::kOutOfMemory) {
    check(vendor::kOutOfMemory, "make the whole plan");
  }
  return work_bytes;
}

template <class In, class Out, class... Direction>
GPU_FFT(Result)
exec(GPU_FFT(Result) (*function)(GPU_FFT(Handle), In*, Out*, Direction...), GPU_FFT(Handle) handle,
     std::byte* in, std::byte* out, Direction... direction) {
  return function(handle, reinterpret_cast<In*>(in), reinterpret_cast<Out*>(out), direction...);
}

}  // namespace

VendorPlan::Handle::Handle(int device) : device_(device) {
  select_device(device);
  check(GPU_FFT(Create)(&handle_), "create a plan", vendor::kPlanningMayLackMemory);
}

// Both settings must come before the plan is made.
VendorPlan::Handle::Handle(int device, double scale) : Handle(device) {
  check(GPU_FFT(SetAutoAllocation)(handle_, 0), "give up its own work area");
  if (scale != 1) check(vendor::set_scale(handle_, scale), "take a scale");
}

VendorPlan::Handle::~Handle() {
  ignore(GPU(SetDevice)(device_));
  static_cast<void>(GPU_FFT(Destroy)(handle_));
}

size_t VendorPlan::query_work_bytes(int device, const Geometry& geometry) {
  if (!vendor::kQueriesWorkSize) return VendorPlan(device, geometry).work_bytes();
  return plan_many(GPU_FFT(GetSizeMany64), Handle(device, geometry.scale).get(), geometry);
}

VendorPlan::VendorPlan(int device, const Geometry& geometry)
    : device_(device),
      geometry_(geometry),
      handle_(std::make_unique<Handle>(device, geometry.scale)),
      work_bytes_(plan_many(GPU_FFT(MakePlanMany64), handle_->get(), geometry)) {}

VendorPlan::~VendorPlan() {
  if (fence) fence->outlast();
}

void VendorPlan::remake(const Stream& stream) {
  auto handle = std::make_unique<Handle>(device_, geometry_.scale);
  const size_t bytes = plan_many(GPU_FFT(MakePlanMany64), handle->get(), geometry_);
  std::unique_ptr<Block> area;
  if (bytes > work_bytes_) area = std::make_unique<Block>(device_, Residence::kDevice, bytes);
  check(GPU(StreamSynchronize)(stream.get()), "finish the queued work");
  handle_ = std::move(handle);
  own_work_area_ = std::move(area);
}

void VendorPlan::prepare(const Stream& stream, std::byte* work_area) {
  check(GPU_FFT(SetStream)(handle_->get(), stream.get()), "take a stream");
  if (work_bytes_ == 0 && !own_work_area_) return;
  check(GPU_FFT(SetWorkArea)(handle_->get(), own_work_area_ ? own_work_area_->data() : work_area),
        "take a work area");
}

void VendorPlan::enqueue(std::byte* in, std::byte* out) {
  constexpr int kExecFailed = 6;
  const bool single = geometry_.precision == OMNIFFT_SINGLE;
  const auto run = [&](auto in_single, auto in_double, auto... direction) {
    check(single ? exec(in_single, handle_->get(), in, out, direction...)
                 : exec(in_double, handle_->get(), in, out, direction...),
          "run the transform", vendor::kPlansInPart ? kExecFailed : 0);
  };
  switch (geometry_.kind) {
    case OMNIFFT_R2C:
      return run(GPU_FFT(ExecR2C), GPU_FFT(ExecD2Z));
    case OMNIFFT_C2R:
      return run(GPU_FFT(ExecC2R), GPU_FFT(ExecZ2D));
    default:  // the direction is the sign of the exponent
      return run(GPU_FFT(ExecC2C), GPU_FFT(ExecZ2Z), geometry_.kind == OMNIFFT_FORWARD ? -1 : 1);
  }
}

}  // namespace omnifft::gpu
