// Every wait for a peer is one of these, and never a blocking call, so that the pulse goes on.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <span>

namespace omnifft::mpi {

// For ranks to meet. Returns the position of a request that has finished.
size_t wait_for_any(std::span<MPI_Request> requests);

// For data, which moves only while MPI is being called.
void wait_for_transfer(MPI_Request request);

}  // namespace omnifft::mpi
