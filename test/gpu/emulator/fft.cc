// cuFFT or hipFFT.
#include <cstring>
#include <optional>
#include <thread>

#include "bugs.h"
#include "machine.h"
#include "names.h"
#include "problem.h"

using namespace emulator;

namespace {

using Result = FFT(Result);
using Long = long long;

// A plan's tables, in device memory. hipFFT has them twice: to run in place, and then out of place.
constexpr int64_t kTableBytes = kAmd ? 512 : 1024;
// Neither library says ALLOC_FAILED when its tables do not fit: PARSE_ERROR, or INTERNAL_ERROR.
constexpr int kPlanFailed = kAmd ? 12 : 5;
constexpr int kExecFailed = 6;

struct Plan {
  int device;
  bool allocates = true;
  double scale = 1;
  std::optional<Problem> problem;
  FFT(Type) type;
  void* work_area = nullptr;
  void* stream = nullptr;
  std::thread::id steered_by;
  Moment last_run;
  bool only_in_place = false;

  size_t work_bytes() const { return problem->work_bytes() / (only_in_place ? 2 : 1); }
};

Handles<Plan>& plans() {
  static auto& forever = *std::make_unique<Handles<Plan>>("plan").release();
  return forever;
}

Plan& plan_at(FFT(Handle) handle) {
  Plan& plan = plans()[handle];
  expect_current(plan.device);
  return plan;
}

Plan& unmade_plan_at(FFT(Handle) handle) {
  Plan& plan = plan_at(handle);
  expect(!plan.problem, "the plan has been made already");
  return plan;
}

struct Layout {
  const Long* embed;
  Long stride, distance;
};

Side side_of(std::vector<int64_t> n, Layout layout, Long batch, bool complex, bool halved) {
  expect(layout.embed != nullptr, "with no embedding, strides are silently ignored");
  expect(layout.stride > 0 && layout.distance > 0, "strides and distances must be positive");
  if (halved) n.back() = n.back() / 2 + 1;
  Side side{std::vector<Axis>(n.size() + 1, {batch, layout.distance}), complex};
  int64_t stride = layout.stride;
  for (size_t axis = n.size(); axis-- > 0; stride *= layout.embed[axis]) {
    expect(n[axis] > 0 && layout.embed[axis] >= n[axis], "an embedding does not cover its axis");
    side.axes[axis + 1] = {n[axis], stride};
  }
  return side;
}

Problem problem_of(const Plan& plan, int rank, const Long* lengths, Layout in, Layout out,
                   FFT(Type) type, Long batch) {
  expect(rank >= 1 && rank <= 3 && batch > 0, "the rank or the batch is out of range");
  expect(!plan.allocates, "auto-allocation is on, so the plan would make its own work area");
  const bool r2c = type == FFT_CONSTANT(R2C) || type == FFT_CONSTANT(D2Z);
  const bool c2r = type == FFT_CONSTANT(C2R) || type == FFT_CONSTANT(Z2D);
  const bool single =
      type == FFT_CONSTANT(R2C) || type == FFT_CONSTANT(C2R) || type == FFT_CONSTANT(C2C);
  expect(r2c || c2r || single || type == FFT_CONSTANT(Z2Z), "no such type");
  expect(!c2r || rank == 1, "the vendors disagree on a c2r transform of several axes");
  const std::vector<int64_t> n(lengths, lengths + rank);
  return {n, side_of(n, in, batch, !r2c, c2r), side_of(n, out, batch, !c2r, r2c),
          single ? sizeof(float) : sizeof(double), plan.scale};
}

bool apart(const std::byte* a, size_t a_bytes, const std::byte* b, size_t b_bytes) {
  return a + a_bytes <= b || b + b_bytes <= a;
}

// In place, each real row must lie on its complex one.
void expect_coincident(const Problem& p) {
  for (size_t axis = 0; axis < p.in.axes.size(); ++axis) {
    const int64_t in = p.in.axes[axis].stride, out = p.out.axes[axis].stride;
    const bool halved = p.in.complex != p.out.complex && axis + 1 == p.in.axes.size();
    expect(halved ? in == 1 && out == 1 : in * p.in.width() == out * p.out.width(),
           "the sides of an in-place transform do not coincide");
  }
}

Result exec(FFT(Handle) handle, FFT(Type) type, void* in, void* out, int sign) {
  return serve<Result>("Exec", [&] {
    Plan& plan = plan_at(handle);
    expect(plan.problem && plan.type == type, "the plan was not made for this type");
    expect(sign == -1 || sign == 1, "no such direction");
    if (plan.only_in_place && in != out) return kExecFailed;
    Problem p = *plan.problem;
    p.goes_wrong |= misreads_strides(p);
    Stream& stream = stream_at(plan.stream);
    expect(plan.steered_by == std::this_thread::get_id(), "another thread set the plan's stream");
    stream.claim(plan.last_run, "one plan runs on two streams with no order between them");

    const auto address = [](void* pointer) { return reinterpret_cast<uintptr_t>(pointer); };
    expect((address(in) | address(out)) % (2 * p.real_bytes) == 0,
           "data is not aligned as a complex number");
    const size_t in_bytes = p.bytes(p.in), out_bytes = p.bytes(p.out),
                 work_bytes = plan.work_bytes();
    std::byte* from = claim_range(stream, in, in_bytes);
    std::byte* to = claim_range(stream, out, out_bytes);
    if (in == out) expect_coincident(p);
    expect(in == out || apart(from, in_bytes, to, out_bytes), "the input and the output overlap");

    std::byte* work = nullptr;
    if (work_bytes > 0) {
      expect(plan.work_area != nullptr, "the plan has no work area");
      expect(address(plan.work_area) % 256 == 0, "the work area is not aligned as an allocation");
      work = claim_range(stream, plan.work_area, work_bytes);
      expect(apart(work, work_bytes, from, in_bytes) && apart(work, work_bytes, to, out_bytes),
             "the work area overlaps the data");
    }
    stream.queue.push_back([=] {
      if (work) std::memset(work, 0xff, work_bytes);
      p.run(from, to, sign);
    });
    return 0;
  });
}

}  // namespace

extern "C" {

Result FFT(GetVersion)(int* version) {
  return serve<Result>("GetVersion", [&] { *version = library_version(); });
}

Result FFT(Create)(FFT(Handle) * handle) {
  return serve<Result>("Create", [&] {
    plans().create(handle).device = current_device();
    ++machine().live["plans"];
  });
}

Result FFT(Destroy)(FFT(Handle) handle) {
  return serve<Result>("Destroy", [&] {
    const Plan& plan = plan_at(handle);
    expect(plan.last_run.passed(), "destroyed a plan that has queued work");
    if (plan.problem) reserve_device_bytes(-kTableBytes * (kAmd && !plan.only_in_place ? 2 : 1));
    plans().destroy(handle);
    --machine().live["plans"];
  });
}

Result FFT(SetAutoAllocation)(FFT(Handle) handle, int on) {
  return serve<Result>("SetAutoAllocation", [&] { unmade_plan_at(handle).allocates = on != 0; });
}

#ifdef __HIP_PLATFORM_AMD__
Result hipfftExtPlanScaleFactor(hipfftHandle handle, double scale) {
  return serve<Result>("ScaleFactor", [&] { unmade_plan_at(handle).scale = scale; });
}
#endif

Result FFT(GetSizeMany64)(FFT(Handle) handle, int rank, Long* n, Long* in_embed, Long in_stride,
                          Long in_distance, Long* out_embed, Long out_stride, Long out_distance,
                          FFT(Type) type, Long batch, size_t* bytes) {
  return serve<Result>("GetSize", [&] {
    expect(!kAmd, "hipFFT allocates a work area to answer this");
    *bytes = problem_of(unmade_plan_at(handle), rank, n, {in_embed, in_stride, in_distance},
                        {out_embed, out_stride, out_distance}, type, batch)
                 .work_bytes();
  });
}

Result FFT(MakePlanMany64)(FFT(Handle) handle, int rank, Long* n, Long* in_embed, Long in_stride,
                           Long in_distance, Long* out_embed, Long out_stride, Long out_distance,
                           FFT(Type) type, Long batch, size_t* bytes) {
  static const Unloading registered_late;  // as rocFFT's is
  const Planning planning;
  const auto make = [&] {
    Plan& plan = unmade_plan_at(handle);
    Problem problem = problem_of(plan, rank, n, {in_embed, in_stride, in_distance},
                                 {out_embed, out_stride, out_distance}, type, batch);
    if (fails_to_plan(problem) || !reserve_device_bytes(kTableBytes)) return kPlanFailed;
    plan.only_in_place = kAmd && !reserve_device_bytes(kTableBytes);
    if (plan.only_in_place && keeps_last_error()) last_error() = kOutOfMemory;
    problem.goes_wrong = plans().any([&](const Plan& other) {
      return other.problem && takes_table_of(problem, *other.problem);
    });
    plan.problem = problem;
    plan.type = type;
    *bytes = plan.work_bytes();
    return 0;
  };
  return serve<Result>("MakePlan", make, Pace::kSlow);
}

Result FFT(SetWorkArea)(FFT(Handle) handle, void* area) {
  return serve<Result>("SetWorkArea", [&] { plan_at(handle).work_area = area; });
}

Result FFT(SetStream)(FFT(Handle) handle, RT(Stream_t) stream) {
  return serve<Result>("SetStream", [&] {
    Plan& plan = plan_at(handle);
    plan.stream = stream;
    plan.steered_by = std::this_thread::get_id();
  });
}

Result FFT(ExecC2C)(FFT(Handle) plan, FFT(Complex) * in, FFT(Complex) * out, int sign) {
  return exec(plan, FFT_CONSTANT(C2C), in, out, sign);
}
Result FFT(ExecR2C)(FFT(Handle) plan, FFT(Real) * in, FFT(Complex) * out) {
  return exec(plan, FFT_CONSTANT(R2C), in, out, -1);
}
Result FFT(ExecC2R)(FFT(Handle) plan, FFT(Complex) * in, FFT(Real) * out) {
  return exec(plan, FFT_CONSTANT(C2R), in, out, 1);
}
Result FFT(ExecZ2Z)(FFT(Handle) plan, FFT(DoubleComplex) * in, FFT(DoubleComplex) * out, int sign) {
  return exec(plan, FFT_CONSTANT(Z2Z), in, out, sign);
}
Result FFT(ExecD2Z)(FFT(Handle) plan, FFT(DoubleReal) * in, FFT(DoubleComplex) * out) {
  return exec(plan, FFT_CONSTANT(D2Z), in, out, -1);
}
Result FFT(ExecZ2D)(FFT(Handle) plan, FFT(DoubleComplex) * in, FFT(DoubleReal) * out) {
  return exec(plan, FFT_CONSTANT(Z2D), in, out, 1);
}

}  // extern "C"
