// The vendor that this build of the module is for. Each header in vendors/ provides:
//
//   GPU(name), GPU_FFT(name)  a name of the runtime, or of the FFT library, with its prefix
//   kPlanningMayLackMemory    what planning says when memory runs out, and for other causes too
//   kPlansScale               a plan can scale its output (set_scale); else blas_names() does it
//   kWritesGaps               a transform may write between the elements of either side
//   kOverwritesAnyInput       any transform out of place may destroy its input, not just real ones
//   kQueriesWorkSize          the size of a work area can be had without making the plan
//   kPlansInPart              a plan that was short of memory may be made, and fail only when run
#pragma once

#include <string>

#include "core/error.h"

#ifdef OMNIFFT_GPU_HIP
#include "backends/gpu/vendors/hip.h"
#else
#include "backends/gpu/vendors/cuda.h"
#endif

namespace omnifft::gpu {

// A failure whose status does not say so, but which a lack of memory may have caused.
class MaybeOutOfMemory : public Error {
 public:
  using Error::Error;
};

// These throw unless the call succeeded. `action` completes "failed to …".
void check(GPU(Error_t) status, const char* action);
// The status numbered `ambiguous` is thrown as MaybeOutOfMemory.
void check(GPU_FFT(Result) status, const char* action, int ambiguous = 0);

// For destructors, which have nobody to tell.
void ignore(GPU(Error_t) status) noexcept;

// The library's version. Throws ERR_FFT_BACKEND_UNAVAILABLE if there is no device.
std::string probe_vendor();

// Those of the library that is loaded.
const Faults& faults();

// See omnifft_device_table::describe.
std::string describe_device(int index);

// Throws unless there is such a device.
void check_device_index(int index);

}  // namespace omnifft::gpu
