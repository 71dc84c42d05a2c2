#pragma once

#include "output/text/listing.hpp"
#include "seedwise/outbreak.hpp"

namespace seedwise {

/// "10 sources", or "a random node".
std::string source_words(const Blocking& blocking);
std::vector<std::string> proof_words(const Blocking& blocking, const SolveOptions& asked);
std::vector<std::string> proof_words(const Detection& detection, const SolveOptions& asked);
Listing sensor_listing(const Problem& problem, const Detection& detection);

}  // namespace seedwise
