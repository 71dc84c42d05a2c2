#pragma once

#include <span>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "questions/setting.hpp"
#include "seedwise/robust.hpp"

namespace seedwise {

/// One guess, with what `solve` found for it alone.
struct SolvedGuess {
  Setting setting;
  Solution own;
};

/// Improves `found`, which holds a true answer already, in rounds: chooses seeds on a pool for each guess, and scores
/// them on fresh samples. Returns whether the gap was met. The bounds that it adds hold together with probability
/// 1 - delta, however the run ends.
///
/// With `mean_share` the guesses are groups, of which plain seeds reach that share in the mean. The gap is then the one
/// between the worst share and its bound.
bool seek_compromise(std::span<const SolvedGuess> guesses, const Request& request, double delta, RobustSolution& found,
                     Run& run, std::optional<double> mean_share = {});

/// Sets each scenario's share from its bounds, and the worst of them.
void set_shares(RobustSolution& found);

}  // namespace seedwise
