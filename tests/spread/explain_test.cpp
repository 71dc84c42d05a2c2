#include "seedwise/explain.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spread/audiences.hpp"
#include "spread/substitutes.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {
namespace {

/// Any model, with or without a deadline, attendance and costs.
Case any_case(Random& random, int trial, NodeId nodes) {
  Case given = random_case(random, static_cast<Kind>(trial % 6), trial % 5 == 1 ? Model::lt : Model::ic, nodes);
  if (trial % 5 == 2) {
    draw_epidemic(given, random);
  } else if (random.chance(0.4)) {
    given.steps = random.below(4);
  }
  if (trial % 7 < 2) draw_attendance(given, random);
  if (trial % 4 < 2) draw_costs(given, random);
  return given;
}

std::vector<NodeId> some_candidates(const Case& given, std::size_t most) {
  std::vector<NodeId> seeds = given.candidates();
  seeds.resize(std::min(most, seeds.size()));
  return seeds;
}

/// The spread with `node`, or with nobody, in the place of one seed.
double swapped_spread(const Oracle& oracle, std::vector<NodeId> seeds, std::size_t place, std::optional<NodeId> node) {
  seeds.erase(seeds.begin() + static_cast<std::ptrdiff_t>(place));
  if (node) seeds.push_back(*node);
  return oracle.spread(seeds);
}

/// `slack` is how far an estimate, or the substitute that estimates choose, may be off.
void check_role(const Case& given, const Oracle& oracle, const std::vector<NodeId>& seeds, std::size_t place,
                double budget, const SeedRole& role, double slack) {
  const auto cost = [&](NodeId node) { return given.attributes.cost.empty() ? 1 : given.attributes.cost[node]; };
  double left = budget + cost(seeds[place]) + 1e-9;
  for (const NodeId seed : seeds) left -= cost(seed);
  std::vector<NodeId> allowed = given.candidates();
  std::erase_if(allowed, [&](NodeId node) { return std::ranges::count(seeds, node) > 0 || cost(node) > left; });
  const double whole = oracle.spread(seeds);
  double best = swapped_spread(oracle, seeds, place, std::nullopt);
  ASSERT_NEAR(role.worth.value(), whole - best, slack);
  for (const NodeId node : allowed) best = std::max(best, swapped_spread(oracle, seeds, place, node));
  ASSERT_EQ(role.substitute.has_value(), !allowed.empty());
  ASSERT_TRUE(allowed.empty() || std::ranges::count(allowed, *role.substitute) == 1);
  const double spread = swapped_spread(oracle, seeds, place, role.substitute);
  ASSERT_GE(spread, best - slack);
  ASSERT_NEAR(role.loss.value(), whole - spread, std::min(slack, 5 * role.loss_error + slack / 10));
}

TEST(Explain, AgreesWithEnumeration) {
  Random random(1);
  int exact = 0;
  const int trials = trial_count(70);
  for (int trial = 0; trial < trials; ++trial) {
    const Case given = any_case(random, trial, trial % 5 == 2 ? 5 : 8);
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    const Oracle oracle(given);
    const std::vector<NodeId> seeds = some_candidates(given, 1 + random.below(3));
    const double budget = problem.instance().cost_of(seeds) + (trial % 3 == 0 ? 1000 : trial % 2);
    const Explanation found = explain(problem, {.seeds = seeds}, {.run = {.threads = 1}, .budget = budget});
    exact += found.exact_losses ? 1 : 0;
    const double slack = (found.exact_losses ? 1e-9 : 0.015) * problem.total_value();
    for (std::size_t i = 0; i < seeds.size(); ++i) check_role(given, oracle, seeds, i, budget, found.roles[i], slack);
    double spread = 0;
    for (NodeId node = 0; node < given.nodes; ++node) spread += problem.instance().value(node) * found.activation[node];
    ASSERT_NEAR(spread, oracle.spread(seeds), (found.exact_chances ? 1e-9 : 0.015) * problem.total_value());
  }
  EXPECT_TRUE(exact > trials / 4 && exact < trials) << exact;
}

/// Tiny cases mostly take the exact way, and have so few candidates that a shortlist holds them all.
TEST(Explain, SamplesRankTheBestSubstituteFirstAndCampaignsScoreIt) {
  Random random(2);
  for (int trial = 0; trial < trial_count(42); ++trial) {
    const Case given = any_case(random, trial, trial % 5 == 2 ? 5 : 10);
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    const Instance& instance = problem.instance();
    const std::vector<NodeId> seeds = some_candidates(given, 1 + random.below(3));
    if (seeds.empty()) continue;
    Vacancies vacancies{seeds};
    for (const NodeId seed : seeds) vacancies.most_cost.push_back(instance.cost(seed) + 1 + 1e-9);
    seedwise::Run run({.threads = 1});
    auto lists = shortlist_substitutes(instance, vacancies, run);
    for (auto& list : lists) list.resize(std::min<std::size_t>(list.size(), 1));
    const std::vector<Substitute> found = score_substitutes(instance, seeds, lists, run);
    const Oracle oracle(given);
    for (std::size_t i = 0; i < seeds.size(); ++i) {
      SeedRole role{.worth = found[i].worth, .loss = found[i].loss, .loss_error = found[i].loss_error};
      if (found[i].node != kNoNode) role.substitute = found[i].node;
      check_role(given, oracle, seeds, i, instance.cost_of(seeds) + 1, role, 0.015 * problem.total_value());
    }
  }
}

TEST(Explain, GivesEachNodeToTheSeedThatMostOftenComesFirst) {
  const Problem problem = problem_of("a x .2; b m .9; m x .9; a y .6; b y .1; y a .5; a far 1e-9; z a 1");
  const Explanation found = explain(problem, {.seeds = nodes_of(problem, "a b")});
  EXPECT_EQ(labels_of(problem, found.roles[0].reaches), "y");
  EXPECT_EQ(labels_of(problem, found.roles[1].reaches), "m x");
  EXPECT_NEAR(found.roles[1].audience, 1 + 0.9 + (1 - 0.8 * 0.19), 0.02);
  EXPECT_EQ(found.owner[nodes_of(problem, "z")[0]], -1);
}

TEST(Explain, GivesThePercentilesOfOneCampaign) {
  std::string edges;
  for (int leaf = 0; leaf < 10; ++leaf) edges += "hub leaf" + std::to_string(leaf) + " .3;";
  const Problem problem = problem_of(edges + "z");
  const Explanation found = explain(problem, {.seeds = {0}, .gains = {4}, .spread = 4});
  // Binomial(10, 0.3) is at most 0, 1, 2, 3, 4 and 5 with the chances .028, .149, .383, .650, .850 and .9527.
  EXPECT_EQ(found.low, 2);
  EXPECT_EQ(found.median, 4);
  EXPECT_TRUE(found.high == 6 || found.high == 7);
  EXPECT_EQ(found.cost_per_node, 0.25);
}

TEST(Explain, IsTheSameOnAnyNumberOfThreads) {
  Random random(3);
  Case given = random_case(random, Kind::cyclic, Model::ic, 60, 60);
  given.steps = 3;
  const Problem problem = given.problem();
  const Solution solution{.seeds = some_candidates(given, 4)};
  const Explanation one = explain(problem, solution, {.run = {.threads = 1}});
  const Explanation three = explain(problem, solution, {.run = {.threads = 3}});
  ASSERT_FALSE(one.exact_losses);
  EXPECT_EQ(one.owner, three.owner);
  EXPECT_EQ(one.activation, three.activation);
  for (std::size_t i = 0; i < one.roles.size(); ++i) {
    EXPECT_EQ(one.roles[i].substitute, three.roles[i].substitute);
    EXPECT_EQ(one.roles[i].loss, three.roles[i].loss);
  }
}

TEST(Explain, SaysWhatALimitLeftOut) {
  const Problem problem = problem_of("a b .5; b c .5; c a .5");
  const std::vector<std::pair<RunOptions, Status>> limits{
      {{.time_limit = 0}, Status::time_limit},
      {{.memory_limit = 1}, Status::memory_limit},
      {{.on_progress = [](const Progress&) { return false; }}, Status::interrupted}};
  for (const auto& [run, status] : limits) {
    const Explanation found = explain(problem, {.seeds = {0}}, {.run = run});
    EXPECT_EQ(found.status, status);
    EXPECT_FALSE(found.low || found.roles.at(0).loss);
    EXPECT_EQ(found.activation.size(), 3);
    EXPECT_EQ(found.notes.size(), 1);
  }
  EXPECT_THROW(explain(problem, {.seeds = {0, 0}}), InputError);
  EXPECT_THROW(explain(problem, {.seeds = {3}}), InputError);
}

}  // namespace
}  // namespace seedwise::testing
