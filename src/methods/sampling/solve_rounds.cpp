#include "methods/sampling/solve_rounds.hpp"

#include <algorithm>
#include <cmath>

#include "coverage/budgeted.hpp"
#include "coverage/dual.hpp"

namespace seedwise::sampling {
SolveRounds::SolveRounds(Sampler& sampler, Parameters parameters, Run& run)
    : sampler_(&sampler), run_(&run), loop_(sampler, std::move(parameters), run) {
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
  return {loop_.growth_for(*parts), parameters_.k, selection.price.times(sets_.unit()), incumbent_.spread,
          loop_.cutoff_for(selection, incumbent_.spread)};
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
  const auto samples = static_cast<double>(sets_.samples());
  const double trained = loop_.spread_at(selection.coverage.score());
  GapParts parts{.upper_width =
                     log_ratio(loop_.upper_bound_at(selection.coverage.score(), shortlist, parameters_.k), trained)};
  std::vector<NodeId> seeds(selection.picks.seeds.size());
  std::ranges::transform(selection.picks.seeds, seeds.begin(), [&](Slot slot) { return shortlist.nodes[slot]; });

  std::optional<Validation> validation;
  if (parameters_.exact_spread) {
    incumbent_.spread = incumbent_.lower_bound = parameters_.exact_spread(seeds);
  } else {
    const double delta = loop_.take_lower_delta(2 * parts.upper_width < loop_.goal());
    validation.emplace(*sampler_, seeds, Validation::Guess{kUsualProof * samples, trained, sets_.recent_size()}, delta,
                       *run_, parameters_.measure);
    if (!validation->extend(to_count(kProbeShare * samples))) return std::nullopt;
    incumbent_.lower_bound = 0;
    take_scores(*validation);
    parts.lower_width = std::max(log_ratio(incumbent_.spread, validation->lower_bound_after(samples)),
                                 doubt_about(validation->estimate()));
  }
  adopt(selection, std::move(seeds));
  bound_optimum(selection, parts);
  if (validation && seeds_are_ripe(parts, loop_.goal())) prove(*validation);
  if (validation && gap_is_met()) firm_up(*validation);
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
void SolveRounds::prove(Validation& validation) {
  const double most = kLongestProof * static_cast<double>(sets_.samples());
  const double needed = (1 - parameters_.gap) * incumbent_.upper_bound;
  while (!gap_is_met()) {
    double samples = 1.2 * validation.samples();
    while (samples < most && validation.lower_bound_after(samples) < needed) samples *= 1.1;
    samples = std::min(samples, samples < most ? 2 * validation.samples() : 0);
    if (samples == 0 || !validation.extend(to_count(samples - validation.samples()))) return;
    take_scores(validation);
  }
}

void SolveRounds::firm_up(Validation& validation) {
  const double most = kLongestEstimate * static_cast<double>(sets_.samples());
  while (!incumbent_.firm && gap_between(incumbent_.lower_bound, incumbent_.upper_bound) > kPinningGap) {
    if (validation.samples() >= most || !validation.extend(to_count(validation.samples()))) return;
    take_scores(validation);
  }
}

void SolveRounds::take_scores(const Validation& validation) {
  incumbent_.spread = validation.estimate().value;
  incumbent_.firm = validation.estimate().is_firm();
  set_bounds(std::max(incumbent_.lower_bound, validation.lower_bound()), incumbent_.upper_bound);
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
