#include "methods/reference/binary_tree.hpp"

#include <algorithm>

namespace seedwise {
namespace {

struct Child {
  NodeId node;
  double weight;
};

/// A range of siblings that waits to become one subtree.
struct Siblings {
  std::size_t first, last;
  std::size_t parent;
};

std::vector<Child> roots_of(const Graph& children, const Shape& shape, BinaryTree::Direction direction) {
  std::vector<bool> has_parent(children.node_count());
  for (const NodeId child : children.arcs().neighbours) has_parent[child] = true;
  std::vector<Child> roots;
  for (NodeId node = 0; node < children.node_count(); ++node) {
    const bool in_tree =
        shape.structure == Structure::forest ? shape.in_tree[node] : shape.structure == Structure::in_forest;
    if (!has_parent[node] && in_tree == (direction == BinaryTree::Direction::in)) roots.push_back({node, 0});
  }
  return roots;
}

void sum_subtrees(std::vector<BinaryTree::Node>& nodes, std::size_t k) {
  for (std::size_t v = nodes.size(); v-- > BinaryTree::kRoot;) {
    BinaryTree::Node& node = nodes[v];
    node.end = std::max({v + 1, nodes[node.left].end, nodes[node.right].end});
    node.budget = std::min(k, nodes[node.left].budget + nodes[node.right].budget + (node.candidate ? 1 : 0));
  }
}

}  // namespace

BinaryTree::BinaryTree(const Instance& instance, const Shape& shape, Direction direction, std::size_t k) : nodes(2) {
  nodes[kRoot].end = nodes.size();
  if (shape.structure == (direction == Direction::in ? Structure::out_forest : Structure::in_forest)) return;
  const Graph children = direction == Direction::in ? instance.in : instance.in.transposed();
  std::vector<Child> listed = roots_of(children, shape, direction);
  std::vector<Siblings> waiting;
  const auto halve = [&](std::size_t first, std::size_t last) {
    const std::size_t middle = first + (last - first) / 2;
    if (middle < last) waiting.push_back({middle, last, nodes.size() - 1});
    if (first < middle) waiting.push_back({first, middle, nodes.size() - 1});
  };
  for (halve(0, listed.size()); !waiting.empty();) {
    const auto [first, last, parent] = waiting.back();
    waiting.pop_back();
    (nodes[parent].left == kNothing ? nodes[parent].left : nodes[parent].right) = nodes.size();
    if (last - first > 1) {
      const bool joins_trees = listed[first].weight == 0;
      nodes.push_back({.weight = joins_trees ? 0.0 : 1.0});
      halve(first, last);
      continue;
    }
    const auto [real, weight] = listed[first];
    nodes.push_back({real, instance.is_candidate(real), instance.is_seeded(real), instance.value(real), weight});
    children.for_each_arc(real, [&](NodeId child, double p) { listed.push_back({child, p}); });
    halve(listed.size() - children.arcs().degree(real), listed.size());
  }
  sum_subtrees(nodes, k);
}

}  // namespace seedwise
