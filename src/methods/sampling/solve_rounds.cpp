#include "methods/sampling/solve_rounds.hpp"

#include <algorithm>
#include <cmath>

#include "coverage/budgeted.hpp"
#include "coverage/dual.hpp"

namespace seedwise::sampling {
namespace {

/// A round may be the last once its upper width is below this share of the goal.
constexpr double kWidthOfLastSolve = 0.85;

}  // namespace

SolveRounds::SolveRounds(Sampler& sampler, Parameters parameters, Run& run)
    : sampler_(&sampler),
      run_(&run),
      loop_(sampler, std::move(parameters), run),
      scoring_(sampler, parameters_.measure, run) {
  incumbent_.upper_bound = std::max(0.0, sampler.instance().total_value - parameters_.base.low);
  complete_ = incumbent_;
}

Incumbent SolveRounds::solve() {
  run_->attempt([&] { loop_.run([&](Selection& selection) { return take_round(selection); }); });
  complete_.capped = loop_.is_capped();
  return std::move(complete_);
}

RoundPlan SolveRounds::take_round(Selection& selection) {
  polish(selection);
  const std::optional<GapParts> parts = run_->should_stop() ? std::nullopt : certify(selection);
  complete_ = incumbent_;
  if (!parts || gap_is_met() || run_->should_stop()) return {};
  return {loop_.growth_for(*parts),
          parameters_.k,
          selection.price.times(sets_.unit()),
          incumbent_.spread,
          loop_.cutoff_for(selection, incumbent_.spread),
          !parameters_.budget};
}

/// Improves the greedy picks by swaps, and lists them best first again.
void SolveRounds::polish(Selection& selection) {
  Coverage& coverage = selection.coverage;
  Picks& picks = selection.picks;
  if (!improve_by_swaps(coverage, picks.seeds, loop_.negligible_beside(coverage.score()), *run_) || run_->should_stop())
    return;
  if (parameters_.budget) spend_the_rest(coverage, picks, parameters_.k, selection.price, *run_);
  coverage.clear();
  picks = pick_greedily(coverage, picks.seeds, picks.seeds.size(), *run_);
}

std::optional<GapParts> SolveRounds::certify(const Selection& selection) {
  const Shortlist& shortlist = selection.coverage.shortlist();
  const double trained = loop_.spread_at(selection.coverage.score());
  GapParts parts{.upper_width =
                     log_ratio(loop_.upper_bound_at(selection.coverage.score(), shortlist, parameters_.k), trained)};
  std::vector<NodeId> seeds(selection.picks.seeds.size());
  std::ranges::transform(selection.picks.seeds, seeds.begin(), [&](Slot slot) { return shortlist.nodes[slot]; });

  if (parameters_.exact_spread) {
    incumbent_.spread = incumbent_.lower_bound = parameters_.exact_spread(seeds);
  } else {
    const double delta = loop_.take_lower_delta(parts.upper_width < kWidthOfLastSolve * loop_.goal());
    scoring_.start(seeds, delta, trained, sets_.cost(), sets_.recent_size());
    if (!scoring_.extend(kProbeShare * sets_.cost())) return std::nullopt;
    incumbent_.lower_bound = 0;
    take_scores();
    const double width = log_ratio(incumbent_.spread, scoring_.lower_bound_after(sets_.cost()));
    parts.lower_width = std::max(balanced_width(width, parts.upper_width), doubt_about(scoring_.estimate()));
  }
  adopt(selection, std::move(seeds));
  bound_optimum(selection, parts);
  if (!parameters_.exact_spread && seeds_are_ripe(parts, loop_.goal())) prove();
  if (!parameters_.exact_spread && gap_is_met()) firm_up();
  return parts;
}

/// Lowers the upper bound, and fills in the overfit and the duality.
void SolveRounds::bound_optimum(const Selection& selection, GapParts& parts) {
  const double score = selection.coverage.score();
  const double trained = loop_.spread_at(score);
  const double excess = log_ratio(trained, incumbent_.spread);
  parts.overfit = excess;
  if (parameters_.bounds_only) {
    // Chance explains only so much; the rest is a true difference from the caller's seeds.
    const double chance = std::max(parts.upper_width, 2 / std::sqrt(static_cast<double>(sets_.samples())));
    parts.overfit = std::min(excess, chance * std::sqrt(static_cast<double>(selection.picks.seeds.size())));
  }
  const double goal = std::max(0.0, loop_.goal() - (excess - parts.overfit));
  const double good_enough = score + std::expm1(duality_to_aim_for(parts, goal)) * trained / sets_.unit();
  const DualBound dual =
      bound_coverage(selection.coverage, sets_.store(), parameters_.k, selection.price, good_enough, *run_);
  set_bounds(incumbent_.lower_bound, loop_.upper_bound_at(dual.score, selection.coverage.shortlist(), parameters_.k));
  parts.duality = log_ratio(loop_.spread_at(dual.score), trained);
  // A dual that was not pushed is expected to reach what the last round, whose noise is the goal, will ask of it.
  if (!dual.stalled) parts.duality = std::min(parts.duality, duality_to_aim_for({.overfit = goal}, goal));
  parts.duality += excess - parts.overfit;
}

void SolveRounds::adopt(const Selection& selection, std::vector<NodeId> seeds) {
  incumbent_.seeds = std::move(seeds);
  incumbent_.gains = estimate_gains(*sampler_, sets_, incumbent_.seeds, selection.picks.gains, *run_);
  incumbent_.samples = sets_.samples();
  incumbent_.cut_samples = sets_.met_pair() + sets_.store().met_sentinel();
  ++incumbent_.rounds;
  set_bounds(incumbent_.lower_bound, incumbent_.upper_bound);
}

/// Goes on scoring the seeds for as long as that looks cheaper than another round.
void SolveRounds::prove() {
  const double most = kLongestProof * sets_.cost();
  const double needed = (1 - parameters_.gap) * incumbent_.upper_bound;
  while (!gap_is_met()) {
    double cost = 1.1 * scoring_.cost();
    while (cost < most && scoring_.lower_bound_after(cost) < needed) cost *= 1.05;
    // While the proof is short, its estimate may be too low by chance.
    if (cost >= most &&
        (scoring_.cost() > most / 4 || scoring_.lower_bound_after(most) + scoring_.estimate().error < needed))
      return;
    if (!scoring_.extend(std::min(cost - scoring_.cost(), scoring_.cost()))) return;
    take_scores();
  }
}

void SolveRounds::firm_up() {
  while (!incumbent_.firm && gap_between(incumbent_.lower_bound, incumbent_.upper_bound) > kPinningGap) {
    if (scoring_.cost() >= kLongestEstimate * sets_.cost() || !scoring_.extend(scoring_.cost())) return;
    take_scores();
  }
}

void SolveRounds::take_scores() {
  incumbent_.spread = scoring_.estimate().value;
  incumbent_.firm = scoring_.estimate().is_firm();
  set_bounds(std::max(incumbent_.lower_bound, scoring_.lower_bound()), incumbent_.upper_bound);
}

bool SolveRounds::gap_is_met() const {
  return gap_between(incumbent_.lower_bound, incumbent_.upper_bound) <= parameters_.gap;
}

void SolveRounds::set_bounds(double lower, double upper) {
  incumbent_.lower_bound = lower;
  incumbent_.upper_bound = std::min(incumbent_.upper_bound, upper);
  loop_.report(lower, incumbent_.upper_bound);
}

}  // namespace seedwise::sampling
