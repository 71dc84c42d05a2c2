#include <gtest/gtest.h>

#include "methods/sampling/curve_lower_bounds.hpp"
#include "support/oracle.hpp"

namespace seedwise {
namespace {

using namespace seedwise::testing;

TEST(Cascades, BoundEveryPrefixAfterEveryWave) {
  constexpr int kTrials = trial_count(600);
  constexpr double kDelta = 0.2;
  Random random(31);
  int wrong = 0;
  int scored = 0;
  for (int trial = 0; trial < kTrials && !HasFailure(); ++trial) {
    Case given = random_case(random, Kind::cyclic, random.chance(0.5) ? Model::ic : Model::lt, 3 + random.below(5), 4);
    if (random.chance(0.3)) given.steps = 1 + random.below(3);
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    std::vector<NodeId> seeds = given.candidates();
    seeds.resize(std::min<std::size_t>(seeds.size(), 3));
    seedwise::Run run({.rng = random.next(), .threads = 1});
    sampling::Sampler sampler(problem.instance(), run);
    sampling::CascadeScorer scorer(sampler, run);
    if (seeds.empty() || !scorer.is_of_use(0, 1e9)) continue;
    std::vector<sampling::CascadeScore> scores(given.steps ? 1 : seeds.size());
    if (trial % 2 == 0) scores.back().odds = std::exp2(4 - 10 * random.unit());
    std::vector<double> bounds(scores.size());
    for (const double cost : {100, 1000, 30000}) {
      ASSERT_TRUE(scorer.extend(seeds, scores, cost));
      for (std::size_t i = 0; i < scores.size(); ++i)
        bounds[i] = std::max(bounds[i], scores[i].lower_bound_after(scores[i].cost, kDelta));
    }
    const Oracle oracle(given);
    for (std::size_t i = 0; i < scores.size(); ++i, ++scored) {
      const double spread = oracle.spread(std::span(seeds).first(seeds.size() - scores.size() + 1 + i));
      EXPECT_NEAR(scores[i].estimate().value, spread, 5 * scores[i].estimate().error + 0.01 * spread);
      EXPECT_GE(bounds[i], 0.8 * spread);
      wrong += bounds[i] > spread + 1e-9 ? 1 : 0;
    }
  }
  EXPECT_GT(scored, kTrials);
  EXPECT_LE(wrong, kDelta * scored);
}

/// Each node reaches its partner with chance 1/2, so a seed spreads to 1.5, and its pair to 2.
TEST(Cascades, GiveTheLowerBoundsOfSeedsThatSamplesRarelyMeet) {
  Case given{.nodes = 2000};
  for (NodeId node = 0; node < given.nodes; ++node) given.edges.push_back({node, node ^ 1, 0.5});
  const Problem problem = given.problem();
  seedwise::Run run({.threads = 1});
  sampling::Sampler sampler(problem.instance(), run);
  sampling::RrSets sets(sampler, run);
  ASSERT_TRUE(sets.grow(20'000));
  std::vector<CurvePoint> points{{1, 1, 1, 1.5, {8}}, {2, 2, 2, 3, {9}}};
  sampling::CurveLowerBounds lower_bounds(sampler, sets, sampling::Measure::spread, 0.025, points, run);

  ASSERT_TRUE(lower_bounds.adopt({0, 2}, std::vector{1.5, 3.0}, 0.001));
  EXPECT_FALSE(lower_bounds.is_met(points[0]) || lower_bounds.is_met(points[1]));
  lower_bounds.prove();
  EXPECT_TRUE(lower_bounds.is_met(points[0]) && lower_bounds.is_met(points[1]));
  EXPECT_LE(points[0].lower_bound, 1.5);
  EXPECT_LE(points[1].lower_bound, 3);

  ASSERT_TRUE(lower_bounds.adopt({2, 0}, std::vector{1.5, 3.0}, 0.001));
  EXPECT_FALSE(lower_bounds.is_met(points[0])) << "another seed needs a proof of its own";
  EXPECT_TRUE(lower_bounds.is_met(points[1])) << "the same seeds keep theirs";

  ASSERT_TRUE(lower_bounds.adopt({2, 3}, std::vector{1.5, 2.0}, 0.001));
  lower_bounds.prove();
  EXPECT_LE(points[1].lower_bound, 2);
}

}  // namespace
}  // namespace seedwise
