#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <unordered_map>

#include "coverage/coverage.hpp"

namespace seedwise {

struct DualBound {
  /// At least the score of any k candidates within the budget, were every sample that met the sentinel covered for
  /// free.
  double score = 0;
  /// Whether more work would not lower it by much.
  bool stalled = false;
};

/// Where the last work on a bound ended. Work on more samples of the same kind converges far sooner from there.
struct DualStart {
  std::unordered_map<NodeId, double> shares;  ///< Of being a seed.
  Price price;                                ///< As a share of the seeds' score.
  bool whole_seeds_help = true;  ///< Whether the bounds that know that seeds are whole closed much of the gap.
};

/// How long to work on a bound.
struct DualEffort {
  double good_enough = 0;
  /// The least fall of the bound that is worth a unit of cost, given the bound so far. A unit is about what adding a
  /// node to a sample takes. If empty, work ends once `good_enough` looks out of reach.
  std::function<double(double bound)> worthwhile;
  /// Frees the weights of samples that hold two seeds, and takes weaker nodes into account. That is slower, and
  /// pays where seeds overlap much.
  bool thorough = false;
  /// Above this, the bounds that know that seeds are whole are tried too.
  double too_loose = std::numeric_limits<double>::infinity();
  DualStart* start = nullptr;  ///< If given, it is used and brought up to date.
  /// This share of each node's exact score is left out. The bound gets it back for the seeds in the coverage, so that
  /// it compares with their score; the bounds by count do not.
  double discount = 0;
  std::ptrdiff_t least_columns = 320;  ///< The bounds for whole seeds set aside none of so many of the best nodes.
};

/// Bounds maximum coverage by its Lagrangian dual.
///
/// Give each sample a weight y in [0, 1], and each node a load: its own score plus the weights of its samples. Then no
/// k nodes score more than the sum of 1 - y plus the k largest loads. The weights start from the k seeds that
/// `coverage` holds, the last of which added `price`, and are improved as far as `effort` says, or
/// until the run is ended. Every step gives a true bound.
///
/// With a budget, the best fractional knapsack of loads takes the place of the k largest. Without one, the same weights
/// bound any number of nodes, and lower `by_count`, the bounds for 1, 2, ... nodes.
DualBound bound_coverage(const Coverage& coverage, const SetStore& sets, std::size_t k, Price price,
                         const DualEffort& effort, Run& run, std::span<double> by_count = {});

}  // namespace seedwise
