#include "methods/forest/reduce.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "methods/forest/mixed_tree.hpp"

namespace seedwise::forest {
namespace {

/// What a leaf adds is linear in what the rest of the tree shows to it and to its siblings alike. These are its gains
/// at the corners of that range, so a sibling with no less of each can take its place.
using Merits = std::array<double, 5>;

Merits merits_of(const ContractedTree& tree, NodeId leaf) {
  const Node& node = tree.nodes[leaf];
  if (!tree.is_mixed()) return {node.value, node.solo};
  const double unseeded = lifted({}, node, tree.links[leaf]).side.worth;
  const Branch seed = lifted_seed(0, node, tree.links[leaf]);
  const double beside_seed = seed.spread + seed.side.worth - unseeded;
  const double least = node.p * (tree.nodes[node.parent].value - unseeded);
  const double most = node.p * (tree.extents[node.parent].worth - unseeded);
  if (node.cascade) return {beside_seed, seed.spread + least, seed.spread + most};
  return {beside_seed, seed.spread + least, seed.spread + most, beside_seed + least, beside_seed + most};
}

std::size_t bar_dominated(ContractedTree& tree, std::span<const NodeId> leaves, std::size_t k) {
  Merits scales{1, 1};
  if (tree.is_mixed()) {
    scales.fill(1e-290);
    for (const NodeId leaf : leaves) {
      std::ranges::transform(merits_of(tree, leaf), scales, scales.begin(),
                             [](double a, double b) { return std::max(std::abs(a), b); });
    }
  }
  std::vector<std::pair<double, NodeId>> ranked;
  ranked.reserve(leaves.size());
  for (const NodeId leaf : leaves) {
    const Merits merits = merits_of(tree, leaf);
    double sum = 0;
    for (std::size_t i = 0; i < merits.size() && scales[i] > 0; ++i) sum += merits[i] / scales[i];
    ranked.emplace_back(-sum, leaf);
  }
  std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(k), {},
                           &std::pair<double, NodeId>::first);
  Merits floor;
  floor.fill(std::numeric_limits<double>::infinity());
  for (const auto& [rank, leaf] : std::span(ranked).first(k)) {
    // Equal gains may differ in their last bit.
    std::ranges::transform(merits_of(tree, leaf), floor, floor.begin(),
                           [](double a, double b) { return std::min(a + 1e-15 * std::abs(a), b); });
  }
  std::size_t barred = 0;
  for (const auto& [rank, leaf] : std::span(ranked).subspan(k)) {
    tree.nodes[leaf].candidate = !std::ranges::equal(merits_of(tree, leaf), floor, std::less_equal<>());
    barred += tree.nodes[leaf].candidate ? 0 : 1;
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
      if (siblings.size() > 2 * k) barred += bar_dominated(tree, siblings, k);
      leaves.resize(starts.back().second);
    }
    if (ended || !tree.nodes[place].candidate || (place + 1 < tree.size() && tree.nodes[place + 1].parent == place))
      continue;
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
