#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "coverage/dual.hpp"
#include "methods/sampling/round_loop.hpp"
#include "methods/sampling/scoring.hpp"
#include "methods/sampling/target.hpp"

namespace seedwise::sampling {

/// The seeds of the last round that was completed, and the bounds so far.
struct Incumbent {
  std::vector<NodeId> seeds;
  Gains gains;  ///< In the pool that chose the seeds.
  double spread = 0;
  double lower_bound = 0;
  double upper_bound = std::numeric_limits<double>::infinity();
  int rounds = 0;
  std::uint64_t samples = 0;  ///< In the pool.
  std::uint64_t cut_samples = 0;
  bool firm = true;     ///< Whether `spread` rests on enough samples to be shown.
  bool capped = false;  ///< Whether the rounds ended because the pool may grow no further.
  /// If no round was completed: no less than the spread of the already-seeded nodes alone.
  double most_base = std::numeric_limits<double>::infinity();
  double added_gap = 1;          ///< Only where nodes are seeded already; `SolveRounds` leaves it to its caller.
  std::size_t fewest_seeds = 0;  ///< With a target: no fewer reach it.
};

/// Rounds for one number of seeds, or for a target, until the gap is met, the bounds stall or the run is ended.
class SolveRounds {
 public:
  /// The sampler's mass must be above 0.
  SolveRounds(Sampler& sampler, Parameters parameters, Run& run);

  Incumbent solve();

 private:
  RoundPlan take_round(Selection& selection);
  void polish(Selection& selection);
  std::optional<GapParts> certify(const Selection& selection);
  std::optional<GapParts> certify_target(const Target& target, Selection& selection);
  [[nodiscard]] double spread_to_pick(const Selection& selection) const;
  [[nodiscard]] double upper_width(const Selection& selection) const;
  [[nodiscard]] bool may_be_last(double upper_width) const;
  bool start_scoring(const Selection& selection, bool for_proof, double cost);
  bool keeps_incumbent(bool is_picked_again, double trained, double upper_width);
  void bound_optimum(const Selection& selection, GapParts& parts);
  void adopt(const Selection& selection, std::vector<NodeId> seeds);
  void prove(double needed);
  void firm_up();
  void take_scores();
  [[nodiscard]] bool gap_is_met() const;
  void set_bounds(double lower, double upper);

  Sampler* sampler_;
  Run* run_;
  RoundLoop loop_;
  const Parameters& parameters_ = loop_.parameters();
  const RrSets& sets_ = loop_.sets();
  Scoring scoring_;
  std::optional<Target> target_;
  double spread_to_pick_ = parameters_.target.value_or(0);  ///< In the pool, for seeds that are to prove the target.
  DualStart dual_start_;
  bool has_proof_share_ = false;  ///< Whether the scoring has enough of delta to be the last.
  bool thorough_ = false;         ///< Whether the dual has shown that it needs to be.
  Incumbent incumbent_;
  Incumbent complete_;  ///< As of the last round's end. One that is given up halfway may leave bounds of other seeds.
};

}  // namespace seedwise::sampling
