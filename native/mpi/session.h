// The process's one use of MPI: its start, its communicators and its end.
#pragma once

#include <mpi.h>

#include <chrono>
#include <cstddef>
#include <string>

namespace omnifft::mpi {

// Throws ERR_FFT_BACKEND, with MPI's own words, unless `status` is a success.
void check(int status, const char* call);

// A count or a displacement as MPI takes it. Throws ERR_FFT_LIMIT if it is too large.
int to_count(size_t value);

struct Communicator {
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0, size = 0;
};

// The right to make a call, which one has at a time: that is all MPI_THREAD_SERIALIZED allows.
// The constructor throws rather than wait, since the call before may itself be waiting for a peer.
class Turn {
 public:
  Turn();
  ~Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  // Starts MPI, once, and returns the handle of a private copy of MPI_COMM_WORLD. For
  // `patience`, see pulse.h.
  size_t start(std::chrono::milliseconds patience) const;
  void finalize() const;

  Communicator communicator(size_t handle) const;
  size_t split(const Communicator& parent, int color, int key) const;
  void release(size_t handle) const;
};

std::string library_version();

// Ends every rank of the job, whatever calls are in flight.
[[noreturn]] void abort_job(int status);

// The same, but only once Node has finished reporting why this rank is leaving.
void abort_job_at_exit(int status);

}  // namespace omnifft::mpi
