#include "methods/sampling/curve_lower_bounds.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// Cascades stand in where samples fail, if their width is at most this many times that of the samples.
constexpr double kWidestStandIn = 2;

}  // namespace

CurveLowerBounds::CurveLowerBounds(Sampler& sampler, const RrSets& sets, Measure measure, double gap,
                                   std::vector<CurvePoint>& points, Run& run)
    : sampler_(&sampler),
      sets_(&sets),
      measure_(measure),
      gap_(gap),
      points_(&points),
      run_(&run),
      cascades_(sets, run),
      firm_(points.size()),
      simulated_(points.size()) {}

bool CurveLowerBounds::adopt(std::vector<NodeId> seeds, std::span<const double> guessed_spreads, double delta) {
  const auto samples = static_cast<double>(sets_->samples());
  fresh_.emplace(*sampler_, measure_, seeds, guessed_spreads, samples, sets_->recent_size(), delta / 2, *run_);
  cascade_delta_ = delta / 2;
  if (!fresh_->extend(to_count(kProbeShare * samples))) return false;
  reorder(std::move(seeds));
  take_scores();
  if (measure_ == Measure::spread) cascades_.probe(seeds_.front());
  return true;
}

void CurveLowerBounds::prove() {
  for (;;) {
    double samples = 0;
    for (const CurvePoint& point : *points_) samples = std::max(samples, samples_to_meet(point));
    if (samples == 0 || !fresh_->extend(to_count(std::min(samples - fresh_->samples(), fresh_->samples())))) break;
    take_scores();
  }
  for (CurvePoint& point : *points_) {
    if (is_met(point) || cascades_.width(point.k) >= kWidestStandIn * sampled_width(point)) continue;
    if (!run_->should_stop()) simulate(point);
  }
  keep_rising();
}

double CurveLowerBounds::width(const CurvePoint& point) const {
  return std::min(cascades_.width(point.k), sampled_width(point));
}

bool CurveLowerBounds::is_met(const CurvePoint& point) const {
  return gap_between(point.lower_bound, point.upper_bound) <= gap_;
}

bool CurveLowerBounds::is_firm(const CurvePoint& point) const {
  return firm_[point.k - 1] || simulated_[point.k - 1] ||
         gap_between(point.lower_bound, point.upper_bound) <= kPinningGap;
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
    simulated_[point.k - 1] = false;
  }
}

void CurveLowerBounds::take_scores() {
  for (CurvePoint& point : *points_) {
    point.lower_bound = std::max(point.lower_bound, fresh_->lower_bound(point.k, fresh_->samples()));
    if (!simulated_[point.k - 1]) point.spread = fresh_->estimate(point.k).value;
    firm_[point.k - 1] = fresh_->estimate(point.k).is_firm();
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
  if (is_met(point) || cascades_.width(point.k) < sampled_width(point)) return 0;
  const bool has_stand_in = cascades_.width(point.k) < kWidestStandIn * sampled_width(point);
  const double most = (has_stand_in ? 1 : kLongestProof) * static_cast<double>(sets_->samples());
  double samples = 1.2 * fresh_->samples();
  while (samples < most && fresh_->lower_bound(point.k, samples) < needed_for(point)) samples *= 1.1;
  return samples < most ? samples : 0;
}

void CurveLowerBounds::simulate(CurvePoint& point) {
  const double delta = cascade_delta_ * share_of_count(point.k, seeds_.size());
  const SimulatedProof found = cascades_.prove(std::span(seeds_).first(point.k), needed_for(point), delta);
  if (found.lower_bound <= point.lower_bound) return;
  point.lower_bound = found.lower_bound;
  point.spread = found.spread;
  simulated_[point.k - 1] = true;
}

}  // namespace seedwise::sampling
