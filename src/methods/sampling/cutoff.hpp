#pragma once

#include <span>
#include <vector>

#include "coverage/greedy.hpp"
#include "methods/sampling/rr_sets.hpp"

namespace seedwise::sampling {

/// Large samples take most of the time and tell the least, since good seeds cover them anyway. So a pool cuts a sample
/// short once it is sure to be covered, and the upper bound counts it as covered by every seed set.

/// `automatic` cuts where that pays. `repaying` is for a pool that must store weak nodes too, and so cannot do without
/// a sentinel: it leaves some samples whole to pay for one, which `automatic` does only for very large ones. The last
/// two cut always, to let tests reach those paths on tiny networks.
enum class Cutting { automatic, repaying, never, at_sentinel, at_pairs };

/// Where the next samples should end, given the seeds in `coverage`, of which the last added `price`.
///
/// Pairs of firm seeds cost the bound next to nothing. A sentinel costs it what one more seed would add, less what it
/// covers in samples that are left whole; it is used only if that is at most `affordable`. Arbitrary if the run is
/// ended meanwhile.
PoolCutoff plan_cutoff(const RrSets& sets, const Coverage& coverage, const Picks& picks, double price,
                       double affordable, Cutting cutting, Run& run);

/// What each seed adds to those before it, and the spread with no seed.
struct Gains {
  std::vector<double> each;  ///< Never growing.
  double base = 0;
};

/// Turns the pool's gains into spread. A sample that was cut short does not show which seed covers it first, so those
/// are shared out as a small sweep of whole samples suggests. Rough if the run is ended meanwhile.
Gains estimate_gains(Sampler& sampler, const RrSets& sets, std::span<const NodeId> seeds, std::vector<double> set_gains,
                     Run& run);

}  // namespace seedwise::sampling
