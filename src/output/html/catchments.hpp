#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/instance.hpp"

namespace seedwise {

/// By node, the likeliest single path from it to any of some sensors, within the deadline. For a picture, not a proof.
struct Catchments {
  std::vector<std::int32_t> sensor;  ///< A place among them; -1 if no path has a chance above 0.1%.
  std::vector<double> chance;        ///< That all of that path is live.
};

/// Dijkstra's algorithm, which with a deadline may miss a less likely path that is shorter.
Catchments find_catchments(const Instance& instance, std::span<const NodeId> sensors);

}  // namespace seedwise
