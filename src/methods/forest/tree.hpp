#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "base/bits.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "spread/mixed_tree.hpp"

namespace seedwise::forest {

/// A node of the one form that every one-way forest is brought to: an in-forest with nothing seeded yet. In a mixed
/// tree it comes with a Link.
struct Node {
  double value;
  double p;       ///< Of the arc to the parent; 0 at a root.
  double solo;    ///< The gain as the only seed, value + p * the parent's solo: the most that activating it is worth.
  NodeId parent;  ///< kNoNode at a root.
  bool candidate;
  bool cascade;  ///< Whether its children's chances combine as under IC; otherwise they add, as under LT.
};

/// The way between a node of a mixed tree and its parent, which may lead through nodes that cannot be seeds. It is
/// crossed upward with the node's `p`.
struct Link {
  double down;
  double from_below = 0;  ///< The value on the way that the node reaches, if it is active.
  double from_above = 0;  ///< The same for the parent.
  double from_both = 0;   ///< The value that each would reach, were both active; 0 under LT.
  bool seeded = false;    ///< Whether the node is active for free.

  bool operator==(const Link&) const = default;
};

/// The chance that a node is activated by either of two groups of its children.
inline double either(double first, double second, bool cascade) { return first + (cascade ? 1 - first : 1) * second; }

/// Makes a node count only for what other seeds leave: they miss it with chance `miss`, and its parent with
/// `parent_miss`. Leaves `solo` as it is.
void condition(Node& node, double miss, double parent_miss);

/// An in-forest on the same nodes, in which every seed set has the spread that it adds in the instance to that of the
/// already-seeded nodes. Why: docs/forests.md. Made in linear time; most nodes are never asked for, so it keeps only
/// what gives a node in constant time. A mixed tree stays as it is.
class Forest {
 public:
  /// Unless `with_costs`, every node costs 1.
  Forest(const Instance& instance, const Shape& shape, bool with_costs = false);

  [[nodiscard]] NodeId size() const { return instance_.node_count(); }
  [[nodiscard]] bool is_mixed() const { return shape_.is_mixed_tree(); }
  /// In a mixed tree, its value is all that it would reach at and below itself if there were no seeds.
  [[nodiscard]] Node operator[](NodeId node) const {
    return is_mixed() ? gathered(node) : in_in_tree(node) ? copied(node) : turned(node);
  }
  /// These two only for a mixed tree.
  [[nodiscard]] Link link(NodeId node) const {
    return {.down = crossings_[node].down, .seeded = instance_.is_seeded(node)};
  }
  [[nodiscard]] std::span<const NodeId> seeded() const { return instance_.seeded; }
  [[nodiscard]] bool is_candidate(NodeId node) const { return instance_.is_candidate(node); }
  [[nodiscard]] bool has_costs() const { return with_costs_; }
  [[nodiscard]] double cost(NodeId node) const { return with_costs_ ? instance_.cost(node) : 1; }
  /// The mean of a sample.
  [[nodiscard]] double typical_cost() const;
  [[nodiscard]] double solo(NodeId node) const { return inactive(node) * worth_[node]; }
  [[nodiscard]] NodeId parent(NodeId node) const {
    if (is_mixed()) return shape_.parents[node];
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
  void add_up_both_ways();
  [[nodiscard]] Node gathered(NodeId node) const;
  [[nodiscard]] Node turned(NodeId node) const;
  [[nodiscard]] Node copied(NodeId node) const;

  const Instance& instance_;
  const Shape& shape_;
  bool with_costs_;
  BigVector<double> active_;  ///< From the already-seeded nodes; empty if there are none.
  BigVector<double> worth_;   ///< What it adds if a node turns from inactive to active.
  BigVector<Exit> exits_;
  BigVector<Crossing> crossings_;  ///< Like the next, only for a mixed tree.
  BigVector<double> below_;
};

}  // namespace seedwise::forest
