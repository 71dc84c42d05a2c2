#include "methods/sampling/prefix_scores.hpp"

#include <algorithm>
#include <array>

#include "base/part_sums.hpp"
#include "base/sum.hpp"
#include "methods/sampling/first_guess.hpp"

namespace seedwise::sampling {

PrefixScores::PrefixScores(Sampler& sampler, Measure measure, std::span<const NodeId> seeds,
                           std::span<const double> guessed_spreads, double guessed_samples, double guessed_size,
                           double delta, Run& run)
    : sampler_(&sampler),
      run_(&run),
      measure_(measure),
      places_(sampler.instance().node_count(), static_cast<std::uint32_t>(seeds.size())),
      mean_size_(guessed_size) {
  Sum sure;
  if (measure == Measure::spread) {
    cutoff_.singles = {seeds.front()};
    sure += certain_spread(sampler.instance(), {});
  }
  for (std::uint32_t place = 0; place < seeds.size(); ++place) {
    places_[seeds[place]] = place;
    sure += sure_value(sampler, measure, seeds[place]);
    const double certain = sure.value();
    const double chance = std::clamp((guessed_spreads[place] - certain) / sampler.mass(), 0.0, 1.0);
    prefixes_.push_back({certain, {guessed_samples, chance, delta * share_of_count(place + 1, seeds.size())}});
  }
}

bool PrefixScores::extend(std::uint64_t samples) {
  // A sample is a hit from the place of its first seed on: for a spread, until that of its root, whose value is then
  // certain. These are the changes, by place.
  std::vector<std::vector<std::int64_t>> changes(run_->workers().count(),
                                                 std::vector<std::int64_t>(prefixes_.size() + 1));
  const auto size = sampler_->sweep(samples, cutoff_, mean_size_, [&](const RrGenerator& generator, unsigned worker) {
    const Batch batch = generator.batch();
    std::array<std::uint32_t, kLanes> earliest;
    const std::span<const NodeId> roots = generator.roots();
    const auto never = static_cast<std::uint32_t>(prefixes_.size());
    for (std::size_t lane = 0; lane < roots.size(); ++lane) {
      earliest[lane] = ((generator.stopped() >> lane) & 1) != 0 ? 0 : never;
    }
    for (std::size_t i = 0; i < batch.size; ++i) {
      std::uint32_t& place = earliest[static_cast<std::size_t>(batch.lanes[i])];
      place = std::min(place, places_[batch.nodes[i]]);
    }
    for (std::size_t lane = 0; lane < roots.size(); ++lane) {
      if (measure_ == Measure::addition) {
        if (((generator.stopped() >> lane) & 1) == 0) ++changes[worker][earliest[lane]];
        continue;
      }
      const std::uint32_t root = roots[lane] == kNoNode ? never : places_[roots[lane]];
      if (earliest[lane] == root) continue;
      ++changes[worker][earliest[lane]];
      --changes[worker][root];
    }
  });
  if (!size || !sum_into_first(changes, *run_)) return false;
  mean_size_ = *size;
  samples_ += static_cast<double>(samples);
  std::int64_t hits = 0;
  for (std::size_t place = 0; place < prefixes_.size(); ++place) {
    hits += changes.front()[place];
    prefixes_[place].hits += static_cast<double>(hits);
  }
  return true;
}

Estimate PrefixScores::estimate(std::size_t count) const {
  return Estimate::from_hits(prefixes_[count - 1].certain, sampler_->mass(), prefixes_[count - 1].hits, samples_);
}

double PrefixScores::lower_bound(std::size_t count, double samples) const {
  const Prefix& prefix = prefixes_[count - 1];
  return prefix.certain + sampler_->mass() * (prefix.least_hits(prefix.hits * (samples / samples_), samples) / samples);
}

}  // namespace seedwise::sampling
