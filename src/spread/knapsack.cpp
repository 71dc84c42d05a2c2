#include "spread/knapsack.hpp"

#include <algorithm>
#include <iterator>

#include "spread/ranking.hpp"

namespace seedwise {
namespace {

bool can_buy(const Instance& instance, NodeId node, double money) {
  return instance.is_candidate(node) && instance.cost(node) <= money;
}

}  // namespace

Pack best_packing(const Instance& instance, std::span<const double> scores, const Request& request) {
  if (!request.budget) return {top_sum(instance, scores, request.k), kByCount};
  const double money = request.spending_limit();
  std::vector<Lot> lots;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (scores[node] <= 0 || !can_buy(instance, node, money)) continue;
    lots.push_back({scores[node], share_of_budget(instance.cost(node), money)});
  }
  Pack best = pack(std::move(lots), request.k);
  if (money > 0) best.price.per_cost /= money;
  return best;
}

std::vector<GreedyPlan> greedy_plans(const Instance& instance, std::span<const double> gains, const Request& request) {
  const double money = request.spending_limit();
  if (!request.budget) return {{request.k}};
  const Price by_both = best_packing(instance, gains, request).price;
  std::vector<GreedyPlan> plans{{request.k, money, kByCost}};
  if (by_both.per_seed > 0 && by_both.per_cost > 0) plans.push_back({request.k, money, by_both});
  if (request.k < instance.candidate_count) plans.push_back({request.k, money, kByCount});
  NodeId best = kNoNode;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (can_buy(instance, node, money) && gains[node] > (best == kNoNode ? 0 : gains[best])) best = node;
  }
  if (best != kNoNode && request.k > 0) plans.push_back({request.k, money, kByCost, {best}});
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
  const double money = plan.money - instance.cost_of(taken);
  std::erase_if(pool, [&](NodeId node) { return gains[node] <= 0; });
  BigVector<double> merits(instance.node_count());
  for (const NodeId node : pool) merits[node] = plan.merit(instance, node, gains[node]);
  return highest_affordable(instance, std::move(pool), merits, count, money);
}

}  // namespace seedwise
