#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "methods/sampling/sampling.hpp"
#include "methods/sampling/solve_rounds.hpp"
#include "seedwise/curve.hpp"
#include "support/oracle.hpp"

namespace seedwise {
namespace {

using namespace seedwise::testing;

constexpr double kSlip = 1e-9;

/// A tiny cyclic case with costs and, every other time, a deadline.
Case limited_case(Random& random) {
  Case made = random_case(random, Kind::cyclic, random.chance(0.5) ? Model::ic : Model::lt, 3 + random.below(5), 4);
  draw_costs(made, random);
  if (random.chance(0.5)) made.steps = random.below(4);
  return made;
}

SolveOptions limits_for(const Problem& problem, Random& random, double delta) {
  const Instance& instance = problem.instance();
  SolveOptions options{.k = 1 + random.below(instance.node_count()),
                       .gap = random.chance(0.5) ? 0.1 : 0.3,
                       .method = Method::sampling,
                       .run = {.delta = delta, .rng = random.next(), .threads = 1}};
  // Often a budget that some set spends exactly.
  options.budget = 0;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (random.chance(0.4)) *options.budget += instance.cost(node) * (random.chance(0.8) ? 1 : random.unit());
  }
  return options;
}

void expect_allowed(const Instance& instance, std::span<const NodeId> seeds, const SolveOptions& options) {
  EXPECT_LE(seeds.size(), options.k);
  EXPECT_EQ(std::set(seeds.begin(), seeds.end()).size(), seeds.size());
  EXPECT_LE(instance.cost_of(seeds), options.budget.value_or(1e300) + kSlip);
  for (const NodeId seed : seeds) EXPECT_TRUE(instance.is_candidate(seed));
}

double share_wrong_under_limits(double delta, int trials) {
  Random random(11);
  int wrong = 0;
  double shortfall = 0;
  for (int trial = 0; trial < trials && !::testing::Test::HasFailure(); ++trial) {
    const Case given = limited_case(random);
    const Problem problem = given.problem();
    SolveOptions options = limits_for(problem, random, delta);
    if (given.steps && trial % 2 == 0) options.budget.reset();
    const double budget = options.budget.value_or(1e300);
    SCOPED_TRACE(given.text() + "\nk " + std::to_string(*options.k) + ", budget " + std::to_string(budget));
    const Solution found = solve(problem, options);
    expect_allowed(problem.instance(), found.seeds, options);
    EXPECT_EQ(found.gains.size(), found.seeds.size());
    const Oracle oracle(given);
    const double spread = oracle.spread(found.seeds);
    const double best = oracle.optimum(*options.k, budget);
    const bool holds = found.lower_bound <= spread + kSlip && found.upper_bound >= best - kSlip;
    EXPECT_TRUE(holds || found.confidence == 1 - delta);
    EXPECT_TRUE(!found.exact || std::abs(found.spread - spread) < kSlip);
    wrong += holds ? 0 : 1;
    shortfall += gap_between(spread, best);
  }
  EXPECT_LT(shortfall / trials, 0.01);
  return static_cast<double>(wrong) / trials;
}

TEST(SamplingQuestions, BoundsHoldUnderBudgetsAndDeadlines) {
  EXPECT_LE(share_wrong_under_limits(0.001, trial_count(1500)), 0.001);
  EXPECT_LE(share_wrong_under_limits(0.3, trial_count(1000)), 0.3);
}

TEST(SamplingQuestions, BoundsHoldWithSamplesCutShortOrSeedsGiven) {
  constexpr double kDelta = 0.002;
  Random random(12);
  int cut = 0;
  int wrong = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Case given = limited_case(random);
    const Problem problem = given.problem();
    const Instance& instance = problem.instance();
    const SolveOptions options = limits_for(problem, random, kDelta);
    const Request request{std::min<std::size_t>(*options.k, instance.candidate_count), 0.2, options.budget};
    std::vector<NodeId> seeds = given.candidates();
    std::erase_if(seeds, [&](NodeId node) { return instance.cost(node) > options.budget; });
    seeds.resize(std::min<std::size_t>(seeds.size(), 1));
    const Oracle oracle(given);
    const double best = oracle.optimum(request.k, *options.budget);
    seedwise::Run run(options.run);
    wrong += sampled_upper_bound(instance, request, seeds, oracle.spread(seeds), run) < best - kSlip;
    sampling::Sampler sampler(instance, run);
    if (sampler.mass() == 0 || seeds.empty()) continue;
    const auto cutting = trial % 2 ? sampling::Cutting::at_sentinel : sampling::Cutting::at_pairs;
    const sampling::Parameters parameters{
        .k = request.k, .gap = 0.15, .cutting = cutting, .budget = request.spending_limit()};
    const auto incumbent = sampling::SolveRounds(sampler, parameters, run).solve();
    expect_allowed(instance, incumbent.seeds, options);
    cut += incumbent.cut_samples > 0;
    wrong += incumbent.lower_bound > oracle.spread(incumbent.seeds) + kSlip || incumbent.upper_bound < best - kSlip;
  }
  EXPECT_GT(cut, 50);
  EXPECT_LE(wrong, kDelta * 600);
}

TEST(SamplingQuestions, ACheapNodeDoesNotCrowdOutACostlyOne) {
  // Node 0 is worth 10 and takes the whole budget; node 10 has the better ratio.
  Case given{.nodes = 11, .edges = {{1, 0, 0.01}}};
  for (NodeId leaf = 1; leaf < 10; ++leaf) given.edges.push_back({0, leaf, 1});
  given.attributes.cost.assign(11, 1000);
  given.attributes.cost[0] = 100;
  given.attributes.cost[10] = 1;
  SolveOptions options{.method = Method::sampling};
  options.budget = 100;
  const Solution found = solve(given.problem(), options);
  EXPECT_EQ(found.seeds, std::vector<NodeId>{0});
  EXPECT_LT(found.upper_bound, 12);
}

/// Long enough for a round of a batch to take several strides.
TEST(SamplingQuestions, CountsRoundsExactlyInWideSamples) {
  constexpr NodeId kNodes = 600;
  constexpr NodeId kFan = 20;
  Case given{.nodes = kNodes};
  for (NodeId node = 0; node < kNodes; ++node) {
    for (NodeId hop = 1; hop <= kFan; ++hop) given.edges.push_back({node, (node + hop) % kNodes, 1});
  }
  for (const std::uint32_t steps : {2, 5}) {
    given.steps = steps;
    const Problem problem = given.problem();
    seedwise::Run run({.threads = 1});
    sampling::Sampler sampler(problem.instance(), run);
    EXPECT_EQ(sampler.sweep(500, {}, 1, [](const RrGenerator&, unsigned) {}), 1 + steps * kFan);
  }
}

TEST(SamplingQuestions, AllBoundsOfACurveHoldTogether) {
  constexpr int kTrials = trial_count(1000);
  Random random(13);
  for (const double delta : {0.001, 0.3}) {
    int wrong = 0;
    int met = 0;
    for (int trial = 0; trial < kTrials && !HasFailure(); ++trial) {
      const Case given = limited_case(random);
      const Problem problem = given.problem();
      SolveOptions options = limits_for(problem, random, delta);
      options.budget.reset();
      SCOPED_TRACE(given.text());
      const Curve found = curve(problem, options);
      ASSERT_EQ(found.points.size(), std::min(*options.k, given.candidates().size()));
      const Oracle oracle(given);
      std::vector<NodeId> seeds;
      bool holds = true;
      for (const CurvePoint& point : found.points) {
        seeds.push_back(point.added.at(0));
        const double spread = oracle.spread(seeds);
        holds = holds && point.lower_bound <= spread + kSlip && point.upper_bound >= oracle.optimum(point.k) - kSlip;
        EXPECT_TRUE(!found.exact || std::abs(point.spread - spread) < kSlip);
      }
      expect_allowed(problem.instance(), seeds, options);
      EXPECT_TRUE(holds || found.confidence == 1 - delta);
      wrong += holds ? 0 : 1;
      met += found.gap <= options.gap;
    }
    EXPECT_LE(wrong, delta * kTrials);
    EXPECT_GT(met, 0.95 * kTrials);
  }
}

TEST(SamplingQuestions, AnswersDoNotDependOnTheThreadCount) {
  Random random(14);
  Case given{.nodes = 1500, .steps = 4};
  for (NodeId node = 1; node < given.nodes; ++node) {
    const auto parent = static_cast<NodeId>(random.below(random.below(node) + 1));
    given.edges.insert(given.edges.end(), {{node, parent, 0.3}, {parent, node, 0.4}});
  }
  for (NodeId node = 0; node < given.nodes; ++node) given.attributes.cost.push_back(1 + 9 * random.unit());
  const Problem problem = given.problem();
  const auto figures_on = [&](unsigned threads) {
    SolveOptions options{.k = 20, .gap = 0.1, .run = {.threads = threads}};
    std::vector<double> figures;
    const Curve traced = curve(problem, options);
    for (const CurvePoint& point : traced.points) figures.insert(figures.end(), {point.lower_bound, point.upper_bound});
    options.budget = 60;
    const Solution found = solve(problem, options);
    EXPECT_LE(std::max(traced.gap, found.gap), 0.1);
    figures.insert(figures.end(), {found.lower_bound, found.upper_bound, found.cost});
    return figures;
  };
  EXPECT_EQ(figures_on(1), figures_on(3));
}

}  // namespace
}  // namespace seedwise
