#include "methods/sampling/sampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/ranks.hpp"
#include "base/sum.hpp"
#include "models/mirror.hpp"
#include "network/spans.hpp"

namespace seedwise::sampling {
namespace {

/// Keeps the streams apart from those of simulations with the same `rng`.
constexpr std::uint64_t kFirstSweepStream = std::uint64_t{0x5a} << 32;
constexpr double kNodesPerBlock = 8192;
/// For each node: its exact value, its counts, and the pilot's ranking.
constexpr std::uint64_t kFirstArcBytes = 32;
/// Roots that lie far apart are sought in leaps of this many nodes.
constexpr std::ptrdiff_t kLeap = 32;
/// With more samples for each node, those of one root are listed together.
constexpr double kSamplesWorthRuns = 3;
/// Batches of samples larger than this have fewer lanes, which bounds a thread's scratch space.
constexpr double kNodesPerBatch = 1 << 18;

std::uint64_t samples_per_block(double mean_size) {
  const double lanes = std::clamp<double>(kNodesPerBatch / mean_size, 1, kLanes);
  return static_cast<std::uint64_t>(lanes) * static_cast<std::uint64_t>(std::ceil(kNodesPerBlock / mean_size / kLanes));
}

}  // namespace

Sampler::Sampler(const Instance& instance, Run& run)
    : instance_(&instance),
      run_(&run),
      kernel_(instance.mirrored ? mirror_kernel(instance, run)
                                : spreading_model(instance.model).reverse(instance, run)),
      own_values_(instance.node_count()),
      mass_below_(std::size_t{instance.node_count()} + 1),
      scratch_(run.workers().count()) {
  if (run.should_stop()) return;
  std::vector<double> starts(instance.node_count() / kNodesPerSpan + 2, 0);
  for_each_span(instance.node_count(), run, [&](NodeId first, NodeId last, unsigned /*worker*/) {
    double mass = 0;
    for (NodeId node = first; node < last; ++node) {
      const double chance = kernel_->draw_chance(node);
      own_values_[node] = instance.is_candidate(node) ? instance.seed_value(node) * (1 - chance) : -1;
      if (!instance.is_seeded(node)) mass += instance.value(node) * chance;
      mass_below_[node + 1] = mass;
    }
    starts[first / kNodesPerSpan + 1] = mass;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  mass_below_[0] = 0;
  for_each_span(instance.node_count(), run, [&](NodeId first, NodeId last, unsigned /*worker*/) {
    const double start = starts[first / kNodesPerSpan];
    for (NodeId node = first; node < last; ++node) mass_below_[node + 1] += start;
  });
}

bool Sampler::count_first_arcs(bool on) {
  counts_first_arcs_ = false;
  // A source that stays away is no member of its sample.
  if (!on || !instance_->attendance.empty()) return false;
  if (exact_values_.empty()) {
    const bool fits = run_->free_memory() / 4 > kFirstArcBytes * instance_->node_count();
    if (least_over_ranks(fits ? 1 : 0, *run_) == 0) return false;
    BigVector<double> values(instance_->node_count(), 0);
    std::vector<double> chances;
    for (NodeId node = 0; node < instance_->node_count(); ++node) {
      if (node % kNodesPerSpan == 0 && run_->should_stop()) return false;
      kernel_->first_arc_chances(node, chances);
      const double value = instance_->is_seeded(node) ? 0 : instance_->value(node);
      const std::span<const NodeId> sources = instance_->in.arcs().of(node);
      for (std::size_t i = 0; i < chances.size(); ++i) values[sources[i]] += value * chances[i];
    }
    for (NodeId node = 0; node < values.size(); ++node)
      values[node] = own_values_[node] < 0 ? -1 : own_values_[node] + values[node];
    exact_values_ = std::move(values);
  }
  return counts_first_arcs_ = true;
}

double Sampler::first_arc_value(std::span<const NodeId> seeds) const {
  if (!counts_first_arcs_) return 0;
  std::vector<bool> is_seed(instance_->node_count());
  for (const NodeId seed : seeds) is_seed[seed] = true;
  Sum total;
  std::vector<double> chances;
  for (const NodeId seed : seeds) {
    total += exact_values_[seed] - own_values_[seed];
    kernel_->first_arc_chances(seed, chances);
    const std::span<const NodeId> sources = instance_->in.arcs().of(seed);
    for (std::size_t i = 0; i < chances.size(); ++i) {
      if (is_seed[sources[i]]) total -= instance_->value(seed) * chances[i];
    }
  }
  return std::max(total.value(), 0.0);
}

std::optional<double> Sampler::sweep(std::uint64_t samples, Cutoff cutoff, double guessed_size, const Visit& visit) {
  cutoff.singles.insert(cutoff.singles.end(), instance_->seeded.begin(), instance_->seeded.end());
  const std::uint64_t block_size = samples_per_block(guessed_size);
  ++sweeps_;
  const std::uint64_t blocks = (samples + block_size - 1) / block_size;
  const unsigned ranks = rank_count(*run_);
  // The ranks take turns, and each sweep starts with another.
  const std::uint64_t first_block = (rank_of(*run_) + sweeps_) % ranks;
  run_->workers().for_each((blocks + ranks - 1 - first_block) / ranks, [&](std::size_t turn, unsigned worker) {
    if (run_->should_stop()) return;
    Scratch& scratch = scratch_[worker];
    if (!scratch.generator) {
      scratch.generator = kernel_->generator(instance_->steps, *run_);
      scratch.generator->set_attendance(instance_->attendance);
    }
    if (std::exchange(scratch.sweep, sweeps_) != sweeps_) scratch.generator->stop_at(cutoff);
    const std::uint64_t first = (first_block + turn * ranks) * block_size;
    trace_block(first, std::min(samples, first + block_size), 1 / static_cast<double>(samples), worker, visit);
  });
  std::array<std::int64_t, 1> traced{};
  for (Scratch& scratch : scratch_) traced[0] += static_cast<std::int64_t>(std::exchange(scratch.traced, 0));
  if (!sum_over_ranks(traced, *run_) || run_->stop_reason()) return std::nullopt;
  return static_cast<double>(traced[0]) / static_cast<double>(samples);
}

void Sampler::trace_block(std::uint64_t first, std::uint64_t last, double stratum, unsigned worker,
                          const Visit& visit) {
  Scratch& scratch = scratch_[worker];
  Random random(run_->options().rng, kFirstSweepStream + sweeps_, first);
  const double total = mass();
  const double highest = std::nextafter(total, 0.0);
  const auto point = [&](double place) { return std::min(highest, place * stratum * total); };
  // The root is the node whose stretch of the mass holds the point; `above` is where that stretch ends.
  const double* const ends = mass_below_.data() + 1;
  const double* const end = ends + instance_->node_count();
  const double* above = std::upper_bound(ends, end, point(static_cast<double>(first)));
  const double samples_per_mass = 1 / (stratum * total);
  const bool has_runs = stratum * instance_->node_count() * kSamplesWorthRuns < 1;
  std::array<NodeId, 2 * kLanes> roots;
  for (std::uint64_t sample = first; sample < last;) {
    const std::size_t lanes = std::min<std::uint64_t>(kLanes, last - sample);
    for (std::size_t lane = 0; lane < lanes;) {
      const auto place = static_cast<double>(static_cast<std::int64_t>(sample + lane));
      const double at = point(place + random.unit());
      above += *above <= at ? 1 : 0;
      while (end - above > kLeap && above[kLeap] <= at) above += kLeap;
      while (*above <= at) ++above;
      roots[lane] = static_cast<NodeId>(above - ends);
      if (!has_runs) {
        ++lane;
        continue;
      }
      // The next strata that lie wholly in this stretch need no point.
      std::fill_n(roots.begin() + static_cast<std::ptrdiff_t>(lane), kLanes, static_cast<NodeId>(above - ends));
      lane += static_cast<std::size_t>(std::clamp<double>(*above * samples_per_mass - place, 1, kLanes));
    }
    sample += lanes;
    if (!scratch.generator->trace({roots.data(), lanes}, random)) return;
    scratch.traced += scratch.generator->traced();
    visit(*scratch.generator, worker);
  }
}

}  // namespace seedwise::sampling
