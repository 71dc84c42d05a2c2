#pragma once

// LT on a DAG, where the spread is linear along paths and takes one pass (Chen, Yuan and Zhang). Liu and Tao show that
// the optimum is hard to approximate here, so this gives good seeds and a bound that is certain.
//
//   renumber, seeding, walk     a topological numbering; gains and losses, kept up to date by short walks
//   greedy, swaps, best_first   choose the seeds, improve them, and list them
//   prove, path_*               the order of the steps; the upper bounds, from gains and from weights of paths
//   prefix_curve                a curve from a few solutions

#include <span>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

/// Finds good seeds under LT on a DAG, forests included: greedy and swaps, an exact spread, and a certain upper bound.
///
/// If that bound leaves more than the gap asked for, a sampled one is tried, and the answer is not `certain` if it is
/// lower. Throws InputError under IC, unless on an out-forest, and if there is a cycle. Method and proof: docs/dags.md.
Solution solve_dag(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// The same for every number of seeds up to k, from about log2(k) searches. The bounds are certain. Takes no budget.
std::optional<Curve> curve_dag(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// Whether the spread adds up along paths as it does under LT: on a DAG under LT, and on an out-forest under IC too.
/// Never with a deadline.
bool is_linear(const Instance& instance, const Shape& shape);

/// Lists any `seeds` best first, with their gains, spread and lower bound. Needs `is_linear`.
Solution list_linear_seeds(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds, Run& run);

}  // namespace seedwise
