#include "mpi/pulse.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <thread>

#include "core/immortal.h"
#include "mpi/session.h"

namespace omnifft::mpi {
namespace {

using Clock = std::chrono::steady_clock;

// A reduction takes a step each time that it is tested, and log2(ranks) steps in all.
constexpr int kTicksOfPatience = 200;
constexpr int kTicksBetweenBeats = 10;
constexpr auto kAbortGrace = std::chrono::seconds(1);

struct Pulse {
  std::mutex library;
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0;
  Clock::duration tick{};

  MPI_Request beat = MPI_REQUEST_NULL;
  Clock::time_point next_beat;
  int is_leaving = 0, all_are_leaving = 0;

  std::atomic<bool> is_running = false;
  // Counted, not timed: a job that its scheduler suspends must not wake up to find itself late.
  std::atomic<int> silent_ticks = 0;
};

// MPICH's launcher would wait for the lost host for ever, unless it is told of an abort. But
// telling it may itself take the network.
[[noreturn]] void give_up(const Pulse& pulse) {
  const std::chrono::duration<double> patience = kTicksOfPatience * pulse.tick;
  std::fprintf(stderr,
               "omnifft/mpi: rank %d is ending the job: another rank has been dead, stopped or cut "
               "off for %g s; OMNIFFT_MPI_TIMEOUT sets that limit\n",
               pulse.rank, patience.count());
  std::thread([] {
    std::this_thread::sleep_for(kAbortGrace);
    std::_Exit(1);
  }).detach();
  abort_job(1);
}

void watch(Pulse& pulse) {
  while (pulse.is_running) {
    if (++pulse.silent_ticks > kTicksOfPatience) give_up(pulse);
    if (const std::unique_lock lock(pulse.library, std::try_to_lock); lock) keep_pulse();
    std::this_thread::sleep_for(pulse.tick);
  }
}

bool spans_hosts() {
  MPI_Comm host = MPI_COMM_NULL;
  check(MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host),
        "MPI_Comm_split_type");
  int here = 0, everywhere = 0;
  MPI_Comm_size(host, &here);
  MPI_Comm_size(MPI_COMM_WORLD, &everywhere);
  MPI_Comm_free(&host);
  return here < everywhere;
}

}  // namespace

std::unique_lock<std::mutex> enter_library() { return std::unique_lock(immortal<Pulse>().library); }

void start_pulse(std::chrono::milliseconds patience) {
  int milliseconds = to_count(patience.count());
  check(MPI_Bcast(&milliseconds, 1, MPI_INT, 0, MPI_COMM_WORLD), "MPI_Bcast");
  if (milliseconds == 0 || !spans_hosts()) return;
  Pulse& pulse = immortal<Pulse>();
  check(MPI_Comm_dup(MPI_COMM_WORLD, &pulse.comm), "MPI_Comm_dup");
  check(MPI_Comm_set_errhandler(pulse.comm, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
  check(MPI_Comm_rank(pulse.comm, &pulse.rank), "MPI_Comm_rank");
  pulse.tick = Clock::duration(std::chrono::milliseconds(milliseconds)) / kTicksOfPatience;
  pulse.is_running = true;
  std::thread(watch, std::ref(pulse)).detach();
}

// A call that fails leaves its beat unfinished, which is all that needs saying.
void keep_pulse() {
  Pulse& pulse = immortal<Pulse>();
  if (!pulse.is_running) return;
  if (pulse.beat == MPI_REQUEST_NULL) {
    if (!pulse.is_leaving && Clock::now() < pulse.next_beat) return;
    pulse.all_are_leaving = pulse.is_leaving;
    const int status = MPI_Iallreduce(MPI_IN_PLACE, &pulse.all_are_leaving, 1, MPI_INT, MPI_MIN,
                                      pulse.comm, &pulse.beat);
    if (status != MPI_SUCCESS) return;
  }
  int finished = 0;
  if (MPI_Test(&pulse.beat, &finished, MPI_STATUS_IGNORE) != MPI_SUCCESS || finished == 0) return;
  pulse.silent_ticks = 0;
  pulse.next_beat = Clock::now() + kTicksBetweenBeats * pulse.tick;
  if (pulse.all_are_leaving) pulse.is_running = false;
}

// The ranks stop at the same beat: the first that all of them began after this call.
void stop_pulse() {
  Pulse& pulse = immortal<Pulse>();
  pulse.is_leaving = 1;
  for (; pulse.is_running; std::this_thread::yield()) keep_pulse();
}

}  // namespace omnifft::mpi
