#include "backends/gpu/transform.h"

#include <algorithm>

#include "backends/gpu/exit_gate.h"
#include "core/aligned_buffer.h"
#include "core/shared_steps.h"

namespace omnifft::gpu {
namespace {

size_t input_bytes(const omnifft_transform& t) {
  return input_side(t).reals() * real_bytes(t.precision);
}

size_t output_bytes(const omnifft_transform& t) {
  return output_side(t).reals() * real_bytes(t.precision);
}

// Where the copies of the two sides lie in a block of device memory. The first is at its start.
struct Copies {
  size_t output = 0, end = 0;
};

Copies packed_copies(const Route& route) {
  const omnifft_transform& t = route.packed.transform;
  const size_t output = t.in_place ? 0 : align_up(input_bytes(t), kDeviceAlignment);
  return {output, output + align_up(output_bytes(t), kDeviceAlignment)};
}

// The scratch of a call on device arrays holds these copies, and then the vendor's work area.
Copies scratch_copies(const Route& route) {
  if (!route.direct) return packed_copies(route);
  return {0, route.shields_input ? align_up(input_bytes(route.given), kDeviceAlignment) : 0};
}

// The padding of real rows in place is copied only if the packed copy has it too.
omnifft_transform given_for_copies(const Route& route) {
  omnifft_transform t = route.given;
  t.in_place = route.packed.transform.in_place;
  return t;
}

bool needs_second_plan(const Route& route) {
  return route.direct && route.direct->geometry != route.packed.geometry;
}

omnifft_footprint footprint_of(const Route& route, size_t packed_work, size_t direct_work) {
  const size_t bytes = std::max(packed_work, scratch_copies(route).end + direct_work);
  // The core aligns the start of the scratch less strictly than a device does.
  return {0, bytes == 0 ? 0 : bytes + kDeviceAlignment};
}

}  // namespace

omnifft_footprint Transform::estimate(const omnifft_transform& transform) {
  const std::shared_ptr<Device> device = Device::open(transform.device);
  const Route route = plan_route(transform);
  const auto query = [&](const Schedule& schedule) {
    return device->with_room(
        [&] { return VendorPlan::query_work_bytes(transform.device, schedule.geometry); });
  };
  const size_t packed = query(route.packed);
  return footprint_of(route, packed, needs_second_plan(route) ? query(*route.direct) : packed);
}

Transform::Transform(const omnifft_transform& transform, Planner planner)
    : device_(Device::open(transform.device)),
      route_(plan_route(transform)),
      gather_(transform.precision, input_side(given_for_copies(route_)),
              input_side(route_.packed.transform)),
      scatter_(transform.precision, output_side(route_.packed.transform),
               output_side(given_for_copies(route_))),
      packed_plan_((*device_.*planner)(route_.packed.geometry)),
      direct_plan_(needs_second_plan(route_) ? (*device_.*planner)(route_.direct->geometry)
                                             : packed_plan_) {}

omnifft_footprint Transform::footprint() const {
  return footprint_of(route_, packed_plan_->work_bytes(), direct_plan_->work_bytes());
}

size_t Transform::scratch_bytes() const {
  return scratch_copies(route_).end + direct_plan_->work_bytes();
}

void Transform::execute(const void* in, void* out, const void* scratch) const {
  const GatePass pass;
  const std::shared_ptr<const Stream>& stream = device_->staging_stream();
  const omnifft_transform& packed = route_.packed.transform;
  const size_t up = input_bytes(packed), down = output_bytes(packed);
  const size_t work_bytes = packed_plan_->work_bytes();
  const Copies copies = packed_copies(route_);

  std::shared_ptr<Memory> lent = work_bytes > 0 ? device_->lent_for(scratch) : nullptr;
  if (lent && lent->size() < work_bytes) lent = nullptr;
  Memory pinned(device_, std::max(up, down));
  Memory data(device_, copies.end + (lent ? 0 : work_bytes), *stream);
  gather_.copy_on_host(in, pinned.data(), 1);

  Submission work(*device_, stream);
  std::byte* const host = work.use(pinned);
  std::byte* const there = work.use(data);
  enqueue_calls(work, route_.packed, *packed_plan_, there, there + copies.output,
                lent ? work.use(*lent) : there + copies.end,
                [&] { copy_bytes(*stream, host, there, up, GPU(MemcpyHostToDevice)); });
  copy_bytes(*stream, there + copies.output, host, down, GPU(MemcpyDeviceToHost));
  work.finish()->wait();
  scatter_.copy_on_host(host, out, route_.scale_after);
}

void Transform::enqueue(Submission& work, std::byte* in, std::byte* out, std::byte* scratch) const {
  const Copies copies = scratch_copies(route_);
  std::byte* const work_area = scratch + copies.end;
  if (route_.direct) {
    if (route_.shields_input) {
      enqueue_calls(work, *route_.direct, *direct_plan_, scratch, out, work_area, [&] {
        copy_bytes(work.stream(), in, scratch, input_bytes(route_.given),
                   GPU(MemcpyDeviceToDevice));
      });
    } else {
      enqueue_calls(work, *route_.direct, *direct_plan_, in, out, work_area, nullptr);
    }
    enqueue_scale(work, out, route_.given);
  } else {
    enqueue_calls(work, route_.packed, *packed_plan_, scratch, scratch + copies.output, work_area,
                  [&] { gather_.copy_on_device(work.stream(), in, scratch); });
    enqueue_scale(work, scratch + copies.output, route_.packed.transform);
    scatter_.copy_on_device(work.stream(), scratch + copies.output, out);
  }
}

void Transform::enqueue_calls(Submission& work, const Schedule& schedule, VendorPlan& plan,
                              std::byte* in, std::byte* out, std::byte* work_area,
                              const std::function<void()>& fill) const {
  const size_t size = real_bytes(route_.given.precision);
  const auto attempt = [&] {
    if (fill) fill();
    plan.prepare(work.stream(), work_area);
    for_each_point(
        schedule.loops.data(), schedule.loops.size(), 0, 0,
        [&](int64_t from, int64_t to) { plan.enqueue(in + from * size, out + to * size); });
  };
  work.use(plan);
  try {
    return attempt();
  } catch (const MaybeOutOfMemory&) {
    // The part of the plan that this call needs may be missing, and would be for ever.
    device_->drain_pools();
    plan.remake(work.stream());
    // But the same status follows a launch that failed half way, with the input already spoilt.
    if (!fill) throw;
  }
  attempt();
}

void Transform::enqueue_scale(Submission& work, std::byte* out, const omnifft_transform& t) const {
  if (!needs_blas()) return;
  device_->blas().scale(work.stream(), t.precision, out, output_side(t).reals(),
                        route_.scale_after);
}

}  // namespace omnifft::gpu
