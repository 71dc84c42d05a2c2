#pragma once

#include "methods/mip/mip.hpp"

namespace seedwise {

/// As `solve`, for LT on a DAG: our own best seeds and bound first, and then a MIP solver's. Throws InputError where
/// `write_lp` does.
Solution solve_with(const mip::Solver& solver, const Problem& problem, const SolveOptions& options);

}  // namespace seedwise
