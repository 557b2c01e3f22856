// How a job on several hosts notices that one is cut off. MPI does not: it waits for ever for a
// message that cannot come. Nor can a wait simply be timed, since a peer may be computing for
// hours. So all ranks join one small reduction after another, whatever else they are doing, and a
// rank ends its process when one of those does not finish.
#pragma once

#include <mpi.h>

#include <chrono>
#include <mutex>

namespace omnifft::mpi {

// The pulse has a thread, which calls MPI whenever nobody holds this. The rest need it to be held.
std::unique_lock<std::mutex> enter_library();

// Collective. Rank 0's `patience` counts, and 0 means no pulse.
void start_pulse(std::chrono::milliseconds patience);

// For whoever holds the library for long. It does not wait.
void keep_pulse();

// Collective.
void stop_pulse();

}  // namespace omnifft::mpi
