#include "coverage/least_coverage.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <deque>

#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

/// Random stores over a few nodes, with each sample as a set of bits too.
struct TinyStores {
  TinyStores(Random& random, seedwise::Run& run) : nodes(4 + random.below(6)) {
    const bool has_budget = random.chance(0.4);
    limits = {1 + random.below(4), has_budget ? std::optional(4 * random.unit()) : std::nullopt};
    for (NodeId node = 0; node < nodes; ++node) {
      own.push_back(node > 3 && random.chance(0.2) ? -1 : random.chance(0.5) ? 0 : 2 * random.unit());
      if (has_budget) costs.push_back(random.chance(0.1) ? 0 : 2 * random.unit());
    }
    objectives.offsets.resize(1 + random.below(4));
    for (double& offset : objectives.offsets) offset = random.chance(0.5) ? 0 : random.unit();
    for (std::size_t store = 0; store <= objectives.offsets.size(); ++store) {
      objectives.terms.push_back({store % objectives.offsets.size(), 0.02 + 0.1 * random.unit()});
      fill(stores.emplace_back(Elements{own, costs, nodes}, run), random);
    }
  }

  void fill(SetStore& store, Random& random) {
    const std::uint64_t favoured = random.next();
    for (std::uint32_t& set : samples.emplace_back(40)) {
      std::vector<NodeId> members;
      for (NodeId node = 0; node < nodes; ++node) {
        if (random.chance((favoured >> node & 1) != 0 ? 0.35 : 0.04)) members.push_back(node), set |= 1U << node;
      }
      store.add({members.data(), std::vector(members.size(), Lane{}).data(), members.size()}, 0, 0);
    }
    store.close(1, {});
  }

  [[nodiscard]] bool allows(std::uint32_t set) const {
    double cost = 0;
    for (std::uint32_t rest = set; rest != 0; rest &= rest - 1) {
      if (own[std::countr_zero(rest)] < 0) return false;
      cost += costs.empty() ? 0 : costs[std::countr_zero(rest)];
    }
    return static_cast<std::size_t>(std::popcount(set)) <= limits.k && cost <= limits.budget.value_or(0);
  }

  [[nodiscard]] double least(std::uint32_t set) const {
    std::vector<double> values = objectives.offsets;
    for (std::size_t store = 0; store < samples.size(); ++store) {
      double score = std::ranges::count_if(samples[store], [&](std::uint32_t sample) { return (sample & set) != 0; });
      for (std::uint32_t rest = set; rest != 0; rest &= rest - 1) score += own[std::countr_zero(rest)];
      values[objectives.terms[store].objective] += objectives.terms[store].scale * score;
    }
    return std::ranges::min(values);
  }

  NodeId nodes;
  SeedLimits limits;
  std::vector<double> own, costs;
  Objectives objectives;
  std::deque<SetStore> stores;
  std::vector<std::vector<std::uint32_t>> samples;
};

TEST(LeastCoverage, BoundsAndNearlyReachesWhatEnumerationFinds) {
  Random random(7);
  const int trials = trial_count(2000);
  double reached = 0;
  double proven = 0;
  for (int trial = 0; trial < trials; ++trial) {
    seedwise::Run run({.threads = 1});
    const TinyStores given(random, run);
    double best = 0;
    for (std::uint32_t set = 0; set < 1U << given.nodes; ++set)
      best = given.allows(set) ? std::max(best, given.least(set)) : best;
    std::vector<const SetStore*> stores;
    for (const SetStore& store : given.stores) stores.push_back(&store);
    // A narrow shortlist leaves nodes that the bound must still cover.
    const bool is_narrow = trial % 4 == 0;
    LeastCoverage coverage(stores, given.limits, is_narrow ? 1 : given.nodes, {}, run);
    std::vector<NodeId> seeds = coverage.choose(given.objectives, {}, 2);
    const double bound = coverage.bound(given.objectives, seeds, 0, trial % 8 == 0 ? 1 : 200).whole;
    seeds = coverage.choose(given.objectives, std::array{seeds}, std::max(bound, 0.1), 3);
    std::uint32_t set = 0;
    for (const NodeId seed : seeds) set |= 1U << seed;
    ASSERT_TRUE(given.allows(set) && std::popcount(set) == std::ssize(seeds)) << trial;
    ASSERT_TRUE(given.limits.budget || seeds.size() == given.limits.k) << trial;
    ASSERT_NEAR(std::ranges::min(coverage.values(given.objectives, seeds)), given.least(set), 1e-9) << trial;
    ASSERT_GE(bound, best - 1e-9) << trial;
    if (is_narrow) continue;
    reached += best > 0 ? given.least(set) / best : 1;
    proven += bound > 0 ? best / bound : 1;
  }
  EXPECT_GT(reached, 0.995 * 0.75 * trials);
  EXPECT_GT(proven, 0.97 * 0.75 * trials);
}

}  // namespace
}  // namespace seedwise::testing
