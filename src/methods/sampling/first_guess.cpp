#include "methods/sampling/first_guess.hpp"

#include <algorithm>

#include "methods/common/greedy_plans.hpp"
#include "methods/common/ranking.hpp"

namespace seedwise::sampling {
namespace {

/// The best of three rankings: by reach for the price of both limits, for cost, and by reach alone.
std::vector<NodeId> guess_within(const Instance& instance, std::span<const double> reach, std::size_t k,
                                 double budget) {
  const Price both = best_knapsack(instance, reach, {.k = k, .budget = budget}).price;
  std::vector<NodeId> best;
  double best_reach = -1;
  for (const Price price : {both, kByCost, kByCount}) {
    std::vector<NodeId> nodes = take_at_once(instance, {k, budget, price}, reach);
    Sum total;
    for (const NodeId node : nodes) total += reach[node];
    if (total.value() <= best_reach) continue;
    best_reach = total.value();
    best = std::move(nodes);
  }
  return best;
}

}  // namespace

double certain_spread(const Instance& instance, std::span<const NodeId> seeds) {
  return instance.value_of(instance.seeded) + instance.seed_value_of(seeds);
}

BigVector<double> one_step_reach(const Instance& instance) {
  BigVector<double> reach(instance.node_count(), 0);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_seeded(node)) continue;
    const double value = instance.value(node);
    reach[node] += value;
    if (instance.steps == 0U) continue;
    instance.in.for_each_arc(node, [&](NodeId source, double p) { reach[source] += p * value; });
  }
  for (NodeId node = 0; node < instance.attendance.size(); ++node) reach[node] *= instance.attendance[node];
  return reach;
}

std::size_t most_affordable(const Instance& instance, std::size_t k, double budget) {
  std::vector<double> costs;
  for (const NodeId node : candidates_of(instance)) costs.push_back(instance.cost(node));
  // Rounding must not make the count too small.
  double left = budget * (1 + 1e-9);
  std::size_t count = 0;
  for (std::span<double> open = costs; !open.empty() && count < k;) {
    const std::size_t half = open.size() / 2;
    std::ranges::nth_element(open, open.begin() + static_cast<std::ptrdiff_t>(half));
    const std::span<double> cheaper = open.first(half + 1);
    const double cost = sum_of(cheaper);
    const bool fits = cost <= left && open[half] <= budget;
    left -= fits ? cost : 0;
    count += fits ? cheaper.size() : 0;
    open = fits ? open.subspan(half + 1) : open.first(half);
  }
  return std::min(count, k);
}

std::vector<double> seed_values(const Instance& instance) {
  std::vector<double> values(instance.node_count());
  for (NodeId node = 0; node < values.size(); ++node) values[node] = instance.seed_value(node);
  return values;
}

double most_value(const Instance& instance, std::size_t k, double budget) {
  return best_knapsack(instance, seed_values(instance), {.k = k, .budget = budget}).bound;
}

std::vector<NodeId> first_guess(const Instance& instance, std::size_t k, std::optional<double> budget) {
  const BigVector<double> reach = one_step_reach(instance);
  std::vector<NodeId> nodes =
      budget ? guess_within(instance, reach, k, *budget) : highest(candidates_of(instance), reach, k);
  std::ranges::stable_sort(nodes, [&](NodeId a, NodeId b) { return instance.seed_value(a) > instance.seed_value(b); });
  return nodes;
}

}  // namespace seedwise::sampling
