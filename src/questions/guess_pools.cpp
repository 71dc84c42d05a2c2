#include "questions/guess_pools.hpp"

#include <algorithm>

#include "coverage/greedy.hpp"
#include "methods/sampling/first_guess.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

constexpr double kErrorsPerGap = 5;
/// Samples cannot meet a gap of 0, so they aim for no less than this.
constexpr double kLeastSampledGap = 0.005;
/// However small a spread is, a pool has this many samples; and however large the network, at most so many a node.
constexpr double kLeastPool = 2000;
constexpr double kMostPoolPerNode = 1 << 12;
/// Scoring ends at this many times the cost of a pool.
constexpr double kLongestScoring = 16;
constexpr int kDualSteps = 64;
/// The tables by node, and each thread's marks and counts.
constexpr std::uint64_t kGuessBytesPerNode = 36;
constexpr std::uint64_t kGuessBytesPerNodeAndThread = 24;
constexpr double kNoSpread = 1e-250;

}  // namespace

GuessPools::Sampled::Sampled(const SolvedGuess& guess, double gap, Run& run)
    : solved(&guess),
      sampler(guess.setting.instance(), run),
      pool(sampler, guess.own.seeds, run),
      scoring(sampler, sampling::Measure::spread, gap, run) {}

double GuessPools::Sampled::samples_for(double error, double least_share) const {
  const double spread = std::max(solved->own.spread, least_share * solved->own.upper_bound);
  const double sampled = spread - sampling::certain_spread(sampler.instance(), solved->own.seeds);
  const double wanted = sampler.mass() * std::max(sampled, 0.1 * spread) / (error * spread) / (error * spread);
  return spread > 0 ? std::min(wanted, kMostPoolPerNode * (sampler.instance().node_count() + 1024.0)) : 0;
}

GuessPools::GuessPools(std::span<const SolvedGuess> guesses, const Request& request, double bound_delta, Run& run)
    : limits_{request.k, request.budget ? std::optional(request.spending_limit()) : std::nullopt},
      gap_(std::max(request.gap.value_or(kDefaultGap), kLeastSampledGap)),
      bound_delta_(bound_delta / static_cast<double>(guesses.size())),
      run_(&run) {
  for (const SolvedGuess& guess : guesses) {
    const std::uint64_t bytes = guess.setting.instance().node_count() *
                                (kGuessBytesPerNode + kGuessBytesPerNodeAndThread * run.workers().count());
    if (run.should_stop() || (bytes > (1 << 20) && !run.claim_memory(bytes))) return;
    // Every sampler has the same streams, and a bound needs samples that played no part in the choice of its seeds.
    guesses_.emplace_back(guess, gap_, run);
    guesses_.back().sampler.use_streams(guesses_.size());
  }
}

double GuessPools::cost() const {
  double cost = 0;
  for (const Sampled& guess : guesses_) cost += guess.pool.cost();
  return cost;
}

bool GuessPools::grow(double size, double least_share) {
  return !run_->should_stop() && std::ranges::all_of(guesses_, [&](Sampled& guess) {
    return guess.pool.grow_to(size * std::max(guess.samples_for(gap_ / kErrorsPerGap, least_share), kLeastPool));
  });
}

std::vector<NodeId> GuessPools::strongest(std::size_t count) const {
  const Instance& instance = guesses_.front().sampler.instance();
  std::vector<Offer> offers;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_candidate(node) && instance.cost(node) <= limits_.budget.value_or(HUGE_VAL))
      offers.push_back({0, node});
  }
  for (const auto& [solved, sampler, pool, scoring] : guesses_) {
    run_->insist();
    for (auto& [spread, node] : offers) {
      spread += sampler.own_value(node) + pool.unit() * pool.small().count(node) +
                pool.large_unit() * pool.large().count(node);
    }
  }
  const auto first = offers.end() - static_cast<std::ptrdiff_t>(std::min(count, offers.size()));
  std::nth_element(offers.begin(), first, offers.end());
  std::vector<NodeId> nodes(offers.end() - first);
  std::transform(first, offers.end(), nodes.begin(), [](const Offer& offer) { return offer.slot; });
  return nodes;
}

LeastCoverage GuessPools::index(std::size_t breadth, std::span<const NodeId> wanted) const {
  std::vector<const SetStore*> stores;
  for (const Sampled& guess : guesses_) stores.insert(stores.end(), {&guess.pool.small(), &guess.pool.large()});
  return {stores, limits_, breadth, wanted, *run_};
}

/// Each guess's spread over `scale_of(own)`, as the pools estimate it, or else with all large samples covered.
template <class ScaleOf>
Objectives GuessPools::objectives(bool at_most, ScaleOf scale_of) const {
  Objectives made;
  for (const Sampled& guess : guesses_) {
    const double whole = scale_of(guess.solved->own);
    const double scale = whole > kNoSpread ? 1 / whole : 0;
    const sampling::SplitPool& pool = guess.pool;
    made.terms.push_back({made.offsets.size(), scale * pool.unit()});
    made.terms.push_back({made.offsets.size(), at_most ? 0 : scale * pool.large_unit()});
    made.offsets.push_back(scale > 0 ? scale * (at_most ? pool.most_base() : pool.base()) : 1);
  }
  return made;
}

Objectives GuessPools::spreads() const {
  return objectives(false, [](const Solution& /*own*/) { return 1.0; });
}

Objectives GuessPools::shares() const {
  return objectives(false, [](const Solution& own) { return own.upper_bound; });
}

/// The best seeds have, under some guess, a score of at most the pools' bound times that guess's lower bound. A guess
/// in which nothing can be reached gives all seeds the share 1, and so is never that one.
GuessPools::Bound GuessPools::bound(LeastCoverage& coverage, std::span<const NodeId> seeds) const {
  const auto has_no_scale = [](const Sampled& guess) {
    return guess.solved->own.lower_bound <= kNoSpread && guess.solved->own.upper_bound > 0;
  };
  if (std::ranges::any_of(guesses_, has_no_scale)) return {};
  const Objectives most = objectives(true, [](const Solution& own) { return own.lower_bound; });
  const double reached = std::ranges::min(coverage.values(most, seeds));
  if (reached >= 1) return {};
  Bound found{.in_pools = coverage.bound(most, seeds, reached * (1 + gap_ / 4), kDualSteps)};
  if (found.in_pools.whole >= 1) return found;
  double share = 0;
  for (const Sampled& guess : guesses_) {
    const double scale = guess.solved->own.lower_bound;
    if (scale <= kNoSpread) continue;
    share =
        std::max(share, guess.pool.upper_bound_at(found.in_pools.whole * scale, limits_.k, bound_delta_, gap_) / scale);
  }
  found.share = std::min(share, 1.0);
  return found;
}

std::optional<GuessPools::Score> GuessPools::score(std::size_t guess, std::span<const NodeId> seeds, const Goal& goal) {
  auto& [solved, sampler, pool, scoring] = guesses_[guess];
  const Setting& setting = solved->setting;
  if (has_exact_spread(setting.instance(), setting.shape())) {
    const double spread = exact_spread(setting.instance(), setting.shape(), seeds, run_);
    return Score{spread, spread};
  }
  const double sure = sampling::certain_spread(setting.instance(), seeds);
  if (sampler.mass() <= kNoSpread) return Score{sure, sure};

  scoring.start(seeds, goal.delta, goal.trained, pool.cost(), pool.sample_size());
  const auto is_close = [&, &fresh = scoring] {
    const double spread = fresh.estimate().value;
    const double needed = std::clamp(goal.worst, (1 - gap_ / 2) * spread, spread);
    return std::max(sure, fresh.lower_bound()) >= (1 - goal.width) * needed;
  };
  if (!scoring.extend(pool.cost() / 2)) return std::nullopt;
  while (!is_close() && scoring.cost() < kLongestScoring * pool.cost()) {
    if (!scoring.extend(scoring.cost() / 3)) return std::nullopt;
  }
  const double lower_bound = std::max(sure, scoring.lower_bound());
  return Score{std::max(lower_bound, std::min(scoring.estimate().value, solved->own.upper_bound)), lower_bound,
               scoring.estimate().error, false, is_close()};
}

}  // namespace seedwise
