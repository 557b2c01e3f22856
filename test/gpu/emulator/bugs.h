// What released libraries do that their documents do not allow. The bounds are the releases of
// rocFFT whose change logs have the fixes, and are written down here apart from the backend's.
#pragma once

#include "problem.h"

namespace emulator {

// As GetVersion gives it. OMNIFFT_EMULATED_VERSION chooses; rocFFT's default is ROCm 6.0's.
int library_version();

// MakePlan, as a whole. Two at once may crash.
class Planning {
 public:
  Planning();
  ~Planning();
};

bool fails_to_plan(const Problem& problem);

// The real plan gets the twiddle table of the other, which is alive and was made first.
bool takes_table_of(const Problem& real, const Problem& other);

// Ends the process where the GPU would fault, and is true where the result would be wrong.
bool misreads_strides(const Problem& problem);

// Whether the runtime's last error outlives the successful calls that follow it.
bool keeps_last_error();

}  // namespace emulator
