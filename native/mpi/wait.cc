#include "mpi/wait.h"

#include <algorithm>
#include <chrono>
#include <thread>

#include "mpi/pulse.h"
#include "mpi/session.h"

namespace omnifft::mpi {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// A peer may be minutes away, so from `sleep_after` on this sleeps for a small share of the time
// waited so far. Until then it yields, in case the peer is waiting for this very core.
size_t poll(std::span<MPI_Request> requests, Clock::duration sleep_after) {
  for (const Clock::time_point start = Clock::now();;) {
    keep_pulse();
    int position = 0, finished = 0;
    check(MPI_Testany(to_count(requests.size()), requests.data(), &position, &finished,
                      MPI_STATUS_IGNORE),
          "MPI_Testany");
    if (finished != 0) return position;
    const Clock::duration waited = Clock::now() - start;
    if (waited > sleep_after) {
      std::this_thread::sleep_for(std::min<Clock::duration>(waited / 64, 1ms));
    } else if (waited > 50us) {
      std::this_thread::yield();
    }
  }
}

}  // namespace

size_t wait_for_any(std::span<MPI_Request> requests) { return poll(requests, 2ms); }

void wait_for_transfer(MPI_Request request) { poll({&request, 1}, Clock::duration::max()); }

}  // namespace omnifft::mpi
