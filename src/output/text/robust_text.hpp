#pragma once

#include "output/text/listing.hpp"
#include "seedwise/robust.hpp"

namespace seedwise {

/// What the terminal and the HTML report say of robust seeds.

/// One set of seeds under every guess: its estimated spread, and that over the spread of the best set there.
struct CrossShares {
  std::string name;
  std::vector<double> spreads, shares;
};
/// The robust seeds, then each guess's own. Empty if the run ended before there were estimates.
std::vector<CrossShares> cross_shares(const RobustSolution& solution);

Listing guess_listing(const RobustSolution& solution);
Listing cross_listing(const RobustSolution& solution);
/// "87.3%", rounded down.
std::string worst_share_figure(const RobustSolution& solution);
/// The first sentence can stand alone.
std::vector<std::string> proof_words(const RobustSolution& solution);

}  // namespace seedwise
