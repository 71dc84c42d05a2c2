#pragma once

#include <span>

#include "methods/sampling/round_loop.hpp"

namespace seedwise::sampling {

/// What rounds need in order to find the fewest seeds that reach a target. Their number then depends on the pool, so
/// the upper bounds rest on sets that do not: the smallest to reach each of some levels. Proof: docs/guarantees.md.
class Target {
 public:
  /// The loop's parameters must have a target.
  Target(const RoundLoop& loop, Run& run) : loop_(&loop), run_(&run), level_(loop.parameters().target.value_or(0)) {}

  [[nodiscard]] double level() const { return level_; }
  /// Drops or adds last picks, so that they are the fewest to score this spread in the pool. False if none changed.
  bool fit(Selection& selection, double spread) const;
  /// The bound on the optimum of as many seeds as are picked, given one on their score. `smooth` leaves out the
  /// rounding to a level, and is only for planning.
  [[nodiscard]] double upper_bound_at(double score, const Selection& selection, bool smooth = false) const;
  /// No fewer seeds reach the target, given bounds on the discounted scores of 1, 2, ... seeds.
  [[nodiscard]] std::size_t fewest_seeds(std::span<const double> scores, const Selection& selection) const;

 private:
  const RoundLoop* loop_;
  Run* run_;
  double level_;
};

}  // namespace seedwise::sampling
