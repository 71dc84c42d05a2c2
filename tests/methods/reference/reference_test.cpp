#include <gtest/gtest.h>

#include <cmath>

#include "support/answers.hpp"

namespace seedwise::testing {
namespace {

/// Calls `check(case, problem, oracle, k)` on random cases of the first `kinds` kinds, for every k.
template <class Check>
void for_random_cases(int trials, unsigned kinds, NodeId most_nodes, Check check) {
  Random random(trials);
  for (int trial = 0; trial < trials && !::testing::Test::HasFailure(); ++trial) {
    const Case given = random_case(random, static_cast<Kind>(random.below(kinds)), trial % 2 ? Model::ic : Model::lt,
                                   1 + static_cast<NodeId>(random.below(most_nodes)));
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    const Oracle oracle(given);
    for (std::size_t k = 0; k <= given.candidates().size(); ++k) check(given, problem, oracle, k);
  }
}

Solution solve_by(Method method, const Problem& problem, std::size_t k, std::optional<double> gap = {}) {
  return solve(problem, {.k = k, .gap = gap, .method = method, .run = {.threads = 1}});
}

TEST(Paper, IsOptimalOnAFineGrid) {
  for_random_cases(2000, 3, 9, [](const Case& given, const Problem& problem, const Oracle& oracle, std::size_t k) {
    const Solution found = solve_by(Method::paper, problem, k, 0);
    expect_exact_answer(given, oracle, found, k);
    EXPECT_NEAR(found.spread, oracle.optimum(k), 1e-9);
    EXPECT_EQ(found.status, Status::optimal);
  });
}

TEST(Paper, KeepsOneMinusEpsilonOnACoarseGrid) {
  int rounded = 0;
  for_random_cases(1000, 3, 9, [&](const Case& given, const Problem& problem, const Oracle& oracle, std::size_t k) {
    const double epsilon = k % 2 == 0 ? 0.9 : 0.05;
    const Solution found = solve_by(Method::paper, problem, k, epsilon);
    expect_exact_answer(given, oracle, found, k);
    EXPECT_GE(found.spread, (1 - epsilon) * oracle.optimum(k) - 1e-12);
    EXPECT_LE(found.gap, epsilon);
    rounded += found.spread < oracle.optimum(k) - 1e-9;
  });
  EXPECT_GT(rounded, 0);
}

TEST(Exhaustive, IsOptimalOnEveryShape) {
  for_random_cases(1200, 6, 7, [](const Case& given, const Problem& problem, const Oracle& oracle, std::size_t k) {
    const Solution found = solve_by(Method::exhaustive, problem, k);
    expect_exact_answer(given, oracle, found, k);
    EXPECT_NEAR(found.spread, oracle.optimum(k), 1e-9);
    EXPECT_EQ(found.status, Status::optimal);
  });
}

TEST(Greedy, TakesTheGreatestGainAndProvesItsRatio) {
  for_random_cases(1100, 4, 8, [](const Case& given, const Problem& problem, const Oracle& oracle, std::size_t k) {
    const Solution found = solve_by(Method::greedy, problem, k);
    expect_exact_answer(given, oracle, found, k);
    EXPECT_LE(found.gap, std::exp(-1));
    if (k == 0) return;
    std::vector<NodeId> other = found.seeds;
    for (const NodeId candidate : given.candidates()) {
      other.back() = candidate;
      EXPECT_LE(oracle.spread(other), found.spread + 1e-9);
    }
  });
}

TEST(Reference, EndedRunsStillAnswerWithBoundsThatHold) {
  for_random_cases(300, 3, 8, [](const Case& given, const Problem& problem, const Oracle& oracle, std::size_t k) {
    for (const Method method : {Method::paper, Method::greedy, Method::exhaustive}) {
      expect_valid_answer(given, oracle, solve(problem, {.k = k, .method = method, .run = {.time_limit = 0}}), k);
    }
  });
  Case ring{.nodes = 10};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes, 0.4});
  const Solution found = solve(ring.problem(), {.k = 2, .method = Method::exhaustive, .run = {.time_limit = 0}});
  expect_valid_answer(ring, Oracle(ring), found, 2);
  EXPECT_FALSE(found.exact);
  EXPECT_EQ(found.status, Status::time_limit);
}

/// A path with p = 0.5, and two leaves that point at its start if it is to count as an in-tree.
Case path_of(NodeId nodes, bool in_tree) {
  Case path{.nodes = nodes};
  for (NodeId node = 1; node < nodes; ++node) path.edges.push_back({node - 1, in_tree && node == 1 ? 2 : node, 0.5});
  return path;
}

TEST(Paper, TakesADeepTree) {
  for (const bool in_tree : {false, true}) {
    Case path = path_of(200'000, in_tree);
    path.attributes.candidate.assign(path.nodes, false);
    path.attributes.candidate[5] = path.attributes.candidate[6] = path.attributes.candidate[100'000] = true;
    EXPECT_NEAR(solve_by(Method::paper, path.problem(), 2).spread, 4, 1e-9);
  }
}

TEST(Paper, CostsTheSumOfItsTreesAndNotTheProduct) {
  Case forest{.nodes = 300};
  for (NodeId node = 0; node < forest.nodes; ++node) {
    if (node % 3 != 0) forest.edges.push_back({node, node - node % 3, 0.5});
  }
  EXPECT_NEAR(solve_by(Method::paper, forest.problem(), 150).spread, 100 * 1.5 + 50 * 1.25, 1e-9);
}

TEST(Reference, RefusesWhatDoesNotApplyOrWouldNotFinish) {
  const auto expect_refusal = [](Method method, const Problem& problem, std::size_t k, const std::string& words) {
    const std::string error = error_of([&] { solve_by(method, problem, k); });
    EXPECT_NE(error.find(words), std::string::npos) << error;
  };
  const Problem diamond = problem_of("s a .5; s b .5; a t .5; b t .5");
  expect_refusal(Method::paper, diamond, 1, "needs a forest");
  expect_refusal(Method::greedy, diamond, 1, "needs exact gains");
  expect_refusal(Method::paper, path_of(50'000, false).problem(), 1000, "Algorithm 1 would not finish");
  expect_refusal(Method::paper, path_of(100, true).problem(), 10, "Algorithm 2 would not finish");
  expect_refusal(Method::exhaustive, path_of(100, true).problem(), 10, "would not finish");
  for (const NodeId nodes : {30, 65}) {
    Case ring = path_of(nodes, false);
    ring.edges.push_back({nodes - 1, 0, 0.5});
    expect_refusal(Method::exhaustive, ring.problem(), 1, nodes > 64 ? "at most 64 nodes" : "live-edge outcomes");
  }
  const SolveOptions cramped{.k = 500, .method = Method::paper, .run = {.memory_limit = 1}};
  EXPECT_NE(error_of([&] { solve(path_of(1000, false).problem(), cramped); }).find("would not fit"), std::string::npos);
}

}  // namespace
}  // namespace seedwise::testing
