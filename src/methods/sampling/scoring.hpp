#pragma once

#include <algorithm>
#include <optional>

#include "methods/sampling/cascade_scores.hpp"
#include "methods/sampling/schedule.hpp"
#include "methods/sampling/validation.hpp"

namespace seedwise::sampling {

/// Scores each round's seeds on fresh reverse samples or by forward cascades, whichever proves more for its cost.
class Scoring {
 public:
  /// `goal` is the logarithm of upper / lower at the gap.
  Scoring(Sampler& sampler, Measure measure, double goal, Run& run)
      : sampler_(&sampler), measure_(measure), goal_(goal), run_(&run), cascades_(sampler, run) {}

  /// Starts on new seeds, whose lower bound holds with probability 1 - delta however often `extend` is called. The
  /// rest affects only the speed: a guess of their spread, and the cost and sample size of the pool.
  void start(std::span<const NodeId> seeds, double delta, double spread, double pool_cost, double sample_size);
  /// Spends about this much more. False if the run was ended.
  bool extend(double cost);

  /// For when the pool's samples have become shorter, since those that score seeds are no longer.
  void cap_sample_size(double size) { sample_cost_ = std::min(sample_cost_, size + kCostOfRoot); }

  /// What samples that end at this cutoff can score, if anything.
  Validation* listener_for(const Cutoff& cutoff);
  /// Whether starting anew would now choose the other way of scoring.
  bool would_change_over(double spread, double pool_cost) { return reverse_ && prefers_cascades(spread, pool_cost); }

  // These need one `extend`.
  [[nodiscard]] double cost() const { return reverse_ ? reverse_->samples() * sample_cost_ : forward_.cost; }
  [[nodiscard]] Estimate estimate() const { return reverse_ ? reverse_->estimate() : forward_.estimate(); }
  [[nodiscard]] double lower_bound() const { return reverse_ ? reverse_->lower_bound() : lower_bound_after(cost()); }
  /// What it would be at this cost in all, if the estimate is right.
  [[nodiscard]] double lower_bound_after(double total_cost) const {
    return reverse_ ? reverse_->lower_bound_after(total_cost / sample_cost_)
                    : forward_.lower_bound_after(total_cost, delta_);
  }

 private:
  bool prefers_cascades(double spread, double pool_cost);
  /// The reverse samples that a bound of this width takes.
  [[nodiscard]] double samples_for(double width, double spread) const;

  Sampler* sampler_;
  Measure measure_;
  double goal_;
  Run* run_;
  CascadeScorer cascades_;
  std::vector<NodeId> seeds_;
  double delta_ = 0;
  double sure_ = 0;                    ///< What reverse samples need not measure.
  std::optional<Validation> reverse_;  ///< Empty while cascades are in use.
  double sample_cost_ = 0;
  CascadeScore forward_;  ///< Otherwise those of earlier seeds, if any.
};

}  // namespace seedwise::sampling
