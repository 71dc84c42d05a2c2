#include "methods/forest/forest.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "methods/forest/checks.hpp"
#include "methods/forest/counted_pass.hpp"
#include "methods/forest/priced_pass.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/read.hpp"
#include "seedwise/solve.hpp"
#include "support/oracle.hpp"
#include "support/real_data.hpp"

namespace seedwise::testing {
namespace {

Case random_forest(Random& random, NodeId nodes) {
  const Model model = random.chance(0.5) ? Model::ic : Model::lt;
  return random_case(random, static_cast<Kind>(random.below(3)), model, nodes);
}

/// An IC in-star whose leaves trade value for chance at one rate, so that every subset of them is best for some worth.
Case subset_sum(Random& random, NodeId leaves) {
  Case made{.nodes = leaves + 1};
  made.attributes = {.value = {100}, .candidate = {false}};
  for (NodeId leaf = 1; leaf <= leaves; ++leaf) {
    const double size = 4 * random.unit() / leaves;
    made.edges.push_back({leaf, 0, 1 - std::exp(-size)});
    made.attributes.value.push_back(100 * std::exp(-1) * (4.0 / leaves - size));
    made.attributes.candidate.push_back(true);
  }
  return made;
}

TEST(Forest, MatchesBruteForceForEveryK) {
  Random random(11);
  int without_a_price = 0;
  for (int trial = 0; trial < trial_count(20000); ++trial) {
    const Case given = random_forest(random, 1 + static_cast<NodeId>(random.below(9)));
    const Problem problem = given.problem();
    const Oracle oracle(given);
    const std::vector<NodeId> candidates = given.candidates();
    std::vector<double> optima;
    for (std::size_t k = 0; k <= candidates.size(); ++k) {
      const Solution solution = best(problem, k);
      optima.push_back(oracle.optimum(k));
      ASSERT_EQ(solution.status, Status::optimal) << "k=" << k << ' ' << given.text();
      ASSERT_NEAR(oracle.spread(solution.seeds), optima[k], 1e-9) << "k=" << k << ' ' << given.text();
      ASSERT_NEAR(solution.spread, optima[k], 1e-9) << given.text();
      const std::set<NodeId> seeds(solution.seeds.begin(), solution.seeds.end());
      ASSERT_TRUE(seeds.size() == k && std::ranges::includes(candidates, seeds)) << given.text();
      if (trial % 8 == 0) expect_greedy_gains(solution, oracle, given);
      if (k >= 2 && optima[k] - optima[k - 1] > optima[k - 1] - optima[k - 2] + 1e-6) ++without_a_price;
    }
  }
  EXPECT_GT(without_a_price, trial_count(20)) << "too few cases in which no price gives exactly k seeds";
}

TEST(Forest, MatchesThePapersAlgorithms) {
  Random random(16);
  for (int trial = 0; trial < trial_count(20000); ++trial) {
    Case given = random_forest(random, 1 + static_cast<NodeId>(random.below(9)));
    if (trial % 32 == 0)
      given = random_case(random, Kind::out_forest, given.model, 10 + static_cast<NodeId>(random.below(90)));
    const Problem problem = given.problem();
    const std::size_t k = random.below(given.nodes / 2 + 2);
    const Solution ours = best(problem, k);
    const Solution papers = best(problem, k, Method::paper, 1e-8);
    ASSERT_EQ(ours.status, Status::optimal) << "k=" << k << ' ' << given.text();
    ASSERT_NEAR(ours.spread, papers.spread, 1e-8 * (1 + ours.spread)) << "k=" << k << ' ' << given.text();
  }
}

/// Complete trees with one probability are full of twins and of prices that skip many counts.
TEST(Forest, MatchesThePaperOnCompleteTrees) {
  for (const NodeId width : {2U, 3U}) {
    for (const double p : {0.2, 0.33, 0.5, 0.7, 0.95}) {
      Case tree{.nodes = width == 2 ? 511U : 364U};
      for (NodeId node = 1; node < tree.nodes; ++node) tree.edges.push_back({(node - 1) / width, node, p});
      const Problem problem = tree.problem();
      for (std::size_t k = 1; k < 150; k += 1 + k / 8) {
        const Solution ours = best(problem, k);
        ASSERT_EQ(ours.status, Status::optimal) << width << ' ' << p << ' ' << k;
        ASSERT_NEAR(ours.spread, best(problem, k, Method::paper).spread, 1e-9) << width << ' ' << p << ' ' << k;
      }
    }
  }
}

/// In-trees too large to enumerate. Counting with no price and no margin is a second way to their optimum.
TEST(Forest, PricesAgreeWithPlainCountingOnInTrees) {
  Random random(17);
  for (int trial = 0; trial < trial_count(400); ++trial) {
    const Model model = trial % 2 == 0 ? Model::ic : Model::lt;
    const Case given = random_case(random, Kind::in_forest, model, 30 + static_cast<NodeId>(random.below(90)));
    const Problem problem = given.problem();
    const std::size_t k = 1 + random.below(12);
    const Shape shape = detect_shape(problem.instance().in.arcs());
    seedwise::Run run({});
    const forest::Forest nodes(problem.instance(), shape);
    const forest::ContractedTree tree =
        forest::contract(nodes, forest::set_of(given.candidates(), given.nodes), run.workers());
    const auto counted = forest::CountedPass(run).best(tree, {.limits = {k}});
    const double optimum = evaluate(problem, forest::choice_of(tree, counted.value().places).seeds).spread;
    const Solution solution = best(problem, k);
    ASSERT_EQ(solution.status, Status::optimal) << "k=" << k << ' ' << given.text();
    ASSERT_NEAR(solution.spread, optimum, 1e-8) << "k=" << k << ' ' << given.text();
  }
}

TEST(Forest, KeepsItsGapAndItsBoundsWhenThinning) {
  Random random(12);
  int short_of_the_optimum = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Case given = trial % 2 == 0 ? subset_sum(random, 10) : random_case(random, Kind::in_forest, Model::ic, 11);
    const Oracle oracle(given);
    for (const double gap : {0.3, 0.03, 1e-3, 1e-5}) {
      const std::size_t k = 1 + random.below(7);
      const Solution solution = best(given.problem(), k, Method::forest, gap);
      const double optimum = oracle.optimum(k);
      ASSERT_GE(solution.upper_bound, optimum - 1e-9) << "k=" << k << " gap=" << gap << ' ' << given.text();
      ASSERT_LE(solution.gap, gap) << "k=" << k << ' ' << given.text();
      ASSERT_GE(oracle.spread(solution.seeds), (1 - gap) * optimum - 1e-9) << given.text();
      if (solution.spread < optimum - 1e-9) ++short_of_the_optimum;
    }
  }
  EXPECT_GT(short_of_the_optimum, 20) << "the gap was never used";
}

TEST(Forest, SolvesSubsetSumToTheFallbackGap) {
  Random random(13);
  const Solution solution = best(subset_sum(random, 40).problem(), 20);
  EXPECT_LE(solution.gap, 1e-6);
  EXPECT_TRUE(solution.status == Status::within_gap || solution.status == Status::optimal);
}

TEST(Forest, BudgetsDeadlinesAndCurvesMatchBruteForce) {
  Random random(18);
  for (int trial = 0; trial < trial_count(12000) && !HasFailure(); ++trial) {
    Case given = random_forest(random, 2 + static_cast<NodeId>(random.below(9)));
    if (trial % 2 == 0) draw_costs(given, random);
    if (trial % 3 == 0) given.steps = random.below(4);
    const double budget = trial % 4 == 0 ? std::floor(20 * random.unit()) / 2 : 15 * random.unit();
    expect_optimal(given, random.chance(0.3) ? given.nodes : random.below(6), budget);
  }
}

TEST(Forest, CurvesMatchSingleSolvesOnLargerTrees) {
  Random random(19);
  for (int trial = 0; trial < trial_count(100); ++trial) {
    const Case given = random_forest(random, 200);
    const Problem problem = given.problem();
    seedwise::Run run({});
    const Curve curve = curve_forest(problem.instance(), detect_shape(problem.instance().in.arcs()), {25}, run).value();
    ASSERT_EQ(curve.points.size(), 25U);
    for (const CurvePoint& point : curve.points) {
      const Solution solution = best(problem, point.k);
      ASSERT_GE(point.upper_bound, solution.spread - 1e-9) << given.text();
      ASSERT_NEAR(point.spread, solution.spread, 1e-8) << given.text();
    }
  }
}

TEST(Forest, IcEqualsLtOnOutTrees) {
  Random random(14);
  for (int trial = 0; trial < 300; ++trial) {
    Case given = random_case(random, Kind::out_forest, Model::ic, 60);
    const std::size_t k = random.below(20);
    const double under_ic = best(given.problem(), k).spread;
    given.model = Model::lt;
    ASSERT_NEAR(best(given.problem(), k).spread, under_ic, 1e-9) << given.text();
  }
}

TEST(Forest, SolvesAPathAMillionNodesDeep) {
  constexpr NodeId kNodes = 1'000'000;
  Case path{.nodes = kNodes};
  for (NodeId node = 1; node < kNodes; ++node) path.edges.push_back({node - 1, node, 0.99});
  const Solution solution = best(path.problem(), 10'000);
  EXPECT_EQ(solution.status, Status::optimal);
  EXPECT_NEAR(solution.spread, 10'000 * (1 - std::pow(0.99, 100)) / 0.01, 1e-4);  // Seeds evenly spaced.
}

TEST(Forest, SameAnswerOnAnyThreadCount) {
  Random random(20);
  const Problem problem = random_case(random, Kind::mixed_forest, Model::ic, 60'000).problem();
  EXPECT_EQ(solve(problem, {.k = 9000, .run = {.threads = 1}}).seeds,
            solve(problem, {.k = 9000, .run = {.threads = 3}}).seeds);
}

/// Copies of one forest's edges, side by side.
Case with_twins(Random& random, const Case& tree) {
  const auto copies = 2 + static_cast<NodeId>(random.below(4));
  Case made{.nodes = copies * tree.nodes, .model = tree.model};
  for (NodeId shift = 0; shift < made.nodes; shift += tree.nodes) {
    for (const auto& [from, to, p] : tree.edges) made.edges.push_back({from + shift, to + shift, p});
  }
  return made;
}

TEST(Forest, PartsOnThreadsGiveWhatOneSweepGives) {
  Random random(21);
  seedwise::Run run({.threads = 3});
  int split = 0;
  const int trials = trial_count(600);
  for (int trial = 0; trial < trials; ++trial) {
    // At its price, a subset sum is too much work for a part, and goes back to the whole pass.
    const bool hard = trial % 25 == 0;
    Case given = hard ? subset_sum(random, 16) : random_forest(random, 20 + static_cast<NodeId>(random.below(200)));
    if (trial % 5 == 1) given = with_twins(random, given);
    const Problem problem = given.problem();
    const Shape shape = detect_shape(problem.instance().in.arcs());
    const forest::Forest nodes(problem.instance(), shape);
    const forest::ContractedTree tree =
        forest::contract(nodes, forest::set_of(given.candidates(), given.nodes), run.workers());
    const auto steps = forest::schedule(tree, true);
    const double price = hard ? 25 * std::exp(-1) : 2 * random.unit();
    const auto outcome = [&](forest::PartSizes sizes) {
      Bits settled(given.nodes);
      auto found = forest::PricedPass(run, sizes).run(tree, steps, {{1, 0}, price, price}, {}, &settled).value();
      std::ranges::sort(found.places);
      std::vector<std::size_t> settled_nodes;
      settled.for_each([&](std::size_t node) { settled_nodes.push_back(node); });
      return std::tuple(found.places, found.loss, settled_nodes);
    };
    const forest::PartSizes sizes{1 + static_cast<NodeId>(random.below(3)),
                                  hard ? 17 : 3 + static_cast<NodeId>(random.below(24))};
    split += forest::split_off(steps, sizes).size() > 1 ? 1 : 0;
    ASSERT_EQ(outcome(sizes), outcome({.most = kNoNode})) << "price " << price << ' ' << given.text();
  }
  EXPECT_GT(split, trials / 2);
}

TEST(Forest, ARunThatIsEndedKeepsItsBounds) {
  Random random(15);
  for (int trial = 0; trial < 200; ++trial) {
    const Problem problem = random_forest(random, 300).problem();
    const Solution whole = best(problem, 20);
    const Solution cut = solve(problem, {.k = 20, .run = {.time_limit = trial % 2 * whole.seconds * random.unit()}});
    ASSERT_EQ(cut.seeds.size(), 20U);
    ASSERT_GE(cut.upper_bound, whole.spread - 1e-9);
    ASSERT_NEAR(cut.lower_bound, evaluate(problem, cut.seeds).spread, 1e-9);
  }
}

TEST(Forest, FindsTheKnownOptimaOfRealTrees) {
  SKIP_WITHOUT_REAL_DATA();
  struct Row {
    Model model;
    std::string prob;
    std::size_t k;
    double optimum;
  };
  const auto check = [](const std::string& file, const ReadOptions& options, const std::vector<Row>& rows) {
    const Network network = read_network(real_data("trees/" + file), options);
    for (const Row& row : rows) {
      const Solution solution =
          best(Problem(network, {.model = row.model, .prob = row.prob}), row.k, Method::automatic);
      EXPECT_EQ(solution.status, Status::optimal) << file << ' ' << row.prob;
      EXPECT_NEAR(solution.spread, row.optimum, file == "d3-org-chart.csv" ? 1e-4 : 1e-6) << file << ' ' << row.prob;
    }
  };
  constexpr Model kIc = Model::ic;
  constexpr Model kLt = Model::lt;
  const ReadOptions river{.source = "link", .target = "to", .null = {"0"}};
  check("northwind-employees.csv", {}, {{kIc, "0.5", 2, 5.5}});
  check("d3-org-chart.csv", {}, {{kIc, "0.5", 10, 234.25}, {kLt, "0.8", 25, 880.0784}});
  check("rabies-pemba.csv", {.source = "id_progen_tree", .target = "id_case"}, {{kIc, "0.9", 15, 153.799386}});
  check("plant-megatree.tre.gz", {}, {{kIc, "0.9", 100, 34949.464338}, {kLt, "0.7", 1000, 17836.989880}});
  check("ncbi-taxonomy-nodes.dmp.gz", {.source = "2", .target = "1"},
        {{kIc, "0.5", 100, 197426.036973}, {kLt, "0.9", 1000, 826801.362596}});
  check("river-colorado.csv", river, {{kIc, "0.99", 50, 2176.404162}, {kLt, "wc", 20, 279.789621}});
  check("river-conus.csv.gz", river, {{kIc, "0.999", 50, 28210.605109}, {kLt, "wc", 100, 31526.430669}});
  const ReadOptions both_ways{.source = "link", .target = "to", .undirected = true, .null = {"0"}};
  check("d3-org-chart.csv", {.undirected = true},
        {{kIc, "0.5", 10, 256.891165}, {kIc, "wc", 20, 219.352301}, {kLt, "wc", 10, 109.998640}});
  check("rabies-pemba.csv", {.source = "id_progen_tree", .target = "id_case", .undirected = true},
        {{kIc, "0.5", 10, 52.890732}});
  check("river-colorado.csv", both_ways,
        {{kIc, "0.9", 50, 4123.828496}, {kIc, "0.99", 20, 9929.736515}, {kLt, "wc", 20, 87}});
  check("river-conus.csv.gz", both_ways, {{kIc, "0.95", 50, 4401.101643}, {kLt, "wc", 100, 401}});
  check("ncbi-taxonomy-nodes.dmp.gz", {.source = "2", .target = "1", .undirected = true},
        {{kIc, "0.3", 100, 112808.343165}});
  check("river-conus.csv.gz", {.source = "to", .target = "link", .null = {"0"}}, {{kIc, "0.99", 100, 27782.611358}});
}

}  // namespace
}  // namespace seedwise::testing
