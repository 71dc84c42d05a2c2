#pragma once

// Makes the least of several coverages as large as possible, and bounds how large it can be.
//
//   least_coverage.cpp   the shortlist, and the values of given seeds
//   least_search.cpp     greedy, rounding, swaps and tabu search on a soft minimum
//   least_bound.cpp      the dual of a weighted mean, whose weights are tuned with those of the samples
//   least_whole.cpp      a tighter bound, where seeds are too few to be shared out in fractions

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "coverage/coverage.hpp"

namespace seedwise {

/// What the stores' scores are worth. An objective's value is its offset, plus the score of each of its stores times
/// that store's scale. A score is the samples that the seeds cover, plus their own scores.
struct Objectives {
  struct Term {
    std::size_t objective = 0;
    double scale = 0;  ///< Not negative. With 0, the store does not count.
  };

  std::vector<double> offsets;  ///< By objective; at least one.
  std::vector<Term> terms;      ///< By store.
};

/// At most k seeds, which cost at most the budget.
struct SeedLimits {
  std::size_t k = 0;
  std::optional<double> budget;
};

/// Upper bounds on the least value of any candidates within the limits, on or off the shortlist.
struct LeastBound {
  double whole = HUGE_VAL;
  double fractional = HUGE_VAL;  ///< Holds for fractions of seeds too, so it is no lower.
  std::vector<double> weights;   ///< By objective, of the mean that gave the second; empty if there was none.
};

/// Several stores over the same candidates and costs, indexed for one shortlist. Whatever it computes is the same on
/// any number of threads. The method and the bound's proof: docs/probabilities.md.
class LeastCoverage {
 public:
  /// The stores are closed, have no sentinel and have forgotten nothing. The shortlist has the nodes `wanted`, and each
  /// store's `breadth` best candidates, at least k; under a budget also its best for their cost. Linear in the size of
  /// the stores. Unusable if the run is ended meanwhile.
  LeastCoverage(std::vector<const SetStore*> stores, SeedLimits limits, std::size_t breadth,
                std::span<const NodeId> wanted, Run& run);

  /// By objective, the value of distinct seeds from the shortlist.
  std::vector<double> values(const Objectives& objectives, std::span<const NodeId> seeds);

  /// Seeds with a high least value: exactly k, unless there is a budget. They are at least as good as each of `starts`,
  /// which keep to the limits and the shortlist. `level`, a rough guess of that value above 0, sets how soft the
  /// minimum is. After `bound`, its fractional seeds are rounded too. Each of the `walks` is a tabu search, for
  /// objectives that a few seeds decide. Unfinished if the run is ended.
  std::vector<NodeId> choose(const Objectives& objectives, std::span<const std::vector<NodeId>> starts, double level,
                             unsigned walks = 0);

  /// Starts from `seeds`, and ends at `good_enough`, after `steps` passes over the samples and a few passes' worth of
  /// branching, or with the run. The bounds are true whenever it ends, and may then be infinite.
  LeastBound bound(const Objectives& objectives, std::span<const NodeId> seeds, double good_enough, int steps);

 private:
  class Search;
  class Relaxation;

  [[nodiscard]] Slot size() const { return static_cast<Slot>(nodes_.size()); }
  [[nodiscard]] std::vector<Slot> slots_of(std::span<const NodeId> nodes) const;
  [[nodiscard]] bool may_choose(NodeId node) const;
  /// As a share of the budget; 0 without one.
  [[nodiscard]] double cost_of(NodeId node) const;
  void add_best(const SetStore& sets, std::size_t count, bool for_cost);
  /// Makes these the seeds of every coverage.
  void hold(std::span<const Slot> seeds);
  [[nodiscard]] std::vector<double> held_values(const Objectives& objectives) const;

  std::vector<const SetStore*> stores_;
  SeedLimits limits_;
  Run* run_;
  std::vector<NodeId> nodes_;        ///< By slot, rising.
  std::vector<double> costs_;        ///< By slot.
  std::vector<Coverage> coverages_;  ///< By store.
  std::vector<double> fractions_;    ///< By slot, its share of being a seed; empty before `bound`.
};

}  // namespace seedwise
