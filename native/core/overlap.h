#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace omnifft {

inline bool overlap(std::span<const std::byte> a, std::span<const std::byte> b) {
  const std::less<const std::byte*> before;
  return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

}  // namespace omnifft
