#pragma once

#include <algorithm>
#include <optional>

#include "base/request.hpp"
#include "sampling/rounds.hpp"

namespace seedwise::sampling {

/// The spread of the already-seeded nodes alone, and the way to a gap on what further seeds add to it.
///
/// Where the seeds add a large share, rounds bound the whole spread to a gap that is tighter by that share, and may cut
/// samples short. Elsewhere they measure the addition itself. Loose rounds first tell which case this is. Their bounds,
/// those on the baseline and those of the final rounds hold together with probability 1 - delta: docs/guarantees.md.
class Baseline {
 public:
  /// Plays the loose rounds, for `asked.k` seeds, and bounds the baseline. The sampler's mass must be above 0.
  Baseline(Sampler& sampler, const Brief& asked, Run& run);

  /// What the loose rounds found, with its added gap.
  [[nodiscard]] const Standing& first_standing() const { return first_; }
  /// What the final rounds are to do.
  [[nodiscard]] const Brief& final_brief() const { return final_; }
  [[nodiscard]] double estimate() const { return estimate_; }

  /// Turns what the final rounds found for a Standing or a CurvePoint into whole spreads. Returns the added gap.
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
  void plan_final_rounds(const Brief& asked);

  Sampler* sampler_;
  Run* run_;
  Standing first_;
  Validation alone_;  ///< Of no seeds.
  Interval bounds_;
  double estimate_ = 0;
  Brief final_;
};

/// Rounds that meet the gap on what the seeds add to the already-seeded nodes, as well as on the whole spread.
Standing play_beside_seeded(Sampler& sampler, const Brief& brief, Run& run);

}  // namespace seedwise::sampling
