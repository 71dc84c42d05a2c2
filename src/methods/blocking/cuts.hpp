#pragma once

#include "methods/blocking/limits.hpp"
#include "methods/blocking/walker.hpp"

namespace seedwise::blocking {

/// Sums the cuts of outbreaks, which bounds what any nodes save in them all.
///
/// Every cut is true, whichever paths it takes. They are shortest paths under a fractional blocking, which follows the
/// loads so far: a node that has carried more than its price becomes longer, and paths then avoid it.
class Cuts {
 public:
  Cuts(const Limits& limits, std::span<Walker> walkers, Run& run);

  /// False if the run was ended, after which this must not be used.
  bool add(const Wave& wave);
  /// Forgets the sum, but not the fractions.
  void start_anew();
  /// No nodes within the limits save more in all outbreaks that were added since.
  [[nodiscard]] double most_saved() const;
  /// The nodes that the fractions have favoured, most first.
  [[nodiscard]] std::vector<NodeId> favourites() const;

 private:
  void take(std::span<const Walker::Load> loads);
  void renew_shortlist();
  void move_fractions();
  /// What a node takes of the limits, of which k and the budget are mixed into one.
  [[nodiscard]] double size_of(NodeId node) const;

  const Limits* limits_;
  std::span<Walker> walkers_;
  Run* run_;
  // By node.
  std::vector<float> fractions_;
  std::vector<double> loads_, history_;  ///< The second is never forgotten.
  std::vector<NodeId> loaded_;           ///< The nodes that may be blocked and have a history.
  std::vector<NodeId> shortlist_;        ///< Those that may have a fraction.
  double pathless_ = 0;
  double steps_ = 0;
  double budget_weight_;
};

}  // namespace seedwise::blocking
