#include "methods/forest/forest.hpp"

#include <algorithm>

#include "methods/forest/deadline.hpp"
#include "methods/forest/greedy_order.hpp"
#include "methods/forest/search.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace forest {
namespace {

/// Whether the problem is NP-hard, and has no table by distance to take a deadline with.
bool is_hard(const Instance& instance, const Shape& shape) {
  return shape.is_mixed_tree() || (instance.in_arcs == InArcs::independent && shape.structure != Structure::out_forest);
}

std::vector<NodeId> final_seeds(const Instance& instance, const Incumbent& incumbent) {
  std::vector<NodeId> seeds = incumbent.best().seeds;
  if (!incumbent.limits().has_budget()) pad(seeds, instance, incumbent.limits().k);
  return seeds;
}

Solution conclude(Choice choice, std::vector<double> gains, double base, const Incumbent& incumbent) {
  // A budget is not to be spent on seeds that add nothing.
  while (incumbent.limits().has_budget() && !gains.empty() && gains.back() == 0) gains.pop_back();
  choice.seeds.resize(gains.size());
  const double spread = base + choice.spread;
  return {.seeds = std::move(choice.seeds),
          .gains = std::move(gains),
          .spread = spread,
          .lower_bound = spread,
          .upper_bound = std::max(spread, base + incumbent.upper_bound())};
}

/// A search that is given up leaves its best seeds and bound in the incumbent, if it has any.
void search_within_limits(const auto& forest, Incumbent& incumbent) {
  if (!incumbent.run().attempt([&] { search(forest, incumbent); }) && incumbent.best().seeds.empty()) throw Overrun{};
}

Solution solve_by_deadline(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  const DeadlineForest trees(instance, shape, request.budget.has_value(), run);
  Incumbent incumbent(instance, request, trees.base(), run);
  search_within_limits(trees, incumbent);
  Ranking ranking = trees.best_first(final_seeds(instance, incumbent), run);
  return conclude(trees.choice_of(ranking.places), std::move(ranking.gains), trees.base(), incumbent);
}

}  // namespace

void check_applies(const Instance& instance, const Shape& shape) {
  if (forest_applies(instance, shape)) return;
  if (shape.is_tree()) {
    throw InputError("--method forest cannot take --steps on " +
                     std::string(shape.is_forest() ? "in-trees under IC" : "trees whose edges point both up and down") +
                     ".\nLeave --method out.");
  }
  throw InputError(
      "--method forest needs trees, but this network is " +
      std::string(shape.structure == Structure::dag ? "a DAG with paths that part and meet again" : "cyclic") +
      ".\nLeave --method out; `seedwise inspect` names the nodes in the way.");
}

double base_spread(const Instance& instance, const Shape& shape) {
  return instance.seeded.empty() ? 0 : spread_of(instance, exact_activation(instance, shape, {}));
}

void pad(std::vector<NodeId>& seeds, const Instance& instance, std::size_t k) {
  if (seeds.size() == k) return;
  const Bits chosen = set_of(seeds, instance.node_count());
  for (NodeId node = 0; seeds.size() < k; ++node) {
    if (instance.is_candidate(node) && !chosen.has(node)) seeds.push_back(node);
  }
}

}  // namespace forest

Solution solve_forest(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  forest::check_applies(instance, shape);
  if (instance.steps) return forest::solve_by_deadline(instance, shape, request, run);
  const double base = forest::base_spread(instance, shape);
  const forest::Forest nodes(instance, shape, request.budget.has_value());
  forest::Incumbent incumbent(instance, request, base, run);
  forest::search_within_limits(nodes, incumbent);

  const std::vector<NodeId> seeds = forest::final_seeds(instance, incumbent);
  const forest::ContractedTree tree = forest::contract(nodes, forest::set_of(seeds, nodes.size()), run.workers());
  forest::Ranking ranking = forest::best_first(tree, run);
  return forest::conclude(forest::choice_of(tree, ranking.places), std::move(ranking.gains), base, incumbent);
}

bool forest_applies(const Instance& instance, const Shape& shape) {
  return shape.is_tree() && !(instance.steps && forest::is_hard(instance, shape));
}

double deadline_seconds(const Instance& instance, const Shape& shape) {
  constexpr double kSecondsPerStep = 1e-7;  // About a dozen passes.
  // A node's depth is the length of the path to it in an out-tree, and of the path from it in an in-tree.
  BigVector<NodeId> depths(instance.node_count(), 0);
  const auto inward = [&](NodeId node) {
    return shape.structure == Structure::forest ? shape.in_tree[node] : shape.structure == Structure::in_forest;
  };
  for (const NodeId node : shape.order) {
    if (inward(node)) continue;
    for (const NodeId source : instance.in.arcs().of(node)) depths[node] = depths[source] + 1;
  }
  for (std::size_t i = shape.order.size(); i-- > 0;) {
    if (!inward(shape.order[i])) continue;
    for (const NodeId source : instance.in.arcs().of(shape.order[i])) depths[source] = depths[shape.order[i]] + 1;
  }
  double steps = 0;
  for (const NodeId depth : depths) steps += std::min(depth, instance.steps.value_or(0)) + 1;
  return kSecondsPerStep * steps;
}

double default_forest_gap(const Instance& instance, const Shape& shape) {
  return forest::is_hard(instance, shape) ? forest::kFallbackGap : 0;
}

}  // namespace seedwise
