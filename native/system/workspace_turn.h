#pragma once

#include <cstddef>
#include <span>

#include "core/overlap.h"

namespace omnifft {

// Exclusive use of an external workspace: waits until no other call, on any thread, is using memory
// that overlaps it. The lock cannot live in the workspace, which JavaScript may overwrite.
class WorkspaceTurn {
 public:
  explicit WorkspaceTurn(std::span<std::byte> memory);
  ~WorkspaceTurn();
  WorkspaceTurn(const WorkspaceTurn&) = delete;
  WorkspaceTurn& operator=(const WorkspaceTurn&) = delete;

 private:
  bool is_next() const;

  std::span<std::byte> memory_;
};

}  // namespace omnifft
