#pragma once

#include "output/text/listing.hpp"
#include "seedwise/explain.hpp"

namespace seedwise {

/// Of the first `most` seeds. Each has two columns of text; the second has none if the run ended too early.
Listing audience_listing(const Problem& problem, const Explanation& explanation, std::size_t most = SIZE_MAX);
Listing substitute_listing(const Problem& problem, const Explanation& explanation, std::size_t most = SIZE_MAX);

/// How to read those two.
std::vector<std::string> audience_words(const Explanation& explanation);
std::vector<std::string> substitute_words(const Explanation& explanation);

/// "75 to 173". Needs the percentiles.
std::string range_figure(const Explanation& explanation);
/// "for each node reached", or as suits the nodes' values and the already-seeded nodes.
std::string per_node_words(const Problem& problem);

}  // namespace seedwise
