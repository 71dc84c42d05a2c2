#pragma once

#include <memory>
#include <vector>

#include "network/adjacency.hpp"

namespace seedwise {

/// The arcs along which influence can pass, grouped by node, each with a probability in (0, 1]. No arc repeats.
/// Immutable and cheap to copy.
class Graph {
 public:
  /// `probabilities` has one entry an arc or, if `by_node`, one a node, which all the arcs listed under it share.
  Graph(std::shared_ptr<const Adjacency> arcs, BigVector<double> probabilities, bool by_node);
  /// With one probability an arc, in an array that something else holds too.
  Graph(std::shared_ptr<const Adjacency> arcs, std::shared_ptr<const double[]> probabilities)
      : arcs_(std::move(arcs)), probabilities_(std::move(probabilities)), by_node_(false) {}

  [[nodiscard]] const Adjacency& arcs() const { return *arcs_; }
  [[nodiscard]] NodeId node_count() const { return arcs_->node_count(); }
  /// Whether each node's arcs are known to share one probability, as under `wc` or a constant.
  [[nodiscard]] bool by_node() const { return by_node_; }
  /// The probability of `arc`, which is listed under `node`.
  [[nodiscard]] double probability(NodeId node, ArcId arc) const { return probabilities_.get()[by_node_ ? node : arc]; }

  /// Calls `visit(neighbour, probability)` for each arc listed under `node`.
  template <class Visit>
  void for_each_arc(NodeId node, Visit&& visit) const {
    for (ArcId arc = arcs_->begin(node), end = arcs_->end(node); arc < end; ++arc) {
      visit(arcs_->neighbours[arc], probability(node, arc));
    }
  }

  /// The same arcs, each with `change(probability)`.
  template <class Change>
  [[nodiscard]] Graph mapped(Change change) const {
    BigVector<double> changed(by_node_ ? node_count() : arcs_->arc_count());
    for (std::size_t i = 0; i < changed.size(); ++i) changed[i] = change(probabilities_.get()[i]);
    return {arcs_, std::move(changed), by_node_};
  }

  /// The same arcs, listed under their other end.
  [[nodiscard]] Graph transposed() const;

 private:
  std::shared_ptr<const Adjacency> arcs_;
  std::shared_ptr<const double[]> probabilities_;
  bool by_node_;
};

/// The same nodes, without the arcs that have an end among those that are gone.
Graph without_nodes(const Graph& graph, const std::vector<bool>& is_gone);

}  // namespace seedwise
