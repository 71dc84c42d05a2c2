#pragma once

#include "methods/blocking/evidence.hpp"
#include "methods/blocking/limits.hpp"
#include "methods/blocking/walker.hpp"

namespace seedwise::blocking {

/// Sums the cuts of outbreaks, which bounds what any nodes save in them all, and so in expectation.
///
/// Every cut is true, whichever paths it takes. They are shortest paths under a fractional blocking, which follows the
/// loads so far: a node that has carried more than its price becomes longer, and paths then avoid it.
class Cuts {
 public:
  /// No outbreak is worth more than `range`, which is above 0.
  Cuts(const Limits& limits, double range, std::span<Walker> walkers, Run& run);

  /// Counts fresh outbreaks. False if the run was ended, after which this must not be used.
  bool add(const Wave& wave) { return cut(wave, true); }
  /// The same, but they only move the fractions, and may be given again.
  bool learn_from(const Wave& wave) { return cut(wave, false); }

  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

  /// The most that any nodes within the limits save of the outbreaks so far, as a share of them.
  [[nodiscard]] double most_share_saved() const { return sizes_.total() > 0 ? most_saved() / sizes_.total() : 0; }

  /// For any nodes within the limits, in value beyond the sources.
  struct Bounds {
    double mean_saving = 0;                  ///< The most that they save in the mean of the outbreaks so far.
    double most_saving = 0, least_left = 0;  ///< In expectation.
  };
  /// Each of the two holds, at all calls together, with probability 1 less its delta. Needs an outbreak.
  [[nodiscard]] Bounds bounds(double saving_delta, double left_delta) const;
  /// The nodes that the fractions have favoured, most first.
  [[nodiscard]] std::vector<NodeId> favourites() const;
  /// As many of the first of those as fill the limits this many times over.
  [[nodiscard]] std::span<const NodeId> leading(std::span<const NodeId> favourites, double times) const;

 private:
  /// What one bundle adds.
  struct alignas(64) Part {
    std::vector<Walker::Load> loads;
    std::vector<double> values;  ///< By outbreak.
    double pathless = 0;
  };

  bool cut(const Wave& wave, bool counts);
  void take(const Part& part, bool counts);
  [[nodiscard]] double most_saved() const;
  void renew_shortlist();
  void move_fractions();
  /// What a node takes of the limits, of which k and the budget are mixed into one.
  [[nodiscard]] double size_of(NodeId node) const;

  const Limits* limits_;
  std::span<Walker> walkers_;
  Run* run_;
  // By node.
  std::vector<float> fractions_;
  std::vector<double> loads_, history_;  ///< The second has the outbreaks that do not count too.
  std::vector<NodeId> loaded_;           ///< The nodes that may be blocked and have a history.
  std::vector<NodeId> shortlist_;        ///< Those that may have a fraction.
  Sizes sizes_;
  double pathless_ = 0;
  double steps_ = 0, next_renewal_ = 0;
  double budget_weight_;
};

}  // namespace seedwise::blocking
