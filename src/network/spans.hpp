#pragma once

#include <algorithm>

#include "base/run.hpp"
#include "network/adjacency.hpp"

namespace seedwise {

inline constexpr std::size_t kNodesPerSpan = std::size_t{1} << 13;

/// Calls `task(first, last, worker)` on all threads, for spans of kNodesPerSpan nodes.
template <class Task>
void for_each_span(std::size_t nodes, Run& run, Task&& task) {
  run.workers().for_each((nodes + kNodesPerSpan - 1) / kNodesPerSpan, [&](std::size_t span, unsigned worker) {
    const std::size_t first = span * kNodesPerSpan;
    task(static_cast<NodeId>(first), static_cast<NodeId>(std::min(nodes, first + kNodesPerSpan)), worker);
  });
}

}  // namespace seedwise
