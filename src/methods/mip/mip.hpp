#pragma once

// LT on a DAG as an integer program, for a solver that the caller brings: `program` builds it, `lp_file` writes it, and
// `mip` checks what the solver finds.

#include <functional>
#include <optional>

#include "base/run.hpp"
#include "methods/mip/program.hpp"

namespace seedwise::mip {

/// Takes what a solver has found: if new, the places in `Program::candidates` of its best solution's seeds; its upper
/// bound on the objective, or infinity; and the bytes of memory that it holds. Returns whether it should go on.
using Listener =
    std::function<bool(const std::optional<std::vector<std::size_t>>& chosen, double bound, std::uint64_t bytes)>;

/// Runs a solver towards a gap of 0 from `start`, which has a value for each column. It calls the listener on the
/// calling thread, about twenty times a second. Returns why it gave up, or nothing if it finished or was told to stop.
using Solver = std::function<std::string(const Program& program, const std::vector<double>& start, const Listener&)>;

/// Improves exact seeds and a certain bound, under LT on a DAG, until the gap, by default 0, is met. The solver's seeds
/// are checked and their spread is computed anew; its bound holds up to its tolerances.
void improve(Solution& best, const Solver& solver, const Instance& instance, const Shape& shape, const Request& request,
             Run& run);

}  // namespace seedwise::mip
