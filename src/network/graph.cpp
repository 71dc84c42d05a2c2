#include "network/graph.hpp"

#include <numeric>

namespace seedwise {

Graph::Graph(std::shared_ptr<const Adjacency> arcs, BigVector<double> probabilities, bool by_node)
    : arcs_(std::move(arcs)), by_node_(by_node) {
  const auto owner = std::make_shared<const BigVector<double>>(std::move(probabilities));
  probabilities_ = {owner, owner->data()};
}

Graph Graph::transposed() const {
  Adjacency other;
  // Counting two places on makes offsets[v + 1] the cursor of v, which ends up as its end.
  other.offsets.assign(std::size_t{node_count()} + 2, 0);
  for (const NodeId neighbour : arcs_->neighbours) ++other.offsets[std::size_t{neighbour} + 2];
  std::partial_sum(other.offsets.begin(), other.offsets.end(), other.offsets.begin());
  other.neighbours.resize(arcs_->arc_count());
  BigVector<double> probabilities(arcs_->arc_count());
  for (NodeId node = 0; node < node_count(); ++node) {
    for_each_arc(node, [&](NodeId neighbour, double p) {
      const ArcId arc = other.offsets[neighbour + 1]++;
      other.neighbours[arc] = node;
      probabilities[arc] = p;
    });
  }
  other.offsets.pop_back();
  return {std::make_shared<const Adjacency>(std::move(other)), std::move(probabilities), false};
}

Graph without_nodes(const Graph& graph, const std::vector<bool>& is_gone) {
  auto arcs = std::make_shared<Adjacency>();
  BigVector<double> probabilities;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    graph.for_each_arc(node, [&](NodeId neighbour, double p) {
      if (is_gone[node] || is_gone[neighbour]) return;
      arcs->neighbours.push_back(neighbour);
      probabilities.push_back(p);
    });
    arcs->offsets.push_back(arcs->neighbours.size());
  }
  return {std::move(arcs), std::move(probabilities), false};
}

}  // namespace seedwise
