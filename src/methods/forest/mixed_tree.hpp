#pragma once

// What contracted trees need whose edges point up, down or both ways.

#include <memory>

#include "methods/forest/contracted_tree.hpp"
#include "methods/forest/greedy_order.hpp"

namespace seedwise::forest {

/// A part of a tree, as the node at which it meets the rest sees it, and the spread of the seeds inside it alone.
struct Branch {
  double spread;
  Side side;
};

inline Branch joined(const Branch& first, const Branch& second, bool overlap) {
  return {first.spread + second.spread + first.side.worth * second.side.chance + second.side.worth * first.side.chance,
          seedwise::joined(first.side, second.side, overlap)};
}

/// A node's subtree as its parent sees it, given how the node itself does.
inline Branch crossed(const Branch& branch, const Node& node, const Link& link) {
  const auto [worth, chance] = branch.side;
  return {branch.spread + link.from_below * chance,
          {flushed(link.down * worth + link.from_above - link.from_both * chance), flushed(node.p * chance)}};
}

/// The same, given its children.
inline Branch lifted(const Branch& children, const Node& node, const Link& link) {
  return crossed(joined(children, {0, {node.value, 0}}, node.cascade), node, link);
}

/// The same for a seed, given what its children's subtrees then spread.
inline Branch lifted_seed(double below, const Node& node, const Link& link) {
  // What a node that is seeded already is worth is left out, since it could drown what the seeds add.
  return crossed({below + (link.seeded ? 0 : node.value), {0, 1}}, node, link);
}

/// Finishes a tree whose nodes and links are as the Forest gives them.
void contract_mixed(ContractedTree& tree);

void recontract_mixed(ContractedTree& tree);

/// The spread of the seeds at these places and of the nodes that are seeded already, up to a constant. Linear time.
double mixed_spread(const ContractedTree& tree, std::span<const NodeId> places);

/// A gain takes a step for each ancestor that it is felt at, times the logarithm of that one's children.
std::unique_ptr<Gains> mixed_gains(const ContractedTree& tree);

}  // namespace seedwise::forest
