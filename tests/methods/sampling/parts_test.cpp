#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <numeric>

#include "coverage/dual.hpp"
#include "coverage/greedy.hpp"
#include "methods/sampling/rr_sets.hpp"
#include "methods/sampling/validation.hpp"
#include "support/oracle.hpp"

namespace seedwise::sampling {
namespace {

using namespace seedwise::testing;

/// Checks an estimate from 40,000 samples to five standard errors.
void expect_estimate(const Case& given, std::span<const NodeId> seeds, double expected, std::uint64_t rng) {
  constexpr double kSamples = 40000;
  const Problem problem = given.problem();
  seedwise::Run run({.rng = rng, .threads = 1});
  Sampler sampler(problem.instance(), run);
  if (sampler.mass() == 0) return;
  for (const bool counts_first_arcs : {false, true}) {
    sampler.count_first_arcs(counts_first_arcs);
    Validation validation(sampler, seeds, {kSamples, expected}, 0.5, run);
    ASSERT_TRUE(validation.extend(kSamples));
    EXPECT_NEAR(validation.estimate().value, expected, 2.5 * sampler.mass() / std::sqrt(kSamples)) << given.text();
  }
}

TEST(Sampler, AgreesWithEnumeration) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Case given = random_case(random, Kind::cyclic, trial % 2 ? Model::lt : Model::ic, 2 + trial % 5, 7);
    std::vector<NodeId> seeds = given.candidates();
    std::erase_if(seeds, [&](NodeId /*node*/) { return random.chance(0.6); });
    expect_estimate(given, seeds, Oracle(given).spread(seeds), trial);
  }
}

/// Hubs take the paths that tiny networks never do: long Poisson tails, sums of Poisson laws, and wide alias tables.
TEST(Sampler, DrawsTheArcsOfHubs) {
  constexpr NodeId kSpokes = 60;
  for (const Model model : {Model::ic, Model::lt}) {
    for (const double top : {0.002, 0.1, 0.5, 1.0}) {
      for (const int variant : {0, 1, 2, 3}) {
        const bool even = variant % 2 == 0;
        const bool hub_is_root = variant < 2;
        Case given{.nodes = kSpokes + 2, .model = model};
        const double scale = model == Model::lt ? top / kSpokes : top;
        for (NodeId i = 0; i < kSpokes; ++i)
          given.edges.push_back({i, kSpokes, scale * (even ? 1 : (i + 1.0) / kSpokes)});
        given.edges.push_back({kSpokes, kSpokes + 1, 1});
        given.attributes.value.assign(given.nodes, 0);
        given.attributes.value[hub_is_root ? kSpokes : kSpokes + 1] = 1;
        const double a = given.edges[3].p;
        const double b = given.edges[41].p;
        expect_estimate(given, std::vector<NodeId>{3, 41}, model == Model::lt ? a + b : a + b - a * b, variant);
      }
    }
  }
}

/// A pool's score of every set of nodes, counted from its raw samples.
std::vector<double> scores_of_all_sets(const SetStore& sets) {
  const NodeId nodes = sets.elements().size();
  std::vector<double> scores(std::size_t{1} << nodes, 0);
  std::vector<std::uint32_t> samples;
  for (const auto piece : sets.pieces()) {
    for (const Batch& batch : piece) {
      const std::size_t first = samples.size();
      samples.resize(first + kLanes);
      for (std::size_t i = 0; i < batch.size; ++i)
        samples[first + static_cast<int>(batch.lanes[i])] |= 1U << batch.nodes[i];
    }
  }
  std::erase(samples, 0);
  for (std::uint32_t set = 0; set < scores.size(); ++set) {
    for (const std::uint32_t sample : samples) scores[set] += (sample & set) != 0 ? 1 : 0;
    for (NodeId node = 0; node < nodes; ++node) scores[set] += (set >> node & 1) != 0 ? sets.own_score(node) : 0;
  }
  return scores;
}

TEST(Coverage, SearchAndDualBracketTheBestScore) {
  Random random(2);
  double searched = 0;
  double bounded = 0;
  double best_in_all = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const Case given = random_case(random, Kind::cyclic, trial % 2 ? Model::lt : Model::ic, 9, 12);
    const Problem problem = given.problem();
    const std::size_t k = std::min<std::size_t>(1 + random.below(4), given.candidates().size());
    seedwise::Run run({.rng = random.next(), .threads = 1});
    Sampler sampler(problem.instance(), run);
    if (sampler.mass() == 0 || k == 0) continue;
    const bool is_plain = trial < 500;
    sampler.count_first_arcs(!is_plain);
    const double discount = is_plain ? 0 : 0.15 * random.unit();
    RrSets sets(sampler, run);
    ASSERT_TRUE(sets.grow(20 + random.below(100)));
    const std::vector<double> scores = scores_of_all_sets(sets.store());
    std::uint32_t allowed = 0;
    for (const NodeId node : given.candidates()) allowed |= 1U << node;
    double best = 0;
    for (std::uint32_t set = 0; set < scores.size(); ++set) {
      if ((set & ~allowed) != 0 || std::popcount(set) > static_cast<int>(k)) continue;
      double score = scores[set];
      for (NodeId node = 0; node < given.nodes; ++node)
        score -= (set >> node & 1) * discount * sets.store().exact_score(node);
      best = std::max(best, score);
    }

    // A floor or a price that is far too high must cost only tightness.
    const bool careless = trial % 3 == 0;
    Coverage coverage(sets.store(), Shortlist(sets.store(), k, careless ? best * random.unit() : 0, {}, run), run);
    std::vector<Slot> slots(coverage.shortlist().size());
    std::iota(slots.begin(), slots.end(), 0);
    Picks picks = pick_greedily(coverage, slots, k, run);
    improve_by_swaps(coverage, picks.seeds, 0, run);
    std::uint32_t chosen = 0;
    for (const Slot slot : picks.seeds) chosen |= 1U << coverage.shortlist().nodes[slot];
    ASSERT_EQ(std::popcount(chosen & allowed), k) << given.text();
    ASSERT_NEAR(coverage.score(), scores[chosen], 1e-9 * (1 + best)) << given.text();
    const double price = careless ? best * random.unit() : picks.gains.back();
    const DualEffort effort{.good_enough = coverage.score(), .thorough = trial % 4 < 2, .discount = discount};
    const double bound = bound_coverage(coverage, sets.store(), k, {price}, effort, run).score;
    ASSERT_GE(bound - discount * coverage.exact_score(), best * (1 - 1e-12) - 1e-12) << given.text();
    if (careless || best == 0 || !is_plain) continue;
    searched += coverage.score() / best;
    bounded += bound / best;
    ++best_in_all;
  }
  EXPECT_GT(searched / best_in_all, 0.998);
  EXPECT_LT(bounded / best_in_all, 1.01);
}

/// The chance that `is_wrong(hits, samples)` holds after any of 600 single samples, computed exactly.
template <class IsWrong>
double chance_ever_wrong(double chance, IsWrong is_wrong) {
  std::vector<double> still_right{1};
  double wrong = 0;
  for (std::size_t samples = 1; samples <= 600; ++samples) {
    still_right.push_back(0);
    for (std::size_t hits = samples + 1; hits-- > 0;) {
      still_right[hits] = still_right[hits] * (1 - chance) + (hits > 0 ? still_right[hits - 1] * chance : 0);
      if (still_right[hits] > 1e-14 && is_wrong(hits, samples)) wrong += std::exchange(still_right[hits], 0);
    }
  }
  return wrong;
}

TEST(Concentration, IsNoWiderForAnExactPart) {
  const double alone = most_expected_hits(5000, 0, 1e7, 0.001, 0.05);
  const double discount = best_discount(20'000, 15'000, 1e7, 0.001, 0.05);
  EXPECT_NEAR(most_expected_hits(20'000 - discount * 15'000, 15'000, 1e7, 0.001, 0.05, discount), 15'000 + alone, 5);
}

TEST(Concentration, HoldsAtEveryStoppingTimeAndIsNotLoose) {
  constexpr double kDelta = 0.1;
  for (const double chance : {0.05, 0.5, 0.95}) {
    const LeastExpectedHits least(200, chance, kDelta);
    const double low = chance_ever_wrong(chance, [&](double hits, double n) { return least(hits, n) > n * chance; });
    EXPECT_LE(low, kDelta);
    EXPECT_GE(low, kDelta / 10);
    const double at_one_tilt = chance_ever_wrong(
        chance, [&](double hits, double n) { return most_expected_hits(hits, 0, n, kDelta, 0.5) < n * chance; });
    EXPECT_LE(at_one_tilt, kDelta);
    EXPECT_GE(at_one_tilt, kDelta / 3);
    for (const double exact : {0.0, 0.5}) {
      const double high = chance_ever_wrong(chance, [&](double hits, double n) {
        return most_expected_hits(hits + exact * n, exact * n, n, kDelta) < n * (chance + exact);
      });
      EXPECT_LE(high, kDelta);
      // With an exact part the bound is wider, but by no more than eight standard errors.
      EXPECT_TRUE(exact > 0 || high >= kDelta / 30);
      const double truth = 600 * (chance + exact);
      EXPECT_LT(most_expected_hits(truth, 600 * exact, 600, kDelta), truth + 8 * std::sqrt(truth));
      const double discounted = chance_ever_wrong(chance, [&](double hits, double n) {
        const double discount = best_discount(hits + exact * n, exact * n, n, kDelta, 0.25);
        return most_expected_hits(hits + (1 - discount) * exact * n, exact * n, n, kDelta, 0.25, discount) <
               n * (chance + exact);
      });
      EXPECT_LE(discounted, kDelta);
    }
  }
}

}  // namespace
}  // namespace seedwise::sampling
