#include "methods/sampling/round_loop.hpp"

#include <algorithm>
#include <numeric>

#include "base/ranks.hpp"
#include "coverage/budgeted.hpp"
#include "methods/sampling/concentration.hpp"
#include "methods/sampling/fingerprint.hpp"
#include "methods/sampling/first_guess.hpp"
#include "methods/sampling/pilot.hpp"

namespace seedwise::sampling {
namespace {

/// The shortlist has the nodes that score above this share of the last round's price.
constexpr double kShortlistShare = 0.8;
/// The share of the goal that a sentinel may cost.
constexpr double kSentinelShare = 0.25;
/// Four times the samples are a good trade for cutting huge ones short.
constexpr double kSentinelShareIfHuge = 0.5;
/// Eight times are, where several seeds would otherwise need weights tuned on them.
constexpr double kSentinelShareIfTuned = 0.65;
/// Beyond this share of the goal, or of the next if that is more, it is given up, and its samples must be outweighed.
constexpr double kDualityOfPoorSentinel = 0.75;
constexpr double kLeastGoalForSentinel = 0.03;
constexpr double kGrowthToOutweighSentinel = 5;
/// An early end loses the round in progress, so rounds of more entries than this grow more slowly.
constexpr double kLongRound = 1 << 25;
constexpr double kGrowthOfLongRounds = 3;
/// A forecast from fewer samples than a twelfth of the next round's is too rough to spend that round on.
constexpr double kLargestGrowth = 12;
/// The first pool needs only to show the problem's scale: a sample for so many nodes, and so many for each seed.
constexpr double kNodesPerFirstSample = 16;
constexpr double kFirstSamplesPerSeed = 8;
constexpr double kLeastFirstSamples = 64;
constexpr std::size_t kFirstSeedsForTarget = 16;
/// Where samples are large, it ends sooner: at an entry for so many nodes, or so many for each seed.
constexpr double kNodesPerFirstEntry = 4;
constexpr double kFirstEntriesPerSeed = 1000;
constexpr double kLeastFirstEntries = 8192;
/// Its first sweep holds no more entries than this, even if each sample is the whole network.
constexpr double kEntriesAtFirstSight = 1 << 20;
/// Enough for any spread that is not vanishingly small beside the total value.
constexpr double kSamplesPerNode = 1 << 17;
/// The same while no seed is known to reach anything of value.
constexpr double kSamplesPerNodeIfBarren = 1 << 6;
/// A node's count of samples has 32 bits.
constexpr double kMostSamples = 0x1p32 - 2;
/// A loss below this share of the goal is not worth another pass to avoid.
constexpr double kNegligibleShare = 0.02;
/// The upper bound's samples cost the most, so it gets most of delta, and most of the goal: a tilt of about that size.
constexpr double kUpperDeltaShare = 0.6;
constexpr double kFavouredTilt = 0.48;
/// First arcs are not counted for a target above this share of the mass.
constexpr double kMostTargetToCount = 0.4;
/// Nodes are no longer stored once they score below the shortlist's share of the price by this many standard errors.
constexpr double kDoubtsToForget = 4;
/// Storage, and room for choosing seeds.
constexpr double kPeakBytesPerEntry = 12;

}  // namespace

RoundLoop::RoundLoop(Sampler& sampler, Parameters parameters, Run& run)
    : sampler_(&sampler),
      parameters_(std::move(parameters)),
      run_(&run),
      sets_(sampler, run),
      goal_(goal_of(parameters_.gap)),
      seeded_value_(parameters_.measure == Measure::spread ? certain_spread(sampler.instance(), {}) : 0),
      delta_(parameters_.delta.value_or(run.options().delta)),
      upper_delta_(delta_.take(parameters_.exact_spread ? 1 : kUpperDeltaShare)) {
  if (rank_count(run) > 1) agree_on(fingerprint(sampler.instance(), parameters_, run.options()), run);
}

void RoundLoop::run(const std::function<RoundPlan(Selection&)>& certify) {
  settle_tilt();
  for (bool grown = warm_up(); grown; grown = grow(plan_->growth)) {
    std::optional<Selection> selection = pick();
    if (selection) review_sentinel(plan_.emplace(certify(*selection)));
    if (!selection || plan_->growth == 0 || run_->should_stop()) return;
    sets_.cut_at(plan_->cutoff);
    const double floor = kShortlistShare * plan_->price.per_seed / sets_.unit();
    if (!plan_->is_price_settled) continue;
    std::vector<NodeId> wanted(parameters_.start.begin(), parameters_.start.end());
    for (const Slot seed : selection->picks.seeds) wanted.push_back(selection->coverage.shortlist().nodes[seed]);
    sets_.forget_below(floor - kDoubtsToForget * std::sqrt(floor), wanted);
  }
}

/// Also whether first arcs are counted, which the pool must know from its start.
void RoundLoop::settle_tilt() {
  // A first arc from a seed may be in a sample that meets a seeded node, and so adds nothing.
  const bool may_count = parameters_.measure == Measure::spread;
  const Pilot pilot = may_count ? run_pilot(*sampler_, first_count(), parameters_.budget, goal_, *run_) : Pilot{};
  // The pilot does not know how many seeds a target takes.
  const bool is_most = parameters_.target > kMostTargetToCount * sampler_->mass();
  sampler_->count_first_arcs(may_count && parameters_.counts_first_arcs.value_or(pilot.counts_first_arcs && !is_most));
  sets_ = RrSets(*sampler_, *run_);
  tilt_ = std::clamp(kFavouredTilt * goal_ * pilot.tilt_per_width, 1e-4, 2.0);
}

/// A sentinel is chosen on few samples, and may turn out to cost most of the goal. It is then given up for good.
void RoundLoop::review_sentinel(RoundPlan& plan) {
  if (sets_.store().sentinel() != kNoNode &&
      plan.duality > kDualityOfPoorSentinel * std::max(goal_, kLeastGoalForSentinel)) {
    shuns_sentinel_ = true;
    sets_.release_sentinel();
    plan.growth = std::max(plan.growth, kGrowthToOutweighSentinel);
  }
  if (shuns_sentinel_) plan.cutoff = {{.pairs = std::move(plan.cutoff.pairs)}};
}

std::size_t RoundLoop::first_count() const {
  return parameters_.target ? std::min(parameters_.k, kFirstSeedsForTarget) : parameters_.k;
}

/// Draws the first pool in steps, since a single sample can be as large as the network.
bool RoundLoop::warm_up() {
  const double nodes = sampler_->instance().node_count();
  const auto k = static_cast<double>(first_count());
  const double wanted = std::max({kLeastFirstSamples, kFirstSamplesPerSeed * k, nodes / kNodesPerFirstSample});
  if (!sets_.grow(to_count(std::clamp(kEntriesAtFirstSight / nodes, 2.0, wanted)))) return false;
  const double entries = std::max({nodes / kNodesPerFirstEntry, kFirstEntriesPerSeed * k, kLeastFirstEntries});
  for (;;) {
    const auto samples = static_cast<double>(sets_.samples());
    const double size = sets_.recent_size();
    const double growth = std::min({wanted / samples, entries / (size * samples), 16.0});
    if (growth < 2) return true;
    if (!grow(growth)) return false;
  }
}

bool RoundLoop::grow(double factor) {
  const auto samples = static_cast<double>(sets_.samples());
  const bool barren = plan_ && spread_at(plan_->price.of(1) / sets_.unit()) == 0 && plan_->spread == 0;
  const double per_node = barren ? kSamplesPerNodeIfBarren : kSamplesPerNode;
  const double most = std::min(per_node * (sampler_->instance().node_count() + 1024.0), kMostSamples);
  double more = std::min(samples * (factor - 1), most - samples);
  const double affordable = (parameters_.most_work - sets_.work() - samples) / (sets_.recent_size() + 1);
  if (plan_) more = affordable < samples / 4 ? 0 : std::min(more, affordable);
  capped_ = more < 1;
  if (capped_) return false;
  const double bytes_each = kPeakBytesPerEntry * sets_.recent_entries_per_sample() / rank_count(*run_);
  if (more * bytes_each > (1 << 20)) {
    // Near the memory limit a smaller round is better than none, as long as it adds a quarter.
    const double fitting = 0.9 * static_cast<double>(least_over_ranks(run_->free_memory(), *run_)) / bytes_each;
    more = std::min(more, std::max(fitting, samples / 4));
    if (!run_->claim_memory(to_count(more * bytes_each))) return false;
  }
  return sets_.grow(to_count(more), plan_ ? plan_->listener : nullptr);
}

double RoundLoop::growth_for(const GapParts& parts) const {
  const auto size = static_cast<double>(sets_.store().entries() + sets_.samples());
  return next_growth(parts, goal_, std::clamp(kLongRound / size, kGrowthOfLongRounds, kLargestGrowth));
}

PoolCutoff RoundLoop::cutoff_for(const Selection& selection, double spread) const {
  // A seed counts as firm only if it would be at the cost of the dearest.
  double dearest = 0;
  for (const Slot seed : selection.picks.seeds) dearest = std::max(dearest, selection.coverage.shortlist().cost(seed));
  const double if_huge = selection.picks.seeds.size() > 1 ? kSentinelShareIfTuned : kSentinelShareIfHuge;
  const double affordable =
      (sets_.whole_size() > kHugeSample ? if_huge : kSentinelShare) * goal_ * spread / sets_.unit();
  return plan_cutoff(sets_, selection.coverage, selection.picks, selection.price.of(dearest), affordable,
                     parameters_.cutting, *run_);
}

std::optional<Selection> RoundLoop::pick() {
  // With no price to go by, the shortlist has the nodes in two samples or more.
  Price floor = plan_ ? plan_->price.times(kShortlistShare).over(sets_.unit()) : Price{1.99};
  std::size_t k = plan_ ? plan_->k : first_count();
  const double least_spread = plan_ ? plan_->least_spread : parameters_.target.value_or(0);
  const SetStore& store = sets_.store();
  for (int attempt = 0;;) {
    Selection selection{Coverage(store,
                                 parameters_.budget ? Shortlist(store, *parameters_.budget, floor, parameters_.start)
                                                    : Shortlist(store, k, floor.per_seed, parameters_.start, *run_),
                                 *run_)};
    if (!run_->should_stop()) fill(selection, k);
    if (run_->should_stop()) return std::nullopt;
    floor = selection.price.times(kShortlistShare);
    if (k < parameters_.k && spread_at(selection.coverage.score()) < least_spread) {
      k = std::min(parameters_.k, 2 * k);
      floor = floor.times(kShortlistShare);
    } else if (selection.missed <= negligible_beside(selection.coverage.score()) || attempt++ == 2) {
      selection.discount = best_discount(hits_at(selection.coverage.score()), selection.coverage.exact_score(),
                                         static_cast<double>(sets_.samples()), upper_delta_, tilt_);
      return selection;
    }
  }
}

/// Picks seeds among the shortlisted nodes.
void RoundLoop::fill(Selection& selection, std::size_t k) {
  const Shortlist& shortlist = selection.coverage.shortlist();
  std::vector<Slot> among(parameters_.start.empty() && !parameters_.budget ? shortlist.size() : 0);
  std::iota(among.begin(), among.end(), Slot{0});
  for (const NodeId node : parameters_.start) among.push_back(shortlist.slot_of(node));
  if (parameters_.budget) {
    selection.picks = buy_seeds(selection.coverage, among, k, *run_);
    const Appraisal appraisal = appraise(selection.coverage, selection.picks, k);
    selection.price = appraisal.price;
    selection.missed = appraisal.missed;
    return;
  }
  selection.picks = pick_greedily(selection.coverage, among, k, *run_);
  selection.price = {selection.picks.gains.empty() ? shortlist.ceiling : std::max(selection.picks.gains.back(), 0.0)};
  // What a node that was left out could have added in place of each weak pick.
  for (const double gain : selection.picks.gains)
    selection.missed += std::max(0.0, shortlist.ceiling - std::max(gain, 0.0));
}

double RoundLoop::hits_at(double score) const {
  return static_cast<double>((parameters_.measure == Measure::spread ? sets_.met_seeded() : 0) + sets_.met_pair()) +
         score;
}

double RoundLoop::upper_bound_at(double score, const Selection& selection, std::size_t k, double share) const {
  const double total = std::max(hits_at(score), 0.0);
  const double most_exact = std::min(total / (1 - selection.discount),
                                     static_cast<double>(k) * selection.coverage.shortlist().most_exact_score);
  const auto samples = static_cast<double>(sets_.samples());
  return seeded_value_ +
         sets_.unit() * most_expected_hits(total, most_exact, samples, share * upper_delta_, tilt_, selection.discount);
}

double RoundLoop::negligible_beside(double score) const { return kNegligibleShare * goal_ * hits_at(score); }

void RoundLoop::report(double lower, double upper) const {
  run_->report(parameters_.base.low + lower, parameters_.base.high + std::max(lower, upper));
}

}  // namespace seedwise::sampling
