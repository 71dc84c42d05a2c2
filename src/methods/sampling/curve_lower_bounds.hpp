#pragma once

#include <optional>
#include <span>
#include <vector>

#include "methods/sampling/cascade_scores.hpp"
#include "methods/sampling/prefix_scores.hpp"
#include "methods/sampling/rr_sets.hpp"
#include "seedwise/curve.hpp"

namespace seedwise::sampling {

/// Keeps the seeds, spreads and lower bounds of a curve's points: from fresh samples and, where that is cheaper, from
/// cascades.
class CurveLowerBounds {
 public:
  CurveLowerBounds(Sampler& sampler, const RrSets& sets, Measure measure, double gap, std::vector<CurvePoint>& points,
                   Run& run);

  /// Scores a new order of seeds, and gives it to the points. The bounds found until the next call hold together with
  /// probability 1 - delta. False, with the points unchanged, if the run was ended.
  bool adopt(std::vector<NodeId> seeds, std::span<const double> guessed_spreads, double delta);
  /// Raises the lower bounds of the points whose gap that looks likely to meet.
  void prove();

  /// About the logarithm of spread over lower bound that a proof as costly as the pool would reach.
  [[nodiscard]] double width(const CurvePoint& point) const;
  [[nodiscard]] bool is_met(const CurvePoint& point) const;

  /// Scores on for a while where a point's spread rests on too few samples, and else puts its lower bound in its place.
  void firm_up();

 private:
  void reorder(std::vector<NodeId> seeds);
  void take_scores();
  void keep_rising();
  [[nodiscard]] bool is_firm(const CurvePoint& point) const;
  [[nodiscard]] double sampled_width(const CurvePoint& point) const;
  [[nodiscard]] double samples_to_meet(const CurvePoint& point) const;
  [[nodiscard]] double needed_for(const CurvePoint& point) const { return (1 - gap_) * point.upper_bound; }
  [[nodiscard]] double cascade_width(const CurvePoint& point) const;
  [[nodiscard]] double cascade_bound(std::size_t count, double cost) const;
  bool simulate(std::size_t count, double cost);

  Sampler* sampler_;
  const RrSets* sets_;
  Measure measure_;
  double gap_;
  std::vector<CurvePoint>* points_;
  Run* run_;
  std::vector<NodeId> seeds_;
  std::optional<PrefixScores> fresh_;
  CascadeScorer cascades_;
  std::vector<CascadeScore> forward_;  ///< By point.
  double cascade_delta_ = 0;
  std::vector<bool> firm_;  ///< By point: whether its last estimate from samples was.
};

}  // namespace seedwise::sampling
