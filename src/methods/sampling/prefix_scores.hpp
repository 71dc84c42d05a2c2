#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/sampling/concentration.hpp"
#include "methods/sampling/measure.hpp"

namespace seedwise::sampling {

/// The share of delta for one of the counts from 1 to `most`. The shares sum to less than 1. The first counts get the
/// most, since they decide how many samples are needed.
inline double share_of_count(std::size_t count, std::size_t most) {
  const auto place = static_cast<double>(count);
  return (1 / static_cast<double>(most) + 1 / (place * (place + 1))) / 2;
}

/// Scores the first 1, 2, ... seeds of an order on the same fresh samples, as Validation scores one set.
///
/// All lower bounds hold together with probability 1 - delta, however often `extend` is called.
class PrefixScores {
 public:
  /// The guesses, with a spread for each count, affect only the speed and how tight the bounds are.
  PrefixScores(Sampler& sampler, Measure measure, std::span<const NodeId> seeds,
               std::span<const double> guessed_spreads, double guessed_samples, double guessed_size, double delta,
               Run& run);

  /// Adds one sweep. False, with nothing added, if the run was ended.
  bool extend(std::uint64_t samples);

  // These need at least one sweep.
  [[nodiscard]] double samples() const { return samples_; }
  [[nodiscard]] Estimate estimate(std::size_t count) const;
  /// The lower bound after `samples()` samples; after any other number, what it would be if the estimate is right.
  [[nodiscard]] double lower_bound(std::size_t count, double samples) const;

 private:
  struct Prefix {
    double certain;
    LeastExpectedHits least_hits;
    double hits = 0;
  };

  Sampler* sampler_;
  Run* run_;
  Measure measure_;
  Cutoff cutoff_;
  BigVector<std::uint32_t> places_;  ///< By node: its place in the order, or the number of seeds.
  std::vector<Prefix> prefixes_;
  double mean_size_;
  double samples_ = 0;
};

}  // namespace seedwise::sampling
