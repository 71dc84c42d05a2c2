#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "sampling/cutoff.hpp"
#include "sampling/schedule.hpp"
#include "sampling/validation.hpp"
#include "spread/interval.hpp"

namespace seedwise::sampling {

/// What the rounds are to do.
struct Brief {
  std::size_t k = 0;
  double gap = 0;
  /// The exact spread of a seed set, or of some other set that the caller will use instead. Empty if unknown.
  std::function<double(std::span<const NodeId>)> exact_spread;
  /// Seeds to start from in each round, in place of the greedy choice: k distinct candidates, at most k within the
  /// budget, or none.
  std::span<const NodeId> start;
  Cutting cutting = Cutting::automatic;
  /// The most that the seeds may cost; it must afford some candidate. With it, k is only a limit, and is above 0.
  std::optional<double> money;
  /// Whether `exact_spread` is that of the caller's own seeds, which more samples do not improve.
  bool bounds_only = false;
  double exact_base = 0;   ///< The spread of the already-seeded nodes alone; 0 if unknown.
  double delta_share = 1;  ///< Of the run's delta.
  /// With an addition, every spread and bound is of that, and `base` is added only to the progress that is reported.
  Measure measure = Measure::spread;
  Interval base;
  /// The pool stops growing once its samples, and their nodes, are this many.
  double most_work = std::numeric_limits<double>::infinity();
};

/// The seeds of the last round that was completed, and the bounds so far.
struct Standing {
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
  /// If no round was played: no less than the spread of the already-seeded nodes alone.
  double most_base = std::numeric_limits<double>::infinity();
  double added_gap = 1;  ///< Only where nodes are seeded already; `Rounds` leaves it to its caller.
};

/// Grows a pool, chooses seeds from it and bounds them, until the gap is met, the bounds stall or the run is ended.
class Rounds {
 public:
  /// The sampler's mass must be above 0.
  Rounds(Sampler& sampler, Brief brief, Run& run);

  Standing play();

 protected:
  struct Choice {
    Coverage coverage;
    Picks picks;
    Price price;        ///< What the last greedy pick added.
    double missed = 0;  ///< What nodes that are no contenders could have added.
  };

  void play_on(Standing& complete);
  bool warm_up();
  bool grow(double factor);
  std::optional<Choice> choose();
  std::optional<Choice> pick();
  void fill(Choice& choice);
  [[nodiscard]] Cutoff cutoff_for(const Choice& choice, double spread) const;
  [[nodiscard]] double largest_growth() const;
  double take_lower_delta(bool may_be_last);
  std::optional<GapParts> judge(const Choice& choice);
  void bound_optimum(const Choice& choice, GapParts& parts);
  void adopt(const Choice& choice, std::vector<NodeId> seeds);
  void prove(Validation& validation);
  void firm_up(Validation& validation);
  void take_scores(const Validation& validation);

  [[nodiscard]] double hits_at(double score) const;
  [[nodiscard]] double spread_at(double score) const;
  /// Spends this share of the upper bound's delta, on the usual tilts or on the one given.
  [[nodiscard]] double upper_bound_at(double score, const Contenders& contenders, std::size_t k, double share = 1,
                                      std::optional<double> tilt = std::nullopt) const;
  [[nodiscard]] bool gap_is_met() const;
  void set_bounds(double lower, double upper);

  Sampler* sampler_;
  Brief brief_;
  Run* run_;
  Pool pool_;
  double goal_;
  double seeded_value_;
  double upper_delta_;
  double lower_delta_left_;
  Price price_;  ///< Of the last round, as a spread.
  Standing standing_;
};

}  // namespace seedwise::sampling
