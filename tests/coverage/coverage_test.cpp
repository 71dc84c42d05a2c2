// Bounds on the best coverage of made-up sets, against trying every choice.

#include <gtest/gtest.h>

#include <bit>
#include <numeric>

#include "base/random.hpp"
#include "coverage/budgeted.hpp"
#include "coverage/dual.hpp"
#include "support/cases.hpp"

namespace seedwise {
namespace {

constexpr NodeId kNodes = 14;

/// Sets that mostly lie within one of a few cliques, as the bits of their members.
std::vector<std::uint32_t> draw_sets(Random& random, std::size_t count) {
  const std::uint64_t size = 3 + random.below(9);
  const double inside = 0.15 + 0.7 * random.unit();
  const double outside = 0.1 * random.unit() * static_cast<double>(random.below(2));
  std::vector<std::uint32_t> sets(count);
  for (std::uint32_t& set : sets) {
    const std::uint64_t clique = random.below(kNodes) / size;
    for (NodeId node = 0; node < kNodes; ++node)
      set |= (random.chance(node / size == clique ? inside : outside) ? 1U : 0U) << node;
  }
  return sets;
}

void store_sets(SetStore& store, std::span<const std::uint32_t> sets) {
  for (const std::uint32_t set : sets) {
    std::vector<NodeId> nodes;
    for (std::uint32_t rest = set; rest != 0; rest &= rest - 1) nodes.push_back(std::countr_zero(rest));
    const std::vector<Lane> lanes(nodes.size());
    store.add({nodes.data(), lanes.data(), nodes.size()}, 0, 0);
  }
  store.close(1, {});
}

double best_coverage(std::span<const std::uint32_t> sets, const Elements& elements, std::size_t k, double budget) {
  double best = 0;
  for (std::uint32_t choice = 0; choice < 1U << kNodes; ++choice) {
    if (std::popcount(choice) > static_cast<int>(k)) continue;
    double score = 0;
    double cost = 0;
    for (std::uint32_t rest = choice; rest != 0; rest &= rest - 1) {
      score += elements.own_values[std::countr_zero(rest)];
      cost += elements.cost(std::countr_zero(rest));
    }
    if (cost > budget) continue;
    for (const std::uint32_t set : sets) score += (set & choice) != 0 ? 1 : 0;
    best = std::max(best, score);
  }
  return best;
}

TEST(WholeSeeds, BoundsHoldAndBeatTheRelaxation) {
  Random random(5);
  std::array<double, 2> fractional_gaps{};
  std::array<double, 2> whole_gaps{};
  for (int trial = 0; trial < 600; ++trial) {
    const bool priced = trial % 2 == 1;
    const std::vector<std::uint32_t> sets = draw_sets(random, 50 + random.below(300));
    std::vector<double> own(kNodes);
    std::vector<double> costs(kNodes);
    for (double& value : own) value = static_cast<double>(random.below(3)) * 5 * random.unit();
    for (double& cost : costs) cost = 1 + 4 * random.unit();
    const std::size_t k = 1 + random.below(4);
    const double budget = priced ? 5 + 4 * random.unit() : 1e9;
    seedwise::Run run({.threads = 1});
    SetStore store({own, costs, kNodes}, run);
    store_sets(store, std::span(sets).first(sets.size() / 2));
    // Forgetting nodes that matter must cost only tightness.
    const bool careless = !priced && trial % 3 == 0;
    if (careless)
      store.forget_below(static_cast<double>(sets.size()) * random.unit() / 4, std::array<NodeId, 4>{0, 4, 8, 12});
    store_sets(store, std::span(sets).subspan(sets.size() / 2));

    Coverage coverage(store, priced ? Shortlist(store, budget, {}, {}) : Shortlist(store, k, 0, {}, run), run);
    std::vector<Slot> slots(coverage.shortlist().size());
    std::iota(slots.begin(), slots.end(), 0);
    const Picks picks = priced ? buy_seeds(coverage, {}, k, run) : pick_greedily(coverage, slots, k, run);
    const Price price = priced ? appraise(coverage, picks, k).price : Price{picks.gains.back()};
    const double best = best_coverage(sets, store.elements(), k, budget);
    ASSERT_LE(coverage.score(), best + 1e-9);
    DualStart start;
    DualEffort effort{.thorough = trial % 4 < 2, .start = &start};
    effort.good_enough = coverage.score();
    const double fractional = bound_coverage(coverage, store, k, price, effort, run).score;
    effort.too_loose = 0;
    const double whole = bound_coverage(coverage, store, k, price, effort, run).score;
    effort.least_columns = trial % 5;
    const double with_nodes_aside = bound_coverage(coverage, store, k, price, effort, run).score;
    ASSERT_GE(std::min({fractional, whole, with_nodes_aside}), best - 1e-9) << "trial " << trial;
    fractional_gaps[priced] += careless ? 0 : fractional / best - 1;
    whole_gaps[priced] += careless ? 0 : whole / best - 1;
  }
  EXPECT_LT(whole_gaps[0], 0.7 * fractional_gaps[0]);
  EXPECT_LT(whole_gaps[1], 0.7 * fractional_gaps[1]);
}

TEST(WholeSeeds, KnapsackMatchesTryingEveryChoice) {
  Random random(6);
  for (int trial = 0; trial < testing::trial_count(3000); ++trial) {
    std::vector<Item> items(1 + random.below(5));
    std::vector<Item> singles;
    for (Item& item : items) {
      item = {static_cast<double>(random.below(10)), static_cast<double>(random.below(9)) / 8, 1 + random.below(2)};
      singles.insert(singles.end(), item.count, item);
    }
    const std::size_t k = random.below(6);
    double best = 0;
    for (std::uint32_t choice = 0; choice < 1U << singles.size(); ++choice) {
      Item total{0, 0};
      for (std::uint32_t rest = choice; rest != 0; rest &= rest - 1) {
        total.load += singles[std::countr_zero(rest)].load;
        total.cost += singles[std::countr_zero(rest)].cost;
      }
      if (total.cost <= 1 && std::popcount(choice) <= static_cast<int>(k)) best = std::max(best, total.load);
    }
    ASSERT_NEAR(bound_whole_items(items, k), best, 1e-9) << "trial " << trial;
  }
}

}  // namespace
}  // namespace seedwise
