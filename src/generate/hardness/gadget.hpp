#pragma once

#include <utility>

#include "generate/hardness/parts.hpp"

namespace seedwise::hardness {

/// A vertex-cover question on a simple undirected graph.
struct CoverQuestion {
  std::vector<std::string> labels;  ///< By vertex, as in the instance: distinct, and none starts with "e".
  std::vector<std::pair<NodeId, NodeId>> edges;
  std::size_t size = 0;
};

/// Throws InputError unless the gadgets for a graph of this size can be built.
void check_gadget_room(double vertices, double edges, const GadgetOptions& options);

/// Liu and Tao's gadget on each edge. The instance's first nodes are the vertices; `question` and `decode` are unset.
HardInstance gadget_instance(const CoverQuestion& question, const GadgetOptions& options);

/// By vertex, whether it is in the cover made of the seeded vertices and one end of each edge that they miss.
std::vector<bool> cover_from_seeds(const CoverQuestion& question, std::span<const NodeId> seeds,
                                   const Network& network);

}  // namespace seedwise::hardness
