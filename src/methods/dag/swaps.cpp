#include <algorithm>

#include "base/sum.hpp"
#include "methods/common/ranking.hpp"
#include "methods/dag/search.hpp"

namespace seedwise {
namespace {

constexpr int kMostRounds = 20;
/// Swaps are between near relatives; longer walks find none that are better.
constexpr double kSwapMass = 0.03;
/// A round that raises the spread by less than this share is the last.
constexpr double kWorthARound = 1e-4;
/// A swap must beat rounding error.
constexpr double kBetter = 1 + 1e-9;

/// Replaces `seed` by its best relative or by `outsider`, if the walks promise that this pays and `budget` allows it.
bool try_swap(Seeding& seeding, NodeId& seed, NodeId outsider, double budget) {
  const double loss = seeding.examine(seed, kSwapMass);
  Seeding::Successor best = seeding.successor_of_examined(budget);
  if (outsider != kNoNode && seeding.margin(outsider) > best.gain && seeding.dag().cost(outsider) <= budget) {
    best = {outsider, seeding.margin(outsider)};
  }
  if (best.gain <= loss * kBetter) return false;
  seeding.flip_examined();
  const bool pays = seeding.examine(best.node, kSwapMass) > loss * kBetter;
  if (pays) {
    seed = best.node;
  } else {
    seeding.examine(seed, kSwapMass);
  }
  seeding.flip_examined();
  return pays;
}

/// Tries every seed once, the least useful first.
bool swap_round(Seeding& seeding, std::vector<NodeId>& seeds, double budget, Run& run) {
  std::ranges::sort(seeds, {}, [&](NodeId seed) { return std::pair(seeding.margin(seed), seed); });
  const std::vector<NodeId> outsiders = highest(candidates_of(seeding.dag()), seeding.gains(), seeds.size());
  Sum left(budget - seeding.dag().cost_of(seeds));
  std::size_t next = 0;
  bool swapped = false;
  for (NodeId& seed : seeds) {
    if (run.should_stop()) break;
    // An outsider is spent once it is a seed, or once other swaps have put it behind the next.
    while (next < outsiders.size() &&
           (!seeding.can_add(outsiders[next]) ||
            (next + 1 < outsiders.size() && seeding.margin(outsiders[next]) < seeding.margin(outsiders[next + 1])))) {
      ++next;
    }
    left += seeding.dag().cost(seed);
    swapped |= try_swap(seeding, seed, next < outsiders.size() ? outsiders[next] : kNoNode, left.value());
    left -= seeding.dag().cost(seed);
  }
  return swapped;
}

}  // namespace

bool improve_by_swaps(Seeding& seeding, std::vector<NodeId>& seeds, double budget, Run& run) {
  const double start = seeding.spread();
  for (int round = 0; round < kMostRounds && !run.should_stop(); ++round) {
    const double before = seeding.spread();
    std::vector<NodeId> changed = seeds;
    const bool swapped = swap_round(seeding, changed, budget, run);
    seeding.refresh();
    if (!swapped) break;
    // The walks only estimate; the refresh decides.
    if (seeding.spread() <= before) {
      seeding.reset(seeds);
      break;
    }
    seeds = std::move(changed);
    if (seeding.spread() < before * (1 + kWorthARound)) break;
  }
  return seeding.spread() > start;
}

}  // namespace seedwise
