#include "methods/sampling/baseline.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "methods/sampling/first_guess.hpp"

namespace seedwise::sampling {
namespace {

/// The first rounds only size up the problem, at about a tenth of the work of the default gap.
constexpr double kFirstGap = 0.15;
constexpr double kFirstDeltaShare = 1.0 / 8;
constexpr double kBaselineDeltaShare = 1.0 / 8;
/// The share of the gap on the addition that the baseline's width may use up. Without it, a small baseline would have
/// to be known to within the gap of itself.
constexpr double kLentShare = 0.1;
/// Stands in for a gap of 0, which samples cannot meet.
constexpr double kTightestGap = 0.002;
/// A sample that is cut short takes about this much work.
constexpr double kCutSampleSize = 4;

/// The samples needed grow without end as the addition vanishes. With no time limit, some seconds of work must do.
double most_work_on(const Instance& instance, const RunOptions& options) {
  if (options.time_limit) return std::numeric_limits<double>::infinity();
  return std::max(0x1p30, 1000.0 * static_cast<double>(instance.node_count() + instance.in.arcs().arc_count()));
}

Parameters first_parameters(Parameters parameters, double delta) {
  parameters.gap = std::max(parameters.gap, kFirstGap);
  parameters.delta = delta;
  return parameters;
}

}  // namespace

Baseline::Baseline(Sampler& sampler, const Parameters& asked, Run& run)
    : sampler_(&sampler),
      delta_(run.options().delta),
      delta_each_(delta_.take(kBaselineDeltaShare) / 2),
      first_(SolveRounds(sampler, first_parameters(asked, delta_.take(kFirstDeltaShare)), run).solve()),
      alone_(sampler, {}, {.sample_size = static_cast<double>(sampler.instance().node_count())}, 0.5, run),
      final_(asked) {
  const Instance& instance = sampler.instance();
  final_.delta = delta_.take(1 - kFirstDeltaShare - kBaselineDeltaShare);
  final_.most_work = most_work_on(instance, run.options());
  if (asked.exact_base > 0) {
    estimate_ = asked.exact_base;
    bounds_ = {estimate_, estimate_};
  } else {
    estimate_ = certain_spread(instance, {});
    bounds_ = {estimate_, std::min(estimate_ + sampler.mass(), instance.total_value)};
  }
  plan_final_rounds(asked);
  first_.added_gap = gap_above(bounds_.high, first_.lower_bound, first_.upper_bound);
}

/// Samples until the bounds are no further apart than these shares of the baseline and of the addition together.
void Baseline::narrow(double share_of_base, double share_of_addition) {
  const double certain = certain_spread(sampler_->instance(), {});
  while (bounds_.high - bounds_.low > share_of_base * bounds_.high + share_of_addition * least_addition()) {
    if (alone_.samples() * (alone_.mean_size() + 1) > final_.most_work) return;
    if (!alone_.extend(to_count(std::max(64.0, alone_.samples() / 2)))) return;
    const double samples = alone_.samples();
    const double unit = sampler_->mass() / samples;
    bounds_.high = std::min(bounds_.high, certain + unit * most_expected_hits(alone_.hits(), 0, samples, delta_each_));
    bounds_.low = std::max(bounds_.low, certain + unit * least_expected_hits(alone_.hits(), samples, delta_each_));
    bounds_.low = std::min(bounds_.low, bounds_.high);
    estimate_ = std::clamp(alone_.estimate().value, bounds_.low, bounds_.high);
  }
}

void Baseline::plan_final_rounds(const Parameters& asked) {
  narrow(kFirstGap / 2, kFirstGap / 2);
  if (alone_.samples() == 0 && !alone_.extend(kLanes)) return;
  // The whole spread takes 1 / share^2 times the samples, but each of the addition's must be traced to its end.
  const double share = first_.lower_bound > 0 ? least_addition() / first_.lower_bound : 0;
  if (share * share * alone_.mean_size() > kCutSampleSize) {
    final_.gap = asked.gap * share;
    return;
  }
  const double gap = asked.gap > 0 ? asked.gap : kTightestGap;
  narrow(gap, kLentShare * gap);
  if (bounds_.high - bounds_.low > asked.gap * bounds_.high) final_.gap *= 1 - kLentShare;
  final_.measure = Measure::addition;
  final_.base = bounds_;
  final_.cutting = Cutting::never;
  if (!asked.exact_spread) return;
  final_.exact_spread = [whole = asked.exact_spread, base = estimate_](std::span<const NodeId> seeds) {
    const double spread = whole(seeds);
    return gap_above(base, base, spread) > 0 ? spread - base : 0;
  };
}

Incumbent run_beside_seeded(Sampler& sampler, const Parameters& parameters, Run& run) {
  const Baseline baseline(sampler, parameters, run);
  Incumbent first = baseline.first_incumbent();
  // A pool whose samples are cut short tells only roughly which of them the seeded nodes would have met.
  const bool knows_base = !run.should_stop();
  if (knows_base) first.gains.base = std::min(baseline.estimate(), first.spread);
  if (first.rounds == 0 || first.added_gap <= parameters.gap || run.should_stop()) return first;
  Incumbent last = SolveRounds(sampler, baseline.final_parameters(), run).solve();
  if (last.rounds == 0) return first;
  last.added_gap = baseline.complete(last);
  if (knows_base) last.gains.base = std::min(baseline.estimate(), last.spread);
  if (baseline.final_parameters().measure == Measure::addition) {
    last.gains.base = baseline.estimate();
    if (parameters.exact_spread) last.spread = last.lower_bound = parameters.exact_spread(last.seeds);
  }
  first.upper_bound = last.upper_bound = std::min(first.upper_bound, last.upper_bound);
  const auto gaps = [](const Incumbent& found) {
    return std::pair(found.added_gap, gap_between(found.lower_bound, found.upper_bound));
  };
  first.capped = last.capped;
  return gaps(first) < gaps(last) ? first : last;
}

}  // namespace seedwise::sampling
