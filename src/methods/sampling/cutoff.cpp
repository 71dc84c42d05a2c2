#include "methods/sampling/cutoff.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "base/part_sums.hpp"
#include "methods/sampling/first_guess.hpp"

namespace seedwise::sampling {
namespace {

/// Samples of a smaller mean size are not worth cutting.
constexpr double kLargeSample = 10;
/// A sentinel pays if this share of the entries is in samples that no pair would cut.
constexpr double kGiantShare = 0.4;
/// So many samples are left whole that the sentinel covers in them this many times what one more seed would add, less
/// a share of what is affordable; but no more than a share of all.
constexpr double kRepayingMargin = 1.2;
constexpr double kUnpaidShare = 0.3;
constexpr double kMostWholeShare = 0.2;
/// Other seeds would take over much of what it covers, so among several it must be far more needed.
constexpr double kMostWholeShareAmongSeveral = 0.06;
/// A hub is known to be as good as the first pick only once an affordable loss is this many samples.
constexpr double kLeastEvidence = 5;
/// The best of many nodes that are as good as a hub leads it by about this many samples.
constexpr double kLeadByChance = 4;
/// A firm seed is worth this many times the price, by two standard errors.
constexpr double kFirmLead = 1.5;
/// The whole samples that share out the gains may take this part of the work that the pool took.
constexpr double kWitnessShare = 0.08;

/// By pick: what the score would lose without it.
std::vector<double> losses_of(const Coverage& coverage, const Picks& picks, Run& run) {
  std::vector<std::uint32_t> alone(picks.seeds.size());
  for (std::size_t i = 0; i < alone.size(); ++i) {
    for (const Shard& shard : coverage.shards()) {
      shard.for_each_sample_of(picks.seeds[i],
                               [&](std::uint32_t sample) { alone[i] += shard.seeds_in(sample) == 1 ? 1 : 0; });
    }
  }
  sum_over_ranks(alone, run);
  std::vector<double> losses;
  for (std::size_t i = 0; i < alone.size(); ++i)
    losses.push_back(std::max(0.0, coverage.gain(picks.seeds[i]) + alone[i]));
  return losses;
}

/// By slot: whether it is a seed that alone covers clearly more than the price, and so is likely to stay one.
std::vector<bool> firm_seeds(Slot slots, const Picks& picks, std::span<const double> losses, double price) {
  std::vector<bool> firm(slots);
  for (std::size_t i = 0; i < losses.size(); ++i)
    firm[picks.seeds[i]] = losses[i] - 2 * std::sqrt(losses[i]) > kFirmLead * price;
  return firm;
}

/// The entries of the samples that hold `seed` and no other firm seed.
double entries_only_under(const Coverage& coverage, Slot seed, const std::vector<bool>& firm, Run& run) {
  std::array<std::int64_t, 1> entries{};
  for (const Shard& shard : coverage.shards()) {
    for (const std::uint32_t sample : shard.samples_of(seed)) {
      const auto members = shard.members(sample);
      if (std::ranges::none_of(members, [&](Slot slot) { return firm[slot] && slot != seed; })) {
        entries[0] += std::ssize(members);
      }
    }
  }
  sum_over_ranks(entries, run);
  return static_cast<double>(entries[0]);
}

/// A node that covers about the same samples as `seed`, but that they meet soonest, and so are cut shortest by. The
/// first pick is any node of a giant component's core, where this is its hub.
Slot soonest_met(const Coverage& coverage, Slot seed, Run& run) {
  std::vector<std::int64_t> work(coverage.shortlist().size(), 0);
  for (const Shard& shard : coverage.shards()) {
    for (const std::uint32_t sample : shard.samples_of(seed)) {
      const auto members = shard.members(sample);
      for (std::ptrdiff_t i = 0; i < std::ssize(members); ++i) work[members[i]] += std::ssize(members) - i;
    }
  }
  sum_over_ranks(work, run);
  return static_cast<Slot>(std::ranges::max_element(work) - work.begin());
}

double next_gain(const Coverage& coverage) {
  double gain = coverage.shortlist().ceiling;
  for (Slot slot = 0; slot < coverage.shortlist().size(); ++slot) {
    if (!coverage.is_seed(slot)) gain = std::max(gain, coverage.gain(slot));
  }
  return gain;
}

/// Replaces each stretch that grows by its mean.
void level_out(std::vector<double>& gains) {
  std::vector<std::pair<double, std::size_t>> stretches;
  for (const double gain : gains) {
    double mean = gain;
    std::size_t length = 1;
    for (; !stretches.empty() && stretches.back().first < mean; stretches.pop_back()) {
      length += stretches.back().second;
      mean +=
          (stretches.back().first - mean) * static_cast<double>(stretches.back().second) / static_cast<double>(length);
    }
    stretches.emplace_back(mean, length);
  }
  gains.clear();
  for (const auto& [mean, length] : stretches) gains.insert(gains.end(), length, mean);
}

/// Of whole samples: how many of those that would have been cut each seed covers first; last, how many met a seeded
/// node.
std::vector<double> witness(Sampler& sampler, const RrSets& sets, std::span<const NodeId> seeds, std::uint64_t samples,
                            Run& run) {
  std::vector tallies(run.workers().count(), std::vector<std::int64_t>(seeds.size() + 1));
  const auto complete =
      sampler.sweep(samples, {}, sets.whole_size(), [&](const RrGenerator& generator, unsigned worker) {
        std::uint64_t cut = sets.store().sentinel() == kNoNode ? 0 : generator.lanes_holding(sets.store().sentinel());
        std::uint64_t once = 0;
        for (const NodeId node : sets.cutoff().pairs) {
          cut |= once & generator.lanes_holding(node);
          once |= generator.lanes_holding(node);
        }
        tallies[worker].back() += std::popcount(generator.stopped());
        cut &= ~generator.stopped();
        for (std::size_t i = 0; i < seeds.size() && cut != 0; ++i) {
          tallies[worker][i] += std::popcount(cut & generator.lanes_holding(seeds[i]));
          cut &= ~generator.lanes_holding(seeds[i]);
        }
      });
  if (!complete || !sum_into_first(tallies, run)) return std::vector<double>(seeds.size() + 1);
  return {tallies.front().begin(), tallies.front().end()};
}

}  // namespace

PoolCutoff plan_cutoff(const RrSets& sets, const Coverage& coverage, const Picks& picks, double price,
                       double affordable, Cutting cutting, Run& run) {
  if (cutting == Cutting::never) return {};
  const bool forced = cutting == Cutting::at_sentinel || cutting == Cutting::at_pairs;
  if (picks.seeds.empty() || (!forced && sets.whole_size() < kLargeSample)) return {};
  const Shortlist& shortlist = coverage.shortlist();
  const Slot first = picks.seeds.front();
  const std::vector<double> losses = losses_of(coverage, picks, run);
  const std::vector<bool> firm = firm_seeds(shortlist.size(), picks, losses, forced ? -1 : price);
  PoolCutoff cutoff;
  const double loss = next_gain(coverage);
  const double repaying_share = kRepayingMargin * (loss - kUnpaidShare * affordable) / std::max(losses.front(), 1.0);
  // Huge samples are worth it where several seeds would need weights tuned on them.
  const bool may_repay = cutting == Cutting::repaying || sets.whole_size() > kVastSample ||
                         (sets.whole_size() > kHugeSample && picks.seeds.size() > 1 && loss > affordable);
  const bool repays = may_repay &&
                      repaying_share <= (picks.seeds.size() > 1 ? kMostWholeShareAmongSeveral : kMostWholeShare) &&
                      affordable >= kLeastEvidence;
  if (cutting == Cutting::at_sentinel || (!forced && (repays || loss <= affordable))) {
    if (sets.store().sentinel() != kNoNode) {
      cutoff.singles = {sets.store().sentinel()};
    } else if (forced ||
               entries_only_under(coverage, first, firm, run) >= kGiantShare * static_cast<double>(shortlist.entries)) {
      const Slot hub = soonest_met(coverage, first, run);
      const bool is_as_good =
          shortlist.scores[hub] >= shortlist.scores[first] - kUnpaidShare * affordable - kLeadByChance;
      // Only the sentinel is credited with the samples that it ends, so it will be picked in place of some seed.
      if (forced || is_as_good || picks.gains.back() <= affordable) {
        cutoff.singles = {shortlist.nodes[hub]};
      } else if (loss <= affordable) {
        cutoff.singles = {shortlist.nodes[first]};
      }
    }
    if (!cutoff.singles.empty() && (repays || forced))
      cutoff.whole_share = std::clamp(repaying_share, 0.0, kMostWholeShare);
  }
  for (const Slot seed : picks.seeds) {
    if (firm[seed]) cutoff.pairs.push_back(shortlist.nodes[seed]);
  }
  return cutoff;
}

Gains estimate_gains(Sampler& sampler, const RrSets& sets, std::span<const NodeId> seeds, std::vector<double> set_gains,
                     Run& run) {
  Gains gains{std::move(set_gains), static_cast<double>(sets.met_seeded())};
  const auto sentinel = static_cast<std::size_t>(std::ranges::find(seeds, sets.store().sentinel()) - seeds.begin());
  const double credited = sentinel < seeds.size() ? static_cast<double>(sets.store().met_sentinel()) : 0;
  double cut = static_cast<double>(sets.met_pair()) + credited;
  if (cut > 0) {
    const double samples = std::max(8.0, std::floor(kWitnessShare * sets.work() / sets.whole_size()));
    std::vector<double> shares = witness(sampler, sets, seeds, static_cast<std::uint64_t>(samples), run);
    const double hidden =
        std::clamp(shares.back() / samples * static_cast<double>(sets.samples()) - gains.base, 0.0, cut);
    gains.base += hidden;
    cut -= hidden;
    shares.pop_back();
    if (std::ranges::max(shares) == 0) shares.front() = 1;
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    if (credited > 0) gains.each[sentinel] = std::max(0.0, gains.each[sentinel] - credited);
    for (std::size_t i = 0; i < seeds.size(); ++i) gains.each[i] += cut * shares[i] / total;
    level_out(gains.each);
  }
  for (double& gain : gains.each) gain = std::max(gain, 0.0) * sets.unit();
  gains.base = certain_spread(sets.instance(), {}) + gains.base * sets.unit();
  return gains;
}

}  // namespace seedwise::sampling
