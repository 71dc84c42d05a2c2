// Each round chooses seeds on a pool for each group, and scores them on fresh cascades. Two bounds compete. The pools'
// own knows that seeds are whole, but has the error of the noisiest pool. A solve for a weighted mean of the shares has
// the error of only one sum.

#include "questions/fair_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/sum.hpp"
#include "base/text.hpp"
#include "methods/sampling/first_guess.hpp"
#include "questions/guess_pools.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "spread/exact.hpp"
#include "spread/groups.hpp"

namespace seedwise {
namespace {

constexpr int kMostFairRounds = 4;
/// A rough round is left out if a full one has fewer entries than this.
constexpr double kQuickRoundCost = 1 << 21;
/// Small groups make the least share rugged.
constexpr unsigned kFairWalks = 2;
/// The shortlist has each group's best nodes and the best of all: so many, and so many more for each of their seeds.
constexpr std::size_t kLeastFairBreadth = 24;
constexpr std::size_t kFairBreadthPerSeed = 4;
/// In a round of size 1, the lower bound is to be within this share of the gap of its estimate.
constexpr double kFairProofShare = 0.17;
/// Cascades, which score all groups at once, may try so many arcs for each entry of the pools.
constexpr double kCascadeWorkPerEntry = 128;
/// The upper bound of a solve is about this share of its gap above the optimum.
constexpr double kUpperShareOfGap = 0.6;
/// A solve for the mean has at least this share of the gap, in a round of size 1; and the second where
/// none would meet the gap.
constexpr double kTightestMean = 0.55;
constexpr double kUsualMean = 0.75;
/// More samples are worth drawing for a gap that lacks this share of the one asked without their error.
constexpr double kHopefulShare = 0.7;

/// The instance in which each group's nodes are worth this many times as much, and the others nothing.
Instance weighted_by_group(Instance instance, std::span<const double> factors) {
  constexpr double kLeastValue = 1e-100;
  instance.values.resize(instance.node_count(), 1);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    double& value = instance.values[node];
    value *= instance.groups[node] == kNoNode ? 0 : factors[instance.groups[node]];
    if (value > 0) value = std::max(value, kLeastValue);
  }
  instance.groups = {};
  instance.total_value = sum_of(instance.values);
  return instance;
}

/// The groups that are worth anything, each as a guess whose scale is its size.
struct GroupGuesses {
  GroupGuesses(const Instance& instance, const Solution& plain, Run& run)
      : sizes(group_sizes(instance)),
        mean_share(plain.spread / instance.total_value),
        stalled_gap(plain.status == Status::bound_stalled ? std::min(plain.gap, 0.5) : 0) {
    for (std::size_t group = 0; group < sizes.size(); ++group) {
      if (sizes[group] == 0) continue;
      run.insist();
      if (const std::uint64_t bytes = 32 * std::uint64_t{instance.node_count()};
          bytes > (1 << 20) && !run.claim_memory(bytes))
        throw Overrun{};
      std::vector<double> factors(sizes.size());
      factors[group] = 1;
      numbers.push_back(group);
      guesses.push_back({Setting(instances.emplace_back(weighted_by_group(instance, factors))),
                         {.seeds = plain.seeds,
                          .spread = mean_share * sizes[group],
                          .lower_bound = sizes[group],
                          .upper_bound = sizes[group]}});
    }
  }

  std::vector<double> sizes;  ///< Of all groups.
  double mean_share;          ///< Of the plain seeds.
  double stalled_gap;         ///< That at which their solve stalled, as a like one would; 0 if it did not.
  // By guess.
  std::vector<std::size_t> numbers;
  std::deque<Instance> instances;
  std::vector<SolvedGuess> guesses;
};

/// One that all candidates together miss, even if every arc is live.
std::optional<std::string> group_out_of_reach(const Instance& instance, const Request& request, Run& run) {
  std::vector<NodeId> all;
  for (NodeId node = 0; node < instance.node_count() && request.k > 0; ++node) {
    if (instance.is_candidate(node) && instance.cost(node) <= request.spending_limit()) all.push_back(node);
  }
  // With no work allowed, the intervals are the ranges, and are certain.
  for (const GroupReach& group : simulate_groups(instance, all, {.delta = run.options().delta}, run).groups) {
    if (group.size > 0 && group.upper_bound == 0) return group.name;
  }
  return std::nullopt;
}

class FairRounds {
 public:
  /// `found` holds a true answer, which this improves.
  FairRounds(const Instance& instance, const GroupGuesses& groups, const Request& request, double delta,
             FairSeeds& found, Run& run)
      : setting_(instance),
        groups_(&groups),
        request_(request),
        mean_delta_(0.25 * delta),
        score_delta_(0.6 * delta),
        pools_(groups.guesses, request, 0.15 * delta, run),
        found_(&found),
        run_(&run) {}

  void improve() {
    if (!pools_.grow(kRoughRoundSize, 0)) return;
    if (pools_.cost() > kRoughRoundSize * kQuickRoundCost && !take_round(kRoughRoundSize)) return;
    for (int round = 0; round < kMostFairRounds; ++round) {
      if (!take_round(std::pow(kRoundGrowth, round))) return;
    }
  }

 private:
  [[nodiscard]] double open_gap() const { return gap_between(found_->least_share, found_->share_bound); }

  void lower_bound_to(double bound, bool certain) {
    if (bound >= found_->share_bound) return;
    found_->share_bound = std::max(bound, found_->least_share);
    found_->certain = found_->certain && certain;
  }

  [[nodiscard]] LeastCoverage index() const {
    const std::size_t breadth = kFairBreadthPerSeed * found_->seeds.size();
    std::vector<NodeId> wanted = pools_.strongest(kLeastFairBreadth + breadth);
    wanted.insert(wanted.end(), found_->seeds.begin(), found_->seeds.end());
    return pools_.index(kLeastFairBreadth + breadth / groups_->guesses.size(), wanted);
  }

  /// Returns whether a larger one is worth its time.
  bool take_round(double size) {
    if (!pools_.grow(size, 0)) return false;
    LeastCoverage coverage = index();
    if (run_->should_stop()) return false;
    const Objectives shares = pools_.shares();
    const double level = std::max(groups_->mean_share, 1e-100);
    std::vector<NodeId> seeds = coverage.choose(shares, std::array{found_->seeds}, level);
    GuessPools::Bound bound;
    if (size >= 1 && !run_->should_stop()) {
      bound = pools_.bound(coverage, seeds);
      lower_bound_to(bound.share, false);
      seeds = coverage.choose(shares, std::array{seeds}, level, kFairWalks);
    }
    if (run_->should_stop()) return false;
    const std::vector<double> trained = coverage.values(shares, seeds);
    const std::optional<double> fresh = score(seeds, trained, size);
    if (!fresh) return false;
    if (size < 1) return true;
    if (open_gap() > pools_.gap()) bound_by_mean(bound.in_pools, shares.offsets, size);
    run_->report(found_->least_share, found_->share_bound);

    if (std::ranges::min(trained) == 0) return false;

    const double gap = pools_.gap();
    const double lasting = gap_between(std::ranges::min(trained), std::min(bound.in_pools.whole, found_->share_bound));
    return open_gap() > gap && (lasting < kHopefulShare * gap || open_gap() - lasting > std::max(gap, lasting / 2) ||
                                gap_between(*fresh, std::ranges::min(trained)) > kTolerableFlattery * gap);
  }

  /// The least share is at most any weighted mean of the shares, and such a mean is a spread. `bases` are the shares
  /// with no seeds.
  void bound_by_mean(const LeastBound& pooled, std::span<const double> bases, double size) {
    if (pooled.weights.empty() || run_->should_stop()) return;
    const double allowed = found_->least_share / (1 - pools_.gap()) / pooled.fractional - 1;
    const double needed = allowed / kUpperShareOfGap / pools_.gap();
    const double share = needed < 0 ? kUsualMean : std::clamp(needed, kTightestMean / std::sqrt(size), 1.0);
    const double gap = std::max(share * pools_.gap(), groups_->stalled_gap);
    if (pooled.fractional * (1 + kUpperShareOfGap * gap / 2) > found_->share_bound) return;
    std::vector<double> factors(groups_->sizes.size());
    for (std::size_t i = 0; i < pooled.weights.size(); ++i)
      factors[groups_->numbers[i]] = pooled.weights[i] / groups_->sizes[groups_->numbers[i]];
    // A solve meets its gap on what seeds add to seeded nodes, too.
    const double added =
        gap_between(std::inner_product(bases.begin(), bases.end(), pooled.weights.begin(), 0.0), pooled.fractional);
    SolveOptions options{.k = request_.k,
                         .gap = gap / std::max(added, gap / 0.9),
                         .run = part_of(*run_, mean_delta_.take_of_rest(0.6), 0.5)};
    options.budget = request_.budget;
    options.run.rng = mix(options.run.rng + 2 + ++streams_);  // The weights come from earlier samples.
    const Solution mean = solve_for_spread(weighted_by_group(setting_.instance(), factors), options);
    if (mean.status == Status::interrupted) run_->stop(Status::interrupted);
    lower_bound_to(mean.upper_bound / sum_of(pooled.weights), mean.certain);
  }

  /// Exactly, or by cascades until the least share is known within `width`, if that takes little work.
  GroupScores score_together(std::span<const NodeId> seeds, double delta, double width) {
    if (has_exact_spread(setting_.instance(), setting_.shape()))
      return score_groups(setting_.instance(), setting_.shape(), seeds, {}, *run_);
    const auto is_met = [&](const GroupScores& scores) {
      const double needed =
          std::min((1 - width) * least_of(scores, &GroupReach::spread), (1 - pools_.gap()) * found_->share_bound);
      return width == 1
                 ? scores.runs >= 256
                 : least_of(scores, &GroupReach::lower_bound) >= needed && are_precise(scores.groups, kGroupPrecision);
    };
    return simulate_groups(setting_.instance(), seeds,
                           {delta, ++streams_, kCascadeWorkPerEntry * pools_.cost(), is_met}, *run_);
  }

  [[nodiscard]] double least_of(const GroupScores& scores, double GroupReach::* field) const {
    double least = 1;
    for (const std::size_t i : groups_->numbers) least = std::min(least, scores.groups[i].*field / groups_->sizes[i]);
    return least;
  }

  /// Keeps the seeds if they are the best so far. Returns a generous estimate of their least share; nothing if the run
  /// was ended. `trained` has their shares in the pools.
  std::optional<double> score(const std::vector<NodeId>& seeds, std::span<const double> trained, double size) {
    const double delta = score_delta_.take_of_rest(size < 1 ? 1.0 / 16 : 2.0 / 3);
    const double width = size < 1 ? 1 : kFairProofShare * pools_.gap() / std::sqrt(size);
    const GroupScores together = score_together(seeds, 0.8 * delta, width);
    if (run_->stop_reason()) return std::nullopt;
    FairSeeds next{seeds, 1, found_->share_bound, found_->certain && together.certain};
    if (are_precise(together.groups, kGroupPrecision)) next.groups = together.groups;

    // Where cascades are large, or seldom reach a group, its own reverse samples prove more.
    const double worst =
        together.runs >= 256 || together.certain ? least_of(together, &GroupReach::spread) : std::ranges::min(trained);
    const double needed =
        size < 1 ? worst / 2 : std::min((1 - 2 * width) * worst, (1 - pools_.gap()) * found_->share_bound);
    double generous = 1;
    for (std::size_t i = 0; i < trained.size(); ++i) {
      const GroupReach& group = together.groups[groups_->numbers[i]];
      std::optional score = GuessPools::Score{group.spread, group.lower_bound, (group.spread - group.lower_bound) / 4};
      if (group.lower_bound < needed * group.size || (worst == 0 && !together.certain)) {
        score = pools_.score(i, seeds,
                             {0.2 * delta / static_cast<double>(trained.size()), trained[i] * group.size,
                              worst * group.size, std::min(2 * width, 1.0)});
        if (!score) return std::nullopt;
      }
      next.certain = next.certain && score->certain;
      next.least_share = std::min(next.least_share, std::max(group.lower_bound, score->lower_bound) / group.size);
      generous = std::min(generous, (score->spread + score->error) / group.size);
    }
    next.share_bound = std::max(next.share_bound, next.least_share);
    if (next.least_share >= found_->least_share) *found_ = std::move(next);
    return generous;
  }

  Setting setting_;
  const GroupGuesses* groups_;
  Request request_;
  DeltaBudget mean_delta_, score_delta_;
  GuessPools pools_;
  FairSeeds* found_;
  Run* run_;
  std::uint64_t streams_ = 0;
};

}  // namespace

FairSeeds seek_fair_seeds(const Instance& instance, const Solution& plain, const Request& request, double delta,
                          Run& run) {
  FairSeeds found{.seeds = plain.seeds,
                  .share_bound = std::min(plain.upper_bound / sum_of(group_sizes(instance)), 1.0)};
  run.attempt([&] {
    if (const auto name = group_out_of_reach(instance, request, run)) {
      found.share_bound = 0;
      found.notes.push_back({Note::Level::warning,
                             "No seed can reach the group " + in_quotes(*name) +
                                 ", so all seeds are equally fair. To be fair to the others, leave its cells empty."});
      return;
    }
    const GroupGuesses groups(instance, plain, run);
    found.least_share = found.share_bound;
    for (const auto& [setting, own] : groups.guesses) {
      const double sure = sampling::certain_spread(setting.instance(), plain.seeds);
      found.least_share = std::min(found.least_share, sure / own.upper_bound);
    }
    FairRounds(instance, groups, request, delta, found, run).improve();
  });
  return found;
}

}  // namespace seedwise
