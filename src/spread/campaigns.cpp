#include "spread/campaigns.hpp"

#include "models/model.hpp"
#include "spread/simulate.hpp"

namespace seedwise {

Campaigns::Campaigns(const Instance& instance, Run& run) {
  if (run.should_stop() || !run.claim_memory(simulation_bytes(instance, 4 * run.workers().count()))) return;
  kernel_ = spreading_model(instance.model).forward(instance, run);
  out_degrees_.assign(instance.node_count(), 0);
  if (run.should_stop()) return;
  for (const NodeId source : instance.in.arcs().neighbours) ++out_degrees_[source];
}

std::uint64_t Campaigns::work_of(const TaggedCascade& cascade) const {
  constexpr std::uint64_t kArcsPerNode = 8;  // A node costs a cache miss or two, and its arcs lie side by side.
  std::uint64_t work = kArcsPerNode;
  for (const auto [node, tag] : cascade.arrivals()) work += kArcsPerNode + out_degrees_[node];
  return work;
}

}  // namespace seedwise
