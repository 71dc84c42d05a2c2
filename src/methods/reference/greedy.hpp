#pragma once

#include <functional>
#include <span>
#include <vector>

#include "methods/reference/reference.hpp"
#include "spread/exact.hpp"

namespace seedwise {

using MarginsOf = std::function<Margins(std::span<const NodeId> seeds)>;

/// Needs `has_exact_spread`. The result refers to all arguments.
MarginsOf margins_by_formula(const Instance& instance, const Shape& shape, Run& run);

/// Takes the member of `pool` with the greatest gain k times; if the run is ended, all the remaining ones at once.
///
/// The upper bound covers all candidates: by submodularity, k of them add no more to any set than its k greatest gains.
Solution greedy_among(const Instance& instance, const MarginsOf& margins_of, std::vector<NodeId> pool, std::size_t k,
                      Run& run);

/// The same among all candidates. With a budget, the best of the `greedy_plans`, listed best first.
Solution greedy_within(const Instance& instance, const MarginsOf& margins_of, const Request& request, Run& run);

}  // namespace seedwise
