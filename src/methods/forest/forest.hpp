#pragma once

// The optimum on forests. That out-trees can be solved exactly, and IC in-trees to any gap, is from Liu and Tao's
// paper. Here a Lagrangian price takes the place of their budget, and an envelope of lines that of their table.
//
//   tree, contracted_tree, reduce   turn every tree inward, and cut it down to the nodes that can matter
//   priced_pass, price_*            the best seeds at a price; the search for the price, and its bound
//   counted_*, margin_search        the exact pass among the sets that are nearly best at that price
//   envelope, joiner, convolution, sweep, back_pointers   what those passes are made of
//   mixed_tree, planes, plane_pass  their parts for trees whose edges point up, down or both ways
//   search, incumbent               the order of the steps; the best seeds and bound so far
//   deadline*, curve, greedy_order  the same under --steps; for every k; the seeds listed best first

#include <optional>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

/// Finds the best seeds in a network that has no cycle once directions are ignored.
///
/// Optimal, except on IC in-trees and mixed trees (NP-hard), where the spread is at least 1 - gap of the optimum. The
/// spread is recomputed from the seeds. Throws InputError if the network is not such. Method and cost: docs/forests.md.
Solution solve_forest(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// The same for every number of seeds up to k, in one pass. Nothing with a deadline, or where solving for
/// each number is quicker.
std::optional<Curve> curve_forest(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// Whether they apply: to all trees, except IC in-trees and mixed trees under a deadline.
bool forest_applies(const Instance& instance, const Shape& shape);

/// Roughly how long they take under a deadline, where each pass costs every node a step for each ancestor in range.
double deadline_seconds(const Instance& instance, const Shape& shape);

/// The gap that `solve_forest` promises when none is asked for.
double default_forest_gap(const Instance& instance, const Shape& shape);

namespace forest {

void check_applies(const Instance& instance, const Shape& shape);
/// The spread of the already-seeded nodes.
double base_spread(const Instance& instance, const Shape& shape);
/// Adds candidates until there are k. A search leaves some out only where they add nothing, or if it was cut short.
void pad(std::vector<NodeId>& seeds, const Instance& instance, std::size_t k);

}  // namespace forest
}  // namespace seedwise
