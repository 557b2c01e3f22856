#include "mpi/messages.h"

#include "core/error.h"
#include "mpi/wait.h"
#include "system/workspace_turn.h"

namespace omnifft::mpi {

void check_messages(const Communicator& group, const std::vector<Message>& messages) {
  std::vector<size_t> to_self, from_self;
  for (const Message& message : messages) {
    require(message.peer < group.size, "sendReceive: there is no such rank");
    to_count(message.bytes.size());
    if (message.peer == group.rank) {
      (message.is_sent ? to_self : from_self).push_back(message.bytes.size());
    }
    if (message.is_sent || message.bytes.empty()) continue;
    for (const Message& other : messages) {
      require(&other == &message || other.bytes.empty() || !overlap(message.bytes, other.bytes),
              "sendReceive: the arrays overlap");
    }
  }
  require(to_self == from_self, "sendReceive: a rank must receive what it sends itself");
}

void pass_messages(const Communicator& group, const std::vector<Message>& messages) {
  std::vector<MPI_Request> requests(messages.size(), MPI_REQUEST_NULL);
  for (size_t i = 0; i < messages.size(); ++i) {
    const auto& [peer, is_sent, bytes] = messages[i];
    const int count = to_count(bytes.size());
    if (is_sent) {
      check(MPI_Isend(bytes.data(), count, MPI_BYTE, peer, 0, group.comm, &requests[i]),
            "MPI_Isend");
    } else {
      check(MPI_Irecv(bytes.data(), count, MPI_BYTE, peer, 0, group.comm, &requests[i]),
            "MPI_Irecv");
    }
  }
  for (MPI_Request request : requests) wait_for_transfer(request);
}

}  // namespace omnifft::mpi
