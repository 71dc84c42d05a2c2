#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "methods/common/ranking.hpp"
#include "methods/dag/path_weights.hpp"
#include "methods/dag/renumber.hpp"
#include "network/shape.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/read.hpp"
#include "support/answers.hpp"
#include "support/real_data.hpp"

namespace seedwise::testing {
namespace {

Case tiny_dag(Random& random) {
  return random_case(random, static_cast<Kind>(std::min<std::uint64_t>(random.below(10), 4)), Model::lt,
                     1 + static_cast<NodeId>(random.below(9)), 6);
}

/// Each node has `degree` in-neighbours among the `window` nodes before it. Some are barred or seeded; values differ.
Problem layered_dag(NodeId nodes, unsigned degree, NodeId window, const std::string& prob) {
  Random random(nodes);
  NetworkBuilder builder;
  NodeAttributes attributes;
  for (NodeId node = 0; node < nodes; ++node) {
    builder.add_node(std::to_string(node));
    for (unsigned i = 0; node > 0 && i < degree; ++i) {
      builder.add_edge(node - 1 - static_cast<NodeId>(random.below(std::min(node, window))), node);
    }
    attributes.value.push_back(2 * random.unit());
    attributes.candidate.push_back(random.chance(0.9));
    attributes.seeded.push_back(random.chance(0.002));
  }
  return Problem(builder.build(), {.model = Model::lt, .prob = prob, .nodes = attributes});
}

double spread_of_first(const Problem& problem, const Solution& found, std::size_t count) {
  return evaluate(problem, std::span(found.seeds).first(count)).spread;
}

void expect_exact_gain(const Problem& problem, const Solution& found, std::size_t i) {
  EXPECT_NEAR(found.gains[i], spread_of_first(problem, found, i + 1) - spread_of_first(problem, found, i), 1e-8);
  EXPECT_LE(found.gains[i], found.gains[i > 0 ? i - 1 : 0] + 1e-9);
}

TEST(Dag, IsExactAndCertainOnTinyCases) {
  Random random(1);
  int solved = 0;
  int proven = 0;
  for (int trial = 0; trial < trial_count(3000) && !HasFailure(); ++trial) {
    const Case given = tiny_dag(random);
    SCOPED_TRACE(given.text());
    const Problem problem = given.problem();
    const Oracle oracle(given);
    for (std::size_t k = 0; k <= given.candidates().size(); ++k, ++solved) {
      const Solution found = solve(problem, {.k = k, .gap = 0, .method = Method::dag, .run = {.threads = 1}});
      expect_exact_answer(given, oracle, found, k);
      EXPECT_GE(found.spread, 0.85 * oracle.optimum(k));
      proven += found.gap < 1e-3;
    }
  }
  EXPECT_GT(proven, 0.95 * solved);
}

TEST(PathWeights, BoundEverySeedSetWhateverTheyAreTunedTo) {
  Random random(2);
  for (int trial = 0; trial < trial_count(2000); ++trial) {
    const Case given = tiny_dag(random);
    const Problem problem = given.problem();
    const Shape shape = detect_shape(problem.instance().in.arcs());
    const Instance dag = renumbered(problem.instance(), shape.order);
    std::vector<NodeId> seeds = candidates_of(dag);
    std::erase_if(seeds, [&](NodeId) { return random.chance(0.7); });
    const Oracle oracle(given);
    PathWeights weights(dag, seeds);
    seedwise::Run run({.threads = 1});
    for (int tuning = 0; tuning < 3; ++tuning) {
      ASSERT_TRUE(weights.tune({0, 3 * random.unit()}, run));
      for (std::size_t k = 0; k <= dag.candidate_count; ++k) {
        ASSERT_GE(weights.unweighted() + top_sum(dag, weights.loads(), k), oracle.optimum(k) - 1e-9) << given.text();
      }
    }
  }
}

TEST(Dag, SwapsUndoGreedysFirstChoice) {
  const Problem problem = problem_of("r a .5; r b .5; a a1 1; a a2 1; b b1 1; b b2 1", Model::lt);
  EXPECT_EQ(solve(problem, {.k = 2, .method = Method::greedy}).spread, 5.5);
  EXPECT_EQ(solve(problem, {.k = 2, .method = Method::dag}).spread, 6);
}

TEST(Dag, BeatsGreedyWithExactGainsOnAnyThreadCount) {
  for (const char* prob : {"wc:0.9", "uniform:0.1:0.24"}) {
    const Problem problem = layered_dag(2000, 4, 100, prob);
    const Solution found = solve(problem, {.k = 100, .gap = 0, .run = {.threads = 1}});
    EXPECT_EQ(found.method, Method::dag);
    EXPECT_EQ(found.confidence, 1);
    EXPECT_GT(found.spread, solve(problem, {.k = 100, .method = Method::greedy}).spread);
    for (std::size_t i = 0; i < 100; ++i) expect_exact_gain(problem, found, i);
    const Solution threaded = solve(problem, {.k = 100, .gap = 0, .run = {.threads = 3}});
    EXPECT_EQ(threaded.seeds, found.seeds);
    EXPECT_EQ(threaded.gains, found.gains);
  }
}

TEST(Dag, ListsThousandsOfSeedsWithExactGains) {
  const Problem problem = layered_dag(12'000, 2, 3000, "wc:0.7");
  const Solution found = solve(problem, {.k = 5000});
  EXPECT_TRUE(found.notes.empty());
  for (const std::size_t i : {0, 1, 777, 4999}) expect_exact_gain(problem, found, i);
}

TEST(Dag, SamplesOnlyWhenTheGapNeedsIt) {
  const Problem problem = layered_dag(300, 3, 20, "wc:0.95");
  const Solution certain = solve(problem, {.k = 12, .gap = 0});
  EXPECT_EQ(certain.confidence, 1);
  EXPECT_EQ(certain.status, Status::bound_stalled);
  const Solution sampled = solve(problem, {.k = 12, .gap = 0.8 * certain.gap});
  EXPECT_EQ(sampled.spread, certain.spread);
  EXPECT_LT(sampled.upper_bound, certain.upper_bound);
  EXPECT_EQ(sampled.confidence, 0.999);
}

TEST(Dag, EndedRunsStillAnswerWithBoundsThatHold) {
  const Problem problem = layered_dag(10'000, 4, 500, "wc:0.9");
  const Solution full = solve(problem, {.k = 1000, .gap = 0.2});
  std::vector<RunOptions> endings{{.memory_limit = 1}, {.on_progress = [](const Progress&) { return false; }}};
  for (const double share : {0.0, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8})
    endings.push_back({.time_limit = share * full.seconds});
  for (const RunOptions& run : endings) {
    Solution found = solve(problem, {.k = 1000, .gap = 0.2, .run = run});
    ASSERT_EQ(found.seeds.size(), 1000U);
    EXPECT_GE(found.upper_bound, full.spread);
    EXPECT_NEAR(found.spread, spread_of_first(problem, found, 1000), 1e-8);
    EXPECT_NEAR(std::accumulate(found.gains.begin(), found.gains.end(), spread_of_first(problem, found, 0)),
                found.spread, 1e-7);
    std::ranges::sort(found.seeds);
    EXPECT_TRUE(std::ranges::includes(candidates_of(problem.instance()), found.seeds));
  }
}

TEST(Dag, ReachesTheBestKnownSpreadsOfRealDags) {
  SKIP_WITHOUT_REAL_DATA();
  struct Row {
    const char* file;
    const char* prob;
    std::size_t k;
    double spread, ratio;
  };
  for (const Row& row : {Row{"dags/gene-ontology.tsv.gz", "wc:0.8", 50, 17590.76, 0.99},
                         Row{"dags/scotus-acyclic.txt.gz", "wc:0.8", 50, 1555.00, 0.99},
                         Row{"dags/scotus-acyclic.txt.gz", "wc:0.8", 1000, 8130.76, 0.98},
                         Row{"formats/im-nm-network.txt", "wc", 4, 32.78139, 0.95}}) {
    const Problem problem(read_network(real_data(row.file)), {.model = Model::lt, .prob = row.prob});
    const Solution found = solve(problem, {.k = row.k});
    EXPECT_GE(found.spread, row.spread) << row.file;
    EXPECT_GE(1 - found.gap, row.ratio) << row.file;
    EXPECT_EQ(found.confidence, 1) << row.file;
  }
}

TEST(Dag, RefusesCyclesAndIc) {
  const auto refusal = [](const Problem& problem) {
    return error_of([&] { solve(problem, {.k = 1, .method = Method::dag}); });
  };
  EXPECT_TRUE(refusal(problem_of("a b .5; b a .5", Model::lt)).starts_with("--method dag needs a network without"));
  EXPECT_TRUE(refusal(problem_of("a t .5; b t .5")).starts_with("--method dag is for the LT model"));
}

}  // namespace
}  // namespace seedwise::testing
