#pragma once

#include <span>
#include <vector>

#include "base/bits.hpp"
#include "base/workers.hpp"
#include "methods/forest/tree.hpp"

namespace seedwise::forest {

/// A seed set with its spread on top of the already-seeded nodes'.
struct Choice {
  std::vector<NodeId> seeds;  ///< Numbered as in the whole forest.
  double spread = 0;
  double cost = 0;
};

/// The most that a node of a mixed tree can face from all sides together.
struct Extent {
  double worth = 0;   ///< Its spread if there were no other seed.
  double chance = 0;  ///< Of being activated, if all else were seeded.
};

/// A forest cut down to some of its candidates, on which their seed sets have the same spreads as on the whole.
///
/// Nodes are in depth-first preorder. Node 0 is a worthless root above all the trees.
struct ContractedTree {
  BigVector<Node> nodes;
  BigVector<NodeId> ids;    ///< Each node's number in the whole forest.
  BigVector<double> costs;  ///< Empty if every node costs 1.
  BigVector<Link> links;    ///< Like the next, only for a mixed tree.
  BigVector<Extent> extents;
  Choice fixed;  ///< Seeds that are decided, and contracted away.
  std::size_t candidates = 0;
  std::size_t cascade_joins = 0;  ///< At least the number of times that an envelope may be thinned.

  [[nodiscard]] bool is_mixed() const { return !links.empty(); }
  [[nodiscard]] double cost(NodeId place) const { return costs.empty() ? 1 : costs[place]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes.size()); }
};

/// Each node's place in a depth-first preorder. The parent of the roots is one past the last node, and gets place 0.
BigVector<NodeId> preorder_places(const BigVector<NodeId>& parents);

/// Takes the time of the kept nodes and their ancestors.
ContractedTree contract(const Forest& forest, const Bits& is_kept, Workers& workers);

/// Contracts further, in place and in linear time, to the nodes that are still marked as candidates.
void recontract(ContractedTree& tree);

std::vector<NodeId> candidate_places(const ContractedTree& tree);

/// Each node's chance of being active, with seeds at these places. Not for a mixed tree.
BigVector<double> activation_from(const ContractedTree& tree, std::span<const NodeId> places);

/// The fixed seeds together with those at these places. Linear time.
Choice choice_of(const ContractedTree& tree, std::span<const NodeId> places);
/// The same, given their `activation_from`.
Choice choice_of(const ContractedTree& tree, std::span<const NodeId> places, const BigVector<double>& active);

/// These nodes, of a forest with `size`.
Bits set_of(std::span<const NodeId> nodes, std::size_t size);

}  // namespace seedwise::forest
