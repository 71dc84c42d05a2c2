#include "questions/compromise.hpp"

#include <algorithm>

#include "spread/exact.hpp"

namespace seedwise {
namespace {

constexpr int kMostCompromiseRounds = 5;
/// The lower bound on the worst share is to be within this share of the gap of its estimate.
constexpr double kProofShareOfGap = 0.4;
/// The pools are sized for seeds that get at least this share under every guess.
constexpr double kLeastExpectedShare = 0.25;
/// Each store shortlists so many nodes for each seed, and so many more.
constexpr std::size_t kBreadthPerSeed = 6;
constexpr std::size_t kLeastBreadth = 128;

class Compromise {
 public:
  Compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
             Run& run)
      : guesses_(guesses), delta_(delta), pools_(guesses, request, delta_.take(0.25), run), found_(&found), run_(&run) {
    for (const SolvedGuess& guess : guesses) {
      starts_.push_back(guess.own.seeds);
      wanted_.insert(wanted_.end(), guess.own.seeds.begin(), guess.own.seeds.end());
      breadth_ = std::max(breadth_, kLeastBreadth + kBreadthPerSeed * guess.own.seeds.size());
    }
  }

  bool seek() {
    double size = kRoughRoundSize;
    for (int round = 0; round < kMostCompromiseRounds; ++round) {
      if (!take_round(size, round == 0)) return false;
      if (round > 0 && flattery_ <= kTolerableFlattery * pools_.gap()) break;
      size = round == 0 ? 1 : kRoundGrowth * size;
    }
    return is_proven_;
  }

 private:
  bool take_round(double size, bool is_rough) {
    if (!pools_.grow(size, kLeastExpectedShare)) return false;
    LeastCoverage coverage = pools_.index(breadth_, wanted_);
    if (run_->should_stop()) return false;
    const Objectives shares = pools_.shares();
    const Objectives spreads = pools_.spreads();
    for (std::size_t i = 0; i < guesses_.size(); ++i) set_own_spreads(i, coverage.values(spreads, starts_[i]));
    std::vector<NodeId> seeds = coverage.choose(shares, starts_, 1);
    if (run_->should_stop()) return false;
    // Near the top there is nothing for a bound to add.
    if (!is_rough && std::ranges::min(coverage.values(shares, seeds)) < 1 - 2 * pools_.gap()) {
      const double bound = pools_.bound(coverage, seeds).share;
      found_->certain = found_->certain && bound >= found_->share_bound;
      found_->share_bound = std::min(found_->share_bound, bound);
      seeds = coverage.choose(shares, std::array{seeds}, 1);
    }
    return !run_->should_stop() && score(seeds, coverage.values(spreads, seeds), is_rough);
  }

  void set_own_spreads(std::size_t owner, std::vector<double> spreads) {
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      const auto& [setting, own] = guesses_[i];
      if (has_exact_spread(setting.instance(), setting.shape()))
        spreads[i] = exact_spread(setting.instance(), setting.shape(), starts_[owner], run_);
      spreads[i] = i == owner ? own.spread : std::min(spreads[i], own.upper_bound);
    }
    found_->scenarios[owner].own_spreads = std::move(spreads);
  }

  /// `trained` has their spreads in the pools that chose them. False if the run was ended.
  bool score(std::span<const NodeId> seeds, std::span<const double> trained, bool is_rough) {
    RobustSolution next = *found_;
    next.seeds.assign(seeds.begin(), seeds.end());
    const double delta = delta_.take_of_rest(is_rough ? 1.0 / 16 : 1.0 / 2) / static_cast<double>(guesses_.size());
    double trained_share = 1;
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      if (next.scenarios[i].upper_bound > 0)
        trained_share = std::min(trained_share, trained[i] / next.scenarios[i].upper_bound);
    }
    is_proven_ = !is_rough;
    double sure_flattery = 0;
    const double width = is_rough ? 1 : kProofShareOfGap * pools_.gap();
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      ScenarioScore& row = next.scenarios[i];
      const auto fresh = pools_.score(i, seeds, {delta, trained[i], trained_share * row.upper_bound, width});
      if (!fresh) return false;
      row.spread = fresh->spread;
      row.lower_bound = fresh->lower_bound;
      next.certain = next.certain && fresh->certain;
      is_proven_ = is_proven_ && fresh->is_close;
      if (row.upper_bound > 0)
        sure_flattery = std::max(sure_flattery, trained_share - (row.spread + fresh->error) / row.upper_bound);
    }
    flattery_ = trained_share > 0 ? sure_flattery / trained_share : 0;
    set_shares(next);
    // A later round knows its spreads better, and is preferred unless it proves clearly less.
    if (next.worst_share >= found_->worst_share * (1 - (is_rough ? 0 : pools_.gap() / 4))) *found_ = std::move(next);
    run_->report(found_->worst_share, found_->share_bound);
    return true;
  }

  std::span<const SolvedGuess> guesses_;
  DeltaBudget delta_;
  GuessPools pools_;
  RobustSolution* found_;
  Run* run_;
  std::vector<std::vector<NodeId>> starts_;
  std::vector<NodeId> wanted_;
  std::size_t breadth_ = 0;
  double flattery_ = 0;  ///< How far the last seeds' worst share in the pools was above the true one, at least.
  bool is_proven_ = false;
};

}  // namespace

bool seek_compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
                     Run& run) {
  bool is_met = false;
  run.attempt([&] { is_met = Compromise(guesses, request, delta, found, run).seek(); });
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
