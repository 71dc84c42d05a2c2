#include <gtest/gtest.h>

#include "methods/sampling/curve_lower_bounds.hpp"
#include "spread/simulate.hpp"
#include "support/oracle.hpp"

namespace seedwise {
namespace {

using namespace seedwise::testing;

TEST(Cascades, ProveAGoalThatIsInReachAndGiveUpOnOneThatIsNot) {
  constexpr int kTrials = trial_count(600);
  constexpr double kDelta = 0.1;
  Random random(31);
  int wrong = 0;
  for (int trial = 0; trial < kTrials && !HasFailure(); ++trial) {
    Case given = random_case(random, Kind::cyclic, random.chance(0.5) ? Model::ic : Model::lt, 3 + random.below(5), 4);
    if (random.chance(0.3)) given.steps = 1 + random.below(3);
    given.attributes = {};
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    const std::vector<NodeId> seeds{static_cast<NodeId>(random.below(given.nodes))};
    const double spread = Oracle(given).spread(seeds);
    seedwise::Run run({.threads = 1});
    const auto prove = [&](double share) {
      return prove_by_simulation(problem.instance(), seeds, {share * spread, 1e4, 1e7}, kDelta, random.next(), run);
    };
    const SimulatedProof within = prove(0.9);
    EXPECT_GE(within.lower_bound, 0.9 * spread);
    const SimulatedProof beyond = prove(1.2);
    EXPECT_LT(beyond.work, 1e6);
    wrong += beyond.lower_bound > spread + 1e-9 ? 1 : 0;
  }
  EXPECT_LE(wrong, kDelta * kTrials);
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
  sampling::CurveLowerBounds lower_bounds(sampler, sets, sampling::Measure::spread, 0.05, points, run);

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
