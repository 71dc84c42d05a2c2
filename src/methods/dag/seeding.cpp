#include "methods/dag/seeding.hpp"

#include <algorithm>

#include "methods/dag/sources.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// Descendants are many, and their inflows only steer the search, since a node is examined before it is taken.
constexpr double kDownwardMass = 0.1;
/// Denormal numbers would make a long path a hundred times slower.
constexpr double kVanishing = 1e-250;

}  // namespace

Seeding::Seeding(const Instance& dag)
    : dag_(dag), up_(dag.in), down_(dag.in.transposed()), inflow_(dag.node_count()), worth_(dag.node_count()) {
  reset({});
}

BigVector<double> Seeding::gains() const {
  BigVector<double> gains(dag_.node_count());
  for (NodeId node = 0; node < gains.size(); ++node) gains[node] = active_[node] != 0 ? 0 : margin(node);
  return gains;
}

bool Seeding::holds(std::span<const NodeId> seeds) const {
  return std::ranges::all_of(seeds, [&](NodeId seed) { return active_[seed] != 0; }) &&
         static_cast<std::size_t>(std::ranges::count(active_, 1)) == seeds.size() + dag_.seeded.size();
}

void Seeding::reset(std::span<const NodeId> seeds) {
  active_.assign(dag_.node_count(), 0);
  for (const NodeId seed : seeds) active_[seed] = 1;
  for (const NodeId seed : dag_.seeded) active_[seed] = 1;
  refresh();
}

void Seeding::refresh() {
  ++refreshes_;
  BigVector<double>& activation = worth_;
  for (NodeId node = 0; node < dag_.node_count(); ++node) {
    double inflow = 0;
    for_each_source<Direction::forward>(dag_.in, node, activation.data(),
                                        [&](double chance, double weight) { inflow += weight * chance; });
    inflow_[node] = inflow < kVanishing ? 0 : std::min(inflow, 1.0);
    activation[node] = active_[node] != 0 ? 1 : inflow_[node];
  }
  spread_ = spread_of(dag_, activation);
  std::ranges::fill(worth_, 0);
  for (NodeId node = dag_.node_count(); node-- > 0;) {
    const double worth = worth_[node] += dag_.value(node);
    if (active_[node] != 0 || worth < kVanishing) continue;
    for_each_source<Direction::backward>(dag_.in, node, worth_.data(),
                                         [&](double& sum, double weight) { sum += weight * worth; });
  }
}

double Seeding::examine(NodeId node, double least_mass) {
  examined_ = node;
  ancestors_ = up_.from(node, active_, least_mass);
  double inflow = 0;
  for (const auto [ancestor, mass] : ancestors_) {
    inflow += active_[ancestor] != 0 ? mass : mass < least_mass ? mass * inflow_[ancestor] : 0;
  }
  inflow_[node] = std::min(inflow, 1.0);
  return margin(node);
}

void Seeding::flip_examined() {
  active_[examined_] ^= 1;
  const double sign = active_[examined_] != 0 ? 1 : -1;
  const double worth_taken = sign * worth_[examined_];
  for (const auto [node, mass] : ancestors_) worth_[node] = std::max(worth_[node] - mass * worth_taken, 0.0);
  const double chance_added = sign * (1 - inflow_[examined_]);
  for (const auto [node, mass] : down_.from(examined_, active_, kDownwardMass)) {
    inflow_[node] = std::clamp(inflow_[node] + mass * chance_added, 0.0, 1.0);
  }
}

Seeding::Successor Seeding::successor_of_examined(double budget) {
  Successor best;
  const auto offer = [&](NodeId node, double gain) {
    if (gain > best.gain && can_add(node) && dag_.cost(node) <= budget) best = {node, gain};
  };
  for (const auto [node, mass] : ancestors_) offer(node, margin(node) + (1 - inflow_[node]) * mass * worth_[examined_]);
  for (const auto [node, mass] : down_.from(examined_, active_, kDownwardMass)) {
    offer(node, margin(node) + (1 - inflow_[examined_]) * mass * worth_[node]);
  }
  return best;
}

}  // namespace seedwise
