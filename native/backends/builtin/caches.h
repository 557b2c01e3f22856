// What the engine assumes of the caches. These are constants rather than properties of the machine,
// so a plan gives the same bits wherever the instruction set is the same.
#pragma once

#include <cstddef>
#include <numeric>

namespace omnifft::builtin {

// How many of a butterfly's rows compete for one set of the L1 cache, whose sets repeat every 4
// KiB.
constexpr size_t rows_per_cache_set(size_t rows, size_t bytes_apart) {
  return rows * std::gcd(bytes_apart, size_t{4096}) / 4096;
}

// Short lines go through each pass together up to this size, which leaves room in a 32 KiB L1 cache
// for the input, the buffer and the output.
inline constexpr size_t kBundleBytes = 8 << 10;

// What is worked on in place stays in the L1 or the L2 cache up to these sizes.
inline constexpr size_t kL1Bytes = 24 << 10;
inline constexpr size_t kL2Bytes = 512 << 10;

// Longer lines take the four-step algorithm, which has smaller tables and makes fewer trips through
// memory. With AVX2 and an L3 cache of 32 MiB, it took a fifth longer up to here. Narrower vectors
// spread their twiddles, and so outgrow that cache sooner.
constexpr size_t max_turning_bytes(bool spreads_twiddles) {
  return spreads_twiddles ? 2 << 20 : 8 << 20;
}

// Between the axes of an array, or the passes of a line, half the data moves to another core's
// cache. A second thread gained nothing for an array of this size, or for a shorter line.
inline constexpr size_t kPointsToShare = 65536;

// In larger arrays, the next line is prefetched while one is transformed. Rows of 8 KiB come from
// memory twice as fast for it.
inline constexpr size_t kPrefetchLinesBytes = 1 << 20;

// In larger arrays, the rows of a strip are prefetched. That saves a fifth of the time when they
// come from memory, and costs a tenth when they are in the L3 cache.
inline constexpr size_t kPrefetchStripsBytes = 6 << 20;

}  // namespace omnifft::builtin
