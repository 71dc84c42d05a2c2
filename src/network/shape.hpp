#pragma once

#include "network/graph.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

struct Shape {
  Structure structure = Structure::cyclic;
  /// No cycle, even with directions ignored. True of every forest and of some other DAGs.
  bool polytree = false;
  /// Every node, each after its in-neighbours. Empty if there is a cycle.
  BigVector<NodeId> order;
  /// For Structure::forest only: by node, whether its tree is an in-tree and not also an out-tree.
  std::vector<bool> in_tree;

  [[nodiscard]] bool is_tree() const { return polytree; }
  [[nodiscard]] bool is_forest() const { return structure != Structure::dag && structure != Structure::cyclic; }
};

/// The shape of a graph, given each node's in-arcs. A graph that is both, such as a path, counts as an out-forest.
/// Linear time.
Shape detect_shape(const Adjacency& in);

}  // namespace seedwise
