#pragma once

// Chooses the nodes whose removal leaves the least outbreak. The saving is not submodular, so greedy proves nothing;
// the bound comes from paths that must be cut. Method and proof: docs/outbreaks.md.
//
//   outbreaks, walker   draw the live arcs of cascades, and search them
//   chooser             greedy and swaps on a pool of them
//   cuts                what any nodes can save in fresh ones
//   evidence            from that to a bound on the expectation
//   blocking            the rounds

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "seedwise/outbreak.hpp"

namespace seedwise {

inline constexpr double kDefaultBlockingGap = 0.1;

/// The instance's already-seeded nodes are the sources. Fills in all but the cost, the confidence, the status and the
/// time. The bounds hold together with probability 1 - delta, however the run ends.
Blocking block_by_sampling(const Instance& instance, const Request& request, Run& run);

}  // namespace seedwise
