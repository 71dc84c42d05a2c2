#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "network/instance.hpp"

namespace seedwise {

/// The part of a network that the report draws. Its nodes are referred to by their place in `nodes`.
struct Sketch {
  struct Edge {
    std::size_t source = 0;
    std::size_t target = 0;
    double probability = 0;
    bool mutual = false;    ///< Stands for the reverse edge too.
    bool indirect = false;  ///< Stands for a path through nodes that are not drawn.
    /// From 0 to 1: the share of its neighbours that the end with fewer has in common with the other, which counts.
    double closeness = 1;
  };

  std::vector<NodeId> nodes;  ///< In rising order.
  std::vector<Edge> edges;
  /// For a forest only: by place, the place of the next node toward the root; a root has its own.
  std::vector<std::size_t> parents;
  std::size_t centres = 0;  ///< How many of the first seeds the part was grown from; 0 if the whole is drawn.
  bool thinned = false;     ///< Whether weak edges between drawn nodes were left out.
};

/// The whole network if it has at most `most_nodes`, whatever the other arguments. Else about that many nodes around
/// the first `centres`, or with none around the hubs, and in a forest the junctions that tie those to their roots.
/// `chance`, by node or empty, says which matter. Linear time.
Sketch sketch_network(const Instance& instance, std::span<const NodeId> centres, std::span<const double> chance,
                      std::size_t most_nodes);

}  // namespace seedwise
