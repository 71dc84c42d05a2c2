#pragma once

#include "job.hpp"
#include "seedwise/compare.hpp"

namespace seedwise::cli {

/// The seed sets that `compare` is given: one for each --seeds-file, then one for all the --seeds together.
///
/// A label that is no node is left out with a warning, since such lists often come from another copy of the network.
std::vector<SeedSet> rival_sets(const Arguments& arguments, Job& job);

}  // namespace seedwise::cli
