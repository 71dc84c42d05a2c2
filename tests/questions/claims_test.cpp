// What an answer claims, where sums are long, amounts extreme or nodes seeded already.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "seedwise/seedwise.hpp"
#include "support/answers.hpp"

namespace seedwise::testing {
namespace {

/// Separate edges 2i -> 2i + 1, of which only the sources may be seeds.
Case separate_edges(NodeId count, double cost, double value) {
  Case made{2 * count};
  for (NodeId edge = 0; edge < count; ++edge) made.edges.push_back({2 * edge, 2 * edge + 1, 1});
  made.attributes = {.value = std::vector(made.nodes, value), .cost = std::vector(made.nodes, cost)};
  for (NodeId node = 0; node < made.nodes; ++node) made.attributes.candidate.push_back(node % 2 == 0);
  return made;
}

Case any_case(Random& random) {
  const auto kind = static_cast<Kind>(random.below(6));
  const Model model = random.chance(0.5) ? Model::ic : Model::lt;
  return random_case(random, kind, model, 2 + static_cast<NodeId>(random.below(6)));
}

TEST(Sums, AffordAllThatTheBudgetDoes) {
  Case given = separate_edges(70'001, 0.1, 1);
  given.attributes.value[0] = given.attributes.value[1] = 0.5;
  given.attributes.cost[2] = 0.2;
  for (const Method method : {Method::forest, Method::dag, Method::sampling}) {
    const double gap = method == Method::sampling ? 0.05 : 0;
    const Solution found = solve(given.problem(), {.gap = gap, .method = method, .budget = 7000});
    EXPECT_GE(found.upper_bound, 139'999) << to_string(method);
    EXPECT_LE(found.cost, 7000 * (1 + 1e-12));
    EXPECT_TRUE(method != Method::forest || (found.spread == 139'999 && found.status == Status::optimal));
  }
}

TEST(Sums, ReachAllOfTheValue) {
  for (const Case& given : {separate_edges(60'000, 5.0 / 6, 1), separate_edges(50'000, 1, 0.1)}) {
    const Problem problem = given.problem();
    EXPECT_EQ(solve(problem, {.reach = problem.total_value()}).seeds.size(), given.edges.size());
  }
}

TEST(Reach, AcceptsTheTargetThatItsErrorAdvises) {
  Random random(21);
  int refused = 0;
  for (int trial = 0; trial < trial_count(400); ++trial) {
    Case given = any_case(random);
    if (random.chance(0.5)) draw_costs(given, random);
    const Problem problem = given.problem();
    SolveOptions options{.k = 1 + random.below(2), .run = {.rng = random.next(), .threads = 1}};
    if (trial % 2 == 0) options.method = Method::sampling;
    options.reach = problem.total_value() * (0.8 + 0.3 * random.unit());
    const std::string error = error_of([&] { solve(problem, options); });
    const std::size_t advice = error.find("at most ");
    if (advice == std::string::npos) continue;
    ++refused;
    options.reach = std::stod(error.substr(advice + 8));
    EXPECT_EQ(error_of([&] { solve(problem, options); }), "no error") << error << given.text();
  }
  EXPECT_GT(refused, trial_count(100));
}

TEST(Magnitudes, ATinyChanceOfAHugeValueCounts) {
  const NodeAttributes nodes{.value = {0, 0, 0, 1e18}, .candidate = {true, true, true, false}, .cost = {1, 1, 2, 1}};
  for (const Model model : {Model::ic, Model::lt}) {
    const Case given{4, {{0, 3, 1e-18}, {1, 3, 1e-18}, {2, 3, 1e-18}}, model, nodes};
    const Solution found = solve(given.problem(), {.budget = 2});
    EXPECT_THAT(found.seeds, ::testing::UnorderedElementsAre(0, 1));
    EXPECT_NEAR(found.spread, 2, 1e-12);
  }
}

TEST(Magnitudes, OutsideTheRangeAreRefused) {
  const auto error = [](double p, double value, double cost) {
    return error_of(
        [&] { (void)Case{2, {{0, 1, p}}, Model::ic, {{0, value}, {true, false}, {}, {cost, 1}}}.problem(); });
  };
  EXPECT_THAT(error(0.5, 1e-295, 1), ::testing::HasSubstr("from 1e-100 to 1e+100"));
  EXPECT_THAT(error(0.5, 1, 1e-101), ::testing::HasSubstr("from 1e-100 to 1e+100"));
  EXPECT_THAT(error(1e-295, 1, 1), ::testing::HasSubstr("at least 1e-100"));
  EXPECT_EQ(error(1e-100, 1e-100, 1e100), "no error");
}

TEST(Magnitudes, ChangeNoAnswerButByTheirScale) {
  Random random(22);
  for (int trial = 0; trial < trial_count(1500); ++trial) {
    Case given = any_case(random);
    draw_costs(given, random);
    given.attributes.value.resize(given.nodes, 1);
    const double worth = std::pow(10.0, 180 * random.unit() - 90);
    const double unit = std::pow(10.0, 180 * random.unit() - 90);
    for (double& value : given.attributes.value) value *= worth;
    for (double& cost : given.attributes.cost) cost *= unit;
    SCOPED_TRACE(given.text());
    const Oracle oracle(given);
    const SolveOptions options{.k = 1 + random.below(3),
                               .gap = random.chance(0.5) ? 0.2 : 0.1,
                               .method = trial % 3 == 0 ? Method::sampling : Method::automatic,
                               .run = {.delta = 1e-7, .threads = 1},
                               .budget = 4 * unit * random.unit()};
    const Solution found = solve(given.problem(), options);
    const double truth = oracle.spread(found.seeds);
    EXPECT_GE(found.upper_bound * (1 + 1e-9), oracle.optimum(*options.k, *options.budget));
    EXPECT_LE(found.lower_bound, truth * (1 + 1e-9));
    EXPECT_TRUE(!found.exact || std::abs(found.spread - truth) <= 1e-9 * truth);
    EXPECT_LT(found.gap, 0.4);
  }
}

TEST(Certainty, IsNotClaimedForATinyDelta) {
  const Problem ring = problem_of("a b .6; b c .6; c d .6; d a .6");
  const SolveOptions options{.k = 1, .method = Method::sampling, .run = {.delta = 1e-17}};
  const auto expect_sampled = [](const auto& answer, const std::string& text) {
    EXPECT_FALSE(answer.certain);
    EXPECT_LT(answer.confidence, 1);
    EXPECT_THAT(text, ::testing::Not(::testing::HasSubstr("certain")));
  };
  const Solution solution = solve(ring, options);
  expect_sampled(solution, summary(ring, solution));
  const Curve points = curve(ring, options);
  expect_sampled(points, summary(ring, points, options));
  const Comparison comparison = compare(ring, options);
  expect_sampled(comparison, summary(ring, comparison, options));
  const Evaluation evaluation = evaluate(ring, solution.seeds, {.worth = true, .run = options.run});
  expect_sampled(evaluation, summary(ring, evaluation));
  expect_sampled(solve(ring, {.method = Method::sampling, .run = options.run, .reach = 2}), "");
}

TEST(Gains, AreExactOrSaidNotToBe) {
  const Solution small = solve(problem_of("a b .6; b c .6; c d .6; d a .6"), {.k = 4, .method = Method::sampling});
  EXPECT_TRUE(small.exact_gains);
  EXPECT_NEAR(small.gains[0], 2.176, 1e-12);
  EXPECT_NEAR(small.gains[1], 1.024, 1e-12);
  Case ring{100};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes, 0.6});
  const Solution large = solve(ring.problem(), {.k = 100});
  EXPECT_TRUE(large.exact);
  EXPECT_FALSE(large.exact_gains);
}

TEST(AddedGap, HoldsAgainstBruteForce) {
  constexpr double kDelta = 0.1;
  const int trials = trial_count(800);
  Random random(23);
  int wrong = 0;
  int met = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = any_case(random);
    given.attributes.seeded.resize(given.nodes);
    given.attributes.seeded[random.below(given.nodes)] = true;
    if (random.chance(0.3)) given.steps = 2;
    SCOPED_TRACE(given.text());
    const Oracle oracle(given);
    const double base = oracle.spread({});
    const std::size_t k = 1 + random.below(2);
    const SolveOptions options{.k = k,
                               .gap = 0.1,
                               .method = random.chance(0.5) ? Method::sampling : Method::automatic,
                               .run = {.delta = kDelta, .rng = random.next(), .threads = 1}};
    const auto misses = [&](std::span<const NodeId> seeds, const auto& found, double added_gap, std::size_t count) {
      const double truth = oracle.spread(seeds);
      return truth - base < (1 - added_gap) * (oracle.optimum(count) - base) - 1e-9 ||
             found.lower_bound > truth + 1e-9 || found.upper_bound < oracle.optimum(count) - 1e-9;
    };
    if (trial % 2 == 0) {
      const Solution found = solve(given.problem(), options);
      wrong += misses(found.seeds, found, found.added_gap, k);
      met += found.status <= Status::within_gap;
      EXPECT_EQ(found.status <= Status::within_gap, std::max(found.gap, found.added_gap) <= 0.1);
    } else if (const Curve found = curve(given.problem(), options); !found.points.empty()) {
      wrong += misses(found.points[0].added, found.points[0], found.added_gap, 1);
      met += found.status <= Status::within_gap;
    }
  }
  EXPECT_LE(wrong, kDelta * trials / 2);
  EXPECT_GT(met, 0.7 * trials);
}

TEST(AddedGap, IsNotMetByAnIsolatedNode) {
  // Nine seeded hubs reach 100 each. The best seed, node 0, adds about 6, and the isolated last node 1.
  Case given{2000};
  given.attributes.seeded.resize(given.nodes);
  for (NodeId hub = 1; hub < 10; ++hub) {
    given.attributes.seeded[hub] = true;
    for (NodeId fan = 0; fan < 200; ++fan) given.edges.push_back({hub, 200 * (hub - 1) + 100 + fan, 0.5});
  }
  for (NodeId fan = 20; fan < 30; ++fan) given.edges.push_back({0, fan, 0.5});
  given.edges.insert(given.edges.end(), {{20, 21, 0.5}, {21, 0, 0.5}});
  const Solution found = solve(given.problem(), {.k = 1});
  EXPECT_EQ(found.seeds, std::vector<NodeId>{0});
  EXPECT_EQ(found.status, Status::within_gap);
  EXPECT_THAT(found.added_gap, ::testing::AllOf(::testing::Gt(0), ::testing::Le(0.05)));
}

TEST(Compare, ChoosesWhatSolveDoesAndGivesRulesTheirBestForm) {
  // Three dear hubs of 12 fans take the whole budget; ten cheap ones of 8 do far better.
  Case given{400};
  given.attributes.cost.assign(given.nodes, 5);
  NodeId fan = 20;
  for (NodeId hub = 0; hub < 13; ++hub) {
    given.attributes.cost[hub] = hub < 3 ? 10 : 3;
    for (int i = 0; i < (hub < 3 ? 12 : 8); ++i) given.edges.push_back({hub, fan++, 0.5});
    given.edges.push_back({fan - 1, hub, 0.01});
  }
  for (const std::uint64_t rng : {1, 2, 3}) {
    const SolveOptions options{.k = 10, .run = {.rng = rng}, .budget = 30};
    const Comparison found = compare(given.problem(), options);
    const Solution alone = solve(given.problem(), options);
    EXPECT_EQ(found.solution.seeds, alone.seeds);
    EXPECT_EQ(found.solution.upper_bound, alone.upper_bound);
    EXPECT_NEAR(found.contenders.at(1).spread, 50, 2);
  }
}

TEST(AddedGap, IsNotHiddenByASeededNodeOfHugeValue) {
  Case ring{100};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes, 1});
  ring.attributes = {.value = std::vector(100, 1.0), .seeded = std::vector(100, false)};
  ring.attributes.value[0] = 1e11;
  ring.attributes.seeded[0] = true;
  const SolveOptions hurried{.k = 1, .run = {.time_limit = 0}};
  EXPECT_EQ(solve(ring.problem(), hurried).added_gap, 1);
  EXPECT_EQ(curve(ring.problem(), hurried).status, Status::time_limit);
}

TEST(SmallNetworks, GetTheOptimum) {
  Random random(24);
  for (int trial = 0; trial < trial_count(200); ++trial) {
    const Case given =
        random_case(random, trial % 2 == 0 ? Kind::cyclic : Kind::dag, trial % 3 == 0 ? Model::lt : Model::ic, 9, 6);
    const std::size_t k = 1 + random.below(4);
    const Solution found = solve(given.problem(), {.k = k, .gap = 0.0, .run = {.threads = 1}});
    EXPECT_EQ(found.status, Status::optimal) << given.text();
    EXPECT_NEAR(found.spread, Oracle(given).optimum(k), 1e-9) << given.text();
  }
}

}  // namespace
}  // namespace seedwise::testing
