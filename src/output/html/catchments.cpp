#include "output/html/catchments.hpp"

#include <queue>
#include <tuple>

namespace seedwise {

Catchments find_catchments(const Instance& instance, std::span<const NodeId> sensors) {
  constexpr double kLeastChance = 0.001;
  Catchments found{std::vector<std::int32_t>(instance.node_count(), -1), std::vector<double>(instance.node_count(), 0)};
  std::priority_queue<std::tuple<double, NodeId, std::uint32_t>> frontier;
  for (std::size_t i = 0; i < sensors.size(); ++i) {
    found.sensor[sensors[i]] = static_cast<std::int32_t>(i);
    frontier.emplace(found.chance[sensors[i]] = 1, sensors[i], 0);
  }
  while (!frontier.empty()) {
    const auto [chance, node, steps] = frontier.top();
    frontier.pop();
    if (chance < found.chance[node] || steps == instance.steps) continue;
    instance.in.for_each_arc(node, [&, chance = chance, node = node, steps = steps](NodeId source, double p) {
      if (chance * p <= std::max(found.chance[source], kLeastChance)) return;
      found.sensor[source] = found.sensor[node];
      frontier.emplace(found.chance[source] = chance * p, source, steps + 1);
    });
  }
  return found;
}

}  // namespace seedwise
