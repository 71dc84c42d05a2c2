#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace seedwise {

/// What is due in later rounds, for traversals in which an arc may take several.
template <class Item>
class Agenda {
 public:
  void clear() { entries_.clear(); }
  [[nodiscard]] bool empty() const { return entries_.empty(); }

  void add(std::uint64_t round, Item item) {
    entries_.push_back({round, item});
    std::ranges::push_heap(entries_, std::greater(), &Entry::round);
  }

  /// Takes out the items of the earliest round, calls `visit(item)` for each, and returns that round. Needs an item.
  template <class Visit>
  std::uint64_t take_round(Visit visit) {
    const std::uint64_t round = entries_.front().round;
    for (; !entries_.empty() && entries_.front().round == round; entries_.pop_back()) {
      std::ranges::pop_heap(entries_, std::greater(), &Entry::round);
      visit(entries_.back().item);
    }
    return round;
  }

 private:
  struct Entry {
    std::uint64_t round;
    Item item;
  };

  std::vector<Entry> entries_;
};

}  // namespace seedwise
