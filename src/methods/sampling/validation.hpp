#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/sampling/concentration.hpp"
#include "methods/sampling/measure.hpp"

namespace seedwise::sampling {

/// The part of the measure of these seeds that takes no sample.
double sure_part(const Sampler& sampler, Measure measure, std::span<const NodeId> seeds);

/// Scores one set of seeds on fresh samples, which are not stored. For a spread, they end at the first seed.
///
/// The seeds' own values are exact. `lower_bound` holds with probability 1 - delta, however often `extend` is called.
class Validation {
 public:
  /// Affects only the speed, and how tight the bound is.
  struct Guess {
    double samples = 1;
    double spread = 0;
    double sample_size = 1;
  };

  Validation(Sampler& sampler, std::span<const NodeId> seeds, const Guess& guess, double delta, Run& run,
             Measure measure = Measure::spread);

  /// Adds one sweep. False, with nothing added, if the run was ended.
  bool extend(std::uint64_t samples);

  /// Samples that were drawn for another purpose, after the seeds were chosen, score them too. They must not be cut
  /// short before they hold a seed or a seeded node. `hits_in` may be called from any thread.
  [[nodiscard]] int hits_in(const RrGenerator& generator) const;
  void add_sweep(double samples, double hits) {
    samples_ += samples;
    hits_ += hits;
  }

  // These need at least one sweep.
  [[nodiscard]] double samples() const { return samples_; }
  [[nodiscard]] double mean_size() const { return mean_size_; }
  [[nodiscard]] double hits() const { return hits_; }
  [[nodiscard]] Estimate estimate() const { return Estimate::from_hits(certain_, sampler_->mass(), hits_, samples_); }
  [[nodiscard]] double lower_bound() const { return spread_from(least_hits_(hits_, samples_)); }
  /// The lower bound that this many samples would give, if the estimate is right.
  [[nodiscard]] double lower_bound_after(double samples) const {
    return spread_from(least_hits_(hits_ * samples / samples_, samples) * samples_ / samples);
  }

 private:
  /// Of the lanes that hold a seed or a seeded node, those that `certain_` does not stand for.
  [[nodiscard]] int hits_among(std::uint64_t lanes, const RrGenerator& generator) const;
  [[nodiscard]] double spread_from(double hits) const { return certain_ + sampler_->mass() * (hits / samples_); }

  Sampler* sampler_;
  Run* run_;
  Measure measure_;
  bool counts_first_arcs_;
  std::vector<NodeId> seeds_;
  std::vector<bool> is_seed_;  ///< By node.
  double certain_;
  LeastExpectedHits least_hits_;
  double mean_size_;
  double samples_ = 0;
  double hits_ = 0;
};

}  // namespace seedwise::sampling
