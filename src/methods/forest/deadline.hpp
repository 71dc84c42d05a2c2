#pragma once

#include <vector>

#include "methods/forest/greedy_order.hpp"
#include "methods/forest/incumbent.hpp"

namespace seedwise::forest {

/// Out-trees and LT in-trees under a limit of T rounds.
///
/// There, what a node adds depends only on whether it is a seed, and on the distance d to its nearest seeded ancestor,
/// where d = T + 1 also stands for any further one, or none. So a table by d takes the place of an envelope.
class DeadlineForest {
 public:
  DeadlineForest(const Instance& instance, const Shape& shape, bool with_costs, Run& run);

  /// Every node, with its own value and its arc's own probability. `solo` is at least its solo gain.
  [[nodiscard]] const ContractedTree& tree() const { return tree_; }
  /// Whether it is already seeded.
  [[nodiscard]] bool is_free(NodeId place) const { return free_.has(place); }
  /// The spread of the already-seeded nodes.
  [[nodiscard]] double base() const { return base_; }
  /// How many values of d the node tells apart: T + 1, or fewer near a root.
  [[nodiscard]] std::size_t distances(NodeId place) const { return std::min<std::size_t>(steps_, depths_[place]) + 1; }
  /// What the node adds for each of the first `size` of them, as a seed and as none.
  void earnings(NodeId place, std::size_t size, std::vector<double>& seeded, std::vector<double>& unseeded) const;

  /// With its spread on top of `base`. Takes O(n + k T), and throws Overrun if that outlasts the run.
  [[nodiscard]] Choice choice_of(std::span<const NodeId> places) const;
  /// As the free functions of these names, among `pool` and for `seeds`. All are numbered as in the instance.
  [[nodiscard]] Choice fill_greedily(const Bits& pool, const Bits& given, const Limits& limits, const Scale& scale,
                                     Run& run) const;
  [[nodiscard]] Ranking best_first(std::span<const NodeId> seeds, Run& run) const;

 private:
  class Walker;

  void bound_solo_gains();
  [[nodiscard]] std::vector<NodeId> places_of(const Bits& nodes) const;

  std::uint32_t steps_;
  Run* run_;
  ContractedTree tree_;
  BigVector<NodeId> places_;  ///< By node of the instance.
  BigVector<NodeId> ends_, depths_;
  Bits inward_, free_;
  double base_ = 0;
};

/// Finds the best seeds within the incumbent's limits, by a price and then by counting. A priced pass takes O(n T).
void search(const DeadlineForest& forest, Incumbent& incumbent);

}  // namespace seedwise::forest
