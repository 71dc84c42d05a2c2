#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/forest/checks.hpp"
#include "seedwise/seedwise.hpp"
#include "spread/exact.hpp"

namespace seedwise::testing {
namespace {

/// Edges point down, up or, up to `most_edges` in all, both ways: with one probability or two.
Case mixed_tree(Random& random, NodeId nodes, std::size_t most_edges = 1000) {
  Case made = random_case(random, Kind::polytree, Model::ic, nodes);
  const double both = std::array{0.0, 0.4, 1.0, 1.0}[random.below(4)];
  const std::uint64_t style = random.below(3);
  for (const Case::Edge edge : std::vector(made.edges)) {
    if (!random.chance(both) || made.edges.size() >= most_edges) continue;
    made.edges.push_back(
        {edge.target, edge.source, std::array{edge.p, random.unit(), static_cast<double>(random.below(3)) / 2}[style]});
  }
  if (random.chance(0.5)) return made;
  made.model = Model::lt;
  std::vector<double> sums(nodes, 0);
  for (const Case::Edge& edge : made.edges) sums[edge.target] += edge.p;
  for (Case::Edge& edge : made.edges) edge.p /= std::max(1.0, sums[edge.target]);
  return made;
}

Case tiny_mixed_tree(Random& random) { return mixed_tree(random, 2 + static_cast<NodeId>(random.below(7)), 10); }

Case both_ways(NodeId nodes, double p, const std::function<NodeId(NodeId)>& parent_of) {
  Case made{.nodes = nodes};
  for (NodeId node = 1; node < nodes; ++node)
    made.edges.insert(made.edges.end(), {{parent_of(node), node, p}, {node, parent_of(node), p}});
  return made;
}

TEST(MixedTree, IsToldFromNetworksWithCycles) {
  Random random(40);
  for (int trial = 0; trial < 3000; ++trial) {
    const Case given = random_case(random, trial % 2 == 0 ? Kind::cyclic : Kind::dag, Model::ic,
                                   2 + static_cast<NodeId>(random.below(9)), 2);
    std::set<std::pair<NodeId, NodeId>> pairs;
    for (const Case::Edge& edge : given.edges) {
      if (edge.p > 0) pairs.insert(std::minmax(edge.source, edge.target));
    }
    std::vector<NodeId> part(given.nodes);
    std::iota(part.begin(), part.end(), NodeId{0});
    bool is_tree = true;
    for (const auto& [a, b] : pairs) {
      is_tree = is_tree && part[a] != part[b];
      std::ranges::replace(part, NodeId{part[a]}, NodeId{part[b]});
    }
    const Inspection found = inspect(given.problem());
    ASSERT_EQ(found.tree, is_tree) << given.text();
    ASSERT_EQ(found.method == Method::forest, is_tree) << given.text();
  }
}

TEST(MixedTree, HasExactSpreadsGainsAndWorth) {
  Random random(41);
  for (int trial = 0; trial < trial_count(5000); ++trial) {
    const Case given = tiny_mixed_tree(random);
    const Problem problem = given.problem();
    const Oracle oracle(given);
    std::vector<NodeId> seeds;
    std::ranges::copy_if(given.candidates(), std::back_inserter(seeds), [&](NodeId) { return random.chance(0.3); });
    const Evaluation found = evaluate(problem, seeds, {.worth = true, .run = {.threads = 1}});
    ASSERT_TRUE(found.exact) << given.text();
    ASSERT_NEAR(found.spread, oracle.spread(seeds), 1e-12) << given.text();
    for (const SeedWorth& each : found.worth) {
      std::vector<NodeId> others = seeds;
      std::erase(others, each.seed);
      ASSERT_NEAR(each.worth, found.spread - oracle.spread(others), 1e-12) << given.text();
    }
    const Margins margins = exact_margins(problem.instance(), detect_shape(problem.instance().in.arcs()), seeds);
    seeds.push_back(0);
    for (NodeId node = 0; node < given.nodes; ++node) {
      seeds.back() = node;
      ASSERT_NEAR(margins.gains[node], oracle.spread(seeds) - found.spread, 1e-12) << given.text();
    }
  }
}

TEST(MixedTree, MatchesBruteForceForEveryK) {
  Random random(42);
  int without_a_price = 0;
  for (int trial = 0; trial < trial_count(20000) && !HasFailure(); ++trial) {
    const Case given = tiny_mixed_tree(random);
    const Problem problem = given.problem();
    const Oracle oracle(given);
    std::vector<double> optima;
    for (std::size_t k = 0; k <= given.candidates().size(); ++k) {
      const Solution solution = solve(problem, {.k = k, .run = {.threads = 1}});
      optima.push_back(oracle.optimum(k));
      ASSERT_TRUE(solution.status == Status::optimal && solution.method == Method::forest && solution.tree)
          << "k=" << k << ' ' << given.text();
      ASSERT_NEAR(oracle.spread(solution.seeds), optima[k], 1e-9) << "k=" << k << ' ' << given.text();
      ASSERT_NEAR(solution.spread, optima[k], 1e-9) << "k=" << k << ' ' << given.text();
      if (trial % 8 == 0) expect_greedy_gains(solution, oracle, given);
      if (k >= 2 && optima[k] - optima[k - 1] > optima[k - 1] - optima[k - 2] + 1e-6) ++without_a_price;
    }
  }
  EXPECT_GT(without_a_price, trial_count(20)) << "too few cases in which no price gives exactly k seeds";
}

TEST(MixedTree, BudgetsAndCurvesMatchBruteForce) {
  Random random(43);
  for (int trial = 0; trial < trial_count(8000) && !HasFailure(); ++trial) {
    Case given = tiny_mixed_tree(random);
    if (trial % 2 == 0) draw_costs(given, random);
    const double budget = trial % 4 == 0 ? std::floor(20 * random.unit()) / 2 : 15 * random.unit();
    expect_optimal(given, random.chance(0.3) ? given.nodes : random.below(6), budget);
  }
}

/// Larger trees have long links, twins, wide nodes and targets. Trying every set of few seeds still finds their
/// optimum.
TEST(MixedTree, MatchesEverySetOfFewSeeds) {
  Random random(44);
  for (int trial = 0; trial < trial_count(1500); ++trial) {
    Case given = mixed_tree(random, 12 + static_cast<NodeId>(random.below(24)));
    if (trial % 4 == 0) {  // A star, whose leaves may take each other's place.
      for (Case::Edge& edge : given.edges) (edge.source < edge.target ? edge.source : edge.target) = 0;
      std::ranges::sort(given.edges, {}, [](const Case::Edge& edge) { return std::pair(edge.source, edge.target); });
      given.edges.erase(std::ranges::unique(given.edges, {},
                                            [](const Case::Edge& edge) { return std::pair(edge.source, edge.target); })
                            .begin(),
                        given.edges.end());
      for (Case::Edge& edge : given.edges) edge.p /= edge.target == 0 && given.model == Model::lt ? given.nodes : 1;
    }
    const Problem problem = given.problem();
    const std::size_t k = 1 + random.below(4);
    const Solution ours = best(problem, k);
    const double optimum = best(problem, k, Method::exhaustive).spread;
    ASSERT_EQ(ours.status, Status::optimal) << "k=" << k << ' ' << given.text();
    ASSERT_NEAR(ours.spread, optimum, 1e-9) << "k=" << k << ' ' << given.text();
    if (trial % 8 == 1) {
      ASSERT_LE(solve(problem, {.reach = optimum * (1 - 1e-10)}).seeds.size(), k) << given.text();
    }
  }
}

/// A leaf that activates the hub well is activated well by it, so no leaf beats another. A few may stand in for the
/// hub.
TEST(MixedTree, KeepsTheLeavesThatCanStandInForAHub) {
  Random random(49);
  int without_the_hub = 0;
  for (int trial = 0; trial < trial_count(2000); ++trial) {
    Case given{.nodes = 10 + static_cast<NodeId>(random.below(30))};
    const double power = std::array{1.0, 0.3, 3.0}[trial % 3];
    for (NodeId leaf = 1; leaf < given.nodes; ++leaf) {
      const double p = std::pow(random.unit(), power);
      const NodeId parent = leaf > 1 && random.chance(0.05) ? leaf - 1 : 0;
      given.edges.insert(given.edges.end(),
                         {{parent, leaf, trial % 2 == 0 ? p : p * (1 - 0.2 * random.unit())}, {leaf, parent, p}});
    }
    const std::size_t k = 1 + random.below(4);
    const Solution ours = best(given.problem(), k);
    ASSERT_NEAR(ours.upper_bound, best(given.problem(), k, Method::exhaustive).spread, 1e-9)
        << "k=" << k << ' ' << given.text();
    without_the_hub += std::ranges::count(ours.seeds, 0) == 0 ? 1 : 0;
  }
  EXPECT_GT(without_the_hub, trial_count(100));
}

TEST(MixedTree, AgreesWithTheOneWayMethod) {
  Random random(45);
  for (int trial = 0; trial < trial_count(1000); ++trial) {
    Case given = random_case(random, static_cast<Kind>(random.below(3)), trial % 2 == 0 ? Model::ic : Model::lt, 150);
    const std::size_t k = std::min(random.below(40), given.candidates().size());
    const Solution one_way = best(given.problem(), k);
    // A worthless pair of friends beside the trees makes all of them take the other path.
    given.attributes.value.resize(given.nodes, 1);
    given.edges.insert(given.edges.end(), {{given.nodes, given.nodes + 1, 0.5}, {given.nodes + 1, given.nodes, 0.5}});
    given.nodes += 2;
    given.attributes.value.resize(given.nodes, 0);
    for (auto* flags : {&given.attributes.candidate, &given.attributes.seeded})
      flags->resize(flags->empty() ? 0 : given.nodes);
    const Solution mixed = best(given.problem(), k);
    ASSERT_EQ(mixed.structure, Structure::cyclic);
    ASSERT_EQ(mixed.status, Status::optimal) << "k=" << k << ' ' << given.text();
    ASSERT_NEAR(mixed.spread, one_way.spread, 1e-8) << "k=" << k << ' ' << given.text();
  }
}

TEST(MixedTree, CurvesMatchSingleSolves) {
  Random random(46);
  for (int trial = 0; trial < trial_count(64); ++trial) {
    const Case given = trial % 8 == 0
                           ? both_ways(255, 0.1 + 0.8 * random.unit(), [](NodeId node) { return (node - 1) / 2; })
                           : mixed_tree(random, 200);
    const Problem problem = given.problem();
    const Curve found = curve(problem, {.k = 20});
    for (const CurvePoint& point : found.points) {
      const Solution solution = best(problem, point.k);
      ASSERT_LE(std::max(found.gap, solution.gap), 1e-6) << given.text();
      ASSERT_LE(point.spread, solution.upper_bound + 1e-8) << given.text();
      ASSERT_LE(solution.spread, point.upper_bound + 1e-8) << given.text();
    }
  }
}

/// Leaves trade value for chance at one rate, so that every subset of them is best for some worth of the hub.
Case subset_sum_both_ways(Random& random, NodeId leaves) {
  Case made{.nodes = leaves + 1, .attributes = {.value = {100}, .candidate = {false}}};
  for (NodeId leaf = 1; leaf <= leaves; ++leaf) {
    const double size = 4 * random.unit() / leaves;
    made.edges.insert(made.edges.end(), {{leaf, 0, 1 - std::exp(-size)}, {0, leaf, 1e-4 * random.unit()}});
    made.attributes.value.push_back(100 * std::exp(-1) * (4.0 / leaves - size));
    made.attributes.candidate.push_back(true);
  }
  return made;
}

TEST(MixedTree, KeepsItsGapAndItsBoundsWhenThinning) {
  Random random(47);
  int thinned = 0;
  for (int trial = 0; trial < trial_count(400); ++trial) {
    const Case given = trial % 2 == 0 ? subset_sum_both_ways(random, 14) : mixed_tree(random, 16);
    const std::size_t k = 3 + random.below(5);
    const double gap = std::array{0.1, 1e-2, 1e-4}[trial % 3];
    const double optimum = best(given.problem(), k, Method::exhaustive).spread;
    const Solution found = best(given.problem(), k, Method::forest, gap);
    ASSERT_LE(found.gap, gap) << given.text();
    ASSERT_GE(found.upper_bound, optimum - 1e-10) << given.text();
    thinned += found.spread < optimum - 1e-9 ? 1 : 0;
  }
  EXPECT_GT(thinned, 0);
  EXPECT_LE(best(subset_sum_both_ways(random, 40).problem(), 20).gap, 1e-6);
}

/// Each node is worth its cost, so every set has a total of its own and none is beaten at the price.
TEST(MixedTree, ThinsAcrossCostsUnderABudget) {
  Random random(50);
  const auto knapsack = [&](NodeId nodes, double p) {
    Case made = both_ways(nodes, p, [&](NodeId node) { return static_cast<NodeId>(random.below(node)); });
    for (NodeId node = 0; node < nodes; ++node) made.attributes.cost.push_back(1 + 0.1 * random.unit());
    made.attributes.value = made.attributes.cost;
    return made;
  };
  int thinned = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Case given = trial % 2 == 0 ? knapsack(6, 0.02 * random.unit()) : tiny_mixed_tree(random);
    if (trial % 2 != 0) draw_costs(given, random);
    given.attributes.cost.resize(given.nodes, 1);
    const SolveOptions options{.k = trial % 3 == 0 ? 2 : given.nodes, .gap = trial % 5 < 2 ? 0.1 : 0.02, .budget = 3.7};
    const double optimum = Oracle(given).optimum(options.k.value_or(0), 3.7);
    const Solution found = solve(given.problem(), options);
    ASSERT_LE(found.gap, options.gap) << given.text();
    ASSERT_GE(found.upper_bound, optimum - 1e-10) << given.text();
    thinned += found.spread < optimum - 1e-9 ? 1 : 0;
  }
  EXPECT_GT(thinned, 0);
  EXPECT_LE(solve(knapsack(60, 1e-6).problem(), {.gap = 0.02, .budget = 7.95}).gap, 0.02);
}

/// A value that is out of reach, or reached already, must not round away what the seeds add.
TEST(MixedTree, KeepsItsDigitsBesideAHugeValue) {
  Random random(51);
  for (int trial = 0; trial < trial_count(6000); ++trial) {
    Case given = tiny_mixed_tree(random);
    NodeAttributes& nodes = given.attributes;
    nodes.value.resize(given.nodes, 1);
    nodes.candidate.resize(given.nodes, true);
    nodes.seeded.resize(given.nodes, false);
    const auto huge = static_cast<NodeId>(random.below(given.nodes));
    const bool is_seeded = trial % 3 == 0;
    std::set<NodeId> above{huge};
    for (NodeId round = 0; round < given.nodes && !is_seeded; ++round) {
      for (const Case::Edge& edge : given.edges) above.insert(above.contains(edge.target) ? edge.source : huge);
    }
    for (const NodeId node : above) nodes.candidate[node] = nodes.seeded[node] = false;
    nodes.seeded[huge] = is_seeded;
    nodes.value[huge] = 0;
    const Oracle without_it(given);
    nodes.value[huge] = 1e18;
    const Problem problem = given.problem();
    const std::size_t k = std::min<std::size_t>(1 + random.below(3), given.candidates().size());
    const Solution found = best(problem, k);
    ASSERT_NEAR(without_it.spread(found.seeds), without_it.optimum(k), 1e-8) << given.text();
    if (is_seeded) continue;
    ASSERT_NEAR(found.upper_bound, without_it.optimum(k), 1e-8) << given.text();
    for (const CurvePoint& point : curve(problem, {.k = k}).points) {
      ASSERT_NEAR(point.upper_bound, without_it.optimum(point.k), 1e-8) << given.text();
    }
  }
}

TEST(MixedTree, SolvesAPathAMillionNodesDeep) {
  const Problem problem = both_ways(1'000'000, 0.5, [](NodeId node) { return node - 1; }).problem();
  const Solution far_apart = best(problem, 100);
  EXPECT_EQ(far_apart.status, Status::optimal);
  EXPECT_NEAR(far_apart.spread, 300, 1e-8);
  EXPECT_NEAR(evaluate(problem, far_apart.seeds).spread, 300, 1e-8);
}

TEST(MixedTree, ARunThatIsEndedKeepsItsBounds) {
  Random random(48);
  for (int trial = 0; trial < 200; ++trial) {
    const Problem problem = mixed_tree(random, 300).problem();
    const Solution whole = best(problem, 20);
    const Solution cut = solve(problem, {.k = 20, .run = {.time_limit = trial % 2 * whole.seconds * random.unit()}});
    ASSERT_EQ(cut.seeds.size(), 20U);
    ASSERT_GE(cut.upper_bound, whole.spread - 1e-9);
    ASSERT_NEAR(cut.lower_bound, evaluate(problem, cut.seeds).spread, 1e-9);
  }
}

TEST(MixedTree, IsSampledUnderADeadline) {
  Case given = both_ways(200, 0.5, [](NodeId node) { return (node - 1) / 2; });
  given.steps = 2;
  EXPECT_EQ(solve(given.problem(), {.k = 5}).method, Method::sampling);
  EXPECT_THAT(inspect(given.problem()).obstacles, ::testing::ElementsAre(::testing::HasSubstr("--steps")));
  EXPECT_THAT(error_of([&] { best(given.problem(), 5); }), ::testing::HasSubstr("cannot take --steps"));
}

}  // namespace
}  // namespace seedwise::testing
