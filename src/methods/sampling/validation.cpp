#include "methods/sampling/validation.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/ranks.hpp"
#include "base/sum.hpp"
#include "methods/sampling/first_guess.hpp"

namespace seedwise::sampling {

double sure_part(const Sampler& sampler, Measure measure, std::span<const NodeId> seeds) {
  if (measure == Measure::spread) return certain_spread(sampler.instance(), seeds) + sampler.first_arc_value(seeds);
  Sum sure;
  for (const NodeId seed : seeds) sure += sure_value(sampler, measure, seed);
  return sure.value();
}

Validation::Validation(Sampler& sampler, std::span<const NodeId> seeds, const Guess& guess, double delta, Run& run,
                       Measure measure)
    : sampler_(&sampler),
      run_(&run),
      measure_(measure),
      counts_first_arcs_(sampler.counts_first_arcs()),
      seeds_(seeds.begin(), seeds.end()),
      certain_(sure_part(sampler, measure, seeds)),
      least_hits_(guess.samples, std::clamp((guess.spread - certain_) / sampler.mass(), 0.0, 1.0), delta),
      mean_size_(guess.sample_size) {
  is_seed_.resize(sampler.instance().node_count());
  for (const NodeId seed : seeds) is_seed_[seed] = true;
}

int Validation::hits_in(const RrGenerator& generator) const {
  const Batch batch = generator.batch();
  std::uint64_t lanes = 0;
  if (seeds_.size() < batch.size) {
    for (const NodeId seed : seeds_) lanes |= generator.lanes_holding(seed);
  } else {
    for (std::size_t i = 0; i < batch.size; ++i) lanes |= is_seed_[batch.nodes[i]] ? bit_of(batch.lanes[i]) : 0;
  }
  if (measure_ == Measure::addition) return std::popcount(lanes & ~generator.stopped());
  return hits_among(lanes | generator.stopped(), generator);
}

int Validation::hits_among(std::uint64_t lanes, const RrGenerator& generator) const {
  const auto is_seed = [&](NodeId node) { return node != kNoNode && is_seed_[node]; };
  int hits = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    const bool is_first = counts_first_arcs_ && is_seed(generator.first_sources()[lane]);
    hits += static_cast<int>(is_seed(generator.roots()[lane])) + static_cast<int>(is_first) == 0 ? 1 : 0;
  }
  return hits;
}

bool Validation::extend(std::uint64_t samples) {
  struct alignas(64) Hits {
    std::int64_t hits = 0;
  };
  const bool cuts = measure_ == Measure::spread;
  std::vector<Hits> tallies(run_->workers().count());
  const auto size = sampler_->sweep(samples, {.singles = cuts ? seeds_ : std::vector<NodeId>()}, mean_size_,
                                    [&](const RrGenerator& generator, unsigned worker) {
                                      tallies[worker].hits +=
                                          cuts ? hits_among(generator.stopped(), generator) : hits_in(generator);
                                    });
  std::array<std::int64_t, 1> hits{};
  for (const Hits& tally : tallies) hits[0] += tally.hits;
  if (!size || !sum_over_ranks(hits, *run_)) return false;
  mean_size_ = *size;
  add_sweep(static_cast<double>(samples), static_cast<double>(hits[0]));
  return true;
}

}  // namespace seedwise::sampling
