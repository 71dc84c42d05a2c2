#pragma once

#include <cstdint>
#include <vector>

#include "network/adjacency.hpp"

namespace seedwise::forest {

/// A seed set, as a handle into BackPointers. 0 is the empty set.
using BackPointer = std::uint32_t;

/// Seed sets that share their parts, so that making one from others takes constant time and space.
class BackPointers {
 public:
  BackPointers() { clear(); }
  void clear() { entries_.assign(1, {}); }

  BackPointer with_seed(BackPointer rest, NodeId place) { return add({rest, kSeed, place}); }
  BackPointer joined(BackPointer first, BackPointer second) {
    return first == 0 ? second : second == 0 ? first : add({first, second, 0});
  }
  /// The same seeds in a twin subtree that lies `by` places earlier.
  BackPointer moved(BackPointer pointer, NodeId by) { return pointer == 0 ? 0 : add({pointer, kMove, by}); }

  /// Takes in the sets of another store. Their handles, except 0, are then higher by the number returned.
  BackPointer adopt(const BackPointers& other);

  [[nodiscard]] std::vector<NodeId> seeds(BackPointer pointer) const;
  struct Change {
    std::vector<NodeId> added, removed;
  };
  /// How one set differs from another, in time that depends only on the parts that they do not share.
  [[nodiscard]] Change change(BackPointer from, BackPointer to) const;

  /// The bytes that the next growth of the store needs, if it is near; more than any machine has, if handles run out.
  [[nodiscard]] std::uint64_t growth() const;

 private:
  static constexpr BackPointer kSeed = ~BackPointer{0};
  static constexpr BackPointer kMove = kSeed - 1;

  struct Entry {
    BackPointer first, second;
    NodeId number;
  };

  BackPointer add(Entry entry) {
    entries_.emplace_back() = entry;
    return static_cast<BackPointer>(entries_.size() - 1);
  }

  BigVector<Entry> entries_;
};

}  // namespace seedwise::forest
