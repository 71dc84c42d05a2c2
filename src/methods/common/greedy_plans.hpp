#pragma once

#include <limits>
#include <span>
#include <vector>

#include "coverage/knapsack.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// A bound on the sum of the `scores`, which are by node, of any candidates that the request allows.
///
/// With a budget it is the optimum of the fractional knapsack with at most k items, in a few linear passes. The
/// price is for costs as they are, not as shares.
FractionalSolution best_knapsack(const Instance& instance, std::span<const double> scores, const Request& request);

/// One run of greedy. It takes `start`, and then each time the node that gains the most for its price.
struct GreedyPlan {
  std::size_t k = 0;
  double budget = std::numeric_limits<double>::infinity();
  Price price = kByCount;
  std::vector<NodeId> start;

  [[nodiscard]] bool has_budget() const { return budget < std::numeric_limits<double>::infinity(); }
  /// Far below any charge that amounts within their range can give.
  static constexpr double kFreeCharge = 1e-190;

  /// Free nodes come first, by their gains.
  [[nodiscard]] double merit(const Instance& instance, NodeId node, double gain) const {
    const double charge = price.of(instance.cost(node));
    return charge > 0 ? gain / charge : gain / kFreeCharge;
  }
};

/// The runs of greedy of which the best is to be kept, given each node's gain as the only seed.
///
/// Without a budget there is one. With one, gain for cost alone can spend a little on a cheap node and so lose one
/// worth far more; so a second run starts from the best single node. If k binds too, further runs charge for seeds.
std::vector<GreedyPlan> greedy_plans(const Instance& instance, std::span<const double> gains, const Request& request);

/// All that a plan takes if `gains` do not change.
std::vector<NodeId> take_at_once(const Instance& instance, const GreedyPlan& plan, std::span<const double> gains);

/// What a plan takes from `pool` if `gains` do not change, with `taken` seeds already in hand.
std::vector<NodeId> finish_at_once(const Instance& instance, const GreedyPlan& plan, std::span<const NodeId> taken,
                                   std::vector<NodeId> pool, std::span<const double> gains);

}  // namespace seedwise
