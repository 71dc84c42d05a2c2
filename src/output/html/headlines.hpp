#pragma once

#include "output/html/page_parts.hpp"
#include "output/text/wording.hpp"

namespace seedwise {

/// What the pages on seeds share: the tiles at the top, and the groups.

/// `seeds` says whose spread it is.
Markup spread_headline(const Problem& problem, const ShownSpread& spread, const std::string& seeds);
Markup quality_headline(const Solution& solution, const std::vector<std::string>& sentences);
/// With a target, what is proven is how little could get there.
Markup proof_headline(const Problem& problem, const Solution& solution, const SolveOptions& asked);
/// Nothing without percentiles.
Markup range_headline(const Problem& problem, const Explanation& explanation);
/// Nothing without costs.
Markup spending_headline(const Problem& problem, const Solution& solution, const SolveOptions& asked);

/// Nothing without groups.
Markup groups_section(const Solution& solution);

}  // namespace seedwise
