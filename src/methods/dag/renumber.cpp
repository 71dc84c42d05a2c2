#include "methods/dag/renumber.hpp"

namespace seedwise {
namespace {

template <class T>
std::vector<T> reordered(const std::vector<T>& by_node, std::span<const NodeId> order) {
  std::vector<T> result(by_node.size());
  for (std::size_t v = 0; v < result.size(); ++v) result[v] = by_node[order[v]];
  return result;
}

}  // namespace

Graph renumbered(const Graph& in, std::span<const NodeId> nodes) {
  BigVector<NodeId> place(in.node_count(), kNoNode);
  for (NodeId v = 0; v < nodes.size(); ++v) place[nodes[v]] = v;
  Adjacency arcs{BigVector<ArcId>(nodes.size() + 1), BigVector<NodeId>(in.arcs().arc_count())};
  BigVector<double> weights = in.by_node() ? BigVector<double>(nodes.size(), 0) : BigVector<double>(arcs.arc_count());
  ArcId next = arcs.offsets[0] = 0;
  for (NodeId v = 0; v < nodes.size(); ++v) {
    in.for_each_arc(nodes[v], [&](NodeId source, double weight) {
      weights[in.by_node() ? v : next] = weight;
      arcs.neighbours[next] = place[source];
      next += place[source] != kNoNode;
    });
    arcs.offsets[v + 1] = next;
  }
  arcs.neighbours.resize(next);
  if (!in.by_node()) weights.resize(next);
  return {std::make_shared<const Adjacency>(std::move(arcs)), std::move(weights), in.by_node()};
}

Instance renumbered(const Instance& instance, std::span<const NodeId> order) {
  Instance result{.model = instance.model,
                  .in_arcs = instance.in_arcs,
                  .in = renumbered(instance.in, order),
                  .values = reordered(instance.values, order),
                  .roles = reordered(instance.roles, order),
                  .candidate_count = instance.candidate_count,
                  .total_value = instance.total_value,
                  .costs = reordered(instance.costs, order)};
  for (NodeId v = 0; v < result.node_count(); ++v) {
    if (result.is_seeded(v)) result.seeded.push_back(v);
  }
  return result;
}

}  // namespace seedwise
