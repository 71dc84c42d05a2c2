#include "methods/sampling/curve_rounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_set>
#include <utility>

#include "coverage/dual.hpp"

namespace seedwise::sampling {
namespace {

/// Weights are tuned beyond what their own count needs, to this share of it, so that they serve the next counts too.
constexpr double kTuningShare = 0.75;
/// The counts that get weights of their own lie at least this share apart.
constexpr double kTuningSpacing = 0.05;
/// Where tuning stalls at more than this many times the aim, its neighbours would too, and the spacing is wider.
constexpr double kFarShare = 1.25;
constexpr double kSpacingIfFar = 0.3;
/// Tuning is not worth its time for a count with more noise than this and than the goal.
constexpr double kNoiseWorthTuning = 0.02;
/// If another round must follow, a count waits for it unless its noise leaves this share of the goal.
constexpr double kRoomyShare = 0.28;
/// What that round's longer proof leaves of a lower width, at most.
constexpr double kLaterWidthShare = 0.7;
/// A round may be the last once the first count's upper width is below this share of the goal.
constexpr double kWidthOfLastRound = 0.85;
/// An order that was chosen with an upper width below this share of the goal stays, unless picks lead it by the next.
constexpr double kWidthOfLastOrder = 0.65;
constexpr double kLeadOfNewOrder = 0.25;
/// Its estimates are those of its own round, and so serve only while the pool grows by this factor.
constexpr double kGrowthWithOneOrder = 4;
constexpr double kUnbounded = std::numeric_limits<double>::infinity();

}  // namespace

CurveRounds::CurveRounds(Sampler& sampler, const Parameters& parameters, std::vector<CurvePoint>& points, Run& run)
    : run_(&run),
      loop_(sampler, parameters, run),
      open_(parameters.k),
      points_(&points),
      counts_(points.size()),
      lower_bounds_(sampler, sets_, parameters.measure, parameters.gap, points, run) {}

bool CurveRounds::improve() {
  loop_.run([&](Selection& selection) { return take_round(selection); });
  if (has_round_) lower_bounds_.firm_up();
  return has_round_;
}

RoundPlan CurveRounds::take_round(Selection& selection) {
  std::vector<double> spreads;
  for (const CurvePoint& point : *points_) spreads.push_back(point.spread);
  double score = 0;
  double exact = 0;
  for (std::size_t i = 0; i < open_; ++i) {
    score += selection.picks.gains[i];
    exact += selection.coverage.shortlist().exact_scores[selection.picks.seeds[i]];
    counts_[i].score = score;
    counts_[i].rebate = selection.discount * exact;
    counts_[i].price = std::max(selection.picks.gains[i], 0.0) * sets_.unit();
    spreads[i] = loop_.spread_at(score);
  }
  const double first_width = log_ratio(bound_for(1, counts_[0].score, selection), spreads[0]);
  const bool may_be_last = first_width < kWidthOfLastRound * loop_.goal() || lower_bounds_.is_met(points_->front());
  if (!keeps_order(spreads)) {
    if (!lower_bounds_.adopt(order_after(selection), spreads, loop_.take_lower_delta(may_be_last ? 0.5 : 0))) return {};
    const bool is_late = may_be_last && first_width < kWidthOfLastOrder * loop_.goal();
    order_lasts_until_ = is_late ? kGrowthWithOneOrder * static_cast<double>(sets_.samples()) : 0;
  }
  has_round_ = true;

  const double spread = points_->back().spread;
  const std::vector<GapParts> parts = bound_counts(selection, !may_be_last);
  for (std::size_t i = 0; i < parts.size(); ++i) counts_[i].growth = loop_.growth_for(parts[i]);
  loop_.report(points_->back().lower_bound, points_->back().upper_bound);
  if (may_be_last) lower_bounds_.prove();

  const double growth = plan_round();
  const bool is_met = std::ranges::all_of(*points_, [&](const auto& point) { return lower_bounds_.is_met(point); });
  if (is_met || run_->should_stop()) return {};
  RoundPlan plan{growth, open_, {counts_[open_ - 1].price}, spread, plan_sentinel(selection)};
  plan.duality = parts.front().duality;
  return plan;
}

/// Another order would void the proofs of all later counts, so one that has them stays unless the picks look far
/// better.
bool CurveRounds::keeps_order(std::span<const double> trained) const {
  return static_cast<double>(sets_.samples()) <= order_lasts_until_ &&
         std::ranges::all_of(*points_, [&](const CurvePoint& point) {
           return lower_bounds_.is_met(point) ||
                  log_ratio(trained[point.k - 1], point.spread) < kLeadOfNewOrder * loop_.goal();
         });
}

/// The picks, and then the other seeds of the last round in their order.
std::vector<NodeId> CurveRounds::order_after(const Selection& selection) const {
  std::vector<NodeId> seeds;
  for (const Slot slot : selection.picks.seeds) seeds.push_back(selection.coverage.shortlist().nodes[slot]);
  const std::unordered_set<NodeId> picked(seeds.begin(), seeds.end());
  for (const CurvePoint& point : *points_) {
    if (seeds.size() < points_->size() && !picked.contains(point.added[0])) seeds.push_back(point.added[0]);
  }
  return seeds;
}

/// Few seeds reach little, and so need the most samples. The later rounds therefore leave out the counts that only
/// need scoring, which spares them most shortlisted nodes and the tuning of weights. Returns the growth, and 0 if none.
double CurveRounds::plan_round() {
  const std::size_t worked_on = std::exchange(open_, 1);
  double growth = 0;
  for (const CurvePoint& point : *points_) {
    const double wanted = counts_[point.k - 1].growth;
    if (lower_bounds_.is_met(point) || wanted == 0) continue;
    growth = std::max(growth, point.k <= worked_on ? wanted : kLeastGrowth);
    if (log_ratio(point.upper_bound, point.spread) + kLaterWidthShare * lower_bounds_.width(point) > loop_.goal())
      open_ = point.k;
  }
  return growth;
}

double CurveRounds::bound_for(std::size_t count, double score, const Selection& selection) const {
  return loop_.upper_bound_at(score - counts_[count - 1].rebate, selection, count,
                              share_of_count(count, points_->size()));
}

GapParts CurveRounds::noise_at(const CurvePoint& point, const Selection& selection) const {
  const double score = counts_[point.k - 1].score;
  GapParts parts{.upper_width = log_ratio(bound_for(point.k, score, selection), loop_.spread_at(score))};
  parts.lower_width = balanced_width(lower_bounds_.width(point), parts.upper_width);
  // Chance explains only so much; the rest is noise in the first scores.
  parts.overfit = std::min(log_ratio(loop_.spread_at(score), point.spread),
                           parts.upper_width * std::sqrt(static_cast<double>(point.k)) / 3);
  return parts;
}

/// Whether tuning would again stall short of the aim, with a later round to try once more or with no hope at all.
bool CurveRounds::is_futile(const Count& count, GapParts parts) const {
  parts.duality = count.stalled_duality;
  if (parts.duality <= duality_to_aim_for(parts, loop_.goal())) return false;
  return count.growth == 0 || loop_.growth_for(parts) > 0;
}

/// Lowers the upper bounds, and leaves only some of the seeds in the coverage if the run is ended.
std::vector<GapParts> CurveRounds::bound_counts(Selection& selection, bool more_to_come) {
  std::vector<GapParts> all;
  for (const CurvePoint& point : std::span(*points_).first(open_)) all.push_back(noise_at(point, selection));
  std::vector<GapParts> at_last = all;
  for (GapParts& parts : at_last) parts.lower_width *= more_to_come ? kLaterWidthShare : 1;
  const double most_noise = std::max((more_to_come ? 1 - kRoomyShare : 1) * loop_.goal(), kNoiseWorthTuning);
  std::vector<double> discounted(open_, kUnbounded);
  const auto bound_of = [&](std::size_t i) { return discounted[i] + counts_[i].rebate; };
  std::vector<bool> settled(open_);
  const auto score_within = [&](std::size_t i, double share) {
    const double duality = share * duality_to_aim_for(at_last[i], loop_.goal());
    return counts_[i].score + std::expm1(duality) * loop_.spread_at(counts_[i].score) / sets_.unit();
  };
  selection.coverage.clear();
  double next_tuning = 0;
  for (std::size_t i = 0; i < open_ && !run_->should_stop(); ++i) {
    selection.coverage.add(selection.picks.seeds[i]);
    const auto count = static_cast<double>(i + 1);
    if (lower_bounds_.is_met((*points_)[i]) || bound_of(i) <= score_within(i, 1)) continue;
    const bool ripe = at_last[i].noise() <= most_noise;
    settled[i] = ripe;
    if (count < next_tuning) continue;
    next_tuning = count * (1 + kTuningSpacing);
    if (is_futile(counts_[i], at_last[i])) continue;
    const double good_enough = ripe ? score_within(i, kTuningShare) : kUnbounded;
    const Price price{std::max(selection.picks.gains[i], 0.0)};
    const DualEffort effort{
        .good_enough = good_enough, .too_loose = score_within(i, kFarShare), .discount = selection.discount};
    const DualBound dual = bound_coverage(selection.coverage, sets_.store(), i + 1, price, effort, *run_, discounted);
    discounted[i] = std::min(discounted[i], dual.score - counts_[i].rebate);
    settled[i] = dual.stalled;
    counts_[i].stalled_duality = 0;
    if (!settled[i] || bound_of(i) <= score_within(i, kFarShare)) continue;
    next_tuning = count * (1 + kSpacingIfFar);
    for (Count& near : std::span(counts_).first(std::min<std::size_t>(open_, to_count(next_tuning))).subspan(i)) {
      near.stalled_duality = log_ratio(loop_.spread_at(bound_of(i)), loop_.spread_at(counts_[i].score));
    }
  }
  for (std::size_t i = 0; i < open_; ++i) {
    CurvePoint& point = (*points_)[i];
    if (bound_of(i) < kUnbounded)
      point.upper_bound = std::min(point.upper_bound, bound_for(point.k, bound_of(i), selection));
    all[i].duality = log_ratio(loop_.spread_at(bound_of(i)), loop_.spread_at(counts_[i].score));
    // Weights that were not pushed are expected to reach what the last round will ask of them.
    const double expected = duality_to_aim_for({.overfit = loop_.goal()}, loop_.goal());
    if (counts_[i].stalled_duality > 0) {
      all[i].duality = std::min(all[i].duality, counts_[i].stalled_duality);
    } else if (!settled[i]) {
      all[i].duality = std::min(all[i].duality, expected);
    }
  }
  return all;
}

/// A pair of seeds is more than the first count has, so only a sentinel may cut samples short.
PoolCutoff CurveRounds::plan_sentinel(Selection& selection) {
  selection.coverage.clear();
  selection.picks = pick_greedily(selection.coverage, std::span(selection.picks.seeds).first(1), 1, *run_);
  PoolCutoff cutoff = loop_.cutoff_for(selection, points_->front().spread);
  cutoff.pairs.clear();
  return cutoff;
}

}  // namespace seedwise::sampling
