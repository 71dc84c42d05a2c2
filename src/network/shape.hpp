#pragma once

#include "network/graph.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

struct Shape {
  Structure structure = Structure::cyclic;
  /// A DAG with no cycle even with directions ignored, as every forest is.
  bool polytree = false;
  /// Every node, each after its in-neighbours. Empty if there is a cycle.
  BigVector<NodeId> order;
  /// For Structure::forest only: by node, whether its tree is an in-tree and not also an out-tree.
  std::vector<bool> in_tree;

  /// For a mixed tree only: by node, the next on the way to its tree's lowest node, which has kNoNode.
  BigVector<NodeId> parents;
  /// For a mixed tree only: every node, each after its children.
  BigVector<NodeId> upward;

  /// No cycle once directions are ignored, and arcs both ways count as one edge.
  [[nodiscard]] bool is_tree() const { return polytree || is_mixed_tree(); }
  /// Such trees, where some points neither all away from a root nor all toward one.
  [[nodiscard]] bool is_mixed_tree() const { return !parents.empty(); }
  [[nodiscard]] bool is_forest() const { return structure != Structure::dag && structure != Structure::cyclic; }
};

/// The shape of a graph, given each node's in-arcs. A graph that is both, such as a path, counts as an out-forest.
/// Linear time.
Shape detect_shape(const Adjacency& in);

}  // namespace seedwise
