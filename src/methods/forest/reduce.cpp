#include "methods/forest/reduce.hpp"

#include <algorithm>
#include <limits>

namespace seedwise::forest {
namespace {

/// A leaf adds value + p * y, where y is the same for its siblings: at least its value and at most its solo gain. One
/// with no less of both can take its place.
std::size_t bar_dominated(BigVector<Node>& nodes, std::span<NodeId> leaves, std::size_t k) {
  const auto merit = [&](NodeId leaf) { return -nodes[leaf].value - nodes[leaf].solo; };
  std::ranges::nth_element(leaves, leaves.begin() + static_cast<std::ptrdiff_t>(k), {}, merit);
  double value = std::numeric_limits<double>::infinity();
  double solo = value;
  for (const NodeId leaf : leaves.first(k)) {
    value = std::min(value, nodes[leaf].value);
    solo = std::min(solo, nodes[leaf].solo * (1 + 1e-15));  // Equal gains may differ in their last bit.
  }
  std::size_t barred = 0;
  for (const NodeId leaf : leaves.subspan(k)) {
    nodes[leaf].candidate = nodes[leaf].value > value || nodes[leaf].solo > solo;
    barred += nodes[leaf].candidate ? 0 : 1;
  }
  return barred;
}

}  // namespace

void drop_dominated_leaves(ContractedTree& tree, std::size_t k) {
  // The leaves of the nodes on the way down; a node's are together once its subtree has ended.
  std::vector<NodeId> leaves;
  std::vector<std::pair<NodeId, std::size_t>> starts;
  std::size_t barred = 0;
  for (NodeId place = 1; place <= tree.size(); ++place) {
    const bool ended = place == tree.size();
    for (; !starts.empty() && (ended || starts.back().first > tree.nodes[place].parent); starts.pop_back()) {
      const auto siblings = std::span(leaves).subspan(starts.back().second);
      if (siblings.size() > 2 * k) barred += bar_dominated(tree.nodes, siblings, k);
      leaves.resize(starts.back().second);
    }
    if (ended || (place + 1 < tree.size() && tree.nodes[place + 1].parent == place)) continue;
    if (starts.empty() || starts.back().first != tree.nodes[place].parent)
      starts.emplace_back(tree.nodes[place].parent, leaves.size());
    leaves.push_back(place);
  }
  if (barred > 0) recontract(tree);
}

void fix_settled_subtrees(ContractedTree& tree, const Bits& settled, const Bits& seeds, const Bits& other_seeds) {
  Bits disputed(tree.size());
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const NodeId id = tree.ids[place];
    if (seeds.has(id) != other_seeds.has(id)) disputed.add(place);
    if (disputed.has(place)) disputed.add(tree.nodes[place].parent);
  }
  Bits fixed(tree.size());
  std::vector<NodeId> fixed_seeds;
  for (NodeId place = 1; place < tree.size(); ++place) {
    Node& node = tree.nodes[place];
    if (!fixed.has(node.parent) && (disputed.has(place) || !settled.has(tree.ids[place]))) continue;
    fixed.add(place);
    node.candidate = false;
    if (seeds.has(tree.ids[place])) fixed_seeds.push_back(place);
  }
  const BigVector<double> active = activation_from(tree, fixed_seeds);
  tree.fixed = choice_of(tree, fixed_seeds, active);
  for (NodeId place = 1; place < tree.size(); ++place) {
    Node& node = tree.nodes[place];
    if (!fixed.has(place)) condition(node, 1 - active[place], 1 - active[node.parent]);
  }
  recontract(tree);
}

ContractedTree restricted(ContractedTree tree, const Bits& kept) {
  for (NodeId place = 1; place < tree.size(); ++place) tree.nodes[place].candidate &= kept.has(tree.ids[place]);
  recontract(tree);
  return tree;
}

}  // namespace seedwise::forest
