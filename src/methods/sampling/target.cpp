#include "methods/sampling/target.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace seedwise::sampling {
namespace {

/// The shares of the upper bound's delta: for the level at the gap above the target, for all higher levels, for all
/// counts of seeds, and for the target itself.
constexpr double kGapLevelShare = 0.55;
constexpr double kHigherLevelsShare = 0.1;
constexpr double kCountsShare = 0.15;
constexpr double kTargetShare = 0.2;
/// Levels lie this share of the gap apart.
constexpr double kLevelSpacing = 0.1;
constexpr double kMostLevels = 1000;

/// These sum to 1 over the places from 1.
double share_of_place(double place) { return 1 / (place * (place + 1)); }

}  // namespace

bool Target::fit(Selection& selection, double spread) const {
  Coverage& coverage = selection.coverage;
  auto& [seeds, gains] = selection.picks;
  const std::size_t before = seeds.size();
  const std::size_t most = std::min<std::size_t>(loop_->parameters().k, coverage.shortlist().size());
  while (seeds.size() < most && loop_->spread_at(coverage.score()) < spread && !run_->should_stop()) {
    std::vector<Slot> others;
    for (Slot slot = 0; slot < coverage.shortlist().size(); ++slot) {
      if (!coverage.is_seed(slot)) others.push_back(slot);
    }
    const Picks more = pick_greedily(coverage, others, std::min(seeds.size() / 8 + 1, most - seeds.size()), *run_);
    seeds.insert(seeds.end(), more.seeds.begin(), more.seeds.end());
    gains.insert(gains.end(), more.gains.begin(), more.gains.end());
  }
  while (seeds.size() > 1 && loop_->spread_at(coverage.score() - gains.back()) >= spread && !run_->should_stop()) {
    coverage.remove(seeds.back());
    seeds.pop_back();
    gains.pop_back();
  }
  selection.price = {std::max(gains.back(), 0.0)};
  return seeds.size() != before;
}

double Target::upper_bound_at(double score, const Selection& selection, bool smooth) const {
  const std::size_t count = selection.picks.seeds.size();
  const auto at_share = [&](double share) {
    return loop_->upper_bound_at(selection.discounted(score), selection, count, share);
  };
  const double by_count = at_share(kCountsShare * share_of_place(static_cast<double>(count)));
  const double gap = loop_->parameters().gap;
  const double first = level_ / (1 - gap) * (1 - 1e-12);
  const double step = 1 + kLevelSpacing * std::max(gap, 0.01);
  const double bound = at_share(kGapLevelShare);
  if (smooth) return selection.price.per_seed * loop_->sets().unit() > gap * level_ ? by_count : bound;
  if (bound < first) return std::min(by_count, first);
  for (auto place = static_cast<int>(std::min(std::log(bound / first) / std::log(step), kMostLevels)) + 1;
       place < kMostLevels && first * std::pow(step, place) < by_count; ++place) {
    const double level = first * std::pow(step, place);
    if (at_share(kHigherLevelsShare * share_of_place(place)) < level) return level;
  }
  return by_count;
}

std::size_t Target::fewest_seeds(std::span<const double> scores, const Selection& selection) const {
  std::size_t too_few = 0;
  for (std::size_t step = std::bit_floor(scores.size()); step > 0; step /= 2) {
    const std::size_t count = too_few + step;
    if (count <= scores.size() && loop_->upper_bound_at(scores[count - 1], selection, count, kTargetShare) < level_)
      too_few = count;
  }
  return too_few + 1;
}

}  // namespace seedwise::sampling
