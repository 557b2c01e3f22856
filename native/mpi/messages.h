// Whole arrays to and from single ranks, all under way at once.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mpi/session.h"

namespace omnifft::mpi {

struct Message {
  int peer;
  bool is_sent;
  std::span<std::byte> bytes;
};

// Throws unless `pass_messages` can fail only within MPI.
void check_messages(const Communicator& group, const std::vector<Message>& messages);

// Those between two ranks are matched in their order.
void pass_messages(const Communicator& group, const std::vector<Message>& messages);

}  // namespace omnifft::mpi
