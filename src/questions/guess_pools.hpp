#pragma once

// What robust and fair seeds share. Both raise the least of several spreads, each over its own scale; a group is a
// guess in which only its own nodes are worth anything. Proofs: docs/probabilities.md.

#include <deque>
#include <span>

#include "base/run.hpp"
#include "coverage/least_coverage.hpp"
#include "methods/common/request.hpp"
#include "methods/sampling/scoring.hpp"
#include "methods/sampling/split_pool.hpp"
#include "questions/setting.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// One guess, with what `solve` found for it alone. The scale of its share lies between the two bounds.
struct SolvedGuess {
  Setting setting;
  Solution own;
};

/// The sizes of rounds. In one of size 1, a pool's estimate has a standard error of a fifth of the gap. A rough one is
/// for a run that is ended early.
inline constexpr double kRoughRoundSize = 1.0 / 12;
inline constexpr double kRoundGrowth = 3;
/// A larger round follows if the pools flatter the seeds by more than this share of the gap.
inline constexpr double kTolerableFlattery = 0.4;

/// A pool of samples for each guess, and fresh ones to score seeds.
class GuessPools {
 public:
  /// All bounds from `bound` hold together with probability 1 - `bound_delta`. Unusable if the run is ended meanwhile.
  GuessPools(std::span<const SolvedGuess> guesses, const Request& request, double bound_delta, Run& run);

  [[nodiscard]] double gap() const { return gap_; }
  /// What the pools have cost, in entries.
  [[nodiscard]] double cost() const;

  /// For a round of this size, given that the seeds get at least `least_share`. False if the run was ended.
  bool grow(double size, double least_share);
  /// The nodes within the budget whose spreads, alone, have the greatest sum.
  [[nodiscard]] std::vector<NodeId> strongest(std::size_t count) const;
  /// As in LeastCoverage. Unusable if the run is ended meanwhile.
  [[nodiscard]] LeastCoverage index(std::size_t breadth, std::span<const NodeId> wanted) const;
  /// The pools' estimates.
  [[nodiscard]] Objectives spreads() const;
  [[nodiscard]] Objectives shares() const;

  struct Bound {
    double share = 1;     ///< On the least share of any seeds.
    LeastBound in_pools;  ///< The same, without the error from sampling.
  };
  [[nodiscard]] Bound bound(LeastCoverage& coverage, std::span<const NodeId> seeds) const;

  struct Goal {
    double delta = 0;
    double trained = 0;  ///< The spread in the pool.
    double worst = 0;    ///< The spread at which this guess would be the worst. Only near it is a close bound needed.
    double width = 1;    ///< The share of that by which the bound may fall short.
  };
  struct Score {
    double spread = 0, lower_bound = 0, error = 0;
    bool certain = true;
    bool is_close = true;
  };
  /// On fresh samples. Nothing if the run was ended.
  std::optional<Score> score(std::size_t guess, std::span<const NodeId> seeds, const Goal& goal);

 private:
  struct Sampled {
    Sampled(const SolvedGuess& guess, double gap, Run& run);
    /// For a standard error of this share of the best spread.
    [[nodiscard]] double samples_for(double error, double least_share) const;

    const SolvedGuess* solved;
    sampling::Sampler sampler;
    sampling::SplitPool pool;
    sampling::Scoring scoring;
  };

  template <class ScaleOf>
  [[nodiscard]] Objectives objectives(bool at_most, ScaleOf scale_of) const;

  SeedLimits limits_;
  double gap_, bound_delta_;
  Run* run_;
  std::deque<Sampled> guesses_;  ///< They refer to their own parts, so they never move.
};

}  // namespace seedwise
