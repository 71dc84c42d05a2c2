#pragma once

#include <span>

#include "network/instance.hpp"

namespace seedwise {

/// The arcs among `nodes`, with nodes[v] now called v. Linear time.
Graph renumbered(const Graph& in, std::span<const NodeId> nodes);

/// The same problem with order[v] now called v. With a topological order, every arc then leads to a higher number, and
/// a pass over the network is a scan of memory. All else in this folder takes such a `dag`.
Instance renumbered(const Instance& instance, std::span<const NodeId> order);

}  // namespace seedwise
