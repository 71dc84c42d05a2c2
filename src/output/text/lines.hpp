#pragma once

#include "output/text/listing.hpp"

namespace seedwise {

/// What summaries for a terminal are made of.

/// One line, with its heading in a margin.
std::string entry(std::string heading, const std::string& text);
/// Several under one heading.
std::string entries(const std::string& heading, const std::vector<std::string>& lines);
/// Nothing if there is only a header. The last `texts` columns are text.
std::vector<std::string> aligned_rows(const Listing& listing, std::size_t texts = 1);
std::string between_empty_lines(const std::vector<std::string>& lines);
std::string listing_lines(const Listing& listing, std::size_t texts = 1);

/// The network, `shape`, the model, and a caution if the probabilities were assumed.
std::string problem_entries(const Problem& problem, const std::string& shape);

}  // namespace seedwise
