#include "coverage/dual.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "coverage/relaxation.hpp"

namespace seedwise {
namespace {

/// The bounds for whole seeds look at all columns with which seeds could pass this share of the relaxation's lead.
constexpr double kLevelShare = 0.4;
/// They are first tried after so many steps, and then whenever those have tripled.
constexpr int kStepsBeforeWholeSeeds = 16;
/// With more seeds, those that the relaxation splits matter little.
constexpr std::size_t kMostWholeSeeds = 40;
/// For so few seeds they are tried early even where they did not help before.
constexpr std::size_t kFewSeeds = 3;
constexpr int kMostSteps = 400;
constexpr int kStepsBetweenReviews = 8;

/// The better of two choices that cost no pass over the samples: every weight 1, and weight 0 where covered.
double quick_bound(const Coverage& coverage, const SetStore& sets, KnapsackBound knapsack, double discount) {
  const Shortlist& shortlist = coverage.shortlist();
  const auto less_discount = [&](Slot slot, double load) { return load - discount * shortlist.exact_scores[slot]; };
  KnapsackBound all = knapsack;
  std::vector<double> loads;
  for (Slot slot = 0; slot < shortlist.size(); ++slot) {
    all.keep(slot);
    loads.push_back(less_discount(slot, shortlist.scores[slot]));
  }
  const double all_weighted = all.bound(static_cast<double>(sets.met_sentinel()), loads);
  if (sets.met_sentinel() > 0 && !coverage.is_seed(shortlist.slot_of(sets.sentinel()))) return all_weighted;
  loads.clear();
  double base = coverage.score() - discount * coverage.exact_score();
  for (Slot slot = 0; slot < shortlist.size(); ++slot) {
    const double load = less_discount(slot, coverage.gain(slot));
    if (coverage.is_seed(slot)) {
      // A seed's load is in the score, but other nodes need not take on one that is negative.
      base -= std::min(
          0.0, load - (shortlist.nodes[slot] == sets.sentinel() ? static_cast<double>(sets.met_sentinel()) : 0));
      continue;
    }
    knapsack.keep(slot);
    loads.push_back(load);
  }
  return std::min(all_weighted, knapsack.bound(base, std::move(loads)));
}

}  // namespace

DualBound bound_coverage(const Coverage& coverage, const SetStore& sets, std::size_t k, Price price,
                         const DualEffort& effort, Run& run, std::span<double> by_count) {
  const double good_enough = effort.good_enough;
  const KnapsackBound knapsack(coverage.shortlist(), k, by_count);
  const double rebate = effort.discount * coverage.exact_score();
  double best = rebate + quick_bound(coverage, sets, knapsack, effort.discount);
  if (best <= good_enough || run.should_stop()) return {best, false};
  Relaxation relaxation(coverage, k, price, knapsack, effort, run);
  double lowest = std::numeric_limits<double>::infinity();
  double reviewed = lowest;
  int idle = 0;
  const auto covered = static_cast<double>(sets.met_sentinel());
  // True if that has closed most of the gap.
  const auto try_whole_seeds = [&] {
    if (best <= std::max(good_enough, effort.too_loose) || k > kMostWholeSeeds) return false;
    const double level = coverage.score() + kLevelShare * (best - coverage.score());
    best = std::min(best, rebate + relaxation.bound_whole_seeds(coverage, covered, level - rebate));
    return best <= std::max({good_enough, effort.too_loose, level});
  };
  const bool tries_early = effort.start == nullptr || effort.start->whole_seeds_help;
  for (int step = 0, next_try = kStepsBeforeWholeSeeds; step < kMostSteps; ++step) {
    if (run.should_stop()) return {best, false};
    lowest = std::min(lowest, rebate + relaxation.step(step == 0, covered));
    best = std::min(best, lowest);
    if (best <= good_enough) break;
    if (step % kStepsBetweenReviews != 0) continue;
    if (step == next_try && tries_early && try_whole_seeds()) break;
    if (step == next_try) next_try *= 3;
    const double enough = effort.worthwhile ? effort.worthwhile(best) * kStepsBetweenReviews * relaxation.step_cost()
                                            : 0.07 * (lowest - good_enough);
    // The bound can rise for some steps before it falls again.
    idle = reviewed - lowest < enough ? idle + 1 : 0;
    if (idle == 2) break;
    reviewed = lowest;
  }
  if (best >= lowest) try_whole_seeds();
  assert(best >= coverage.score() -
                     1e-9 * (std::abs(best) + coverage.exact_score()));  // Weak duality: no bound is below a solution.
  if (effort.start != nullptr && coverage.score() > 0) {
    relaxation.save(*effort.start, coverage.score());
    effort.start->whole_seeds_help =
        best - coverage.score() < (lowest - coverage.score()) * (1 - kLevelShare) || k <= kFewSeeds;
  }
  return {best, best > good_enough};
}

}  // namespace seedwise
