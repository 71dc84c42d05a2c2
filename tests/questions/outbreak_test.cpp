// Blocking, detecting and fairness against enumeration. Delta is large, so that a bound that is too bold shows.

#include <gmock/gmock.h>

#include <bit>

#include "seedwise/seedwise.hpp"
#include "support/cases.hpp"
#include "support/oracle.hpp"

namespace seedwise::testing {
namespace {

constexpr double kLooseDelta = 0.2;
constexpr double kRounding = 1e-9;

Case small_case(Random& random, Model model) {
  const auto kind = random.chance(0.25) ? Kind::polytree : Kind::cyclic;
  Case made = random_case(random, kind, model == Model::lt ? model : Model::ic, 3 + random.below(4), 2);
  if (random.chance(0.3)) made.steps = random.below(4);
  if (model == Model::sir) {
    made.steps.reset();
    draw_epidemic(made, random);
  }
  if (random.chance(0.3)) draw_costs(made, random);
  return made;
}

SolveOptions small_options(const Case& given, Random& random) {
  SolveOptions options{
      .k = 1 + random.below(2), .gap = 0.3, .run = {.delta = kLooseDelta, .rng = random.next(), .threads = 1}};
  if (!given.attributes.cost.empty()) options.budget = 0.5 + 3 * random.unit();
  return options;
}

/// At a tight gap, seeds that add next to nothing to seeded nodes would be sampled for seconds.
bool has_seeded(const Case& given) { return std::ranges::count(given.attributes.seeded, true) > 0; }

/// Every set of candidates within the limits.
std::vector<std::vector<NodeId>> choices(const Case& given, const SolveOptions& options) {
  const std::vector<NodeId> candidates = given.candidates();
  std::vector<std::vector<NodeId>> all;
  for (unsigned set = 0; set < 1U << candidates.size(); ++set) {
    std::vector<NodeId> nodes;
    double cost = 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if ((set >> i & 1U) == 0) continue;
      nodes.push_back(candidates[i]);
      cost += given.attributes.cost.empty() ? 1 : given.attributes.cost[candidates[i]];
    }
    if (nodes.size() <= options.k && cost <= options.budget.value_or(cost)) all.push_back(nodes);
  }
  return all;
}

bool is_among(std::vector<NodeId> nodes, const std::vector<std::vector<NodeId>>& all) {
  std::ranges::sort(nodes);
  return std::ranges::count(all, nodes) == 1;
}

/// From the seeded nodes, or else from a random one.
double outbreak_without(Case given, const std::vector<NodeId>& blocked) {
  const auto is_gone = [&](NodeId node) { return std::ranges::count(blocked, node) > 0; };
  std::erase_if(given.edges, [&](const Case::Edge& edge) { return is_gone(edge.source) || is_gone(edge.target); });
  const Oracle oracle(given);
  if (has_seeded(given)) return oracle.spread({});
  double total = 0;
  for (NodeId node = 0; node < given.nodes; ++node) total += is_gone(node) ? 0 : oracle.spread({&node, 1});
  return total / given.nodes;
}

class OutbreakClaims : public ::testing::TestWithParam<Model> {};

TEST_P(OutbreakClaims, OfBlockingHold) {
  Random random(5);
  const int trials = trial_count(2000);
  int false_claims = 0;
  int proven = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = small_case(random, GetParam());
    given.attributes.seeded.resize(given.nodes);
    if (random.chance(0.7)) given.attributes.seeded[random.below(given.nodes)] = true;
    const SolveOptions options = small_options(given, random);
    const Blocking found = block(given.problem(), {}, options);
    const auto all = choices(given, options);
    ASSERT_TRUE(is_among(found.blocked, all)) << given.text();
    const double before = outbreak_without(given, {});
    const double after = outbreak_without(given, found.blocked);
    double least = before;
    for (const auto& nodes : all) least = std::min(least, outbreak_without(given, nodes));
    const double slack = kRounding * before;
    const bool holds = found.lower_bound <= after + slack && after <= found.upper_bound + slack &&
                       found.least_spread <= least + slack && found.least_saving <= before - after + slack &&
                       before - least <= found.most_saving + slack &&
                       (1 - found.gap) * (before - least) <= before - after + slack;
    ASSERT_TRUE(holds || !found.certain) << given.text();
    false_claims += holds ? 0 : 1;
    proven += found.gap <= 0.3 ? 1 : 0;

    if (found.blocked.empty()) continue;
    const Evaluation scored =
        evaluate(given.problem(), {}, {.runs = 200, .run = {.delta = 1e-7, .threads = 1}, .blocked = found.blocked});
    ASSERT_TRUE(scored.lower_bound <= after + slack && after <= scored.upper_bound + slack) << given.text();
  }
  EXPECT_LE(false_claims, trials / 50);
  EXPECT_GE(proven, trials * 8 / 10);
}

TEST_P(OutbreakClaims, OfDetectingHold) {
  Random random(6);
  const int trials = trial_count(2000);
  int false_claims = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = small_case(random, GetParam());
    if (random.chance(0.2)) draw_attendance(given, random);
    if (given.problem().total_value() == 0) continue;
    SolveOptions options = small_options(given, random);
    if (!has_seeded(given)) options.gap = 0.1;
    const Detection found = detect(given.problem(), options);
    const auto all = choices(given, options);
    ASSERT_TRUE(is_among(found.sensors, all)) << given.text();
    const Oracle oracle(given, Oracle::Question::detection);
    const double best =
        oracle.optimum(options.k.value_or(0), options.budget.value_or(1e300)) / given.problem().total_value();
    const double chance = oracle.spread(found.sensors) / given.problem().total_value();
    const bool holds = found.lower_bound <= chance + kRounding && best <= found.upper_bound + kRounding;
    ASSERT_TRUE(holds || !found.certain) << given.text();
    ASSERT_TRUE(!found.exact || std::abs(found.chance - chance) <= kRounding) << given.text();
    false_claims += holds ? 0 : 1;
  }
  EXPECT_LE(false_claims, trials / 20);
}

TEST_P(OutbreakClaims, OfFairnessHold) {
  Random random(7);
  int false_bounds = 0;
  const int trials = trial_count(2000);
  int false_claims = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Case given = small_case(random, GetParam());
    if (random.chance(0.2)) draw_attendance(given, random);
    if (given.problem().total_value() == 0) continue;
    for (NodeId node = 0; node < given.nodes; ++node) given.attributes.group.emplace_back(1, "abc"[random.below(3)]);
    SolveOptions options = small_options(given, random);
    options.fair = true;
    if (has_seeded(given)) options.gap = 0.6;
    const Solution found = solve(given.problem(), options);
    const auto all = choices(given, options);
    ASSERT_TRUE(is_among(found.seeds, all)) << given.text();

    bool holds = found.lower_bound <= Oracle(given).spread(found.seeds) * (1 + kRounding);
    std::vector<double> least(all.size(), 1);
    for (const GroupReach& group : found.groups) {
      Case own = given;
      own.attributes.value.resize(given.nodes, 1);
      for (NodeId node = 0; node < given.nodes; ++node)
        own.attributes.value[node] *= given.attributes.group[node] == group.name ? 1 : 0;
      if (group.size == 0) continue;
      const Oracle oracle(own);
      for (std::size_t i = 0; i < all.size(); ++i) least[i] = std::min(least[i], oracle.spread(all[i]) / group.size);
      const double spread = oracle.spread(found.seeds);
      holds = holds && group.lower_bound <= spread * (1 + kRounding) && spread <= group.upper_bound * (1 + kRounding) &&
              found.least_share <= spread / group.size + kRounding;
    }
    const bool is_bounded = std::ranges::max(least) - kRounding <= found.least_share_bound;
    ASSERT_TRUE((holds && is_bounded) || !found.certain) << given.text();
    false_claims += holds ? 0 : 1;
    false_bounds += is_bounded ? 0 : 1;
  }
  // The bound on the least share is the best of three, each with a small part of delta.
  EXPECT_LE(false_bounds, trials / 200);
  EXPECT_LE(false_claims, trials / 20);
}

TEST_P(OutbreakClaims, HaveOneAnswerOnAnyNumberOfThreads) {
  Random random(8);
  Case given = random_case(random, Kind::cyclic, GetParam() == Model::lt ? Model::lt : Model::ic, 300, 600);
  if (GetParam() == Model::sir) draw_epidemic(given, random);
  for (NodeId node = 0; node < given.nodes; ++node) given.attributes.group.push_back(std::to_string(node % 3));
  const Problem problem = given.problem();
  const auto answers = [&](unsigned threads) {
    SolveOptions options{.k = 3, .gap = 0.3, .run = {.threads = threads}};
    const Blocking blocked = block(problem, std::vector<NodeId>{0, 1}, options);
    const Detection seen = detect(problem, options);
    options.fair = true;
    const Solution fair = solve(problem, options);
    return std::tuple(blocked.blocked, blocked.most_saving, blocked.spread, seen.sensors, seen.upper_bound, fair.seeds,
                      fair.least_share_bound, fair.groups[0].spread);
  };
  EXPECT_EQ(answers(1), answers(3));
}

INSTANTIATE_TEST_SUITE_P(Each, OutbreakClaims, ::testing::Values(Model::ic, Model::lt, Model::sir),
                         [](const auto& each) { return std::string(to_string(each.param)); });

TEST(Blocking, FindsNodesThatOnlySaveTogether) {
  std::string text = "s a 1; s b 1; a hub 1; b hub 1; s c 1; c d 1; s e 1; e f 1";
  for (int fan = 0; fan < 20; ++fan) text += "; hub fan" + std::to_string(fan) + " 1";
  const Network network = network_of(text);
  std::vector<bool> candidate(network.node_count(), true);
  candidate[network.find("hub").value_or(0)] = false;
  const Problem problem(network, {.nodes = {.candidate = candidate}});
  Blocking found = block(problem, nodes_of(problem, "s"), {.k = 2});
  std::ranges::sort(found.blocked);
  EXPECT_EQ(labels_of(problem, found.blocked), "a b");
  EXPECT_EQ(found.status, Status::within_gap);
}

TEST(Blocking, JudgesTheSavingBesideSourcesOfAnyValue) {
  const Network network = network_of("s a .5; s b .5; b c .5; b d .5; b e .5; a f .5; f c .5");
  std::vector<double> values(network.node_count(), 1);
  values[network.find("s").value_or(0)] = 1e18;
  values[network.find("f").value_or(0)] = 20;
  const Problem problem(network, {.nodes = {.value = values}});
  const Blocking hasty = block(problem, nodes_of(problem, "s"), {.k = 1, .run = {.time_limit = 0}});
  EXPECT_EQ(std::pair(hasty.status, hasty.gap), std::pair(Status::time_limit, 1.0));
  EXPECT_FALSE(hasty.notes.empty());
  const Blocking found = block(problem, nodes_of(problem, "s"), {.k = 1});
  EXPECT_EQ(labels_of(problem, found.blocked), "a");
  EXPECT_GT(found.gap, 0);
}

TEST(Blocking, KeepsNodesThatLeaveNothingToReach) {
  // No pool sees the rare arc, and "b" saves as much there as "a", for all that it shows.
  const Network network = network_of("s a 1; a b 1; a c 1e-12; b d 1");
  std::vector<double> values(network.node_count(), 1);
  values[network.find("a").value_or(0)] = 0;
  const Problem problem(network, {.nodes = {.value = values}});
  const Blocking found = block(problem, nodes_of(problem, "s"), {.k = 1});
  EXPECT_EQ(std::pair(labels_of(problem, found.blocked), found.gap), std::pair(std::string("a"), 0.0));
}

/// Three rings of four nodes, each a group.
Problem rings(std::vector<double> values) {
  std::string text;
  NodeAttributes nodes{.value = std::move(values)};
  for (int node = 0; node < 12; ++node) {
    text += std::to_string(node) + " " + std::to_string(node / 4 * 4 + (node + 1) % 4) + " .5; ";
    nodes.group.push_back(std::to_string(node / 4));
  }
  return Problem(network_of(text + "0 4 .5; 4 8 .1"), {.nodes = nodes});
}

TEST(Fairness, IsProvenWithMoreGroupsThanSeeds) {
  const Solution found = solve(rings({}), {.k = 2, .gap = 0.1, .fair = true});
  EXPECT_EQ(found.status, Status::within_gap);
  EXPECT_LT(found.least_share_bound, 0.27);  // Fractions of seeds would reach 0.36 of each.
}

TEST(Fairness, LeavesOutGroupsThatAreWorthNothing) {
  const Solution found = solve(rings({1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0}), {.k = 1, .gap = 0.1, .fair = true});
  EXPECT_EQ(found.status, Status::within_gap);
  EXPECT_THAT(found.notes.back().text, ::testing::HasSubstr("have no share"));
  EXPECT_THAT(error_of([] { solve(rings(std::vector<double>(12)), {.k = 1, .fair = true}); }),
              ::testing::HasSubstr("no group has a share"));
}

TEST(Fairness, NamesAGroupThatNoSeedCanReach) {
  const Problem problem(network_of("a b .5; b c .5; c a .5; z a .5"),
                        {.nodes = {.candidate = {true, true, true, false}, .group = {"in", "in", "in", "out"}}});
  const Solution found = solve(problem, {.k = 1, .fair = true});
  EXPECT_EQ(found.least_share_bound, 0);
  EXPECT_THAT(found.notes.back().text, ::testing::HasSubstr("the group \"out\""));
}

TEST(Blocking, RefusesWhatItCannotHonour) {
  using ::testing::HasSubstr;
  const Problem problem = problem_of("a b .5; b c .5");
  EXPECT_THAT(error_of([&] { block(problem, {}, {.reach = 1}); }), HasSubstr("--reach"));
  EXPECT_THAT(error_of([&] { block(problem, {}, {.k = 1, .method = Method::forest}); }), HasSubstr("--method"));
  EXPECT_THAT(error_of([&] { block(Problem(problem.network(), {.attend = 0.5}), {}, {.k = 1}); }),
              HasSubstr("--attend"));
  EXPECT_THAT(error_of([&] { block(problem, {}, {}); }), HasSubstr("nodes to block is missing"));
  EXPECT_THAT(error_of([&] { detect(problem, {.k = 1, .fair = true}); }), HasSubstr("--fair"));
  EXPECT_THAT(error_of([&] { solve(problem, {.k = 1, .fair = true}); }), HasSubstr("--group"));
  EXPECT_THAT(error_of([&] { evaluate(problem, nodes_of(problem, "a"), {.blocked = {0}}); }), HasSubstr("is a source"));
}

}  // namespace
}  // namespace seedwise::testing
