#include "spread/attribution.hpp"

#include "models/attendance.hpp"

namespace seedwise {

Attribution::Attribution(const Instance& instance, const ForwardKernel& out, std::span<const NodeId> seeds)
    : instance_(&instance),
      seeds_(seeds),
      cascade_(instance, out),
      owners_(instance.node_count(), kNobody),
      shared_since_(instance.steps ? instance.node_count() : 0, 0) {}

void Attribution::arrive(NodeId node, NodeId owner) {
  NodeId& present = owners_[node];
  if (present == owner || present == kShared) return;
  present = present == kNobody ? owner : kShared;
  if (!shared_since_.empty()) shared_since_[node] = cascade_.round();
  cascade_.add({node, present});
}

std::span<const double> Attribution::losses(World world, Run& run) {
  for (const auto [node, owner] : cascade_.arrivals()) owners_[node] = kNobody;
  cascade_.clear();
  for (const NodeId node : instance_->seeded) arrive(node, kShared);
  for (NodeId i = 0; i < seeds_.size(); ++i) {
    if (takes_part(*instance_, seeds_[i], world)) arrive(seeds_[i], i);
  }
  if (!cascade_.spread(world, run, [&](NodeId node, NodeId owner) { arrive(node, owner); })) return {};
  losses_.assign(seeds_.size(), 0);
  for (const auto [node, owner] : cascade_.arrivals()) {
    if (owners_[node] != kShared) losses_[owner] += instance_->value(node);
  }
  return losses_;
}

double Attribution::value_beyond_start() const {
  std::vector<bool> seen(owners_.size());
  for (const NodeId seed : seeds_) seen[seed] = instance_->attends(seed) == 1;
  double total = 0;
  for (const auto [node, owner] : cascade_.arrivals()) {
    if (!seen[node] && !instance_->is_seeded(node)) total += instance_->value(node);
    seen[node] = true;
  }
  return total;
}

}  // namespace seedwise
