#pragma once

#include <algorithm>

#include "methods/common/request.hpp"
#include "methods/sampling/solve_rounds.hpp"

namespace seedwise::sampling {

/// The spread of the already-seeded nodes alone, and the way to a gap on what further seeds add to it.
///
/// Where the seeds add a large share, rounds bound the whole spread to a gap that is tighter by that share, and may cut
/// samples short. Elsewhere they measure the addition itself. Loose rounds first tell which case this is. Their bounds,
/// those on the baseline and those of the final rounds hold together with probability 1 - delta: docs/guarantees.md.
class Baseline {
 public:
  /// Runs the loose rounds, for `asked.k` seeds, and bounds the baseline. The sampler's mass must be above 0.
  Baseline(Sampler& sampler, const Parameters& asked, Run& run);

  /// What the loose rounds found, with its added gap.
  [[nodiscard]] const Incumbent& first_incumbent() const { return first_; }
  /// What the final rounds are to do.
  [[nodiscard]] const Parameters& final_parameters() const { return final_; }
  [[nodiscard]] double estimate() const { return estimate_; }

  /// Turns what the final rounds found for a Incumbent or a CurvePoint into whole spreads. Returns the added gap.
  template <class Found>
  double complete(Found& found) const {
    if (final_.measure == Measure::spread) return gap_above(bounds_.high, found.lower_bound, found.upper_bound);
    const double added_gap = gap_between(found.lower_bound, found.upper_bound);
    found.lower_bound += bounds_.low;
    found.spread += estimate_;
    found.upper_bound = std::min(found.upper_bound + bounds_.high, sampler_->instance().total_value);
    return added_gap;
  }

 private:
  void narrow(double share_of_base, double share_of_addition);
  [[nodiscard]] double least_addition() const { return std::max(0.0, first_.lower_bound - bounds_.high); }
  void plan_final_rounds(const Parameters& asked);

  Sampler* sampler_;
  DeltaBudget delta_;
  double delta_each_;  ///< Of the two bounds on the baseline.
  Incumbent first_;
  Validation alone_;  ///< Of no seeds.
  Interval bounds_;
  double estimate_ = 0;
  Parameters final_;
};

/// Rounds that meet the gap on what the seeds add to the already-seeded nodes, as well as on the whole spread.
Incumbent run_beside_seeded(Sampler& sampler, const Parameters& parameters, Run& run);

}  // namespace seedwise::sampling
