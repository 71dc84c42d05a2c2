#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "seedwise/evaluate.hpp"
#include "spread/ceiling.hpp"
#include "spread/interval.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {
namespace {

Evaluation evaluation_of(const Problem& problem, std::string_view seeds, const EvaluateOptions& options = {}) {
  return evaluate(problem, nodes_of(problem, seeds), options);
}

TEST(Evaluate, KnownSpreadsExactlyAndBySimulation) {
  struct Row {
    Problem problem;
    const char* seeds;
    double spread;
  };
  const char* diamond = "s a 1; s b 1; a t .5; b t .5";
  const Row rows[] = {
      {Problem(network_of("c a; c b; c d", true), {.prob = "wc"}), "c", 4},
      {problem_of("a c .2; b c .7", Model::lt), "a", 1.2},
      {problem_of("a b .1", Model::lt), "a", 1.1},
      {problem_of(diamond), "s", 3.75},
      {problem_of(diamond, Model::lt), "s", 4},
      {problem_of("a b .5; b c .5"), "a", 1.75},
      {problem_of("0 1; 0 2; 1 2", Model::ic, "wc"), "0", 2.75},
      {problem_of("0 1; 1 2; 2 3; 3 4; 4 5; 5 6; 6 7; 7 8; 8 9", Model::ic, "1"), "0", 10},
      {problem_of("a b .5; a b .5"), "a", 1.75},
      {problem_of("a b .5; a b .5", Model::lt), "a", 2},
      {problem_of("a b .5; b a .5"), "", 0},
  };
  for (const Row& row : rows) {
    for (const bool simulate : {false, true}) {
      const Evaluation found = evaluation_of(row.problem, row.seeds, {.simulate = simulate});
      EXPECT_LE(found.lower_bound, row.spread + 1e-12);
      EXPECT_GE(found.upper_bound, row.spread - 1e-12);
      EXPECT_LE(found.upper_bound, found.spread * 1.01);
      EXPECT_GE(found.lower_bound, found.spread * 0.99);
      EXPECT_EQ(found.exact, found.runs == 0);
      EXPECT_EQ(found.confidence, found.exact ? 1 : 0.999);
      EXPECT_EQ(found.status, found.exact ? Status::optimal : Status::within_gap);
    }
  }
}

TEST(Evaluate, IntervalsHoldAndEstimatesAreUnbiased) {
  constexpr int kTrials = 2000;
  Random random(2);
  int misses = 0;
  double error = 0;
  double squared_error = 0;
  for (unsigned trial = 0; trial < kTrials; ++trial) {
    const Case given = random_case(random, Kind::cyclic, trial % 2 == 0 ? Model::ic : Model::lt, 2 + trial % 7, 4);
    const std::vector<NodeId> seeds{static_cast<NodeId>(random.below(given.nodes))};
    const double truth = Oracle(given).spread(seeds);
    const Evaluation found = evaluate(
        given.problem(), seeds,
        {.precision = 0.05, .simulate = true, .activation = true, .run = {.delta = 0.2, .rng = trial, .threads = 1}});
    misses += truth < found.lower_bound - 1e-9 || truth > found.upper_bound + 1e-9;
    ASSERT_NEAR(found.spread, truth, 0.2 * truth + 1e-9) << given.text();
    error += found.spread - truth;
    squared_error += std::pow(found.spread - truth, 2);
    std::vector<double> values = given.attributes.value;
    values.resize(given.nodes, 1);
    ASSERT_NEAR(std::inner_product(values.begin(), values.end(), found.activation.begin(), 0.0), found.spread, 1e-9);
  }
  EXPECT_LE(misses, 0.2 * kTrials);
  EXPECT_LE(std::abs(error), 4 * std::sqrt(squared_error));
}

TEST(Evaluate, AllowsForALargeCascadeThatItHasNotSeen) {
  const Problem problem(network_of("a b .5; b c .5; c a .5; a jackpot 1e-7"), {.nodes = {.value = {1, 1, 0, 1e9}}});
  const Evaluation found = evaluation_of(problem, "a", {.runs = 1000});
  EXPECT_EQ(found.runs, 1000U);
  EXPECT_LT(found.spread, 2);
  EXPECT_GE(found.upper_bound, 101.5);
}

TEST(Evaluate, EachArcOfAHubIsLiveWithItsOwnChanceAndIndependently) {
  constexpr std::uint64_t kRuns = 200'000;
  const std::vector<double> chances{1e-4, 0.003, 1 / 128.0, 0.009,       0.1,   0.25, 0.5,
                                    0.5,  0.5,   0.74,      127 / 128.0, 0.999, 1};
  const auto sink = static_cast<NodeId>(chances.size() + 1);
  Case hub{.nodes = sink + 1};
  for (NodeId leaf = 1; leaf < sink; ++leaf) hub.edges.push_back({0, leaf, chances[leaf - 1]});
  for (const NodeId leaf : {7, 8, 9}) hub.edges.push_back({leaf, sink, 1});
  const Evaluation found = evaluation_of(hub.problem(), "0", {.runs = kRuns, .activation = true});
  for (NodeId node = 1; node <= sink; ++node) {
    const double p = node == sink ? 0.875 : chances[node - 1];
    EXPECT_NEAR(found.activation[node], p, 4 * std::sqrt(p * (1 - p) / kRuns)) << node;
  }
}

TEST(Evaluate, TheCeilingIsNeverBelowTheSpread) {
  Random random(5);
  seedwise::Run run({.threads = 1});
  for (unsigned trial = 0; trial < 2000; ++trial) {
    const Case given = random_case(random, Kind::cyclic, trial % 2 == 0 ? Model::ic : Model::lt, 2 + trial % 6, 6);
    const Problem problem = given.problem();
    std::vector<NodeId> active = problem.instance().seeded;
    active.push_back(0);
    std::vector<NodeId> all(given.nodes);
    std::iota(all.begin(), all.end(), 0);
    ASSERT_GE(spread_ceiling(problem.instance(), active, all, run), Oracle(given).spread(active) - 1e-12)
        << given.text();
  }
}

TEST(Evaluate, SmallCascadesInALargeNetworkNeedFewRuns) {
  Case ring{.nodes = 10'000};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes, 0.5});
  const Evaluation found = evaluation_of(ring.problem(), "0");
  EXPECT_EQ(found.status, Status::within_gap);
  EXPECT_NEAR(found.spread, 2, 0.02);
  EXPECT_LT(found.runs, 2'000'000U);  // The runs alone would need about 4,000,000.
}

TEST(ConfidenceSequence, HoldsAtEveryMomentAndIsNotFarTooWide) {
  constexpr int kTrials = 400;
  Random random(3);
  for (const double chance : {0.002, 0.3, 0.99}) {
    int ever_wrong = 0;
    for (int trial = 0; trial < kTrials; ++trial) {
      Moments seen;
      bool wrong = false;
      while (seen.count < 2000) {
        Moments more;
        while (more.count <= seen.count / 8) more.add(random.chance(chance));
        seen.merge(more);
        const Interval bounds = confidence_sequence(seen, 0.2);
        wrong |= chance < bounds.low || chance > bounds.high;
      }
      ever_wrong += wrong;
      const Interval bounds = confidence_sequence(seen, 0.2);
      ASSERT_LT(bounds.high - bounds.low, 8 * std::sqrt(chance * (1 - chance) / 2000) + 0.01);
    }
    EXPECT_LE(ever_wrong, 0.2 * kTrials);
  }
}

Problem tangle(Model model) {
  Random random(4);
  NetworkBuilder builder;
  for (int edge = 0; edge < 3000; ++edge) {
    builder.add_edge(std::to_string(random.below(500)), std::to_string(random.below(500)));
  }
  std::vector<double> values(500);
  for (double& value : values) value = random.unit();
  return Problem(builder.build(), {.model = model, .prob = "wc", .nodes = {.value = values}});
}

TEST(Evaluate, SameAnswerOnAnyThreadCount) {
  for (const Model model : {Model::ic, Model::lt}) {
    const auto on = [problem = tangle(model)](unsigned threads, std::uint64_t rng) {
      return evaluation_of(problem, "1 2 3",
                           {.precision = 0.05, .activation = true, .run = {.rng = rng, .threads = threads}});
    };
    const Evaluation alone = on(1, 1);
    for (const unsigned threads : {2, 5}) {
      const Evaluation together = on(threads, 1);
      EXPECT_EQ(together.spread, alone.spread);
      EXPECT_EQ(together.upper_bound, alone.upper_bound);
      EXPECT_EQ(together.activation, alone.activation);
    }
    EXPECT_NE(on(1, 2).spread, alone.spread);
  }
}

TEST(Evaluate, LimitsEndThreadsWithBoundsThatHold) {
  const Problem problem = problem_of("a b .5; b c .5; c a .5");
  const std::pair<RunOptions, Status> endings[] = {
      {{.time_limit = 0}, Status::time_limit},
      {{.threads = 3, .time_limit = 0.02}, Status::time_limit},
      {{.memory_limit = 1}, Status::memory_limit},
      {{.on_progress = [](const Progress& progress) { return progress.upper_bound == 0; }}, Status::interrupted},
  };
  for (const auto& [run, status] : endings) {
    const Evaluation found = evaluation_of(problem, "a", {.precision = 1e-9, .activation = true, .run = run});
    EXPECT_EQ(found.status, status);
    EXPECT_LE(found.lower_bound, 1.75);
    EXPECT_GE(found.upper_bound, 1.75);
    EXPECT_EQ(found.activation[0], 1);
  }
}

TEST(Evaluate, RefusesBadRequestsAndReportsRepeats) {
  const Problem problem = problem_of("a b .5");
  const auto refusal = [&](const EvaluateOptions& options, std::vector<NodeId> seeds = {0}) {
    return error_of([&] { evaluate(problem, seeds, options); });
  };
  EXPECT_TRUE(refusal({.precision = 0}).starts_with("--precision is 0"));
  EXPECT_TRUE(refusal({.runs = 0}).starts_with("--runs is 0"));
  EXPECT_TRUE(refusal({.precision = 0.1, .runs = 5}).starts_with("--precision and --runs"));
  EXPECT_TRUE(refusal({}, {2}).starts_with("Seed number 2 is no node"));
  const Evaluation found = evaluation_of(problem, "a a");
  EXPECT_EQ(found.spread, 1.5);
  EXPECT_EQ(found.notes.size(), 1U);
}

}  // namespace
}  // namespace seedwise::testing
