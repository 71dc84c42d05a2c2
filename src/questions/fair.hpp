#pragma once

#include "network/instance.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// `solve` with `fair`, which may leave the groups' intervals to the caller. Spends kSolveDeltaShare of delta. Proof:
/// docs/outbreaks.md.
Solution solve_fairly(const Instance& instance, const SolveOptions& options);

}  // namespace seedwise
