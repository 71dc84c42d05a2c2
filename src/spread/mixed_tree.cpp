#include "spread/mixed_tree.hpp"

#include <algorithm>
#include <utility>

namespace seedwise {

BigVector<Crossing> crossings_of(const Instance& instance, const Shape& shape) {
  BigVector<Crossing> crossings(instance.node_count(), Crossing{});
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    instance.in.for_each_arc(node, [&, parent = shape.parents[node]](NodeId source, double p) {
      (source == parent ? crossings[node].down : crossings[source].up) = p;
    });
  }
  return crossings;
}

TreeSpread spread_on_mixed_tree(const Instance& instance, const Shape& shape, std::span<const std::uint8_t> starts) {
  const NodeId n = instance.node_count();
  const bool overlap = instance.in_arcs == InArcs::independent;
  const BigVector<Crossing> crossings = crossings_of(instance, shape);
  const auto across = [&](NodeId from, Side side, double toward, double back) {
    return starts[from] != 0 ? Side{0, toward} : Side{flushed(back * side.worth), flushed(toward * side.chance)};
  };
  // Until its node is visited on the way down, a difference holds the sum of worth times chance over its neighbours.
  TreeSpread found{BigVector<double>(n), BigVector<double>(n, 0)};
  BigVector<Side> sides(n);
  BigVector<Side> earlier(n);  // The parent, with the children that were joined to it before this one.
  for (NodeId node = 0; node < n; ++node) sides[node] = {instance.value(node), 0};
  for (const NodeId node : shape.upward) {
    const NodeId parent = shape.parents[node];
    if (parent == kNoNode) continue;
    const Side own = across(node, sides[node], crossings[node].up, crossings[node].down);
    earlier[node] = sides[parent];
    sides[parent] = joined(sides[parent], own, overlap);
    found.differences[parent] += own.worth * own.chance;
  }
  // On the way down, a visited node's side is that of its parent and of the children that were visited since.
  for (std::size_t i = n; i-- > 0;) {
    const NodeId node = shape.upward[i];
    const NodeId parent = shape.parents[node];
    Side outside{};
    if (parent != kNoNode) {
      const auto [down, up] = crossings[node];
      outside = across(parent, joined(earlier[node], sides[parent], overlap), down, up);
      sides[parent] = joined(sides[parent], across(node, sides[node], up, down), overlap);
    }
    const Side all = joined(std::exchange(sides[node], outside), outside, overlap);
    const double chance = std::min(all.chance, 1.0);
    found.activation[node] = starts[node] != 0 ? 1 : chance;
    // Under LT, a neighbour's worth is gained unless one of the others activates the node.
    found.differences[node] =
        overlap ? all.worth : (1 - chance) * all.worth + found.differences[node] + outside.worth * outside.chance;
  }
  return found;
}

}  // namespace seedwise
