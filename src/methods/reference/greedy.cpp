#include "methods/reference/greedy.hpp"

#include <algorithm>
#include <utility>

#include "methods/common/greedy_plans.hpp"
#include "methods/common/ranking.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// The upper bound is for `request`.
Solution follow_plan(const Instance& instance, const MarginsOf& margins_of, std::vector<NodeId> pool,
                     const GreedyPlan& plan, const Request& request, Run& run) {
  Solution solution{.upper_bound = instance.total_value};
  Margins margins = margins_of({});
  while (true) {
    const double bound = margins.spread + best_knapsack(instance, margins.gains, request).bound;
    solution.upper_bound = std::min(solution.upper_bound, bound);
    run.report(margins.spread, solution.upper_bound);
    const std::size_t first = solution.seeds.size();
    GreedyPlan step = plan;
    if (!run.should_stop()) step.k = std::min(plan.k, first + 1);
    const std::vector<NodeId> next =
        first < plan.start.size() ? plan.start : finish_at_once(instance, step, solution.seeds, pool, margins.gains);
    if (next.empty()) break;
    std::vector<bool> is_next(instance.node_count());
    for (const NodeId seed : next) {
      solution.seeds.push_back(seed);
      solution.gains.push_back(margins.gains[seed]);
      is_next[seed] = true;
    }
    std::erase_if(pool, [&](NodeId node) { return is_next[node]; });
    const double before = std::exchange(margins, margins_of(solution.seeds)).spread;
    if (next.size() > 1) share_gains(solution, first, margins.spread - before);
  }
  solution.spread = solution.lower_bound = margins.spread;
  solution.upper_bound = std::max(solution.upper_bound, solution.spread);
  return solution;
}

}  // namespace

MarginsOf margins_by_formula(const Instance& instance, const Shape& shape, Run& run) {
  return
      [&instance, &shape, &run](std::span<const NodeId> seeds) { return exact_margins(instance, shape, seeds, &run); };
}

Solution greedy_among(const Instance& instance, const MarginsOf& margins_of, std::vector<NodeId> pool, std::size_t k,
                      Run& run) {
  return follow_plan(instance, margins_of, std::move(pool), {k}, {k}, run);
}

Solution greedy_within(const Instance& instance, const MarginsOf& margins_of, const Request& request, Run& run) {
  if (!request.budget) return greedy_among(instance, margins_of, candidates_of(instance), request.k, run);
  Solution best{.spread = -1};
  double upper_bound = instance.total_value;
  for (const GreedyPlan& plan : greedy_plans(instance, margins_of({}).gains, request)) {
    Solution found = follow_plan(instance, margins_of, candidates_of(instance), plan, request, run);
    upper_bound = std::min(upper_bound, found.upper_bound);
    if (found.spread > best.spread) best = std::move(found);
  }
  Solution listed = follow_plan(instance, margins_of, best.seeds, {best.seeds.size()}, request, run);
  listed.upper_bound = std::max(std::min(upper_bound, listed.upper_bound), listed.spread);
  return listed;
}

Solution solve_greedy(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  if (!has_exact_spread(instance, shape)) {
    throw InputError(std::string("--method greedy needs exact gains, but this network has ") +
                     (shape.structure == Structure::cyclic ? "a cycle" : "paths that part and meet again under IC") +
                     ".\nUse --method sampling, which is greedy on samples, or leave out --method.");
  }
  return greedy_within(instance, margins_by_formula(instance, shape, run), request, run);
}

}  // namespace seedwise
