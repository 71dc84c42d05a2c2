#pragma once

// Plain methods, kept as oracles and baselines.
//
//   algorithm1, algorithm2, binary_tree, paper   Liu and Tao's algorithms, as printed
//   greedy                                       Kempe, Kleinberg and Tardos's greedy, with exact gains
//   exhaustive, effort                           every seed set; refusing work that would not end

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// Their bounds are certain. Each throws InputError if it does not apply
/// or would not finish. Recurrences, costs and limits: docs/reference-methods.md.

/// Liu and Tao's Algorithm 1 on out-trees, which is optimal, and their Algorithm 2 on in-trees, which is within the
/// gap.
Solution solve_paper(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// Takes the greatest exact gain k times, at one pass over the network each. Needs `has_exact_spread`.
Solution solve_greedy(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// Whether `solve_exhaustive` would take no more than some tens of milliseconds, for up to k seeds.
bool is_exhaustive_quick(const Instance& instance, const Shape& shape, std::size_t k);

/// Tries every set of k candidates; where no formula gives the spread, in every outcome of the live edges. Optimal.
Solution solve_exhaustive(const Instance& instance, const Shape& shape, const Request& request, Run& run);

}  // namespace seedwise
