#pragma once

#include <cmath>

#include "methods/blocking/cuts.hpp"
#include "spread/interval.hpp"

namespace seedwise::blocking {

/// What fresh outbreaks have shown of some blocked nodes and of a rival choice, in value beyond the sources.
struct Trial {
  Moments before, after, saved, rival_after;

  [[nodiscard]] double runs() const { return static_cast<double>(before.count); }
  /// The standard error of one of the means.
  [[nodiscard]] double error_of(const Moments& seen) const { return std::sqrt(seen.scatter) / runs(); }
};

/// Draws outbreaks and gives every one to the cuts, whatever else it is drawn for. Counts the work, in arcs that are
/// tried. Once the run has been ended, only `work` may be used.
class Survey {
 public:
  /// No outbreak is worth more than `range`, which is above 0.
  Survey(const Limits& limits, double range, Outbreaks& outbreaks, std::span<Walker> walkers, Run& run)
      : outbreaks_(&outbreaks), walkers_(walkers), run_(&run), cuts_(limits, range, walkers, run) {}

  [[nodiscard]] const Cuts& cuts() const { return cuts_; }
  [[nodiscard]] double work() const { return work_; }
  /// For searches that came to this many nodes of outbreaks.
  void charge(double visits);

  /// About `count` outbreaks to keep, on which the fractions first settle for about `settling` bundles. Empty if the
  /// run was ended.
  Wave draw_pool(double count, std::size_t settling);
  /// About `count` for the cuts alone. False if the run was ended.
  bool scout(double count);
  /// The same, but they are also added to the trial of `blocked` and `rival`.
  bool score(double count, const Blocked& blocked, const Blocked& rival, Trial& trial);

 private:
  Wave draw(double count, std::size_t least_bundles);
  template <class Use>
  bool in_waves(double count, Use use);

  Outbreaks* outbreaks_;
  std::span<Walker> walkers_;
  Run* run_;
  Cuts cuts_;
  double work_ = 0;
};

}  // namespace seedwise::blocking
