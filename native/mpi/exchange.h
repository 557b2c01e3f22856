// One round of a reshape: pack, MPI_Ialltoallv, unpack.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "mpi/blocks.h"
#include "mpi/session.h"

namespace omnifft::mpi {

// What one rank sends, or what it receives.
struct Traffic {
  std::span<std::byte> array;
  std::span<const double> table;  // see read_blocks
  // Where the blocks of other ranks are packed. If it is empty they must be contiguous, and MPI
  // uses them where they are.
  std::span<std::byte> staging;
};

class Exchange {
 public:
  struct Milliseconds {
    double pack, exchange, unpack;
  };

  // Checks everything, so that `run` can fail only within MPI. The tables are not kept.
  Exchange(const Communicator& group, size_t point_bytes, const Traffic& sent,
           const Traffic& received);

  Milliseconds run() const;

 private:
  struct Side {
    Side(const Communicator& group, size_t point_bytes, const Traffic& traffic);

    std::byte* array;
    std::byte* wire;           // what MPI is given: the staging area, or the array itself
    std::optional<Block> own;  // never passes through MPI
    std::vector<Block> staged;
    std::vector<int> counts, displacements;
  };

  MPI_Comm comm_;
  int point_bytes_;
  bool stream_;
  Side sent_, received_;
};

}  // namespace omnifft::mpi
