#pragma once

#include <algorithm>

#include "network/graph.hpp"

namespace seedwise {

enum class Direction { forward, backward };

/// Calls `visit(by_node[source], weight)` for each in-arc of `node`, as part of a sweep over all nodes in turn. The
/// sources lie all over memory, so it has the entries fetched that the sweep will need shortly.
template <Direction Direction, class T, class Visit>
void for_each_source(const Graph& in, NodeId node, T* by_node, Visit&& visit) {
  constexpr ArcId kAhead = 24;
  const NodeId* const sources = in.arcs().neighbours.data();
  const ArcId last = in.arcs().arc_count() - 1;
  for (ArcId arc = in.arcs().begin(node), end = in.arcs().end(node); arc < end; ++arc) {
    const ArcId soon = std::min(Direction == Direction::forward ? arc + kAhead : arc - kAhead, last);
    for (std::size_t byte = 0; byte < sizeof(T); byte += 64) {
      __builtin_prefetch(reinterpret_cast<const char*>(by_node + sources[soon]) + byte);
    }
    visit(by_node[sources[arc]], in.probability(node, arc));
  }
}

}  // namespace seedwise
