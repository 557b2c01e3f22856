#include "mpi/collectives.h"

#include <list>

#include "core/immortal.h"
#include "mpi/wait.h"

namespace omnifft::mpi {
namespace {

MPI_Request start_reduction(const Communicator& group, Numbers& values, MPI_Op op) {
  MPI_Request request = MPI_REQUEST_NULL;
  check(MPI_Iallreduce(MPI_IN_PLACE, values.data(), to_count(values.size()), MPI_DOUBLE, op,
                       group.comm, &request),
        "MPI_Iallreduce");
  return request;
}

}  // namespace

Numbers all_reduce(const Communicator& group, Numbers values, MPI_Op op) {
  if (values.empty()) return values;
  MPI_Request request = start_reduction(group, values, op);
  wait_for_any({&request, 1});
  return values;
}

std::vector<std::string> all_gather(const Communicator& group, const std::string& text) {
  const int length = to_count(text.size());
  std::vector<int> lengths(group.size), starts;
  MPI_Request request = MPI_REQUEST_NULL;
  check(MPI_Iallgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, group.comm, &request),
        "MPI_Iallgather");
  wait_for_any({&request, 1});
  size_t total = 0;
  for (const int n : lengths) {
    starts.push_back(to_count(total));
    total += to_count(n);
  }
  std::string joined(total, '\0');
  check(MPI_Iallgatherv(text.data(), length, MPI_CHAR, joined.data(), lengths.data(), starts.data(),
                        MPI_CHAR, group.comm, &request),
        "MPI_Iallgatherv");
  wait_for_transfer(request);
  std::vector<std::string> texts;
  for (int rank = 0; rank < group.size; ++rank) {
    texts.push_back(joined.substr(starts[rank], lengths[rank]));
  }
  return texts;
}

std::optional<size_t> find_dissent(const std::vector<Communicator>& groups, const Numbers& ballot) {
  // A reduction cannot be cancelled, so those left unfinished need memory that never goes.
  auto& outcomes = immortal<std::list<std::vector<Numbers>>>().emplace_back(groups.size(), ballot);
  std::vector<MPI_Request> requests;
  for (size_t i = 0; i < groups.size(); ++i) {
    requests.push_back(start_reduction(groups[i], outcomes[i], MPI_MAX));
  }
  for (size_t left = groups.size(); left > 0; --left) {
    const size_t finished = wait_for_any(requests);
    if (outcomes.at(finished) != ballot) return finished;
  }
  return std::nullopt;
}

}  // namespace omnifft::mpi
