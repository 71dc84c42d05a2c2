#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "methods/common/greedy_plans.hpp"
#include "methods/dag/seeding.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// Each of these takes a refreshed `seeding` and leaves it refreshed, holding the seeds returned, even if the run is
/// ended. Solutions come with seeds, gains, spread and lower bound; the gains are exact unless a note says otherwise.

/// Greedy: carries out `plan` among `pool`, on a seeding that holds its start. With a start, the gains mean nothing.
///
/// Walks are exact until they have visited `exact_work` nodes and arcs. After that they leave out light paths.
Solution add_greedily(Seeding& seeding, std::span<const NodeId> pool, const GreedyPlan& plan, std::uint64_t exact_work,
                      Run& run);

/// Swaps one seed for another node while that raises the spread and all cost at most `budget`. Returns whether it did.
bool improve_by_swaps(Seeding& seeding, std::vector<NodeId>& seeds, double budget, Run& run);

/// Lists `seeds` so that each adds the most to those before it.
Solution list_best_first(Seeding& seeding, std::vector<NodeId> seeds, Run& run);

}  // namespace seedwise
