#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "coverage/knapsack.hpp"
#include "coverage/set_store.hpp"

namespace seedwise {

/// The place of a node among the shortlisted nodes.
using Slot = std::uint32_t;

/// The candidates whose score as the only seed is high enough that they could be chosen. Scores are in a store's units.
struct Shortlist {
  /// Takes the nodes of `wanted`, the sentinel, and those with the highest scores: all above `floor`, and at least
  /// k + 1 if there are that many. Never a node that the store has forgotten.
  Shortlist(const SetStore& sets, std::size_t k, double floor, std::span<const NodeId> wanted, Run& run);
  /// For a budget, which must afford some candidate. Takes the nodes of `wanted`, the sentinel, and of the candidates
  /// that cost at most `budget` the best, and all that score above `floor`.
  Shortlist(const SetStore& sets, double budget, Price floor, std::span<const NodeId> wanted);
  /// Takes just these candidates, which are distinct and rising. `ceiling` and `most_exact_score` are left at 0.
  Shortlist(const SetStore& sets, std::vector<NodeId> chosen) : nodes(std::move(chosen)) { complete(sets, {}); }

  [[nodiscard]] Slot size() const { return static_cast<Slot>(nodes.size()); }
  /// The node must be a shortlisted node.
  [[nodiscard]] Slot slot_of(NodeId node) const;
  [[nodiscard]] bool has_budget() const { return !costs.empty(); }
  /// As a share of the budget; 0 without one.
  [[nodiscard]] double cost(Slot slot) const { return has_budget() ? costs[slot] : 0; }
  /// The share of the budget that these seeds leave.
  [[nodiscard]] double left_after(std::span<const Slot> seeds) const;

  std::vector<NodeId> nodes;         ///< By slot, rising.
  std::vector<double> scores;        ///< By slot. The sentinel's leaves out the samples that were cut short.
  std::vector<double> exact_scores;  ///< By slot.
  double ceiling = 0;                ///< No other candidate has a higher score.
  double most_exact_score = 0;       ///< No candidate has a higher exact score.
  std::uint64_t entries = 0;         ///< How often the shortlisted nodes occur in the store.
  // Only with a budget. Candidates that it cannot afford then count nowhere.
  std::vector<double> costs;  ///< By slot.
  Outsiders outsiders;        ///< The other candidates, with their scores.

 private:
  void complete(const SetStore& sets, std::span<const NodeId> wanted);
};

}  // namespace seedwise
