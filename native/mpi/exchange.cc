#include "mpi/exchange.h"

#include <chrono>
#include <utility>

#include "core/error.h"
#include "mpi/wait.h"
#include "system/workspace_turn.h"

namespace omnifft::mpi {
namespace {

// Streaming into a smaller array gained nothing: the next transform finds it in the cache.
constexpr size_t kStreamBytes = size_t{2} << 20;

// Counting in points rather than bytes lets a message pass 2 GiB.
class PointType {
 public:
  explicit PointType(int bytes) {
    check(MPI_Type_contiguous(bytes, MPI_BYTE, &type_), "MPI_Type_contiguous");
    check(MPI_Type_commit(&type_), "MPI_Type_commit");
  }
  ~PointType() { MPI_Type_free(&type_); }
  PointType(const PointType&) = delete;
  PointType& operator=(const PointType&) = delete;

  operator MPI_Datatype() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

class Stopwatch {
 public:
  double lap() {
    const auto start = std::exchange(last_, std::chrono::steady_clock::now());
    return std::chrono::duration<double, std::milli>(last_ - start).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

void check_apart(const std::array<std::span<std::byte>, 4>& areas) {
  for (size_t i = 0; i < areas.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      const bool empty = areas[i].empty() || areas[j].empty();
      require(empty || !overlap(areas[i], areas[j]), "exchange: the arrays overlap");
    }
  }
}

int check_point_bytes(size_t bytes) {
  require(bytes > 0, "exchange: a point has no bytes");
  return to_count(bytes);
}

}  // namespace

Exchange::Side::Side(const Communicator& group, size_t point_bytes, const Traffic& traffic)
    : array(traffic.array.data()),
      wire(traffic.staging.empty() ? array : traffic.staging.data()),
      counts(group.size),
      displacements(group.size) {
  size_t packed = 0;
  for (const Block& block :
       read_blocks(traffic.table, traffic.array.size() / point_bytes, group.size)) {
    if (std::cmp_equal(block.peer, group.rank)) {
      own = block;
      continue;
    }
    counts[block.peer] = to_count(block.points());
    if (traffic.staging.empty()) {
      require(block.is_contiguous(), "exchange: a block with gaps needs a staging area");
      displacements[block.peer] = to_count(block.offset);
    } else {
      displacements[block.peer] = to_count(packed);
      packed += block.points();
      require(packed <= traffic.staging.size() / point_bytes, "exchange: short staging area");
      staged.push_back(block);
    }
  }
}

Exchange::Exchange(const Communicator& group, size_t point_bytes, const Traffic& sent,
                   const Traffic& received)
    : comm_(group.comm),
      point_bytes_(check_point_bytes(point_bytes)),
      stream_(received.array.size() >= kStreamBytes),
      sent_(group, point_bytes, sent),
      received_(group, point_bytes, received) {
  check_apart({sent.array, sent.staging, received.array, received.staging});
  require(sent_.own ? received_.own && received_.own->extent == sent_.own->extent : !received_.own,
          "exchange: a rank must receive what it sends itself");
}

Exchange::Milliseconds Exchange::run() const {
  Stopwatch watch;
  for (const Block& block : sent_.staged) {
    const Block packed = block.packed_at(sent_.displacements[block.peer]);
    copy_block(sent_.array, block, sent_.wire, packed, point_bytes_, stream_);
  }
  if (sent_.own)
    copy_block(sent_.array, *sent_.own, received_.array, *received_.own, point_bytes_, stream_);
  const double pack = watch.lap();

  const PointType point(point_bytes_);
  MPI_Request request = MPI_REQUEST_NULL;
  check(MPI_Ialltoallv(sent_.wire, sent_.counts.data(), sent_.displacements.data(), point,
                       received_.wire, received_.counts.data(), received_.displacements.data(),
                       point, comm_, &request),
        "MPI_Ialltoallv");
  wait_for_transfer(request);
  const double exchange = watch.lap();

  for (const Block& block : received_.staged) {
    const Block packed = block.packed_at(received_.displacements[block.peer]);
    copy_block(received_.wire, packed, received_.array, block, point_bytes_, stream_);
  }
  return {pack, exchange, watch.lap()};
}

}  // namespace omnifft::mpi
