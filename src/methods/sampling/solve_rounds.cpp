#include "methods/sampling/solve_rounds.hpp"

#include <algorithm>
#include <cmath>

#include "coverage/budgeted.hpp"
#include "coverage/dual.hpp"

namespace seedwise::sampling {
namespace {

/// A round's seeds may be the last once its upper width is below this many times the goal.
constexpr double kWidthOfLastSeeds = 2.5;
/// The incumbent stays, and with it its proof so far, unless new seeds look better by this share of the noise to come.
constexpr double kLeadToReplace = 0.08;
/// The dual is not tuned in a round with more noise than this many times the goal; its gap is then taken to be the
/// usual share of the goal.
constexpr double kNoiseWorthADual = 2.8;
constexpr double kUsualDuality = 0.1;
/// Beyond this share of the goal, the duality calls for thorough work and for whole samples.
constexpr double kTroublesomeDuality = 0.65;
/// Beyond this share, it is worth a bound that knows that seeds are whole.
constexpr double kLooseDuality = 0.4;
/// A last pick that adds this share of the score covers a giant component.
constexpr double kGiantPick = 0.2;
/// The dual is planned for a goal of at least this, since none of 0 can be met.
constexpr double kSmallestGoal = 0.005;

bool have_same_nodes(std::vector<NodeId> first, std::vector<NodeId> second) {
  std::ranges::sort(first);
  std::ranges::sort(second);
  return first == second;
}

}  // namespace

SolveRounds::SolveRounds(Sampler& sampler, Parameters parameters, Run& run)
    : sampler_(&sampler),
      run_(&run),
      loop_(sampler, std::move(parameters), run),
      scoring_(sampler, parameters_.measure, loop_.goal(), run) {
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
  RoundPlan plan{loop_.growth_for(*parts),
                 parameters_.k,
                 selection.price.times(sets_.unit()),
                 incumbent_.spread,
                 loop_.cutoff_for(selection, incumbent_.spread),
                 !parameters_.budget};
  const bool is_huge = sets_.whole_size() > kHugeSample;
  const bool may_get_sentinel = !plan.cutoff.singles.empty() || parts->upper_width > kWidthOfLastSeeds * loop_.goal();
  if (is_huge && may_get_sentinel && !parameters_.budget &&
      selection.price.per_seed > kGiantPick * selection.coverage.score()) {
    // A sentinel costs what one more seed would add, which shows only if far weaker nodes are on the shortlist.
    plan.price = {std::min(plan.price.per_seed, kUsualDuality * loop_.goal() * incumbent_.spread)};
  }
  if (parts->duality > kTroublesomeDuality * loop_.goal() && !std::exchange(thorough_, true) && plan.growth == 0) {
    plan.growth = kLeastGrowth;
  }
  if (thorough_ && !is_huge && parameters_.cutting == Cutting::automatic) plan.cutoff = {};
  plan.listener = scoring_.listener_for(plan.cutoff);
  return plan;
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
    adopt(selection, std::move(seeds));
  } else {
    const bool same = have_same_nodes(seeds, incumbent_.seeds);
    if (keeps_incumbent(same, trained, parts.upper_width)) {
      if (same) adopt(selection, std::move(seeds));
    } else {
      // Where a few samples are all covered, the total value caps the width, which then says nothing.
      const double noise = std::max(parts.upper_width, 1 / std::sqrt(static_cast<double>(sets_.samples())));
      has_proof_share_ = noise < kWidthOfLastSeeds * loop_.goal();
      scoring_.start(seeds, loop_.take_lower_delta(has_proof_share_), trained, sets_.cost(), sets_.recent_size());
      if (!scoring_.extend(kProbeShare * sets_.cost())) return std::nullopt;
      incumbent_.lower_bound = 0;
      take_scores();
      adopt(selection, std::move(seeds));
    }
    const double width = log_ratio(incumbent_.spread, scoring_.lower_bound_after(sets_.cost()));
    parts.lower_width = std::max(balanced_width(width, parts.upper_width), doubt_about(scoring_.estimate()));
  }
  incumbent_.samples = sets_.samples();
  incumbent_.cut_samples = sets_.met_pair() + sets_.store().met_sentinel();
  ++incumbent_.rounds;
  bound_optimum(selection, parts);
  if (!parameters_.exact_spread && seeds_are_ripe(parts, loop_.goal())) prove();
  if (!parameters_.exact_spread && gap_is_met()) firm_up();
  return parts;
}

/// The pool's last sweep may have scored the incumbent, which counts either way.
bool SolveRounds::keeps_incumbent(bool is_picked_again, double trained, double upper_width) {
  if (!has_proof_share_) return false;
  // Its estimate must keep up with the pool, or old noise would pass for overfit.
  if (const double owed = kProbeShare * sets_.cost() - scoring_.cost(); owed > 0 && !scoring_.extend(owed)) return true;
  take_scores();
  if (scoring_.would_change_over(trained, sets_.cost())) return false;

  const double lead = log_ratio(trained, incumbent_.spread);
  const double enough = kLeadToReplace * std::min(loop_.goal(), 2 * upper_width);
  return is_picked_again || (lead < enough && scoring_.estimate().error < 3 * enough * trained);
}

/// Lowers the upper bound, and fills in the overfit and the duality.
void SolveRounds::bound_optimum(const Selection& selection, GapParts& parts) {
  const double score = selection.coverage.score();
  const double trained = loop_.spread_at(score);
  const double excess = log_ratio(trained, incumbent_.spread);
  // A plan that errs low costs another round, but one that errs high costs samples. So noise gets the benefit of doubt.
  const double error = parameters_.exact_spread || trained == 0 ? 0 : scoring_.estimate().error / trained;
  parts.overfit = std::max(excess - error, excess / 2);
  double foreign = 0;
  if (parameters_.bounds_only) {
    // Chance explains only so much; the rest is a true difference from the caller's seeds.
    const double chance = std::max(parts.upper_width, 2 / std::sqrt(static_cast<double>(sets_.samples())));
    parts.overfit = std::min(excess, chance * std::sqrt(static_cast<double>(selection.picks.seeds.size())));
    foreign = excess - parts.overfit;
  }
  const double goal = std::max(loop_.goal() - foreign, kSmallestGoal);
  const bool is_early = parts.noise() > kNoiseWorthADual * goal;
  const double proven = log_ratio(trained, incumbent_.lower_bound) + parts.upper_width;
  const double whole = trained / sets_.unit();
  // Samples fall as the square of the room that the duality leaves them.
  const auto worthwhile = [&](double bound) {
    const double room = std::max(goal - log_ratio(loop_.spread_at(bound), trained), kUsualDuality * goal);
    return whole * room / 2 / (kLongestProof * sets_.cost());
  };
  const double aim = std::max(loop_.goal() - proven, kUsualDuality * goal / 4);
  const DualEffort effort{is_early ? std::numeric_limits<double>::infinity() : score + std::expm1(aim) * whole,
                          worthwhile, thorough_, score + kLooseDuality * goal * whole, &dual_start_};
  const DualBound dual =
      bound_coverage(selection.coverage, sets_.store(), parameters_.k, selection.price, effort, *run_);
  set_bounds(incumbent_.lower_bound, loop_.upper_bound_at(dual.score, selection.coverage.shortlist(), parameters_.k));
  parts.duality = log_ratio(loop_.spread_at(dual.score), trained);
  if (is_early) parts.duality = std::min(parts.duality, kUsualDuality * goal);
  parts.duality += foreign;
}

void SolveRounds::adopt(const Selection& selection, std::vector<NodeId> seeds) {
  incumbent_.seeds = std::move(seeds);
  incumbent_.gains = estimate_gains(*sampler_, sets_, incumbent_.seeds, selection.picks.gains, *run_);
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
