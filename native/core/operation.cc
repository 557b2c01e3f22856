#include "core/operation.h"

#include "core/workspace_turn.h"

namespace omnifft {

PerArray<std::span<std::byte>> Call::check(PerArray<std::span<std::byte>> arrays) const {
  for (size_t i = 0; i < arrays.size(); ++i) {
    const auto address = reinterpret_cast<uintptr_t>(arrays[i].data());
    const size_t bytes = extents[i].bytes();
    require(arrays[i].size() >= bytes && (address & (extents[i].scalar_bytes - 1)) == 0,
            "expected an array of the full size; was its buffer transferred?");
    arrays[i] = arrays[i].first(bytes);
  }
  require(allows_overlap || !(overlap(arrays[0], arrays[1]) || overlap(arrays[0], arrays[2])),
          "out: overlaps an input, which is never changed; use separate memory");
  return arrays;
}

}  // namespace omnifft
