#pragma once

#include <cstdint>
#include <vector>

#include "network/adjacency.hpp"

namespace seedwise::forest {

/// A seed set, as a handle into Traces. 0 is the empty set.
using Trace = std::uint32_t;

/// Seed sets that share their parts, so that making one from others takes constant time and space.
class Traces {
 public:
  Traces() { clear(); }
  void clear() { entries_.assign(1, {}); }

  Trace with_seed(Trace rest, NodeId place) { return add({rest, kSeed, place}); }
  Trace joined(Trace first, Trace second) {
    return first == 0 ? second : second == 0 ? first : add({first, second, 0});
  }
  /// The same seeds in a twin subtree that lies `by` places earlier.
  Trace moved(Trace trace, NodeId by) { return trace == 0 ? 0 : add({trace, kMove, by}); }

  /// Takes in the sets of another store. Their handles, except 0, are then higher by the number returned.
  Trace adopt(const Traces& other);

  [[nodiscard]] std::vector<NodeId> seeds(Trace trace) const;
  struct Change {
    std::vector<NodeId> added, removed;
  };
  /// How one set differs from another, in time that depends only on the parts that they do not share.
  [[nodiscard]] Change change(Trace from, Trace to) const;

  /// The bytes that the next growth of the store needs, if it is near; more than any machine has, if handles run out.
  [[nodiscard]] std::uint64_t growth() const;

 private:
  static constexpr Trace kSeed = ~Trace{0};
  static constexpr Trace kMove = kSeed - 1;

  struct Entry {
    Trace first, second;
    NodeId number;
  };

  Trace add(Entry entry) {
    entries_.emplace_back() = entry;
    return static_cast<Trace>(entries_.size() - 1);
  }

  BigVector<Entry> entries_;
};

}  // namespace seedwise::forest
