#pragma once

// Chooses seeds on any network by covering reverse-reachable (RR) sets, an idea of Borgs, Brautbar, Chayes and Lucier.
// As in OPIM (Tang, Tang, Xiao and Yuan), one pool chooses the seeds and fresh samples score them; the sentinel is from
// HIST (Guo, Wang, Wei and Chen). The upper bound is the dual of the coverage problem's linear relaxation.
//
//   sampler, rr_sets           draw stratified sweeps of RR sets, and keep a pool of them
//   pilot                      settle beforehand what is counted exactly, and which tilt to favour
//   round_loop, schedule       grow the pool and pick seeds on it (coverage/); plan the next round
//   solve_rounds               keep the best seeds, and bound the optimum
//   target                     the same for the fewest seeds that reach a target
//   scoring, validation, cascade_scores   their lower bound, from fresh RR sets or forward cascades
//   curve_rounds, curve_lower_bounds, prefix_*   the same for every k
//   concentration              from hits to bounds
//   cutoff, baseline           where large samples end; what seeds add to nodes that are seeded already
//   first_guess, fingerprint   an answer with no samples; a check that all ranks have one problem

#include <span>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// Chooses seeds on any network from reverse-reachable samples, and bounds both their spread and the optimum.
///
/// Both bounds hold together with probability 1 - delta, also when a limit ends the run. Where the spread can be
/// computed exactly, it is, and is its own lower bound. The samples needed grow as (total value / spread) / gap^2.
/// Method and proof: docs/guarantees.md.
Solution solve_by_sampling(const Instance& instance, const Shape& shape, const Request& request, Run& run);

/// The fewest seeds, up to `request.k`, that one pool proves to reach `target`, with `least_cost`. They may fall short.
/// Nothing with costs or seeded nodes, or where spreads are exact.
std::optional<Solution> reach_by_sampling(const Instance& instance, const Shape& shape, const Request& request,
                                          double target, Run& run);

/// An answer for when a method has none: the seeds that reach the most in one step, and bounds that take no work.
Solution guess_solution(const Instance& instance, const Request& request);

/// An upper bound on the spread of any seeds that the request allows, which holds with probability 1 - delta.
///
/// Samples until the bound is within the gap of `spread`, the exact spread of such `seeds`, or stalls, or the run is
/// ended. Never below `spread` or above the total value.
double sampled_upper_bound(const Instance& instance, const Request& request, std::span<const NodeId> seeds,
                           double spread, Run& run);

/// The spread and both bounds for each count from 1 to `request.k`, which all hold together with probability 1 - delta.
///
/// The seeds of a count are the first of one greedy order. The request must have no budget.
std::optional<Curve> curve_by_sampling(const Instance& instance, const Shape& shape, const Request& request, Run& run);

}  // namespace seedwise
