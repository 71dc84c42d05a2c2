#pragma once

#include <span>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "seedwise/evaluate.hpp"

namespace seedwise {

inline constexpr double kDefaultPrecision = 0.01;

/// Estimates the spread of `active`, which are distinct and include the already-seeded nodes, by forward simulation.
///
/// With none, and `options.blocked`, which the instance must lack already, each run starts at a random node.
/// The bounds hold with probability 1 - delta however the run ends. The answer does not depend on the number of
/// threads. After a linear start, each run costs in proportion to what it reaches. Method: docs/simulation.md.
Evaluation simulate(const Instance& instance, std::span<const NodeId> active, const EvaluateOptions& options, Run& run);

/// The most memory that it takes, without `activation`.
std::uint64_t simulation_bytes(const Instance& instance, unsigned threads);

}  // namespace seedwise
