#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "base/bits.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise::forest {

/// A node of the one form that every forest problem is brought to: an in-forest with nothing seeded yet.
struct Node {
  double value;
  double p;       ///< Of the arc to the parent; 0 at a root.
  double solo;    ///< The gain as the only seed, value + p * the parent's solo: the most that activating it is worth.
  NodeId parent;  ///< kNoNode at a root.
  bool candidate;
  bool cascade;  ///< Whether its children's chances combine as under IC; otherwise they add, as under LT.
};

/// The chance that a node is activated by either of two groups of its children.
inline double either(double first, double second, bool cascade) { return first + (cascade ? 1 - first : 1) * second; }

/// Numbers below this become 0, since arithmetic on denormal numbers is a hundred times slower. By a mask,
/// because zeros come in no pattern that a branch could foresee.
inline double flushed(double number) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(number) & (0 - std::uint64_t{number >= 1e-290}));
}

/// Makes a node count only for what other seeds leave: they miss it with chance `miss`, and its parent with
/// `parent_miss`. Leaves `solo` as it is.
void condition(Node& node, double miss, double parent_miss);

/// An in-forest on the same nodes, in which every seed set has the spread that it adds in the instance to that of the
/// already-seeded nodes. Why: docs/forests.md. Made in linear time; most nodes are never asked for, so it keeps only
/// what gives a node in constant time.
class InForest {
 public:
  /// Unless `with_costs`, every node costs 1.
  InForest(const Instance& instance, const Shape& shape, bool with_costs = false);

  [[nodiscard]] NodeId size() const { return instance_.node_count(); }
  [[nodiscard]] Node operator[](NodeId node) const { return in_in_tree(node) ? copied(node) : turned(node); }
  [[nodiscard]] bool is_candidate(NodeId node) const { return instance_.is_candidate(node); }
  [[nodiscard]] bool has_costs() const { return with_costs_; }
  [[nodiscard]] double cost(NodeId node) const { return with_costs_ ? instance_.cost(node) : 1; }
  /// The mean of a sample.
  [[nodiscard]] double typical_cost() const;
  [[nodiscard]] double solo(NodeId node) const { return inactive(node) * worth_[node]; }
  [[nodiscard]] NodeId parent(NodeId node) const {
    if (in_in_tree(node)) return exits_[node].parent;
    return instance_.in.arcs().degree(node) > 0 ? instance_.in.arcs().of(node)[0] : kNoNode;
  }
  /// The candidates that cost at most `budget`, and whose solo gain is above 0 and above least + per_cost * cost.
  [[nodiscard]] Bits candidates_above(double least, double per_cost, double budget) const;

 private:
  /// The out-arc of a node in an in-tree. A forest has fewer arcs than nodes.
  struct Exit {
    NodeId parent, arc;
  };

  [[nodiscard]] bool in_in_tree(NodeId node) const {
    return shape_.structure == Structure::forest ? shape_.in_tree[node] : shape_.structure == Structure::in_forest;
  }
  [[nodiscard]] double inactive(NodeId node) const { return active_.empty() ? 1 : 1 - active_[node]; }
  template <bool kPlainOutForest>
  void add_up_worth();
  [[nodiscard]] Node turned(NodeId node) const;
  [[nodiscard]] Node copied(NodeId node) const;

  const Instance& instance_;
  const Shape& shape_;
  bool with_costs_;
  BigVector<double> active_;  ///< From the already-seeded nodes; empty if there are none.
  BigVector<double> worth_;   ///< What it adds if a node turns from inactive to active.
  BigVector<Exit> exits_;
};

}  // namespace seedwise::forest
