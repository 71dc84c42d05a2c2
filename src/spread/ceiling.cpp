#include "spread/ceiling.hpp"

#include <utility>
#include <vector>

#include "spread/exact.hpp"

namespace seedwise {

double spread_ceiling(const Instance& instance, std::span<const NodeId> active, std::span<const NodeId> reachable,
                      Run& run) {
  constexpr int kMostPasses = 50;
  constexpr double kSettled = 0.999;
  BigVector<double> most(instance.node_count(), 0);
  for (const NodeId node : reachable) most[node] = 1;
  std::vector<bool> is_active(instance.node_count());
  for (const NodeId node : active) is_active[node] = true;
  double ceiling = spread_of(instance, most);
  for (int pass = 0; pass < kMostPasses; ++pass) {
    for (NodeId node = 0; node < instance.node_count(); ++node) {
      if (node % 4096 == 0 && run.should_stop()) return ceiling;
      const double by_itself = is_active[node] ? instance.attends(node) : 0;
      if (most[node] == 0 || by_itself == 1) continue;
      most[node] = by_itself + (1 - by_itself) * chance_from_sources(instance, node, most);
    }
    const double previous = std::exchange(ceiling, spread_of(instance, most));
    if (ceiling >= kSettled * previous) break;
  }
  return ceiling;
}

}  // namespace seedwise
