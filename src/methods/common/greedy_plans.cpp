#include "methods/common/greedy_plans.hpp"

#include <algorithm>
#include <iterator>

#include "methods/common/ranking.hpp"

namespace seedwise {
namespace {

bool can_buy(const Instance& instance, NodeId node, double budget) {
  return instance.is_candidate(node) && instance.cost(node) <= budget;
}

}  // namespace

FractionalSolution best_knapsack(const Instance& instance, std::span<const double> scores, const Request& request) {
  if (!request.budget) return {top_sum(instance, scores, request.k), kByCount};
  const double budget = request.spending_limit();
  std::vector<Item> items;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (scores[node] <= 0 || !can_buy(instance, node, budget)) continue;
    items.push_back({scores[node], share_of_budget(instance.cost(node), budget)});
  }
  FractionalSolution best = fill_knapsack(std::move(items), request.k);
  if (budget > 0) best.price.per_cost /= budget;
  return best;
}

std::vector<GreedyPlan> greedy_plans(const Instance& instance, std::span<const double> gains, const Request& request) {
  const double budget = request.spending_limit();
  if (!request.budget) return {{request.k}};
  const Price by_both = best_knapsack(instance, gains, request).price;
  std::vector<GreedyPlan> plans{{request.k, budget, kByCost}};
  if (by_both.per_seed > 0 && by_both.per_cost > 0) plans.push_back({request.k, budget, by_both});
  if (request.k < instance.candidate_count) plans.push_back({request.k, budget, kByCount});
  NodeId best = kNoNode;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (can_buy(instance, node, budget) && gains[node] > (best == kNoNode ? 0 : gains[best])) best = node;
  }
  if (best != kNoNode && request.k > 0) plans.push_back({request.k, budget, kByCost, {best}});
  return plans;
}

std::vector<NodeId> take_at_once(const Instance& instance, const GreedyPlan& plan, std::span<const double> gains) {
  std::vector<NodeId> seeds = plan.start;
  std::vector<NodeId> pool = candidates_of(instance);
  for (const NodeId seed : plan.start) std::erase(pool, seed);
  std::ranges::copy(finish_at_once(instance, plan, plan.start, std::move(pool), gains), std::back_inserter(seeds));
  return seeds;
}

std::vector<NodeId> finish_at_once(const Instance& instance, const GreedyPlan& plan, std::span<const NodeId> taken,
                                   std::vector<NodeId> pool, std::span<const double> gains) {
  const std::size_t count = plan.k - taken.size();
  if (!plan.has_budget()) return highest(std::move(pool), gains, count);
  const double budget = plan.budget - instance.cost_of(taken);
  std::erase_if(pool, [&](NodeId node) { return gains[node] <= 0; });
  BigVector<double> merits(instance.node_count());
  for (const NodeId node : pool) merits[node] = plan.merit(instance, node, gains[node]);
  return highest_affordable(instance, std::move(pool), merits, count, budget);
}

}  // namespace seedwise
