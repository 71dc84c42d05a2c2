// Every bound under SIR and attendance, and of robust seeds, against enumeration.

#include <gmock/gmock.h>

#include <algorithm>
#include <bit>

#include "seedwise/seedwise.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {
namespace {

constexpr double kLooseDelta = 0.2;

/// Counts the answers with a false bound. Only a sampled one may have any, and no more often than delta allows.
class Verdicts {
 public:
  void check(double lower, double truth) { is_wrong_ = is_wrong_ || lower > truth + 1e-9; }
  void finish(bool certain, const Case& given) {
    EXPECT_FALSE(certain && is_wrong_) << given.text();
    sampled_ += certain ? 0 : 1;
    wrong_ += std::exchange(is_wrong_, false) ? 1 : 0;
  }
  /// The bounds are cautious, so a sound sampler stays far below delta.
  void expect_sound(int least_sampled) const {
    EXPECT_GE(sampled_, least_sampled);
    EXPECT_LE(wrong_, 2 + kLooseDelta / 4 * sampled_) << "of " << sampled_;
  }

 private:
  bool is_wrong_ = false;
  int sampled_ = 0, wrong_ = 0;
};

Case draw_small(Random& random, bool epidemic, bool attendance) {
  const Model model = epidemic || random.chance(0.5) ? Model::ic : Model::lt;
  const Kind kind = random.chance(0.2) ? Kind::polytree : random.chance(0.4) ? Kind::dag : Kind::cyclic;
  Case made = random_case(random, kind, model, 3 + random.below(3), 2 + random.below(3));
  if (random.chance(0.3)) draw_costs(made, random);
  if (epidemic) draw_epidemic(made, random);
  if (!epidemic && random.chance(0.2)) made.steps = random.below(3);
  if (attendance) draw_attendance(made, random);
  return made;
}

SolveOptions draw_limits(const Case& given, Random& random) {
  SolveOptions options{
      .k = 1 + random.below(3), .gap = 0.1, .run = {.delta = kLooseDelta, .rng = random.next(), .threads = 1}};
  if (!given.attributes.cost.empty()) options.budget = 8 * random.unit();
  return options;
}

struct Addition {
  const char* name;
  bool epidemic, attendance;
};

class Claims : public ::testing::TestWithParam<Addition> {
 protected:
  Case draw() { return draw_small(random, GetParam().epidemic, GetParam().attendance); }

  Random random{17};
  Verdicts tally;
};

TEST_P(Claims, OfSolveAndCurveHold) {
  const int trials = trial_count(1600);
  for (int trial = 0; trial < trials; ++trial) {
    const Case given = draw();
    const Oracle oracle(given);
    SolveOptions options = draw_limits(given, random);
    // At a tight gap, seeds that add next to nothing to seeded nodes would be sampled for seconds.
    if (std::ranges::count(given.attributes.seeded, true) > 0) options.gap = 0.5;
    const double budget = options.budget.value_or(1e300);
    if (trial % 4 > 0) {
      const Solution found = solve(given.problem(), options);
      tally.check(found.lower_bound, oracle.spread(found.seeds));
      tally.check(oracle.optimum(*options.k, budget), found.upper_bound);
      EXPECT_TRUE(!found.exact || std::abs(found.spread - oracle.spread(found.seeds)) < 1e-8) << given.text();
      tally.finish(found.certain, given);
      continue;
    }
    const Curve found = curve(given.problem(), options);
    std::vector<NodeId> seeds;
    for (const CurvePoint& point : found.points) {
      for (const NodeId node : point.removed) std::erase(seeds, node);
      seeds.insert(seeds.end(), point.added.begin(), point.added.end());
      tally.check(point.lower_bound, oracle.spread(seeds));
      tally.check(oracle.optimum(point.k, budget), point.upper_bound);
    }
    tally.finish(found.certain, given);
  }
  tally.expect_sound(trials / 3);
}

TEST_P(Claims, OfEvaluateHold) {
  const int trials = trial_count(1000);
  for (int trial = 0; trial < trials; ++trial) {
    const Case given = draw();
    const Oracle oracle(given);
    const std::vector<NodeId> seeds{0, static_cast<NodeId>(1 + random.below(given.nodes - 1))};
    EvaluateOptions options{
        .simulate = trial % 2 == 0, .worth = true, .run = {.delta = kLooseDelta, .rng = random.next(), .threads = 1}};
    if (trial % 3 == 0) options.precision = 0.03;
    if (trial % 3 > 0) options.runs = 2000;
    if (oracle.spread(seeds) < 0.05) continue;
    const Evaluation found = evaluate(given.problem(), seeds, options);
    tally.check(found.lower_bound, oracle.spread(seeds));
    tally.check(oracle.spread(seeds), found.upper_bound);
    for (std::size_t i = 0; i < 2; ++i) {
      const double loss = oracle.spread(seeds) - oracle.spread({&seeds[1 - i], 1});
      tally.check(found.worth[i].lower_bound, loss);
      tally.check(loss, found.worth[i].upper_bound);
    }
    tally.finish(found.certain, given);
  }
  tally.expect_sound(trials / 2);
}

TEST_P(Claims, OfATargetHold) {
  const int trials = 200;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = draw();
    given.attributes.seeded.clear();
    const Oracle oracle(given);
    const double target = 0.6 * random.unit() * oracle.optimum(given.nodes);
    const Solution found =
        solve(given.problem(),
              {.gap = 0.1, .run = {.delta = kLooseDelta, .rng = random.next(), .threads = 1}, .reach = target});
    tally.check(target, oracle.spread(found.seeds));
    tally.check(found.least_cost.value(), oracle.least_cost(target));
    tally.finish(found.certain, given);
  }
  tally.expect_sound(trials / 4);
}

INSTANTIATE_TEST_SUITE_P(Additions, Claims,
                         ::testing::Values(Addition{"Sir", true, false}, Addition{"Attendance", false, true},
                                           Addition{"Both", true, true}),
                         [](const auto& each) { return each.param.name; });

/// The least share of each optimum that these seeds get.
double worst_share_of(std::span<const NodeId> seeds, std::span<const Oracle> oracles, const SolveOptions& options) {
  double worst = 1;
  for (const Oracle& oracle : oracles) {
    const double best = oracle.optimum(*options.k, options.budget.value_or(1e300));
    if (best > 1e-12) worst = std::min(worst, oracle.spread(seeds) / best);
  }
  return worst;
}

double best_worst_share(const Case& given, std::span<const Oracle> oracles, const SolveOptions& options) {
  const std::vector<NodeId> candidates = given.candidates();
  double best = 0;
  for (std::uint32_t set = 0; set < 1U << candidates.size(); ++set) {
    std::vector<NodeId> seeds;
    double cost = 0;
    for (std::uint32_t rest = set; rest != 0; rest &= rest - 1) {
      seeds.push_back(candidates[std::countr_zero(rest)]);
      cost += options.budget ? given.attributes.cost[seeds.back()] : 0;
    }
    if (seeds.size() <= options.k && cost <= options.budget.value_or(0))
      best = std::max(best, worst_share_of(seeds, oracles, options));
  }
  return best;
}

TEST(Robust, ProvesWhatEnumerationFinds) {
  Random random(18);
  Verdicts tally;
  const int trials = trial_count(2000);
  int bounded = 0;
  int near_best = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = draw_small(random, trial % 4 == 0, trial % 5 == 0);
    SolveOptions options = draw_limits(given, random);
    options.gap = std::ranges::count(given.attributes.seeded, true) > 0 ? 0.5 : 0.07;
    std::vector<Scenario> scenarios;
    std::vector<Oracle> oracles;
    for (std::uint64_t count = 2 + random.below(2); count-- > 0;) {
      // Each guess lets other nodes speak.
      Case guess = given;
      const std::uint64_t muted = random.next();
      for (Case::Edge& edge : guess.edges) edge.p *= (muted >> edge.source & 1) != 0 ? 0.05 : 1;
      scenarios.push_back({"guess", guess.problem()});
      oracles.emplace_back(guess);
    }
    const RobustSolution found = robust(scenarios, options);
    const std::vector<NodeId> candidates = given.candidates();
    ASSERT_THAT(found.seeds, ::testing::IsSubsetOf(candidates)) << given.text();
    ASSERT_LE(found.seeds.size(), options.k);
    ASSERT_TRUE(options.budget ? found.cost <= *options.budget
                               : found.seeds.size() == std::min(*options.k, candidates.size()));
    const double truth = worst_share_of(found.seeds, oracles, options);
    const double best = best_worst_share(given, oracles, options);
    tally.check(found.worst_share, truth);
    tally.check(best, found.share_bound);
    for (std::size_t i = 0; i < oracles.size(); ++i) {
      tally.check(found.scenarios[i].lower_bound, oracles[i].spread(found.seeds));
      tally.check(oracles[i].optimum(*options.k, options.budget.value_or(1e300)), found.scenarios[i].upper_bound);
    }
    tally.finish(found.certain, given);
    bounded += found.share_bound < 1 ? 1 : 0;
    near_best += truth >= 0.95 * best ? 1 : 0;
  }
  tally.expect_sound(trials / 4);
  EXPECT_GE(bounded, trials / 100);
  EXPECT_GE(near_best, 0.98 * trials);
}

}  // namespace
}  // namespace seedwise::testing
