#include "methods/sampling/sampling.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "base/machine.hpp"
#include "methods/sampling/solve_rounds.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/read.hpp"
#include "support/oracle.hpp"
#include "support/real_data.hpp"

namespace seedwise {
namespace {

using namespace seedwise::testing;

constexpr double kRounding = 1e-9;

Solution sampled(const Problem& problem, std::size_t k, std::optional<double> gap = {},
                 RunOptions run = {.threads = 1}) {
  return solve(problem, {.k = k, .gap = gap, .method = Method::sampling, .run = std::move(run)});
}

void expect_well_formed(const Solution& solution, const Problem& problem, std::size_t k) {
  EXPECT_EQ(std::set(solution.seeds.begin(), solution.seeds.end()).size(), k);
  EXPECT_EQ(solution.seeds.size(), k);
  EXPECT_EQ(solution.gains.size(), k);
  for (const NodeId seed : solution.seeds) EXPECT_TRUE(problem.instance().is_candidate(seed));
  EXPECT_TRUE(std::ranges::is_sorted(solution.gains, std::greater()));
  // Whatever samples say, the seeds reach themselves, and their gains are shares of what the seeded nodes leave.
  const Instance& instance = problem.instance();
  const double seeded = instance.value_of(instance.seeded);
  EXPECT_GE(solution.lower_bound * (1 + kRounding), seeded + instance.value_of(solution.seeds));
  EXPECT_LE(sum_of(solution.gains), solution.spread * (1 + kRounding) - seeded);
  if (instance.seeded.empty()) {
    EXPECT_NEAR(sum_of(solution.gains), solution.spread, kRounding * solution.spread);
  }
}

Case tiny_case(Random& random, Kind kind = Kind::cyclic) {
  const auto nodes = 2 + random.below(6);  // Drawn apart, since compilers differ in the order of arguments.
  return random_case(random, kind, random.chance(0.5) ? Model::ic : Model::lt, nodes, 4);
}

/// Each node has `degree` arcs to earlier nodes, preferring the oldest, and they all have one back.
Network hubs(NodeId nodes, unsigned degree) {
  NetworkBuilder builder;
  Random random(7);
  for (NodeId node = 0; node < nodes; ++node) {
    builder.add_node(std::to_string(node));
    for (unsigned i = 0; i < degree && node > 0; ++i) builder.add_edge(node, random.below(random.below(node) + 1));
  }
  return builder.build(true);
}

Network cycle(NodeId nodes) {
  NetworkBuilder builder;
  for (NodeId node = 0; node < nodes; ++node) builder.add_node(std::to_string(node));
  for (NodeId node = 0; node < nodes; ++node) builder.add_edge(node, (node + 1) % nodes);
  return builder.build();
}

/// The share of tiny networks on which a bound is wrong.
double share_wrong(double delta, int trials) {
  Random random(3);
  int wrong = 0;
  for (int trial = 0; trial < trials && !::testing::Test::HasFailure(); ++trial) {
    const Case given = tiny_case(random);
    const Problem problem = given.problem();
    const Oracle oracle(given);
    const std::size_t k = std::min(random.below(4), given.candidates().size());
    SCOPED_TRACE(given.text() + "\nk " + std::to_string(k));
    const double gap = std::array{0.05, 0.1, 0.4}[trial % 3];
    const Solution solution = sampled(problem, k, gap, {.delta = delta, .rng = random.next(), .threads = 1});
    expect_well_formed(solution, problem, k);
    const double spread = oracle.spread(solution.seeds);
    const bool holds =
        solution.lower_bound <= spread + kRounding && solution.upper_bound >= oracle.optimum(k) - kRounding;
    EXPECT_TRUE(holds || solution.confidence == 1 - delta);
    EXPECT_TRUE(!solution.exact || std::abs(solution.spread - spread) < kRounding);
    wrong += holds ? 0 : 1;
  }
  return static_cast<double>(wrong) / trials;
}

TEST(Sampling, IsWrongNoMoreOftenThanASmallDelta) { EXPECT_LE(share_wrong(0.001, trial_count(3000)), 0.001); }

TEST(Sampling, IsWrongNoMoreOftenThanALargeDelta) {
  EXPECT_LE(share_wrong(0.1, trial_count(2000)), 0.1);
  // Bounds that were never wrong even here would make the other checks empty.
  const double share = share_wrong(0.9, 2000);
  EXPECT_GT(share, 0);
  EXPECT_LE(share, 0.9);
}

/// The share of targets for which the seeds fall short, fewer would do than is claimed, or as many can do better.
double share_of_targets_wrong(double delta, int trials) {
  Random random(31);
  int wrong = 0;
  int answered = 0;
  for (int trial = 0; trial < trials; ++trial) {
    // Small cases are enumerated. Only on larger ones are the bounds tight enough to fail, and forests have an optimum.
    const bool is_tiny = trial % 2 == 0;
    Case given = is_tiny ? tiny_case(random) : random_case(random, Kind::out_forest, Model::ic, 80);
    given.attributes.seeded.clear();
    const Problem problem = given.problem();
    const auto oracle = is_tiny ? std::optional<Oracle>(given) : std::nullopt;
    const auto optimum = [&](std::size_t k) {
      return oracle ? oracle->optimum(k) : solve(problem, {.k = k, .run = {.threads = 1}}).spread;
    };
    const double target =
        optimum(1 + random.below(3)) * (random.chance(0.7) ? 1 - kRounding : 0.9 + 0.15 * random.unit());
    const Request request{given.candidates().size(), std::array{0.1, 0.2, 0.4}[trial % 3]};
    seedwise::Run run({.delta = delta, .rng = random.next(), .threads = 1});
    const auto found = target > 0 ? reach_by_sampling(problem.instance(), {}, request, target, run) : std::nullopt;
    if (!found) continue;
    answered += found->lower_bound >= target ? 1 : 0;
    const double spread = oracle ? oracle->spread(found->seeds) : evaluate(problem, found->seeds).spread;
    const auto least = static_cast<std::size_t>(found->least_cost.value_or(0));
    const bool holds = found->lower_bound <= spread + kRounding &&
                       found->upper_bound >= optimum(found->seeds.size()) - kRounding &&
                       (least < 2 || optimum(least - 1) < target);
    wrong += holds ? 0 : 1;
  }
  EXPECT_GT(answered, trials / 4);
  return static_cast<double>(wrong) / trials;
}

TEST(Sampling, AnswersATargetFromOnePool) {
  EXPECT_LE(share_of_targets_wrong(0.001, trial_count(1500)), 0.001);
  const double share = share_of_targets_wrong(0.9, 1500);
  EXPECT_GT(share, 0);
  EXPECT_LE(share, 0.9);
}

TEST(Sampling, ATargetTakesFewMoreSeedsThanItMust) {
  const Problem problem(hubs(3000, 2), {.prob = "wc"});
  const Solution found = solve(problem, {.reach = 1000});
  EXPECT_EQ(found.status, Status::within_gap);
  EXPECT_GE(found.lower_bound, 1000);
  EXPECT_LE(found.cost, 1.25 * found.least_cost.value_or(0));
}

TEST(Sampling, BoundsHoldWithSamplesCutShort) {
  constexpr double kDelta = 0.02;
  Random random(4);
  int cut = 0;
  int wrong = 0;
  for (int trial = 0; trial < trial_count(1000); ++trial) {
    const Case given = tiny_case(random);
    const Problem problem = given.problem();
    const std::size_t k = std::min(1 + random.below(3), given.candidates().size());
    seedwise::Run run({.delta = kDelta, .rng = random.next(), .threads = 1});
    sampling::Sampler sampler(problem.instance(), run);
    if (sampler.mass() == 0 || k == 0) continue;
    const auto cutting = trial % 2 ? sampling::Cutting::at_sentinel : sampling::Cutting::at_pairs;
    const auto incumbent = sampling::SolveRounds(sampler, {.k = k, .gap = 0.15, .cutting = cutting}, run).solve();
    if (incumbent.cut_samples == 0) continue;
    const Oracle oracle(given);
    ++cut;
    wrong += incumbent.lower_bound > oracle.spread(incumbent.seeds) + kRounding ||
             incumbent.upper_bound < oracle.optimum(k) - kRounding;
  }
  EXPECT_GT(cut, trial_count(200));
  EXPECT_LE(wrong, kDelta * cut);
}

/// The best seed reaches a giant component and some followers of its own, but samples meet the component's hub sooner.
TEST(Sampling, PrefersTheBestSeedToASentinelThatIsMetSooner) {
  constexpr NodeId kGiant = 600;
  Case given{.nodes = 3 * kGiant};
  Random random(8);
  for (NodeId node = 1; node < kGiant; ++node) {
    for (const auto other :
         {NodeId{0}, static_cast<NodeId>(random.below(node)), static_cast<NodeId>(random.below(node))})
      given.edges.insert(given.edges.end(), {{node, other, 0.8}, {other, node, 0.8}});
  }
  given.edges.insert(given.edges.end(), {{kGiant, kGiant + 1, 1}, {kGiant + 1, kGiant + 2, 1}, {kGiant + 2, 7, 1}});
  for (NodeId follower = kGiant + 3; follower < kGiant + 40; ++follower) given.edges.push_back({kGiant, follower, 1});
  for (std::uint64_t rng = 1; rng <= 4; ++rng) {
    const Solution solution = sampled(given.problem(), 1, {}, {.rng = rng, .threads = 1});
    EXPECT_EQ(solution.seeds, std::vector{kGiant});
    EXPECT_EQ(solution.status, Status::within_gap);
  }
}

TEST(Sampling, BoundsTheOptimumForGivenSeeds) {
  constexpr double kDelta = 0.02;
  constexpr int kTrials = 300;
  Random random(5);
  int wrong = 0;
  double looseness = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Case given = tiny_case(random, Kind::dag);
    const Oracle oracle(given);
    std::vector<NodeId> seeds = given.candidates();
    seeds.resize(std::min(random.below(4), seeds.size()));
    seedwise::Run run({.delta = kDelta, .rng = random.next(), .threads = 1});
    const Request request{.k = seeds.size(), .gap = 0.2, .base = oracle.spread({})};
    const double bound = sampled_upper_bound(given.problem().instance(), request, seeds, oracle.spread(seeds), run);
    wrong += bound < oracle.optimum(seeds.size()) - kRounding;
    looseness += gap_between(oracle.optimum(seeds.size()), bound);
  }
  EXPECT_LE(wrong, kDelta * kTrials);
  EXPECT_LT(looseness / kTrials, 0.2);
}

TEST(Sampling, GivesExactGainsWhereTheShapeAllows) {
  const Problem stars = problem_of("h a .5; h b .5; h c .5; h d .5; x y .5");
  const Solution solution = sampled(stars, 2);
  EXPECT_EQ(labels_of(stars, solution.seeds), "h x");
  EXPECT_EQ(solution.gains, (std::vector{3.0, 1.5}));
  EXPECT_TRUE(solution.exact);
  EXPECT_EQ(solution.lower_bound, 4.5);
}

TEST(Sampling, CountsOverlapOnce) {
  const Problem problem = problem_of("a x 1; a y 1; a z 1; b x 1; b y 1; c w 1");
  const Solution solution = sampled(problem, 2);
  EXPECT_EQ(labels_of(problem, solution.seeds), "a c");
  EXPECT_NEAR(solution.spread, 6, 0.15);
}

TEST(Sampling, KeepsIsolatedNodesAndNeverRepeatsSeeds) {
  const Problem lone = problem_of("a b 1; z");
  EXPECT_EQ(labels_of(lone, sampled(lone, 2).seeds), "a z");
  const Problem pair = problem_of("a b 1");
  for (const std::size_t k : {2, 3}) {
    EXPECT_EQ(labels_of(pair, sampled(pair, k).seeds), "a b");
    EXPECT_EQ(sampled(pair, k).spread, 2);
  }
  const Solution none = sampled(problem_of("a b .5; b a .5"), 0);
  EXPECT_EQ(none.upper_bound, 0);
  EXPECT_EQ(none.status, Status::optimal);
}

TEST(Sampling, HandlesValuesOfAnySize) {
  for (const auto& values :
       {std::vector{0.0, 0.0, 0.0}, {1e100, 1e-100, 0.0}, {1e-100, 0.0, 1e100}, {1e-100, 0.0, 0.0}}) {
    const Case given{3, {{0, 1, 0.5}, {1, 0, 1e-14}, {1, 2, 1e-30}}, Model::ic, {.value = values}};
    const Solution solution = sampled(given.problem(), 1);
    expect_well_formed(solution, given.problem(), 1);
    EXPECT_GE(solution.upper_bound, *std::ranges::max_element(values));
    EXPECT_LE(solution.gap, kDefaultGap);
  }
}

TEST(Sampling, DoesNotScoreSeedsOnTheSamplesThatChoseThem) {
  NetworkBuilder isolated;
  NetworkBuilder pairs;
  for (int node = 0; node < 1000; ++node) {
    isolated.add_node(std::to_string(node));
    pairs.add_edge(std::to_string(node), std::to_string(node ^ 1));
  }
  EXPECT_EQ(sampled(Problem(isolated.build()), 1).lower_bound, 1);
  const Solution solution = sampled(Problem(pairs.build(), {.prob = "0.5"}), 100, 0.3);
  EXPECT_LE(solution.lower_bound, 150);
  EXPECT_GE(solution.upper_bound, 150);
}

TEST(Sampling, FindsOneEdgeAmongAMillionNodes) {
  NetworkBuilder builder;
  for (int node = 0; node < 999998; ++node) builder.add_node(std::to_string(node));
  builder.add_edge("a", "b", 1);
  const Problem problem(builder.build());
  const Solution solution = sampled(problem, 1);
  EXPECT_EQ(labels_of(problem, solution.seeds), "a");
  EXPECT_EQ(solution.spread, 2);
  EXPECT_EQ(solution.status, Status::within_gap);
}

TEST(Sampling, SolvesALongCertainCycleInLittleMemory) {
  const Problem problem(cycle(100000), {.prob = "1"});
  const Solution solution = sampled(problem, 1, {}, {.threads = 1, .memory_limit = resident_memory() + (200 << 20)});
  EXPECT_NEAR(solution.spread, 100000, 1);
  EXPECT_EQ(solution.status, Status::within_gap);
}

TEST(Sampling, EndsWhenTheGapCannotBeMet) {
  const Problem problem(hubs(40, 2), {.prob = "0.2"});
  const Solution solution = sampled(problem, 4, 0);
  EXPECT_EQ(solution.status, Status::bound_stalled);
  EXPECT_LT(solution.gap, kDefaultGap);
}

TEST(Sampling, DoesNotCreditASentinelWithWhatSeededNodesReach) {
  ProblemOptions options{.prob = "0.3"};
  options.nodes.seeded.assign(2000, false);
  options.nodes.seeded.back() = true;
  const Problem problem(hubs(2000, 3), options);
  const Solution solution = sampled(problem, 5);
  expect_well_formed(solution, problem, 5);
  const double base = evaluate(problem, {}, {.runs = 2000}).spread;
  EXPECT_NEAR(std::accumulate(solution.gains.begin(), solution.gains.end(), base), solution.spread,
              0.08 * solution.spread);
}

TEST(Sampling, SharesCutSamplesAmongTheGains) {
  const Problem problem(hubs(2000, 3), {.prob = "0.2"});
  const Solution solution = sampled(problem, 10);
  for (const std::size_t count : {1, 3}) {
    const double spread = evaluate(problem, std::span(solution.seeds).first(count), {.runs = 2000}).spread;
    EXPECT_NEAR(std::accumulate(solution.gains.begin(), solution.gains.begin() + count, 0.0), spread, 0.1 * spread);
  }
}

TEST(Sampling, BracketsTheOptimumOfRealTrees) {
  SKIP_WITHOUT_REAL_DATA();
  const auto check = [](const char* file, const ReadOptions& read, const ProblemOptions& options, std::size_t k,
                        double optimum) {
    const Solution solution = sampled(Problem(read_network(real_data(file), read), options), k);
    EXPECT_LE(solution.lower_bound, optimum + 1e-5) << file;
    EXPECT_GE(solution.upper_bound, optimum) << file;
    EXPECT_GE(solution.spread, 0.97 * optimum) << file;
  };
  const ReadOptions river{.source = "link", .target = "to", .null = {"0"}};
  check("trees/d3-org-chart.csv", {.source = "parentId", .target = "id"}, {.prob = "0.5"}, 10, 234.25);
  check("trees/rabies-pemba.csv", {.source = "id_progen_tree", .target = "id_case"}, {.prob = "0.9"}, 15, 153.799386);
  check("trees/river-colorado.csv", river, {.prob = "0.99"}, 50, 2176.404162);
  check("trees/river-colorado.csv", river, {.model = Model::lt, .prob = "wc"}, 20, 279.789621);
  check("trees/plant-megatree.tre.gz", {}, {.prob = "0.9"}, 100, 34949.464338);
}

/// Whatever ended the run, the answer must stand up to simulation, and to the spread of well-chosen seeds.
void expect_sound_after(Status status, const RunOptions& options) {
  const Problem problem(hubs(30000, 3), {.prob = "wc"});
  const Solution solution = sampled(problem, 20, 0.002, options);
  EXPECT_EQ(solution.status, status);
  expect_well_formed(solution, problem, 20);
  EXPECT_LE(solution.lower_bound, evaluate(problem, solution.seeds, {.runs = 300}).upper_bound);
  EXPECT_GE(solution.upper_bound, sampled(problem, 20, 0.2).lower_bound);
}

TEST(SamplingLimits, Time) {
  for (const double seconds : {0.0, 0.002, 0.05}) expect_sound_after(Status::time_limit, {.time_limit = seconds});
}

TEST(SamplingLimits, Memory) {
  expect_sound_after(Status::memory_limit, {.memory_limit = 1});
  expect_sound_after(Status::memory_limit, {.memory_limit = resident_memory() + (30 << 20)});
}

TEST(SamplingLimits, InterruptionOnTwoThreads) {
  const auto until_bounds_show = [](const Progress& progress) { return progress.lower_bound == 0; };
  expect_sound_after(Status::interrupted, {.threads = 2, .on_progress = until_bounds_show});
}

TEST(Sampling, GivesTheSameAnswerOnAnyThreadCount) {
  const Network network = hubs(1500, 3);
  for (const ProblemOptions& options : {ProblemOptions{.prob = "wc"},
                                        {.model = Model::lt, .prob = "wc"},
                                        {.prob = "0.25"},
                                        {.prob = "uniform:0:0.1"}}) {
    const Problem problem(network, options);
    const Solution one = sampled(problem, 30, 0.1);
    EXPECT_EQ(one.status, Status::within_gap);
    for (const unsigned threads : {2, 5}) {
      const Solution many = sampled(problem, 30, 0.1, {.threads = threads});
      EXPECT_EQ(many.seeds, one.seeds);
      EXPECT_EQ(many.gains, one.gains);
      EXPECT_EQ(many.spread, one.spread);
      EXPECT_EQ(many.lower_bound, one.lower_bound);
      EXPECT_EQ(many.upper_bound, one.upper_bound);
    }
    EXPECT_NE(sampled(problem, 30, 0.1, {.rng = 2}).spread, one.spread);
  }
}

TEST(Sampling, KeepsKSeedsBesideASeededGiant) {
  Case given{.nodes = 3002};
  Random random(9);
  for (int edge = 0; edge < 9000; ++edge) {
    given.edges.push_back({static_cast<NodeId>(random.below(3000)), static_cast<NodeId>(random.below(3000)), 0.6});
  }
  given.attributes = {.candidate = std::vector(3002, false), .seeded = std::vector(3002, false)};
  given.attributes.seeded[0] = given.attributes.candidate[3000] = given.attributes.candidate[3001] = true;
  EXPECT_EQ(sampled(given.problem(), 2, 0.02).seeds.size(), 2);
}

}  // namespace
}  // namespace seedwise
