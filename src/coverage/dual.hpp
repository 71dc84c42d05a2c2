#pragma once

#include <cstddef>
#include <span>

#include "coverage/coverage.hpp"

namespace seedwise {

struct DualBound {
  /// At least the score of any k candidates within the budget, were every sample that met the sentinel covered for
  /// free.
  double score = 0;
  /// Whether more work would not lower it by much.
  bool stalled = false;
};

/// Bounds maximum coverage by its Lagrangian dual.
///
/// Give each sample a weight y in [0, 1], and each node a load: its own score plus the weights of its samples. Then no
/// k nodes score more than the sum of 1 - y plus the k largest loads. The weights start from the k seeds that
/// `coverage` holds, the last of which added `price`, and are improved until the bound is at most `good_enough`, or
/// stalls, or the run is ended. Every step gives a true bound.
///
/// With a budget, the best fractional knapsack of loads takes the place of the k largest. Without one, the same weights
/// bound any number of nodes, and lower `by_count`, the bounds for 1, 2, ... nodes.
DualBound bound_coverage(const Coverage& coverage, const SetStore& sets, std::size_t k, Price price, double good_enough,
                         Run& run, std::span<double> by_count = {});

}  // namespace seedwise
