#pragma once

#include <optional>

#include "network/instance.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// What the seeds cost over the spread that they add to the already-seeded nodes. Empty if they add nothing.
inline std::optional<double> cost_per_node(const Instance& instance, const Solution& solution) {
  const double added = instance.seeded.empty() ? solution.spread : sum_of(solution.gains);
  return added > 0 ? std::optional(instance.cost_of(solution.seeds) / added) : std::nullopt;
}

/// What fair seeds are told about their substitutes.
inline constexpr const char* kUnfairWords =
    "Substitutes are chosen for their spread, and may make the seeds less fair.";

}  // namespace seedwise
