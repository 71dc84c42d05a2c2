#pragma once

#include "questions/guess_pools.hpp"
#include "seedwise/robust.hpp"

namespace seedwise {

/// Improves `found`, which holds a true answer already, in rounds: chooses seeds on a pool for each guess, and scores
/// them on fresh samples. Returns whether the gap was met. The bounds that it adds hold together with probability
/// 1 - delta, however the run ends.
bool seek_compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
                     Run& run);

/// Sets each scenario's share from its bounds, and the worst of them.
void set_shares(RobustSolution& found);

}  // namespace seedwise
