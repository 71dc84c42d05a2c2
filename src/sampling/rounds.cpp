#include "sampling/rounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/ranks.hpp"
#include "sampling/dual.hpp"
#include "sampling/fingerprint.hpp"
#include "sampling/first_guess.hpp"
#include "sampling/purchase.hpp"

namespace seedwise::sampling {
namespace {

/// Contenders are the nodes that score above this share of the last round's price.
constexpr double kContenderShare = 0.65;
/// The share of the goal that a sentinel may cost.
constexpr double kSentinelShare = 0.25;
/// An early end loses the round in progress, so rounds of more entries than this grow more slowly.
constexpr double kLongRound = 1 << 25;
constexpr double kLargestGrowth = 12;
/// Enough for any spread that is not vanishingly small beside the total value.
constexpr double kSamplesPerNode = 1 << 17;
/// The same while no seed is known to reach anything of value.
constexpr double kSamplesPerNodeIfBarren = 1 << 6;
/// A node's count of samples has 32 bits.
constexpr double kMostSamples = 0x1p32 - 2;
/// A loss below this share of the goal is not worth another pass to avoid.
constexpr double kNegligibleShare = 0.02;
/// Storage, and room for choosing seeds.
constexpr double kPeakBytesPerEntry = 12;

}  // namespace

Rounds::Rounds(Sampler& sampler, Brief brief, Run& run)
    : sampler_(&sampler),
      brief_(std::move(brief)),
      run_(&run),
      pool_(sampler, run),
      goal_(goal_of(brief_.gap)),
      seeded_value_(brief_.measure == Measure::spread ? certain_spread(sampler.instance(), {}) : 0),
      upper_delta_(brief_.delta_share * run.options().delta / (brief_.exact_spread ? 1 : 2)),
      lower_delta_left_(brief_.delta_share * run.options().delta - upper_delta_) {
  standing_.upper_bound = std::max(0.0, sampler.instance().total_value - brief_.base.low);
  if (rank_count(run) > 1) agree_on(fingerprint(sampler.instance(), brief_, run.options()), run);
}

Standing Rounds::play() {
  // A round that is given up halfway may have left bounds that belong to other seeds.
  Standing complete = standing_;
  return run_->attempt([&] { play_on(complete); }) ? std::move(standing_) : std::move(complete);
}

void Rounds::play_on(Standing& complete) {
  for (bool grown = warm_up(); grown;) {
    std::optional<Choice> choice = choose();
    const std::optional<GapParts> parts = choice ? judge(*choice) : std::nullopt;
    if (!parts || gap_is_met() || run_->should_stop()) break;
    complete = standing_;
    pool_.cut_at(cutoff_for(*choice, standing_.spread));
    choice.reset();
    const double growth = next_growth(*parts, goal_, largest_growth());
    grown = growth > 0 && grow(growth);
  }
}

/// Draws the first pool in steps, since a single sample can be as large as the network.
bool Rounds::warm_up() {
  const double nodes = sampler_->instance().node_count();
  const auto k = static_cast<double>(brief_.k);
  const double wanted = std::max({64.0, 8 * k, nodes / 16});
  if (!pool_.grow(to_count(std::clamp((1 << 20) / nodes, 2.0, wanted)))) return false;
  for (;;) {
    const auto samples = static_cast<double>(pool_.samples());
    const double size = pool_.recent_size();
    const double growth =
        std::min({wanted / samples, std::max({nodes / 4, 1000 * k, 8192.0}) / (size * samples), 16.0});
    if (growth < 2) return true;
    if (!grow(growth)) return false;
  }
}

bool Rounds::grow(double factor) {
  const auto samples = static_cast<double>(pool_.samples());
  const bool barren = standing_.rounds > 0 && spread_at(price_.of(1) / pool_.unit()) == 0 && standing_.spread == 0;
  const double per_node = barren ? kSamplesPerNodeIfBarren : kSamplesPerNode;
  const double most = std::min(per_node * (sampler_->instance().node_count() + 1024.0), kMostSamples);
  double more = std::min(samples * (factor - 1), most - samples);
  const double affordable = (brief_.most_work - pool_.work() - samples) / (pool_.recent_size() + 1);
  if (standing_.rounds > 0) more = affordable < samples / 4 ? 0 : std::min(more, affordable);
  standing_.capped = more < 1;
  if (standing_.capped) return false;
  const double bytes_each = kPeakBytesPerEntry * pool_.recent_entries_per_sample() / rank_count(*run_);
  if (more * bytes_each > (1 << 20)) {
    // Near the memory limit a smaller round is better than none, as long as it adds a quarter.
    const double fitting = 0.9 * static_cast<double>(least_over_ranks(run_->free_memory(), *run_)) / bytes_each;
    more = std::min(more, std::max(fitting, samples / 4));
    if (!run_->claim_memory(to_count(more * bytes_each))) return false;
  }
  return pool_.grow(to_count(more));
}

double Rounds::largest_growth() const {
  return std::clamp(kLongRound / static_cast<double>(pool_.entries() + pool_.samples()), 3.0, kLargestGrowth);
}

Cutoff Rounds::cutoff_for(const Choice& choice, double spread) const {
  // A seed counts as firm only if it would be at the cost of the dearest.
  double dearest = 0;
  for (const Slot seed : choice.picks.seeds) dearest = std::max(dearest, choice.coverage.contenders().cost(seed));
  const double affordable = kSentinelShare * goal_ * spread / pool_.unit();
  return plan_cutoff(pool_, choice.coverage, choice.picks, choice.price.of(dearest), affordable, brief_.cutting, *run_);
}

std::optional<Rounds::Choice> Rounds::pick() {
  // With no price to go by, the contenders are the nodes in two samples or more.
  Price floor = standing_.rounds == 0 ? Price{1.99} : price_.times(kContenderShare).over(pool_.unit());
  for (int attempt = 0;; ++attempt) {
    Choice choice{Coverage(pool_,
                           brief_.money ? Contenders(pool_, *brief_.money, floor, brief_.start)
                                        : Contenders(pool_, brief_.k, floor.per_seed, brief_.start, *run_),
                           *run_)};
    if (!run_->should_stop()) fill(choice);
    if (run_->should_stop()) return std::nullopt;
    if (choice.missed <= kNegligibleShare * goal_ * hits_at(choice.coverage.score()) || attempt == 2) return choice;
    floor = choice.price.times(kContenderShare);
  }
}

/// Picks seeds among the contenders.
void Rounds::fill(Choice& choice) {
  const Contenders& contenders = choice.coverage.contenders();
  std::vector<Slot> among(brief_.start.empty() && !brief_.money ? contenders.size() : 0);
  std::iota(among.begin(), among.end(), Slot{0});
  for (const NodeId node : brief_.start) among.push_back(contenders.slot_of(node));
  if (brief_.money) {
    choice.picks = buy_seeds(choice.coverage, among, brief_.k, *run_);
    const Appraisal appraisal = appraise(choice.coverage, choice.picks, brief_.k);
    choice.price = appraisal.price;
    choice.missed = appraisal.missed;
    return;
  }
  choice.picks = pick_greedily(choice.coverage, among, brief_.k, *run_);
  choice.price = {choice.picks.gains.empty() ? contenders.ceiling : choice.picks.gains.back()};
  // What a node that was left out could have added in place of each weak pick.
  for (const double gain : choice.picks.gains) choice.missed += std::max(0.0, contenders.ceiling - gain);
}

std::optional<Rounds::Choice> Rounds::choose() {
  std::optional<Choice> choice = pick();
  if (!choice) return choice;
  price_ = choice->price.times(pool_.unit());
  const double worthwhile = kNegligibleShare * goal_ * hits_at(choice->coverage.score());
  if (improve_by_swaps(choice->coverage, choice->picks.seeds, worthwhile, *run_) && !run_->should_stop()) {
    if (brief_.money) spend_the_rest(choice->coverage, choice->picks, brief_.k, choice->price, *run_);
    choice->coverage.clear();
    choice->picks = pick_greedily(choice->coverage, choice->picks.seeds, choice->picks.seeds.size(), *run_);
  }
  if (run_->should_stop()) choice.reset();
  return choice;
}

std::optional<GapParts> Rounds::judge(const Choice& choice) {
  const Contenders& contenders = choice.coverage.contenders();
  const auto samples = static_cast<double>(pool_.samples());
  const double trained = spread_at(choice.coverage.score());
  GapParts parts{.upper_width = log_ratio(upper_bound_at(choice.coverage.score(), contenders, brief_.k), trained)};
  std::vector<NodeId> seeds(choice.picks.seeds.size());
  std::ranges::transform(choice.picks.seeds, seeds.begin(), [&](Slot slot) { return contenders.nodes[slot]; });

  std::optional<Validation> validation;
  if (brief_.exact_spread) {
    standing_.spread = standing_.lower_bound = brief_.exact_spread(seeds);
  } else {
    const double delta = take_lower_delta(2 * parts.upper_width < goal_);
    validation.emplace(*sampler_, seeds, Validation::Guess{0.7 * samples, trained, pool_.recent_size()}, delta, *run_,
                       brief_.measure);
    if (!validation->extend(to_count(kProbeShare * samples))) return std::nullopt;
    standing_.lower_bound = 0;
    take_scores(*validation);
    parts.lower_width = std::max(log_ratio(standing_.spread, validation->lower_bound_after(samples)),
                                 doubt_about(validation->estimate()));
  }
  adopt(choice, std::move(seeds));
  bound_optimum(choice, parts);
  if (validation && seeds_are_ripe(parts, goal_)) prove(*validation);
  if (validation && gap_is_met()) firm_up(*validation);
  return parts;
}

/// A round's share of delta, which is settled before the samples that it is spent on are drawn.
double Rounds::take_lower_delta(bool may_be_last) {
  const double delta = lower_delta_left_ / (may_be_last ? 2 : 16);
  lower_delta_left_ -= delta;
  return delta;
}

/// Lowers the upper bound, and fills in the overfit and the duality.
void Rounds::bound_optimum(const Choice& choice, GapParts& parts) {
  const double score = choice.coverage.score();
  const double trained = spread_at(score);
  const double excess = log_ratio(trained, standing_.spread);
  parts.overfit = excess;
  if (brief_.bounds_only) {
    // Chance explains only so much; the rest is a true difference from the caller's seeds.
    const double chance = std::max(parts.upper_width, 2 / std::sqrt(static_cast<double>(pool_.samples())));
    parts.overfit = std::min(excess, chance * std::sqrt(static_cast<double>(choice.picks.seeds.size())));
  }
  const double goal = std::max(0.0, goal_ - (excess - parts.overfit));
  const double good_enough = score + std::expm1(duality_to_aim_for(parts, goal)) * trained / pool_.unit();
  const DualBound dual = bound_coverage(choice.coverage, pool_, brief_.k, choice.price, good_enough, *run_);
  set_bounds(standing_.lower_bound, upper_bound_at(dual.score, choice.coverage.contenders(), brief_.k));
  parts.duality = log_ratio(spread_at(dual.score), trained);
  // A dual that was not pushed is expected to reach what the last round, whose noise is the goal, will ask of it.
  if (!dual.stalled) parts.duality = std::min(parts.duality, duality_to_aim_for({.overfit = goal}, goal));
  parts.duality += excess - parts.overfit;
}

void Rounds::adopt(const Choice& choice, std::vector<NodeId> seeds) {
  standing_.seeds = std::move(seeds);
  standing_.gains = estimate_gains(*sampler_, pool_, standing_.seeds, choice.picks.gains, *run_);
  standing_.samples = pool_.samples();
  standing_.cut_samples = pool_.met_pair() + pool_.met_sentinel();
  ++standing_.rounds;
  set_bounds(standing_.lower_bound, standing_.upper_bound);
}

/// Goes on scoring the seeds for as long as that looks cheaper than another round.
void Rounds::prove(Validation& validation) {
  const double most = kLongestProof * static_cast<double>(pool_.samples());
  const double needed = (1 - brief_.gap) * standing_.upper_bound;
  while (!gap_is_met()) {
    double samples = 1.2 * validation.samples();
    while (samples < most && validation.lower_bound_after(samples) < needed) samples *= 1.1;
    samples = std::min(samples, samples < most ? 2 * validation.samples() : 0);
    if (samples == 0 || !validation.extend(to_count(samples - validation.samples()))) return;
    take_scores(validation);
  }
}

void Rounds::firm_up(Validation& validation) {
  const double most = kLongestEstimate * static_cast<double>(pool_.samples());
  while (!standing_.firm && gap_between(standing_.lower_bound, standing_.upper_bound) > kPinningGap) {
    if (validation.samples() >= most || !validation.extend(to_count(validation.samples()))) return;
    take_scores(validation);
  }
}

void Rounds::take_scores(const Validation& validation) {
  standing_.spread = validation.estimate().value;
  standing_.firm = validation.estimate().is_firm();
  set_bounds(std::max(standing_.lower_bound, validation.lower_bound()), standing_.upper_bound);
}

double Rounds::hits_at(double score) const {
  return static_cast<double>((brief_.measure == Measure::spread ? pool_.met_seeded() : 0) + pool_.met_pair()) + score;
}

double Rounds::spread_at(double score) const { return seeded_value_ + pool_.unit() * hits_at(score); }

double Rounds::upper_bound_at(double score, const Contenders& contenders, std::size_t k, double share,
                              std::optional<double> tilt) const {
  const double most_own = std::min(score, static_cast<double>(k) * contenders.most_own_score);
  const auto samples = static_cast<double>(pool_.samples());
  return seeded_value_ +
         pool_.unit() * most_expected_hits(hits_at(score), most_own, samples, share * upper_delta_, tilt);
}

bool Rounds::gap_is_met() const { return gap_between(standing_.lower_bound, standing_.upper_bound) <= brief_.gap; }

void Rounds::set_bounds(double lower, double upper) {
  standing_.lower_bound = lower;
  standing_.upper_bound = std::min(standing_.upper_bound, upper);
  run_->report(brief_.base.low + lower, brief_.base.high + std::max(lower, standing_.upper_bound));
}

}  // namespace seedwise::sampling
