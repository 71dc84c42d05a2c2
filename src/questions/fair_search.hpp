#pragma once

#include <vector>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

struct FairSeeds {
  std::vector<NodeId> seeds;
  double least_share = 0;  ///< A lower bound on the share that they reach of every group.
  double share_bound = 1;  ///< An upper bound on that of any seeds.
  bool certain = true;
  std::vector<GroupReach> groups;  ///< If they are known as precisely as a solve shows them.
  std::vector<Note> notes;
};

/// Raises the least share of the groups that are worth anything, of which there is one. Starts from the seeds and the
/// upper bound of a `plain` solve. The bounds that it adds hold together with probability 1 - delta, however the run
/// ends. Proof: docs/outbreaks.md.
FairSeeds seek_fair_seeds(const Instance& instance, const Solution& plain, const Request& request, double delta,
                          Run& run);

}  // namespace seedwise
