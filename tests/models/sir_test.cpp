#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "methods/sampling/sampler.hpp"
#include "seedwise/seedwise.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {
namespace {

using ::testing::HasSubstr;

/// The spread of each single seed, as the reverse samples have it, with the mass that they stand for.
std::vector<double> spreads_by_reverse_samples(const Problem& problem, std::uint64_t samples, double& mass) {
  seedwise::Run run({.threads = 1});
  sampling::Sampler sampler(problem.instance(), run);
  mass = sampler.mass();
  std::vector<double> spreads;
  for (NodeId node = 0; node < problem.network().node_count(); ++node) spreads.push_back(sampler.own_value(node));
  if (mass == 0) return spreads;
  sampler.sweep(samples, {}, 10, [&](const RrGenerator& generator, unsigned /*worker*/) {
    for (const NodeId node : std::span(generator.batch().nodes, generator.batch().size))
      spreads[node] += mass / samples;
  });
  return spreads;
}

TEST(Sir, ReverseSamplesHaveTheLawOfTheDefinition) {
  Random random(3);
  for (int trial = 0; trial < trial_count(160); ++trial) {
    Case given = random_case(random, Kind::cyclic, Model::ic, 4, 3 + random.below(5));
    given.attributes = {};
    draw_epidemic(given, random);
    if (trial % 3 == 0) draw_attendance(given, random);
    const Oracle oracle(given);
    constexpr std::uint64_t kSamples = 40'000;
    double mass = 0;
    const std::vector<double> spreads = spreads_by_reverse_samples(given.problem(), kSamples, mass);
    for (NodeId node = 0; node < given.nodes; ++node) {
      ASSERT_NEAR(spreads[node], oracle.spread({&node, 1}), 4.5 * mass / 2 / std::sqrt(kSamples) + 1e-9)
          << given.text();
    }
  }
}

/// A hub reaches a goal through any of many relays. Long lists of arcs are where rejection probes, and does not sum.
TEST(Sir, ReverseSamplesRememberAPeriodOverManyArcs) {
  for (int trial = 0; trial < 8; ++trial) {
    const bool continuous = (trial & 1) != 0;
    const bool even = (trial & 2) != 0;
    const int decoys = (trial & 4) != 0 ? 1500 : 0;
    constexpr int kRelays = 60;
    constexpr double kRecovery = 0.7;
    constexpr double kWeak = 0.02;
    NetworkBuilder builder;
    builder.add_node("hub");
    builder.add_node("goal");
    // Even arcs must all be weak, so only uneven ones let every relay reach the goal.
    std::vector<double> weights;
    for (int i = 0; i < kRelays; ++i) {
      weights.push_back(even ? 2.5 * kWeak : kWeak * (1 + i % 3));
      builder.add_edge("hub", "relay " + std::to_string(i), weights.back());
      builder.add_edge("relay " + std::to_string(i), "goal", even ? weights.back() : 0.3);
    }
    for (int i = 0; i < decoys; ++i) builder.add_edge("hub", "decoy " + std::to_string(i), 2.5 * kWeak);
    const Network network = builder.build();
    std::vector<double> values(network.node_count(), 0);
    values[1] = 1;
    const Problem problem(
        network,
        {.model = Model::sir, .nodes = {.value = values}, .recovery = kRecovery, .rate = continuous ? "weights" : ""});

    const double last = even ? weights[0] : 0.3;
    const double onward = last / (last + kRecovery * (continuous ? 1 : 1 - last));
    double truth = 0;
    const double step = continuous ? 0.002 : 1;
    for (double time = continuous ? step / 2 : 1; time < 60; time += step) {
      double missed = 1;
      for (const double p : weights)
        missed *= 1 - onward * (1 - (continuous ? std::exp(-p * time) : std::pow(1 - p, time)));
      truth += (1 - missed) * step * kRecovery *
               (continuous ? std::exp(-kRecovery * time) : std::pow(1 - kRecovery, time - 1));
    }
    double mass = 0;
    EXPECT_NEAR(spreads_by_reverse_samples(problem, 100'000, mass)[0], truth, 0.006) << trial;
    const Evaluation forward = evaluate(problem, std::vector<NodeId>{0}, {.runs = 20'000});
    EXPECT_TRUE(forward.lower_bound <= truth && truth <= forward.upper_bound) << trial;
  }
}

TEST(Sir, DiffersFromIcOnlyWhereTwoPathsShareASource) {
  // With equal rates each edge is live half the time. Both out of "a" fail a third of the time, not a quarter.
  const Network diamond = network_of("a b; a c; b d; c d");
  const std::vector<NodeId> top{0};
  const Evaluation epidemic =
      evaluate(Problem(diamond, {.model = Model::sir, .recovery = 1, .rate = "1"}), top, {.precision = 0.001});
  EXPECT_LE(epidemic.lower_bound, 2 + 5.0 / 12);
  EXPECT_GE(epidemic.upper_bound, 2 + 5.0 / 12);
  EXPECT_LT(epidemic.upper_bound, 2 + 7.0 / 16);

  const Solution on_tree =
      solve(Problem(network_of("a b; a c; b d"), {.model = Model::sir, .recovery = 1, .rate = "1"}), {.k = 1});
  EXPECT_EQ(on_tree.status, Status::optimal);
  EXPECT_DOUBLE_EQ(on_tree.spread, 2.25);
}

TEST(Sir, RepeatedContactsAddExposure) {
  const Network twice = network_of("a b; a b");
  const std::vector<NodeId> first{0};
  EXPECT_DOUBLE_EQ(evaluate(Problem(twice, {.model = Model::sir, .recovery = 3, .rate = "0.5"}), first).spread, 1.25);
  EXPECT_DOUBLE_EQ(evaluate(Problem(twice, {.model = Model::sir, .prob = "0.5", .recovery = 0.5}), first).spread,
                   1 + 6.0 / 7);
}

TEST(Sir, ADeadlineCountsRoundsAndNotEdges) {
  const Problem problem(network_of("a b"), {.model = Model::sir, .prob = "0.5", .steps = 2, .recovery = 0.5});
  const Evaluation found = evaluate(problem, std::vector<NodeId>{0}, {.precision = 0.002});
  EXPECT_NEAR(found.spread, 1.625, 0.004);
}

TEST(Sir, ExactMethodsRefuseWhatTheyAreNotProvenFor) {
  const Network diamond = network_of("a b; a c; b d; c d");
  const Problem epidemic(diamond, {.model = Model::sir, .prob = "0.3", .recovery = 0.5});
  const Problem invited(network_of("a b; a c"), {.model = Model::lt, .prob = "0.3", .attend = 0.5});
  for (const Method method : {Method::forest, Method::dag, Method::greedy, Method::exhaustive, Method::paper}) {
    EXPECT_THAT(error_of([&] { solve(epidemic, {.k = 1, .method = method}); }), HasSubstr("only on trees"));
    EXPECT_THAT(error_of([&] { solve(invited, {.k = 1, .method = method}); }), HasSubstr("--attend"));
  }
  std::ostringstream out;
  EXPECT_THAT(error_of([&] { write_lp(out, invited, {.k = 1}); }), HasSubstr("--attend"));
}

TEST(Sir, AndAttendanceAndRobustGiveOneAnswerOnAnyNumberOfThreads) {
  Random random(5);
  NetworkBuilder builder;
  for (NodeId node = 0; node < 600; ++node) builder.add_node(std::to_string(node));
  for (int i = 0; i < 3000; ++i) builder.add_edge(random.below(1 + random.below(600)), random.below(600));
  const Network network = builder.build();
  std::vector<Scenario> guesses;
  for (const char* prob : {"0.02", "0.2", "wc:0.5"}) {
    guesses.push_back({prob, Problem(network, {.model = Model::sir, .prob = prob, .recovery = 0.5, .attend = 0.8})});
  }
  const RobustSolution one = robust(guesses, {.k = 5, .gap = 0.1, .run = {.threads = 1}});
  const RobustSolution three = robust(guesses, {.k = 5, .gap = 0.1, .run = {.threads = 3}});
  EXPECT_EQ(one.seeds, three.seeds);
  EXPECT_EQ(one.worst_share, three.worst_share);
  EXPECT_EQ(one.share_bound, three.share_bound);
  EXPECT_EQ(one.scenarios[1].own_spreads, three.scenarios[1].own_spreads);
  EXPECT_GT(one.worst_share, 0.7);
}

}  // namespace
}  // namespace seedwise::testing
