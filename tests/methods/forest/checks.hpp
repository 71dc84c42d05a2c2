#pragma once

#include <gtest/gtest.h>

#include <set>

#include "methods/forest/forest.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {

inline Solution best(const Problem& problem, std::size_t k, Method method = Method::forest,
                     std::optional<double> gap = {}) {
  return solve(problem, {.k = k, .gap = gap, .method = method});
}

inline void expect_greedy_gains(const Solution& solution, const Oracle& oracle, const Case& given) {
  std::vector<NodeId> before;
  for (std::size_t i = 0; i < solution.seeds.size(); ++i) {
    const double spread = oracle.spread(before);
    before.push_back(0);
    for (std::size_t later = solution.seeds.size(); later-- > i;) {
      before.back() = solution.seeds[later];
      ASSERT_GE(solution.gains[i], oracle.spread(before) - spread - 1e-9) << given.text();
    }
    ASSERT_NEAR(solution.gains[i], oracle.spread(before) - spread, 1e-9) << given.text();
  }
}

/// Checks what the method itself returns for a request, against enumeration.
inline void expect_optimal(const Case& given, std::size_t k, std::optional<double> budget) {
  const Problem problem = given.problem();
  const Instance& instance = problem.instance();
  const Shape shape = detect_shape(instance.in.arcs());
  if (!forest_applies(instance, shape)) return;
  const Request request{
      std::min<std::size_t>(k, instance.candidate_count), {}, instance.costs.empty() ? std::nullopt : budget};
  const Oracle oracle(given);
  const std::string text =
      "k=" + std::to_string(k) + " budget=" + std::to_string(budget.value_or(-1)) + ' ' + given.text();
  seedwise::Run run({});
  const Solution solution = solve_forest(instance, shape, request, run);
  ASSERT_NEAR(solution.upper_bound, oracle.optimum(k, request.budget.value_or(1e300)), 1e-9) << text;
  ASSERT_NEAR(solution.spread, solution.upper_bound, 1e-9) << text;
  ASSERT_NEAR(solution.spread, oracle.spread(solution.seeds), 1e-9) << text;
  ASSERT_LE(instance.cost_of(solution.seeds), request.spending_limit()) << text;
  ASSERT_TRUE(request.budget ? solution.seeds.size() <= k : solution.seeds.size() == request.k) << text;
  expect_greedy_gains(solution, oracle, given);

  std::set<NodeId> seeds;
  for (const CurvePoint& point : curve(problem, {.k = k, .method = Method::forest, .budget = request.budget}).points) {
    seeds.insert(point.added.begin(), point.added.end());
    for (const NodeId node : point.removed) seeds.erase(node);
    ASSERT_NEAR(point.upper_bound, oracle.optimum(point.k, request.budget.value_or(1e300)), 1e-9) << text;
    ASSERT_NEAR(point.spread, point.upper_bound, 1e-9) << text;
    ASSERT_NEAR(point.spread, oracle.spread(std::vector(seeds.begin(), seeds.end())), 1e-9) << text;
    ASSERT_TRUE(request.budget ? seeds.size() <= point.k : seeds.size() == point.k) << text;
  }
}

}  // namespace seedwise::testing
