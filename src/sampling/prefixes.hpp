#pragma once

#include <vector>

#include "sampling/prefix_floors.hpp"
#include "sampling/rounds.hpp"
#include "seedwise/curve.hpp"

namespace seedwise::sampling {

/// Rounds that answer for every number of seeds up to k at once, from one pool. The seeds of a count are the first of
/// one order. All bounds hold together with probability 1 - delta.
class PrefixRounds : private Rounds {
 public:
  /// `points` has bounds that are certain, for 1 to `brief.k` seeds. The sampler's mass must be above 0.
  PrefixRounds(Sampler& sampler, const Brief& brief, std::vector<CurvePoint>& points, Run& run);

  /// Improves the points until each meets the gap or stalls, or the run is ended. False if no round was completed.
  bool improve();
  [[nodiscard]] bool is_capped() const { return standing_.capped; }

 private:
  /// What the last round that worked on a count found.
  struct Count {
    double score = 0;            ///< Of its seeds, in the pool.
    double price = 0;            ///< What the last of them added, as a spread.
    double growth = 0;           ///< That the pool needs; 0 if more samples would not help.
    double stalled_duality = 0;  ///< Where its weights, or a near count's, could not be tuned further; else 0.
  };

  /// Works on the counts up to `brief_.k`, and scores all. Returns the growth that the pool needs, and 0 if none.
  double play_round(Choice& choice);
  [[nodiscard]] std::vector<NodeId> order_after(const Choice& choice) const;
  double plan_round();
  [[nodiscard]] double bound_for(std::size_t count, double score, const Contenders& contenders) const;
  [[nodiscard]] GapParts noise_at(const CurvePoint& point, const Contenders& contenders) const;
  [[nodiscard]] bool is_futile(const Count& count, GapParts parts) const;
  std::vector<GapParts> bound_counts(Choice& choice, bool more_to_come);
  void plan_sentinel(Choice& choice);

  std::vector<CurvePoint>* points_;
  std::vector<Count> counts_;  ///< By point.
  PrefixFloors floors_;
};

}  // namespace seedwise::sampling
