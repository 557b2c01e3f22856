#include "mpi/session.h"

#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <future>
#include <limits>
#include <thread>
#include <vector>

#include "core/error.h"
#include "core/immortal.h"
#include "mpi/pulse.h"
#include "mpi/wait.h"

namespace omnifft::mpi {
namespace {

std::atomic<bool> taken = false;
std::atomic<int> exit_status = 1;

// A handle is a position here. None is used twice, so a stale one names MPI_COMM_NULL.
std::vector<Communicator>& communicators() { return immortal<std::vector<Communicator>>(); }

bool has(int (*query)(int*)) {
  int answer = 0;
  query(&answer);
  return answer != 0;
}

bool is_running() { return has(MPI_Initialized) && !has(MPI_Finalized); }

// Open MPI's plugins use libmpi's symbols without linking to it. Only libmpi is made global.
void expose_library() {
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&PMPI_Init_thread), &library) != 0) {
    dlopen(library.dli_fname, RTLD_NOW | RTLD_GLOBAL | RTLD_NOLOAD);
  }
}

size_t adopt(MPI_Comm comm) {
  Communicator adopted{comm};
  check(MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
  check(MPI_Comm_rank(comm, &adopted.rank), "MPI_Comm_rank");
  check(MPI_Comm_size(comm, &adopted.size), "MPI_Comm_size");
  communicators().push_back(adopted);
  return communicators().size() - 1;
}

std::string library_banner() {
  char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
  int length = 0;
  MPI_Get_library_version(text, &length);
  return text;
}

// Before 4.2, a rank of MPICH on UCX stops answering once its own connections are closed, and a
// peer that is still closing then waits for ever (MPICH pull request 6596).
bool finalize_may_hang() {
  const std::string banner = library_banner();
  if (!banner.starts_with("MPICH") || banner.find("ch4:ucx") == std::string::npos) return false;
  const std::string version = banner.substr(banner.find_first_of("0123456789"), 4);
  return version < "4.2";
}

// It ends well if every rank must wait for every other, and none answers before it has itself begun
// to close. Should it hang even so, every rank has finished its work, and the job ends with 0.
void finalize_warily(int ranks) {
  using namespace std::chrono_literals;
  std::vector<char> sent(ranks), received(ranks);
  check(MPI_Alltoall(sent.data(), 1, MPI_CHAR, received.data(), 1, MPI_CHAR, MPI_COMM_WORLD),
        "MPI_Alltoall");
  std::this_thread::sleep_for(50ms);
  std::promise<void> finalized;
  std::thread([end = finalized.get_future()] {
    if (end.wait_for(10s) == std::future_status::timeout) MPI_Abort(MPI_COMM_WORLD, 0);
  }).detach();
  check(MPI_Finalize(), "MPI_Finalize");
  finalized.set_value();
}

}  // namespace

void check(int status, const char* call) {
  if (status == MPI_SUCCESS) return;
  char text[MPI_MAX_ERROR_STRING] = "";
  int length = 0;
  MPI_Error_string(status, text, &length);
  throw Error(OMNIFFT_BACKEND, std::string(call) + " failed: " + text);
}

int to_count(size_t value) {
  if (value <= size_t{std::numeric_limits<int>::max()}) return static_cast<int>(value);
  throw Error(OMNIFFT_LIMIT, "MPI counts to 2^31 - 1, and this call needs " +
                                 std::to_string(value) + "; use more ranks");
}

Turn::Turn() { require(!taken.exchange(true), "another MPI call is in flight"); }

Turn::~Turn() { taken = false; }

size_t Turn::start(std::chrono::milliseconds patience) const {
  if (has(MPI_Initialized)) {
    throw Error(OMNIFFT_UNSUPPORTED,
                "MPI has already been started in this process; load one copy of omnifft/mpi, and "
                "no other MPI binding");
  }
  expose_library();
  // Without mpirun, Open MPI would otherwise start a daemon that listens on every interface and
  // fails where there is no ssh. Only MPI_Comm_spawn needs it.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int granted = MPI_THREAD_SINGLE;
  check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted), "MPI_Init_thread");
  if (granted < MPI_THREAD_SERIALIZED) {
    MPI_Finalize();
    throw Error(OMNIFFT_BACKEND_UNAVAILABLE,
                "this MPI lacks MPI_THREAD_SERIALIZED; install one built with thread support");
  }
  start_pulse(patience);
  MPI_Comm world = MPI_COMM_NULL;
  check(MPI_Comm_dup(MPI_COMM_WORLD, &world), "MPI_Comm_dup");
  return adopt(world);
}

void Turn::finalize() const {
  communicators().clear();
  stop_pulse();
  if (!is_running()) return;
  int ranks = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks > 1 && finalize_may_hang()) return finalize_warily(ranks);
  check(MPI_Finalize(), "MPI_Finalize");
}

Communicator Turn::communicator(size_t handle) const {
  if (handle >= communicators().size() || communicators()[handle].comm == MPI_COMM_NULL) {
    throw Error(OMNIFFT_DISPOSED, "the communicator has been disposed");
  }
  return communicators()[handle];
}

size_t Turn::split(const Communicator& parent, int color, int key) const {
  // A split has only a blocking form, so the ranks meet first.
  MPI_Request meeting = MPI_REQUEST_NULL;
  check(MPI_Ibarrier(parent.comm, &meeting), "MPI_Ibarrier");
  wait_for_any({&meeting, 1});
  MPI_Comm part = MPI_COMM_NULL;
  check(MPI_Comm_split(parent.comm, color, key, &part), "MPI_Comm_split");
  return adopt(part);
}

void Turn::release(size_t handle) const {
  MPI_Comm comm = communicator(handle).comm;
  communicators()[handle] = {};
  check(MPI_Comm_free(&comm), "MPI_Comm_free");
}

std::string library_version() {
  const std::string banner = library_banner();
  std::string version = banner.substr(0, banner.find_first_of(",\n"));
  std::ranges::replace(version, '\t', ' ');  // MPICH writes a table
  return version;
}

void abort_job(int status) {
  if (is_running()) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

void abort_job_at_exit(int status) {
  exit_status = status;
  std::atexit([] { abort_job(exit_status); });
}

}  // namespace omnifft::mpi
