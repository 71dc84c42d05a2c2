#pragma once

#include <vector>

#include "methods/sampling/curve_lower_bounds.hpp"
#include "methods/sampling/round_loop.hpp"
#include "seedwise/curve.hpp"

namespace seedwise::sampling {

/// Rounds that answer for every number of seeds up to k at once, from one pool. The seeds of a count are the first of
/// one order. All bounds hold together with probability 1 - delta.
class CurveRounds {
 public:
  /// `points` has bounds that are certain, for 1 to `parameters.k` seeds. The sampler's mass must be above 0.
  CurveRounds(Sampler& sampler, const Parameters& parameters, std::vector<CurvePoint>& points, Run& run);

  /// Improves the points until each meets the gap or stalls, or the run is ended. False if no round was completed.
  bool improve();
  [[nodiscard]] bool is_capped() const { return loop_.is_capped(); }

 private:
  /// What the last round that worked on a count found.
  struct Count {
    double score = 0;            ///< Of its seeds, in the pool.
    double rebate = 0;           ///< The discount on their exact score.
    double price = 0;            ///< What the last of them added, as a spread.
    double growth = 0;           ///< That the pool needs; 0 if more samples would not help.
    double stalled_duality = 0;  ///< Where its weights, or a near count's, could not be tuned further; else 0.
  };

  /// Works on the counts up to `open_`, and scores all.
  RoundPlan take_round(Selection& selection);
  [[nodiscard]] bool keeps_order(std::span<const double> trained) const;
  [[nodiscard]] std::vector<NodeId> order_after(const Selection& selection) const;
  double plan_round();
  [[nodiscard]] double bound_for(std::size_t count, double score, const Selection& selection) const;
  [[nodiscard]] GapParts noise_at(const CurvePoint& point, const Selection& selection) const;
  [[nodiscard]] bool is_futile(const Count& count, GapParts parts) const;
  std::vector<GapParts> bound_counts(Selection& selection, bool more_to_come);
  PoolCutoff plan_sentinel(Selection& selection);

  Run* run_;
  RoundLoop loop_;
  const RrSets& sets_ = loop_.sets();
  std::size_t open_;  ///< The counts that are still worked on.
  bool has_round_ = false;
  double order_lasts_until_ = 0;  ///< The samples in the pool up to which the order of seeds may be kept.
  std::vector<CurvePoint>* points_;
  std::vector<Count> counts_;  ///< By point.
  CurveLowerBounds lower_bounds_;
};

}  // namespace seedwise::sampling
