#include "methods/sampling/curve_lower_bounds.hpp"

#include <algorithm>
#include <limits>
#include <ranges>
#include <unordered_set>
#include <utility>

#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// Cascades are tried for the counts 1, 4, 16 and so on; each such run also scores all the counts below.
constexpr std::size_t kTrialSpacing = 4;
/// Under a deadline a run scores only one count, so only this many get any.
constexpr std::size_t kCountsUnderDeadline = 4;

}  // namespace

CurveLowerBounds::CurveLowerBounds(Sampler& sampler, const RrSets& sets, Measure measure, double gap,
                                   std::vector<CurvePoint>& points, Run& run)
    : sampler_(&sampler),
      sets_(&sets),
      measure_(measure),
      gap_(gap),
      points_(&points),
      run_(&run),
      cascades_(sampler, run),
      firm_(points.size()) {}

bool CurveLowerBounds::adopt(std::vector<NodeId> seeds, std::span<const double> guessed_spreads, double delta) {
  const auto samples = static_cast<double>(sets_->samples());
  fresh_.emplace(*sampler_, measure_, seeds, guessed_spreads, samples, sets_->recent_size(), delta / 2, *run_);
  cascade_delta_ = delta / 2;
  if (!fresh_->extend(to_count(kProbeShare * samples))) return false;
  reorder(std::move(seeds));
  forward_.assign(seeds_.size(), {});
  const bool has_deadline = sampler_->instance().steps.has_value();
  const std::size_t most = has_deadline ? std::min(kCountsUnderDeadline, seeds_.size()) : seeds_.size();
  for (std::size_t count = 1; measure_ == Measure::spread;
       count = std::min(has_deadline ? count + 1 : kTrialSpacing * count, most)) {
    if (!cascades_.is_of_use(guessed_spreads[count - 1], sets_->cost())) break;
    if (!simulate(count, kTrialShare * sets_->cost()) || count == most) break;
  }
  take_scores();
  return true;
}

void CurveLowerBounds::prove() {
  for (;;) {
    double samples = 0;
    for (const CurvePoint& point : *points_) samples = std::max(samples, samples_to_meet(point));
    if (samples == 0 || !fresh_->extend(to_count(std::min(samples - fresh_->samples(), fresh_->samples())))) break;
    take_scores();
  }
  // From the largest count down, since its cascades serve the smaller ones too.
  const double most = kLongestProof * sets_->cost();
  for (const CurvePoint& point : std::views::reverse(*points_)) {
    const CascadeScore& score = forward_[point.k - 1];
    while (score.cost > 0 && !is_met(point)) {
      double cost = 1.1 * score.cost;
      while (cost < most && cascade_bound(point.k, cost) < needed_for(point)) cost *= 1.1;
      if (cost >= most &&
          (score.cost > most / 4 || cascade_bound(point.k, most) + score.estimate().error < needed_for(point)))
        break;
      if (!simulate(point.k, std::min(cost - score.cost, score.cost))) return;
      take_scores();
    }
  }
}

bool CurveLowerBounds::simulate(std::size_t count, double cost) {
  const std::size_t first = sampler_->instance().steps ? count - 1 : 0;
  return cascades_.extend(std::span(seeds_).first(count), std::span(forward_).subspan(first, count - first), cost);
}

double CurveLowerBounds::cascade_bound(std::size_t count, double cost) const {
  return forward_[count - 1].lower_bound_after(cost, cascade_delta_ * share_of_count(count, seeds_.size()));
}

double CurveLowerBounds::cascade_width(const CurvePoint& point) const {
  const CascadeScore& score = forward_[point.k - 1];
  if (score.cost == 0) return std::numeric_limits<double>::infinity();
  return std::max(log_ratio(score.estimate().value, cascade_bound(point.k, sets_->cost())),
                  doubt_about(score.estimate()));
}

double CurveLowerBounds::width(const CurvePoint& point) const {
  return std::min(cascade_width(point), sampled_width(point));
}

bool CurveLowerBounds::is_met(const CurvePoint& point) const {
  return gap_between(point.lower_bound, point.upper_bound) <= gap_;
}

bool CurveLowerBounds::is_firm(const CurvePoint& point) const {
  return firm_[point.k - 1] || is_pinned(point.lower_bound, point.upper_bound);
}

void CurveLowerBounds::firm_up() {
  const auto all_firm = [&] {
    return std::ranges::all_of(*points_, [&](const auto& point) { return is_firm(point); });
  };
  while (!all_firm() && !run_->should_stop()) {
    if (fresh_->samples() >= kLongestEstimate * static_cast<double>(sets_->samples())) break;
    if (fresh_->extend(to_count(fresh_->samples()))) take_scores();
  }
  for (CurvePoint& point : *points_) {
    if (!is_firm(point)) point.spread = point.lower_bound;
  }
  keep_rising();
}

/// A count keeps its lower bound if its seeds are the same as before, in whatever order.
void CurveLowerBounds::reorder(std::vector<NodeId> seeds) {
  seeds_ = std::move(seeds);
  std::unordered_set<NodeId> unmatched;
  for (CurvePoint& point : *points_) {
    for (const NodeId node : {point.added[0], seeds_[point.k - 1]}) {
      if (unmatched.erase(node) == 0) unmatched.insert(node);
    }
    point.added = {seeds_[point.k - 1]};
    if (unmatched.empty()) continue;
    point.lower_bound = 0;
  }
}

void CurveLowerBounds::take_scores() {
  for (CurvePoint& point : *points_) {
    point.lower_bound = std::max(point.lower_bound, fresh_->lower_bound(point.k, fresh_->samples()));
    Estimate estimate = fresh_->estimate(point.k);
    if (const CascadeScore& score = forward_[point.k - 1]; score.cost > 0) {
      point.lower_bound = std::max(point.lower_bound, cascade_bound(point.k, score.cost));
      estimate = std::ranges::min(estimate, score.estimate(), {}, &Estimate::error);
    }
    point.spread = estimate.value;
    firm_[point.k - 1] = estimate.is_firm();
  }
  keep_rising();
}

/// More seeds reach at least what fewer do.
void CurveLowerBounds::keep_rising() {
  double lower = 0;
  double spread = 0;
  for (CurvePoint& point : *points_) {
    point.lower_bound = lower = std::max(lower, point.lower_bound);
    point.spread = spread = std::max(spread, point.spread);
  }
}

double CurveLowerBounds::sampled_width(const CurvePoint& point) const {
  const Estimate estimate = fresh_->estimate(point.k);
  const double lower = fresh_->lower_bound(point.k, static_cast<double>(sets_->samples()));
  return std::max(log_ratio(estimate.value, lower), doubt_about(estimate));
}

/// The fresh samples in all that look likely to meet the gap; 0 if none are needed, or too many.
double CurveLowerBounds::samples_to_meet(const CurvePoint& point) const {
  if (is_met(point) || cascade_width(point) < sampled_width(point)) return 0;
  const double most = kLongestProof * kCostOfStoring * static_cast<double>(sets_->samples());
  double samples = 1.2 * fresh_->samples();
  while (samples < most && fresh_->lower_bound(point.k, samples) < needed_for(point)) samples *= 1.1;
  return samples < most ? samples : 0;
}

}  // namespace seedwise::sampling
