#include "methods/sampling/solve_rounds.hpp"

#include <algorithm>
#include <cmath>

#include "coverage/budgeted.hpp"
#include "coverage/dual.hpp"

namespace seedwise::sampling {
namespace {

/// A round's seeds may be the last once its upper width is below this many times the goal.
constexpr double kWidthOfLastSeeds = 2.5;
/// They are likely to be, below this share or if they are so few.
constexpr double kWidthOfLastPool = 0.65;
constexpr std::size_t kFewSeedsToKeep = 3;
/// The incumbent stays, and with it its proof so far, unless new seeds look better by this share of the noise to come.
constexpr double kLeadToReplace = 0.08;
/// The same once its proof has taken the next share of the pool's cost.
constexpr double kLeadToReplaceAProof = 0.25;
constexpr double kCostOfHalfAProof = 0.35;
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

/// Where so large a duality stalls the bound, tuning the dual has cost far more than sampling. The seeds then get a
/// last proof of this many times the pool's samples.
constexpr double kDualityWorthALastProof = 0.04;
constexpr double kLastProof = 6;
/// Seeds for a target are fitted again this often in a round, if their proof falls short.
constexpr int kMostRefits = 2;

std::vector<NodeId> nodes_of(const Selection& selection) {
  std::vector<NodeId> seeds;
  for (const Slot slot : selection.picks.seeds) seeds.push_back(selection.coverage.shortlist().nodes[slot]);
  return seeds;
}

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
  if (parameters_.target) target_.emplace(loop_, run);
  complete_ = incumbent_;
}

Incumbent SolveRounds::solve() {
  run_->attempt([&] { loop_.run([&](Selection& selection) { return take_round(selection); }); });
  complete_.capped = loop_.is_capped();
  return std::move(complete_);
}

RoundPlan SolveRounds::take_round(Selection& selection) {
  if (target_) target_->fit(selection, spread_to_pick_);
  polish(selection);
  if (run_->should_stop()) return {};
  const std::optional<GapParts> parts = target_ ? certify_target(*target_, selection) : certify(selection);
  complete_ = incumbent_;
  if (!parts || gap_is_met() || run_->should_stop()) return {};
  RoundPlan plan{loop_.growth_for(*parts),
                 parameters_.k,
                 selection.price.times(sets_.unit()),
                 incumbent_.spread,
                 loop_.cutoff_for(selection, incumbent_.spread),
                 !parameters_.budget};
  const bool is_huge = sets_.whole_size() > kHugeSample;
  const bool may_get_sentinel = !plan.cutoff.singles.empty() || sets_.whole_size() > kVastSample ||
                                parts->upper_width > kWidthOfLastSeeds * loop_.goal();
  if (is_huge && may_get_sentinel && !parameters_.budget &&
      selection.price.per_seed > kGiantPick * selection.coverage.score()) {
    // A sentinel costs what one more seed would add, which shows only if far weaker nodes are on the shortlist.
    plan.price = {std::min(plan.price.per_seed, kUsualDuality * loop_.goal() * incumbent_.spread)};
  }
  if (parts->duality > kTroublesomeDuality * loop_.goal() && !std::exchange(thorough_, true) && plan.growth == 0) {
    plan.growth = kLeastGrowth;
  }
  if (thorough_ && !is_huge && parameters_.cutting == Cutting::automatic) plan.cutoff = {};
  // Several seeds would need weights tuned on whole samples, so for them giving up a sentinel is the last resort.
  if (selection.picks.seeds.size() == 1 || plan.growth == 0) plan.duality = parts->duality;
  plan.listener = scoring_.listener_for(plan.cutoff);
  if (plan.growth == 0 && !target_ && !parameters_.exact_spread && parts->duality > kDualityWorthALastProof &&
      scoring_.extend(kLastProof * sets_.cost())) {
    take_scores();
    complete_ = incumbent_;
  }
  if (!target_) return plan;

  // A target at the edge of what k seeds reach, or that far more samples than the gap needs leave open, is left to the
  // caller.
  if (parts->noise() < loop_.goal() / 4 && has_proof_share_) return {};
  const double trained = loop_.spread_at(selection.coverage.score());
  if (incumbent_.seeds.size() == parameters_.k && (has_proof_share_ || trained < target_->level())) return {};
  // More samples flatter the picks less, and prove more of them.
  const double excess = log_ratio(spread_to_pick(selection), target_->level());
  spread_to_pick_ = target_->level() * std::exp(excess / std::sqrt(std::max(plan.growth, 1.0)));
  plan.k = std::min(parameters_.k, incumbent_.seeds.size() + incumbent_.seeds.size() / 4 + 1);
  plan.least_spread = spread_to_pick_;
  plan.is_price_settled = excess < 4 * loop_.goal() && plan.price.per_seed < loop_.goal() * target_->level();
  plan.listener = nullptr;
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

double SolveRounds::upper_width(const Selection& selection) const {
  const double score = selection.coverage.score();
  const double bound = target_ ? target_->upper_bound_at(score, selection, true)
                               : loop_.upper_bound_at(selection.discounted(score), selection, parameters_.k);
  return log_ratio(bound, loop_.spread_at(score));
}

bool SolveRounds::may_be_last(double upper_width) const {
  // Where a few samples are all covered, the total value caps the width, which then says nothing.
  return std::max(upper_width, 1 / std::sqrt(static_cast<double>(sets_.samples()))) < kWidthOfLastSeeds * loop_.goal();
}

/// Spends this share of the pool's cost. False if the run was ended.
bool SolveRounds::start_scoring(const Selection& selection, bool for_proof, double cost) {
  has_proof_share_ = for_proof;
  // A few seeds are mostly picked again, but many seldom outlast a round with a wide bound.
  const bool is_late =
      selection.picks.seeds.size() <= kFewSeedsToKeep || upper_width(selection) < kWidthOfLastPool * loop_.goal();
  scoring_.start(nodes_of(selection),
                 loop_.take_lower_delta(!for_proof ? 0
                                        : is_late  ? 0.65
                                                   : 0.12),
                 loop_.spread_at(selection.coverage.score()), sets_.cost(), sets_.recent_size());
  return scoring_.extend(cost * sets_.cost());
}

/// What picks must score in the pool for a proof of the target that costs about as much as the pool, by the scoring of
/// the present ones.
double SolveRounds::spread_to_pick(const Selection& selection) const {
  const double trained = loop_.spread_at(selection.coverage.score());
  const double provable = scoring_.lower_bound_after(sets_.cost()) - scoring_.estimate().error / 2;
  return parameters_.target.value_or(0) * trained / std::max(provable, trained / 2);
}

/// A trial shows how many picks the target takes. Those are certified, and a few more if their proof falls short.
std::optional<GapParts> SolveRounds::certify_target(const Target& target, Selection& selection) {
  const bool is_late = upper_width(selection) < loop_.goal() && may_be_last(0);
  if (is_late && !start_scoring(selection, false, 2 * kProbeShare)) return std::nullopt;
  if (is_late) target.fit(selection, spread_to_pick(selection));
  for (int refits = 0; !run_->should_stop(); ++refits) {
    has_proof_share_ = false;  // Else an incumbent could be kept, and get the bound for fewer picks.
    const std::optional<GapParts> parts = certify(selection);
    if (!parts || !is_late) return parts;
    // The target needs its proof even where the gap is out of reach.
    const bool stalls = loop_.growth_for(*parts) == 0;
    if (stalls) prove(target.level());
    const bool only_target_is_open = stalls || parts->noise() + parts->duality < loop_.goal();
    if (incumbent_.lower_bound >= target.level() || !only_target_is_open || refits == kMostRefits) return parts;
    complete_ = incumbent_;
    const double present = loop_.spread_at(selection.coverage.score());
    if (!target.fit(selection, std::max(spread_to_pick(selection), present * (1 + 1e-9)))) return parts;
  }
  return std::nullopt;
}

std::optional<GapParts> SolveRounds::certify(const Selection& selection) {
  const double trained = loop_.spread_at(selection.coverage.score());
  GapParts parts{.upper_width = upper_width(selection)};
  std::vector<NodeId> seeds = nodes_of(selection);
  if (parameters_.exact_spread) {
    incumbent_.spread = incumbent_.lower_bound = parameters_.exact_spread(seeds);
    adopt(selection, std::move(seeds));
  } else {
    const bool same = have_same_nodes(seeds, incumbent_.seeds);
    if (keeps_incumbent(same, trained, parts.upper_width)) {
      if (same) adopt(selection, std::move(seeds));
    } else {
      if (!start_scoring(selection, may_be_last(parts.upper_width), kProbeShare)) return std::nullopt;
      // The bound for fewer seeds does not hold for more.
      if (target_ && seeds.size() > incumbent_.seeds.size()) incumbent_.upper_bound = sampler_->instance().total_value;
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
  if (!parameters_.exact_spread && seeds_are_ripe(parts, loop_.goal())) {
    prove(std::max((1 - parameters_.gap) * incumbent_.upper_bound, parameters_.target.value_or(0)));
  }
  if (!parameters_.exact_spread && gap_is_met()) firm_up();
  return parts;
}

/// The pool's last sweep may have scored the incumbent, which counts either way.
bool SolveRounds::keeps_incumbent(bool is_picked_again, double trained, double upper_width) {
  if (!has_proof_share_) return false;
  scoring_.cap_sample_size(sets_.recent_size());
  // Its estimate must keep up with the pool, or old noise would pass for overfit.
  if (const double owed = kProbeShare * sets_.cost() - scoring_.cost(); owed > 0 && !scoring_.extend(owed)) return true;
  take_scores();
  if (scoring_.would_change_over(trained, sets_.cost())) return false;

  const double lead = log_ratio(trained, incumbent_.spread);
  const bool is_half_proven = scoring_.cost() > kCostOfHalfAProof * sets_.cost();
  const double enough =
      (is_half_proven ? kLeadToReplaceAProof : kLeadToReplace) * std::min(loop_.goal(), 2 * upper_width);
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
  const double proven =
      log_ratio(trained, std::max(incumbent_.lower_bound, parameters_.target.value_or(0))) + parts.upper_width;
  const double whole = trained / sets_.unit();
  // Samples fall as the square of the room that the duality leaves them.
  const auto worthwhile = [&](double bound) {
    const double room = std::max(goal - log_ratio(loop_.spread_at(bound), trained), kUsualDuality * goal);
    return whole * room / 2 / (kLongestProof * sets_.cost());
  };
  const double aim = std::max(loop_.goal() - proven, kUsualDuality * goal / 4);
  // The weights of huge samples swing far with the smallest error in old shares.
  if (sets_.recent_size() > kHugeSample) dual_start_.shares.clear();
  const DualEffort effort{is_early ? std::numeric_limits<double>::infinity() : score + std::expm1(aim) * whole,
                          worthwhile,
                          thorough_,
                          score + kLooseDuality * goal * whole,
                          &dual_start_,
                          selection.discount};
  const std::size_t k = target_ ? selection.picks.seeds.size() : parameters_.k;
  std::vector by_count(target_ ? k : 0, std::numeric_limits<double>::infinity());
  const DualBound dual = bound_coverage(selection.coverage, sets_.store(), k, selection.price, effort, *run_, by_count);
  set_bounds(incumbent_.lower_bound, target_ ? target_->upper_bound_at(dual.score, selection)
                                             : loop_.upper_bound_at(selection.discounted(dual.score), selection, k));
  if (target_) incumbent_.fewest_seeds = std::max(incumbent_.fewest_seeds, target_->fewest_seeds(by_count, selection));
  parts.duality = log_ratio(loop_.spread_at(dual.score), trained);
  if (is_early) parts.duality = std::min(parts.duality, kUsualDuality * goal);
  parts.duality += foreign;
}

void SolveRounds::adopt(const Selection& selection, std::vector<NodeId> seeds) {
  incumbent_.seeds = std::move(seeds);
  incumbent_.gains = estimate_gains(*sampler_, sets_, incumbent_.seeds, selection.picks.gains, *run_);
}

/// Goes on scoring the seeds for as long as that looks cheaper than another round.
void SolveRounds::prove(double needed) {
  const double most = kLongestProof * sets_.cost();
  while (incumbent_.lower_bound < needed) {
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
  while (!incumbent_.firm && !is_pinned(incumbent_.lower_bound, incumbent_.upper_bound)) {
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
  return gap_between(incumbent_.lower_bound, incumbent_.upper_bound) <= parameters_.gap &&
         incumbent_.lower_bound >= parameters_.target.value_or(0);
}

void SolveRounds::set_bounds(double lower, double upper) {
  incumbent_.lower_bound = lower;
  incumbent_.upper_bound = std::min(incumbent_.upper_bound, upper);
  loop_.report(lower, incumbent_.upper_bound);
}

}  // namespace seedwise::sampling
