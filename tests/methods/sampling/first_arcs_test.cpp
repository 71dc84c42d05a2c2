#include <gtest/gtest.h>

#include "methods/sampling/solve_rounds.hpp"
#include "support/oracle.hpp"

namespace seedwise::sampling {
namespace {

using namespace seedwise::testing;

Case any_tiny_case(Random& random, int trial) {
  Case given = random_case(random, Kind::cyclic, trial % 3 == 1 ? Model::lt : Model::ic, 3 + random.below(3),
                           trial % 3 == 2 ? 1 : 3);
  if (trial % 3 == 2) draw_epidemic(given, random);
  if (!given.recovery && random.chance(0.2)) given.steps = 1 + random.below(2);
  return given;
}

/// The share of problems with a wrong bound, with first arcs counted whether or not that pays.
double share_wrong_with_first_arcs(double delta, int trials) {
  Random random(61);
  int wrong = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = any_tiny_case(random, trial);
    if (trial % 4 == 0) draw_costs(given, random);
    const Problem problem = given.problem();
    const Instance& instance = problem.instance();
    Parameters parameters{.k = std::min(1 + random.below(3), given.candidates().size()),
                          .gap = std::array{0.08, 0.2}[trial % 2],
                          .cutting = std::array{Cutting::never, Cutting::at_sentinel, Cutting::at_pairs}[trial / 3 % 3],
                          .most_work = 3e4,
                          .counts_first_arcs = true};
    seedwise::Run run({.delta = delta, .rng = random.next(), .threads = 1});
    Sampler sampler(instance, run);
    if (sampler.mass() == 0 || parameters.k == 0) continue;
    if (!instance.costs.empty()) parameters.budget = instance.cost(given.candidates().front()) + 3 * random.unit();
    const Incumbent found = SolveRounds(sampler, parameters, run).solve();
    const Oracle oracle(given);
    wrong += found.lower_bound > oracle.spread(found.seeds) + 1e-9 ||
             found.upper_bound < oracle.optimum(parameters.k, parameters.budget.value_or(1e300)) - 1e-9;
  }
  return static_cast<double>(wrong) / trials;
}

TEST(FirstArcs, LeaveTheBoundsTrue) {
  EXPECT_LE(share_wrong_with_first_arcs(0.001, trial_count(2000)), 0.001);
  const double share = share_wrong_with_first_arcs(0.9, 1000);
  EXPECT_GT(share, 0);
  EXPECT_LE(share, 0.9);
}

/// The pool's score of a set is an estimate of its spread too, and both must be of the same thing as without them.
TEST(FirstArcs, LeaveThePoolsScoreUnbiased) {
  constexpr double kSamples = 40000;
  Random random(62);
  for (int trial = 0; trial < trial_count(300); ++trial) {
    Case given = any_tiny_case(random, trial);
    given.attributes.seeded.clear();
    const Problem problem = given.problem();
    seedwise::Run run({.rng = random.next(), .threads = 1});
    Sampler sampler(problem.instance(), run);
    if (sampler.mass() == 0) continue;
    ASSERT_TRUE(sampler.count_first_arcs(true));
    RrSets sets(sampler, run);
    ASSERT_TRUE(sets.grow(kSamples));
    const Oracle oracle(given);
    for (const NodeId node : given.candidates()) {
      const double score = sets.store().own_score(node) + sets.store().count(node);
      ASSERT_NEAR(score * sets.unit(), oracle.spread(std::array{node}), 2.5 * sampler.mass() / std::sqrt(kSamples))
          << given.text();
    }
  }
}

/// The hub's followers have no other in-arc, and a cycle elsewhere keeps exact methods away.
TEST(FirstArcs, SpareTheSamplesOfWhatIsReachedDirectly) {
  Case given{.nodes = 3000};
  for (NodeId node = 1; node < given.nodes; ++node) given.edges.push_back({node <= 60 ? 0 : node ^ 1, node, 0.5});
  const Problem problem = given.problem();
  const auto samples_with = [&](std::optional<bool> counts) {
    seedwise::Run run({.threads = 1});
    Sampler sampler(problem.instance(), run);
    const Incumbent found = SolveRounds(sampler, {.k = 1, .gap = 0.05, .counts_first_arcs = counts}, run).solve();
    EXPECT_TRUE(found.lower_bound <= 31.25 && found.upper_bound >= 31.25);
    return found.samples;
  };
  EXPECT_LT(3 * samples_with(std::nullopt), samples_with(false));
}

}  // namespace
}  // namespace seedwise::sampling
