// What all the plans and arrays on one GPU share, and the one way to put work on it.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "backends/gpu/blas.h"
#include "backends/gpu/pool.h"
#include "backends/gpu/stream.h"
#include "backends/gpu/vendor_plan.h"
#include "core/error.h"

namespace omnifft::gpu {

class Memory;

// Worker threads share it. It ends with its last user, and then holds nothing on the GPU.
class Device {
 public:
  static std::shared_ptr<Device> open(int index);

  explicit Device(int index);

  int index() const { return index_; }

  // For calls that name no stream.
  const std::shared_ptr<const Stream>& default_stream() const { return default_stream_; }
  // For host arrays, which have no reason to wait for the work on device arrays.
  const std::shared_ptr<const Stream>& staging_stream() const { return staging_stream_; }

  Pool& pool(Residence residence) { return residence == Residence::kDevice ? memory_ : pinned_; }

  // If `attempt` runs out of memory, or may have, frees what the pools hold and tries once more.
  template <class Attempt>
  auto with_room(Attempt attempt) {
    try {
      return attempt();
    } catch (const MaybeOutOfMemory&) {
      drain_pools();
    } catch (const Error& error) {
      if (error.status() != OMNIFFT_MEMORY) throw;
      drain_pools();
    }
    return attempt();
  }

  void drain_pools() {
    memory_.drain();
    pinned_.drain();
  }

  std::shared_ptr<VendorPlan> make_plan(const Geometry& geometry);
  // The plan of this geometry that has the fewest users, or a new one if there is none.
  std::shared_ptr<VendorPlan> share_plan(const Geometry& geometry);

  // Starts BLAS if it has not been. Scale within a Submission only.
  Blas& blas();

  // See omnifft_device_table::lend. The loan ends with the memory, or with its next loan.
  void lend(const std::shared_ptr<Memory>& memory, std::span<const std::byte> host);
  std::shared_ptr<Memory> lent_for(const void* scratch);

 private:
  friend class Submission;

  struct Loan {
    std::weak_ptr<Memory> memory;
    std::span<const std::byte> host;
  };

  int index_;
  std::mutex submitting_;  // guards every fence that is in use, and the state of plans and BLAS
  std::mutex mutex_;       // guards the next three
  std::vector<std::weak_ptr<VendorPlan>> plans_;
  std::vector<Loan> loans_;
  std::unique_ptr<Blas> blas_;
  std::shared_ptr<const Stream> default_stream_, staging_stream_;
  Pool memory_, pinned_;
};

// A block on loan from a device's pool. It starts with any content.
class Memory {
 public:
  // Device memory is ready for work on `first`. Pinned memory is ready for the host.
  Memory(std::shared_ptr<Device> device, size_t bytes, const Stream& first);
  Memory(std::shared_ptr<Device> device, size_t bytes);
  ~Memory();
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  const std::shared_ptr<Device>& device() const { return device_; }
  std::byte* data() const { return block_->data(); }
  size_t size() const { return size_; }

 private:
  friend class Submission;

  Memory(std::shared_ptr<Device> device, Residence residence, size_t bytes, const Stream* first);

  std::shared_ptr<Device> device_;
  Residence residence_;
  size_t size_;
  std::unique_ptr<Block> block_;
};

// Work being put on a stream. Whatever it uses, it first waits for and then fences, even if it ends
// in an exception; so nothing is reused or freed too early. What it uses must outlive it.
class Submission {
 public:
  Submission(Device& device, std::shared_ptr<const Stream> stream);
  ~Submission();
  Submission(const Submission&) = delete;
  Submission& operator=(const Submission&) = delete;

  const Stream& stream() const { return *stream_; }

  std::byte* use(Memory& memory);
  VendorPlan& use(VendorPlan& plan);

  // Returns the end of the work.
  Fence finish();

 private:
  void follow(Fence& fence);

  std::vector<Fence> replaced_;  // dropping one may wait for a stream, so they outlast the lock
  std::unique_lock<std::mutex> lock_;
  std::shared_ptr<const Stream> stream_;
  std::vector<Fence*> used_;
};

}  // namespace omnifft::gpu
