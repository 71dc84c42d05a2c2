#include "questions/compromise.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "coverage/least_coverage.hpp"
#include "methods/sampling/first_guess.hpp"
#include "methods/sampling/schedule.hpp"
#include "methods/sampling/scoring.hpp"
#include "methods/sampling/split_pool.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// In a full round a pool's estimate has a standard error of the gap over this.
constexpr double kErrorsPerGap = 5;
/// A first round, for a run that is ended early, has this share of a full one's samples.
constexpr double kFirstRoundShare = 1.0 / 12;
/// Later rounds grow by this factor, for as long as the pools flatter the seeds by more than a share of the gap.
constexpr double kCompromiseGrowth = 3;
constexpr double kTolerableFlattery = 0.4;
constexpr int kMostCompromiseRounds = 5;
/// Samples cannot meet a gap of 0, so they aim for no less than this.
constexpr double kLeastSampledGap = 0.005;
/// However small a spread is, a pool has this many samples; and however large the network, at most so many a node.
constexpr double kLeastPool = 2000;
constexpr double kMostPoolPerNode = 1 << 12;
/// The lower bound on the worst share is to be within this share of the gap of its estimate.
constexpr double kProofShareOfGap = 0.4;
/// Scoring ends at this many times the cost of a pool.
constexpr double kLongestScoring = 16;
/// Each store shortlists so many nodes for each seed, and so many more.
constexpr std::size_t kBreadthPerSeed = 6;
constexpr std::size_t kLeastBreadth = 128;
constexpr int kDualSteps = 64;
/// Small groups make the least share rugged, so their fractional seeds are rounded in this many ways.
constexpr unsigned kFairRoundings = 2;
/// The tables by node, and each thread's marks and counts.
constexpr std::uint64_t kGuessBytesPerNode = 36;
constexpr std::uint64_t kGuessBytesPerNodeAndThread = 24;

/// One guess's samples.
struct SampledGuess {
  SampledGuess(const SolvedGuess& guess, double gap, Run& run)
      : solved(&guess),
        sampler(guess.setting.instance(), run),
        pool(sampler, guess.own.seeds, run),
        scoring(sampler, sampling::Measure::spread, gap, run),
        is_exact(has_exact_spread(instance(), guess.setting.shape())) {}

  [[nodiscard]] const Instance& instance() const { return sampler.instance(); }
  [[nodiscard]] bool needs_samples() const { return !is_exact && sampler.mass() > 1e-250; }

  /// For a standard error of this share of the best spread.
  [[nodiscard]] double samples_for(double error, double least_share) const {
    const double spread = std::max(solved->own.spread, least_share * solved->own.upper_bound);
    const double sampled = spread - sampling::certain_spread(instance(), solved->own.seeds);
    const double wanted = sampler.mass() * std::max(sampled, 0.1 * spread) / (error * spread) / (error * spread);
    return spread > 0 ? std::min(wanted, kMostPoolPerNode * (instance().node_count() + 1024.0)) : 0;
  }

  const SolvedGuess* solved;
  sampling::Sampler sampler;
  sampling::SplitPool pool;
  sampling::Scoring scoring;
  bool is_exact;
};

class Compromise {
 public:
  Compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
             Run& run, std::optional<double> mean_share)
      : mean_share_(mean_share),
        limits_{request.k, request.budget ? std::optional(request.spending_limit()) : std::nullopt},
        gap_(std::max(request.gap.value_or(kDefaultGap), kLeastSampledGap)),
        delta_(delta),
        bound_delta_(delta_.take(0.25) / static_cast<double>(guesses.size())),
        found_(&found),
        run_(&run) {
    for (const SolvedGuess& guess : guesses) {
      const std::uint64_t bytes = guess.setting.instance().node_count() *
                                  (kGuessBytesPerNode + kGuessBytesPerNodeAndThread * run.workers().count());
      if (run.should_stop() || (bytes > (1 << 20) && !run.claim_memory(bytes))) return;
      // Every sampler has the same streams, and a bound needs samples that played no part in the choice of its seeds.
      guesses_.emplace_back(guess, gap_, run);
      guesses_.back().sampler.use_streams(guesses_.size());
      if (!mean_share_ || starts_.empty()) starts_.push_back(guess.own.seeds);
      wanted_.insert(wanted_.end(), guess.own.seeds.begin(), guess.own.seeds.end());
      breadth_ = std::max(breadth_, kLeastBreadth + kBreadthPerSeed * guess.own.seeds.size());
    }
  }

  bool seek() {
    double size = kFirstRoundShare;
    for (int round = 0; round < kMostCompromiseRounds && !run_->should_stop(); ++round) {
      if (!take_round(size, round == 0)) return false;
      if (round > 0 && is_settled()) break;
      size = round == 0 ? 1 : kCompromiseGrowth * size;
    }
    return is_proven_;
  }

 private:
  /// Whether more samples would bring little. For groups they also narrow the gap, down to the pools' own.
  [[nodiscard]] bool is_settled() const {
    const double gap = gap_between(found_->worst_share, found_->share_bound);
    if (mean_share_ && gap <= gap_) return true;
    if (mean_share_ && (pool_gap_ < gap_ / 2 || gap - pool_gap_ > std::max(gap_, pool_gap_ / 2))) return false;
    return flattery_ <= kTolerableFlattery * gap_;
  }

  /// Each guess's spread over `scale_of(guess)`, as the pools estimate it, or else with all large samples covered.
  template <class ScaleOf>
  [[nodiscard]] Objectives objectives(bool at_most, ScaleOf scale_of) const {
    Objectives made;
    for (const SampledGuess& guess : guesses_) {
      const double whole = scale_of(guess);
      const double scale = whole > 1e-250 ? 1 / whole : 0;
      const sampling::SplitPool& pool = guess.pool;
      made.terms.push_back({made.offsets.size(), scale * pool.unit()});
      made.terms.push_back({made.offsets.size(), at_most ? 0 : scale * pool.large_unit()});
      made.offsets.push_back(scale > 0 ? scale * (at_most ? pool.most_base() : pool.base()) : 1);
    }
    return made;
  }

  bool take_round(double size, bool is_first) {
    std::vector<const SetStore*> stores;
    for (SampledGuess& guess : guesses_) {
      if (!guess.pool.grow_to(size *
                              std::max(guess.samples_for(gap_ / kErrorsPerGap, mean_share_ ? 0 : 0.25), kLeastPool)))
        return false;
      stores.insert(stores.end(), {&guess.pool.small(), &guess.pool.large()});
    }
    LeastCoverage coverage(stores, limits_, breadth_, wanted_, *run_);
    if (run_->should_stop()) return false;
    const Objectives shares = objectives(false, [](const SampledGuess& each) { return each.solved->own.upper_bound; });
    const Objectives spreads = objectives(false, [](const SampledGuess& /*each*/) { return 1.0; });
    for (std::size_t i = 0; i < guesses_.size() && !mean_share_; ++i)
      set_own_spreads(i, coverage.values(spreads, starts_[i]));
    const double level = std::max(mean_share_.value_or(1), 1e-100);
    std::vector<NodeId> seeds = coverage.choose(shares, starts_, level);
    if (run_->should_stop()) return false;
    // Near the top there is nothing for a bound to add.
    if (!is_first && std::ranges::min(coverage.values(shares, seeds)) < 1 - 2 * gap_) {
      lower_share_bound(coverage, seeds);
      seeds = coverage.choose(shares, std::array{seeds}, level, mean_share_ ? kFairRoundings : 1);
    }
    pool_gap_ = gap_between(std::ranges::min(coverage.values(shares, seeds)), pool_bound_);
    if (mean_share_) starts_ = {seeds};
    if (mean_share_) wanted_ = seeds;
    return !run_->should_stop() && score(seeds, coverage.values(spreads, seeds), is_first);
  }

  void set_own_spreads(std::size_t owner, std::vector<double> spreads) {
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      const SolvedGuess& guess = *guesses_[i].solved;
      if (guesses_[i].is_exact)
        spreads[i] = exact_spread(guess.setting.instance(), guess.setting.shape(), starts_[owner], run_);
      spreads[i] = i == owner ? guess.own.spread : std::min(spreads[i], guess.own.upper_bound);
    }
    found_->scenarios[owner].own_spreads = std::move(spreads);
  }

  /// The best seeds have, under some guess, a score of at most the dual's bound times that guess's lower bound.
  void lower_share_bound(LeastCoverage& coverage, std::span<const NodeId> seeds) {
    if (std::ranges::any_of(guesses_, [](const SampledGuess& each) { return each.solved->own.lower_bound <= 1e-250; }))
      return;
    const Objectives most = objectives(true, [](const SampledGuess& each) { return each.solved->own.lower_bound; });
    const double reached = std::ranges::min(coverage.values(most, seeds));
    if (reached >= 1) return;
    const double least = coverage.bound(most, seeds, reached * (1 + gap_ / 4), kDualSteps);
    pool_bound_ = std::min(least, 1.0);
    if (least >= 1) return;
    double bound = 0;
    for (const SampledGuess& guess : guesses_) {
      const double optimum = guess.solved->own.lower_bound;
      bound = std::max(bound, guess.pool.upper_bound_at(least * optimum, limits_.k, bound_delta_, gap_) / optimum);
    }
    if (bound >= found_->share_bound) return;
    found_->share_bound = bound;
    found_->certain = false;
  }

  /// `trained` has their spreads in the pools that chose them. False if the run was ended.
  bool score(std::span<const NodeId> seeds, std::span<const double> trained, bool is_first) {
    RobustSolution next = *found_;
    next.seeds.assign(seeds.begin(), seeds.end());
    const double delta = delta_.take_of_rest(is_first ? 1.0 / 16 : 1.0 / 2) / static_cast<double>(guesses_.size());
    double trained_share = 1;
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      if (next.scenarios[i].upper_bound > 0)
        trained_share = std::min(trained_share, trained[i] / next.scenarios[i].upper_bound);
    }
    is_proven_ = !is_first;
    double sure_flattery = 0;
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      ScenarioScore& row = next.scenarios[i];
      const std::optional<double> error =
          score_under(guesses_[i], next, row, {delta, trained[i], trained_share, is_first});
      if (!error) return false;
      if (row.upper_bound > 0)
        sure_flattery = std::max(sure_flattery, trained_share - (row.spread + *error) / row.upper_bound);
    }
    flattery_ = trained_share > 0 ? sure_flattery / trained_share : 0;
    set_shares(next);
    // A later round knows its spreads better, and is preferred unless it proves clearly less.
    if (next.worst_share >= found_->worst_share * (1 - (is_first ? 0 : gap_ / 4))) *found_ = std::move(next);
    run_->report(found_->worst_share, found_->share_bound);
    return true;
  }

  struct Proof {
    double delta, trained, worst_share;
    bool is_rough;
  };

  /// Fills in the row, and returns the standard error of its spread; nothing if the run was ended.
  std::optional<double> score_under(SampledGuess& guess, RobustSolution& next, ScenarioScore& row, const Proof& proof) {
    const double sure = sampling::certain_spread(guess.instance(), next.seeds);
    if (!guess.needs_samples()) {
      const Setting& setting = guess.solved->setting;
      row.spread = row.lower_bound =
          guess.is_exact ? exact_spread(setting.instance(), setting.shape(), next.seeds, run_) : sure;
      return 0;
    }
    sampling::Scoring& scoring = guess.scoring;
    scoring.start(next.seeds, proof.delta, proof.trained, guess.pool.cost(), guess.pool.sample_size());
    // Only the guesses that may be the worst need a close bound.
    const auto is_close = [&] {
      const double spread = scoring.estimate().value;
      const double needed = std::clamp(proof.worst_share * row.upper_bound, (1 - gap_ / 2) * spread, spread);
      return std::max(sure, scoring.lower_bound()) >= (1 - kProofShareOfGap * gap_) * needed;
    };
    if (!scoring.extend(guess.pool.cost() / 2)) return std::nullopt;
    while (!proof.is_rough && !is_close() && scoring.cost() < kLongestScoring * guess.pool.cost()) {
      if (!scoring.extend(scoring.cost() / 3)) return std::nullopt;
    }
    is_proven_ = is_proven_ && is_close();
    next.certain = false;
    row.lower_bound = std::max(sure, scoring.lower_bound());
    row.spread = std::max(row.lower_bound, std::min(scoring.estimate().value, row.upper_bound));
    return scoring.estimate().error;
  }

  std::optional<double> mean_share_;
  SeedLimits limits_;
  double gap_;
  DeltaBudget delta_;
  double bound_delta_;
  RobustSolution* found_;
  Run* run_;
  std::deque<SampledGuess> guesses_;  ///< They refer to their own parts, so they never move.
  std::vector<std::vector<NodeId>> starts_;
  std::vector<NodeId> wanted_;
  std::size_t breadth_ = 0;
  double flattery_ = 0;  ///< How far the last seeds' worst share in the pools was above the true one, at least.
  double pool_bound_ = 1, pool_gap_ = 1;  ///< On the worst share in the last pools, and to the seeds there.
  bool is_proven_ = false;
};

}  // namespace

bool seek_compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
                     Run& run, std::optional<double> mean_share) {
  bool is_met = false;
  run.attempt([&] { is_met = Compromise(guesses, request, delta, found, run, mean_share).seek(); });
  return is_met;
}

void set_shares(RobustSolution& found) {
  found.worst_share = 1;
  for (ScenarioScore& row : found.scenarios) {
    row.upper_bound = std::max(row.upper_bound, row.lower_bound);
    row.share = 1 - gap_between(row.lower_bound, row.upper_bound);
    found.worst_share = std::min(found.worst_share, row.share);
  }
  found.share_bound = std::max(found.share_bound, found.worst_share);
}

}  // namespace seedwise
