#include "methods/forest/tree.hpp"

#include <algorithm>

#include "spread/exact.hpp"

namespace seedwise::forest {

Forest::Forest(const Instance& instance, const Shape& shape, bool with_costs)
    : instance_(instance), shape_(shape), with_costs_(with_costs), worth_(instance.node_count(), 0) {
  if (is_mixed()) {
    add_up_both_ways();
    return;
  }
  if (!instance.seeded.empty()) active_ = exact_activation(instance, shape, {});
  if (shape.structure != Structure::out_forest) exits_.assign(size(), {kNoNode, 0});
  if (active_.empty() && exits_.empty()) {
    add_up_worth<true>();
  } else {
    add_up_worth<false>();
  }
}

/// One pass against the arcs. On a large out-forest this is much of the whole solve, hence a version without branches.
template <bool kPlainOutForest>
void Forest::add_up_worth() {
  constexpr std::size_t kAhead = 32;
  const Adjacency& in = instance_.in.arcs();
  const bool conditioned = instance_.in_arcs == InArcs::independent && !active_.empty();
  for (std::size_t i = size(); i-- > 0;) {
    const NodeId node = shape_.order[i];
    const bool certain = !kPlainOutForest && inactive(node) == 0;
    const double worth = worth_[node] = certain ? 0 : flushed(worth_[node] + instance_.value(node));
    for (ArcId arc = in.begin(node), end = in.end(node); arc < end; ++arc) {
      if (arc >= kAhead) __builtin_prefetch(&worth_[in.neighbours[arc - kAhead]], 1);
      const NodeId source = in.neighbours[arc];
      double p = instance_.in.probability(node, arc);
      if (!kPlainOutForest && in_in_tree(node)) {
        exits_[source] = {node, static_cast<NodeId>(arc)};
        // Under IC the arc matters only if the node's other in-arcs fail.
        if (conditioned && worth > 0) p *= inactive(node) / (1 - p + p * inactive(source));
      }
      worth_[source] += p * worth;
      if (kPlainOutForest) break;
    }
  }
}

void Forest::add_up_both_ways() {
  crossings_ = crossings_of(instance_, shape_);
  below_.assign(size(), 0);
  for (const NodeId node : shape_.upward) {
    if (!instance_.is_seeded(node)) below_[node] += instance_.value(node);
    if (parent(node) != kNoNode) below_[parent(node)] += flushed(crossings_[node].down * below_[node]);
  }
  BigVector<double> alone(size());
  for (std::size_t i = size(); i-- > 0;) {
    const NodeId node = shape_.upward[i];
    const NodeId above = parent(node);
    const auto [down, up] = crossings_[node];
    const double outside = above == kNoNode ? 0 : alone[above] - down * below_[node];
    worth_[node] = alone[node] = below_[node] + flushed(up * outside);
    if (above == kNoNode || instance_.in_arcs != InArcs::independent) continue;
    cap_by_neighbour(node, below_[node], above, up, down);
    cap_by_neighbour(above, outside + 1e-15 * alone[above], node, down, up);
  }
  if (instance_.seeded.empty()) return;
  std::ranges::transform(worth_, exact_margins(instance_, shape_, {}).gains, worth_.begin(), std::ranges::min);
}

/// A seed that owes much of its gain to a neighbour would be better placed there. `own` is its spread without that
/// neighbour. Proof: docs/forests.md.
void Forest::cap_by_neighbour(NodeId node, double own, NodeId neighbour, double toward, double back) {
  const double most = own * (1 - toward * back);
  if (most < worth_[node] * (1 - toward) && toward < 1 && is_candidate(neighbour) && cost(neighbour) <= cost(node))
    worth_[node] = most / (1 - toward);
}

Node Forest::gathered(NodeId node) const {
  return {below_[node], crossings_[node].up, solo(node),
          parent(node), is_candidate(node),  instance_.in_arcs == InArcs::independent};
}

double Forest::typical_cost() const {
  double sum = 0;
  double count = 0;
  for (std::size_t node = 0; node < size(); node += size() / 256 | 1, ++count) sum += cost(static_cast<NodeId>(node));
  return sum / std::max(count, 1.0);
}

Bits Forest::candidates_above(double least, double per_cost, double budget) const {
  Bits nodes(size());
  const double* worth = worth_.data();
  for (NodeId node = 0, end = size(); node < end; ++node) {
    const double threshold = per_cost > 0 ? least + per_cost * cost(node) : least;
    if (worth[node] <= threshold) [[likely]]
      continue;
    if (solo(node) > std::max(threshold, 0.0) && is_candidate(node) && cost(node) <= budget) nodes.add(node);
  }
  return nodes;
}

/// With B the worth of a node, an out-tree has the spreads of the LT in-tree with values (1 - p) B and weights
/// p B / B(parent).
Node Forest::turned(NodeId node) const {
  const double worth = worth_[node];
  Node result{worth, 0, solo(node), kNoNode, is_candidate(node), false};
  instance_.in.for_each_arc(node, [&](NodeId parent, double p) {
    result.value = (1 - p) * worth;
    result.p = worth_[parent] > 0 ? p * worth / worth_[parent] : 0;
    result.parent = parent;
  });
  return result;
}

Node Forest::copied(NodeId node) const {
  const auto [parent, arc] = exits_[node];
  const double p = parent == kNoNode ? 0 : instance_.in.probability(parent, arc);
  Node result{
      instance_.value(node), p, solo(node), parent, is_candidate(node), instance_.in_arcs == InArcs::independent};
  if (!active_.empty()) condition(result, inactive(node), parent == kNoNode ? 0 : inactive(parent));
  return result;
}

void condition(Node& node, double miss, double parent_miss) {
  const double open = node.p * miss;
  node.value *= miss;
  node.p = open > 0 && parent_miss > 0 ? std::min(1.0, open / (node.cascade ? 1 - node.p + open : parent_miss)) : 0;
}

}  // namespace seedwise::forest
