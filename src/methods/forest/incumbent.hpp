#pragma once

#include <functional>
#include <optional>

#include "methods/common/request.hpp"
#include "methods/forest/limits.hpp"
#include "methods/forest/sweep.hpp"

namespace seedwise::forest {

/// The gap that IC in-trees settle for, by default, where they cannot be solved exactly with modest work.
inline constexpr double kFallbackGap = 1e-6;
/// Well inside kOptimalGap, so that a search does not stop at a set that merely counts as optimal.
inline constexpr double kExactGap = 1e-11;

/// The best of some sets, and what it may fall short of that by.
struct Counted {
  Choice choice;
  double loss = 0;
};

/// The best seeds and the least bound so far, and whether they are good enough. Spreads are on top of `base`, that of
/// the already-seeded nodes; gaps are relative to what is added.
class Incumbent {
 public:
  Incumbent(const Instance& instance, const Request& request, double base, Run& run);

  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] Run& run() const { return run_; }
  /// May have fewer than k seeds, if more would add nothing that the gap needs.
  [[nodiscard]] const Choice& best() const { return best_; }
  [[nodiscard]] double upper_bound() const { return upper_; }
  /// The price that gave the least bound.
  [[nodiscard]] const LagrangianBound& lagrangian() const { return lagrangian_; }

  /// The seeds of both.
  [[nodiscard]] Bits seeds_of(const Choice& first, const Choice& second) const;
  /// The seeds to add more to: none if they break a limit, as a set within a scale's capacity can with two limits.
  [[nodiscard]] Bits start_from(const Choice& choice) const;

  void offer(const Choice& choice);
  void bound_by(double bound);
  void bound_by(const LagrangianBound& lagrangian);
  /// Records that some set within the limits reaches this spread.
  void vouch_for(double spread) { vouched_ = std::max(vouched_, spread); }
  void record_loss(double loss) { thinned_ = thinned_ || loss > kExactGap * upper_; }

  /// Whether a pass had to give up more than rounding error.
  [[nodiscard]] bool thinned() const { return thinned_; }
  [[nodiscard]] bool within(double gap) const;
  [[nodiscard]] bool done() const;

  /// What thinning may cost in one pass: half the gap, times `coarseness`.
  [[nodiscard]] double allowed_loss(double coarseness) const;
  [[nodiscard]] Thinning thinning(const ContractedTree& tree, double coarseness = 1) const;
  /// The work that a counting pass is worth. Unless a gap was asked for, NP-hard cases get only so much.
  [[nodiscard]] double work_limit(const ContractedTree& tree) const;

  /// Calls `count(margin)` with ever wider margins until the gap is met. It must return the best set within the limits
  /// that is within the margin of the Lagrangian bound, or nothing if it gave up.
  void close_gap(const std::function<std::optional<Counted>(double margin)>& count);

 private:
  Limits limits_;
  std::optional<double> gap_;
  double base_;
  NodeId nodes_;
  Run& run_;
  Choice best_;
  double upper_;
  LagrangianBound lagrangian_;
  double vouched_ = 0;
  bool thinned_ = false;
};

}  // namespace seedwise::forest
