#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/sum.hpp"
#include "network/graph.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

/// How a model decides which of a node's in-arcs are live. Formulas for an exact spread are known for the first two.
enum class InArcs : std::uint8_t {
  independent,  ///< Each on its own, and of all other arcs.
  exclusive,    ///< At most one, so their probabilities sum to at most 1, up to rounding.
  other,        ///< Any other law, and any problem whose seeds may not attend.
};

/// What SIR knows beyond each arc's chance. An arc whose source is infectious for the time t is live with the chance
/// 1 - exp(-exposure * t).
struct Infection {
  Graph exposures;  ///< The instance's in-arcs, each with its exposure in place of a probability; may be infinite.
  double recovery;  ///< A rate, or the chance in each round.
  bool continuous;

  /// Whether a node may try its neighbours in more rounds than one.
  [[nodiscard]] bool lingers() const { return continuous || recovery < 1; }
};

/// A Problem as the methods see it: checked, and without labels.
struct Instance {
  enum class Role : std::uint8_t { candidate, barred, seeded };

  Model model;
  InArcs in_arcs;
  Graph in;                    ///< Each node's in-arcs.
  std::vector<double> values;  ///< By node, finite and not negative; empty if every value is 1.
  std::vector<Role> roles;     ///< By node; empty if every node is a candidate.
  std::vector<NodeId> seeded;  ///< The nodes that are active for free, in rising order.
  NodeId candidate_count = 0;
  double total_value = 0;
  std::vector<double> costs;  ///< By node, finite and not negative; empty if every cost is 1.
  /// Only what is reached within this many rounds counts. Empty also where no path can be that long.
  std::optional<std::uint32_t> steps;
  std::optional<Infection> infection;  ///< Under SIR.
  /// By node, its chance to take part as a seed, which is 1 if it is seeded already; empty if every chance is 1.
  std::vector<double> attendance;
  bool assumed = false;  ///< Whether nobody gave the probabilities.
  /// By node, its place among `group_names`, which are sorted, or kNoNode. Empty if there are no groups.
  std::vector<NodeId> groups;
  std::vector<std::string> group_names;
  std::shared_ptr<const std::vector<std::string>> names;  ///< By node, for people; null if there are none.
  /// If set, `in` is this instance's arcs turned round, under a law that no model has. Its samples are their cascades.
  std::shared_ptr<const Instance> mirrored;

  [[nodiscard]] NodeId node_count() const { return in.node_count(); }
  [[nodiscard]] double value(NodeId node) const { return values.empty() ? 1 : values[node]; }
  [[nodiscard]] double cost(NodeId node) const { return costs.empty() ? 1 : costs[node]; }
  [[nodiscard]] double cost_of(std::span<const NodeId> nodes) const {
    Sum total;
    for (const NodeId node : nodes) total += cost(node);
    return total.value();
  }
  [[nodiscard]] double value_of(std::span<const NodeId> nodes) const {
    if (values.empty()) return static_cast<double>(nodes.size());
    Sum total;
    for (const NodeId node : nodes) total += values[node];
    return total.value();
  }
  [[nodiscard]] double attends(NodeId node) const { return attendance.empty() ? 1 : attendance[node]; }
  /// The value that a seed is expected to bring by taking part itself.
  [[nodiscard]] double seed_value(NodeId node) const { return attends(node) * value(node); }
  [[nodiscard]] double seed_value_of(std::span<const NodeId> nodes) const {
    if (attendance.empty()) return value_of(nodes);
    Sum total;
    for (const NodeId node : nodes) total += seed_value(node);
    return total.value();
  }
  /// Whether the deadline counts rounds of which an arc may take several.
  [[nodiscard]] bool has_delays() const { return steps && infection && infection->lingers(); }
  /// Whether the node may be chosen. An already-seeded node may not.
  [[nodiscard]] bool is_candidate(NodeId node) const { return roles.empty() || roles[node] == Role::candidate; }
  [[nodiscard]] bool is_seeded(NodeId node) const { return !roles.empty() && roles[node] == Role::seeded; }
};

}  // namespace seedwise
