#pragma once

#include "output/text/listing.hpp"

namespace seedwise {

/// Rivals are measured against our seeds, so that those have only one percentage: the proven one.
Listing contender_listing(const Problem& problem, const Comparison& comparison);

/// The name, and a mark if the seeds are outside the limits.
std::string contender_name(const Contender& contender);

/// "has 4 seeds, where the limit is 3, and costs 18, where the budget is 15". Empty if it breaks no limit.
std::string breach_words(const Problem& problem, const Contender& contender, const Solution& ours,
                         const SolveOptions& asked);

}  // namespace seedwise
