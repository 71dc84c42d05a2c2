#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>

#include "methods/sampling/cutoff.hpp"
#include "methods/sampling/schedule.hpp"
#include "spread/interval.hpp"

namespace seedwise::sampling {

/// What the rounds are to do.
struct Parameters {
  std::size_t k = 0;
  double gap = 0;
  /// The exact spread of a seed set, or of some other set that the caller will use instead. Empty if unknown.
  std::function<double(std::span<const NodeId>)> exact_spread;
  /// Seeds to start from in each round, in place of the greedy choice: k distinct candidates, at most k within the
  /// budget, or none.
  std::span<const NodeId> start;
  Cutting cutting = Cutting::automatic;
  /// The most that the seeds may cost; it must afford some candidate. With it, k is only a limit, and is above 0.
  std::optional<double> budget;
  /// Whether `exact_spread` is that of the caller's own seeds, which more samples do not improve.
  bool bounds_only = false;
  double exact_base = 0;        ///< The spread of the already-seeded nodes alone; 0 if unknown.
  std::optional<double> delta;  ///< The run's, unless given.
  /// With an addition, every spread and bound is of that, and `base` is added only to the progress that is reported.
  Measure measure = Measure::spread;
  Interval base;
  /// The pool stops growing once its samples, and their nodes, are this many.
  double most_work = std::numeric_limits<double>::infinity();
  /// Asks for the fewest seeds whose lower bound is this high. Then k is only a limit, and there is no budget.
  std::optional<double> target;
  std::optional<bool> counts_first_arcs;  ///< Overrules the pilot, for tests.
};

/// Seeds that were picked on the pool.
struct Selection {
  Coverage coverage;
  Picks picks;
  Price price;          ///< What the last greedy pick added.
  double missed = 0;    ///< What nodes off the shortlist could have added.
  double discount = 0;  ///< On exact scores, which the upper bound need not widen as it does sampled ones.

  /// A score that compares with that of the seeds in the coverage, less their discount.
  [[nodiscard]] double discounted(double score) const { return score - discount * coverage.exact_score(); }
};

/// What the next round is to do.
struct RoundPlan {
  double growth = 0;  ///< Of the pool; 0 ends the rounds.
  std::size_t k = 0;
  Price price;        ///< The last round's, as a spread.
  double spread = 0;  ///< Likewise.
  PoolCutoff cutoff;
  /// Whether later rounds will never look at a price much lower, so that weak nodes need not be stored.
  bool is_price_settled = false;
  Validation* listener = nullptr;  ///< To be scored on the next sweep too.
  double duality = 0;              ///< As far as a sentinel may be to blame for it.
  double least_spread = 0;         ///< More than k seeds are picked if that takes them, as far as the parameters allow.
};

/// What a solve and a curve share: grows a pool, picks seeds on it, and turns its scores into bounds on the optimum.
class RoundLoop {
 public:
  /// The sampler's mass must be above 0.
  RoundLoop(Sampler& sampler, Parameters parameters, Run& run);

  /// Hands each round's picks to `certify`, until that asks for no growth, the pool is capped or the run is ended.
  void run(const std::function<RoundPlan(Selection&)>& certify);

  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const RrSets& sets() const { return sets_; }
  /// The logarithm of upper / lower at the gap.
  [[nodiscard]] double goal() const { return goal_; }
  /// Whether the rounds ended because the pool may grow no further.
  [[nodiscard]] bool is_capped() const { return capped_; }
  /// A loss of score that is not worth another pass to avoid.
  [[nodiscard]] double negligible_beside(double score) const;
  [[nodiscard]] double spread_at(double score) const { return seeded_value_ + sets_.unit() * hits_at(score); }
  /// From a bound on the discounted score of k seeds. Spends this share of the upper bound's delta.
  [[nodiscard]] double upper_bound_at(double score, const Selection& selection, std::size_t k, double share = 1) const;
  /// A round's delta for its lower bound, which must be taken before the samples that it is spent on are drawn.
  /// `chance` is that of the seeds being the last.
  double take_lower_delta(double chance) { return delta_.take_of_rest(std::clamp(chance, 1.0 / 64, 0.7)); }
  [[nodiscard]] double growth_for(const GapParts& parts) const;
  [[nodiscard]] PoolCutoff cutoff_for(const Selection& selection, double spread) const;
  void report(double lower, double upper) const;

 private:
  [[nodiscard]] std::size_t first_count() const;
  void settle_tilt();
  void review_sentinel(RoundPlan& plan);
  bool warm_up();
  bool grow(double factor);
  std::optional<Selection> pick();
  void fill(Selection& selection, std::size_t k);
  [[nodiscard]] double hits_at(double score) const;

  Sampler* sampler_;
  Parameters parameters_;
  Run* run_;
  RrSets sets_;
  double goal_;
  double seeded_value_;
  DeltaBudget delta_;
  double upper_delta_;
  double tilt_ = 0;                ///< The favoured one.
  std::optional<RoundPlan> plan_;  ///< Empty in the first round.
  bool capped_ = false;
  bool shuns_sentinel_ = false;
};

}  // namespace seedwise::sampling
