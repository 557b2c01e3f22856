#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace omnifft::builtin {

// By rising key(item), and stable. The lists of a planner are short, and each use of std::sort
// would add 4 kB of code.
template <class Item, class Key>
void sort_by(std::vector<Item>& items, Key key) {
  for (size_t next = 1; next < items.size(); ++next) {
    for (size_t i = next; i > 0 && key(items[i]) < key(items[i - 1]); --i) {
      std::swap(items[i], items[i - 1]);
    }
  }
}

}  // namespace omnifft::builtin
