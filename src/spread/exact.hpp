#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise {

/// The chance that a node's in-neighbours activate it, if under IC they become active independently.
inline double chance_from_sources(const Instance& instance, NodeId node, std::span<const double> activation) {
  const double overlap = instance.in_arcs == InArcs::independent ? 1 : 0;
  double chance = 0;
  instance.in.for_each_arc(node,
                           [&](NodeId source, double p) { chance += (1 - overlap * chance) * p * activation[source]; });
  // Denormal numbers would make a long path a hundred times slower.
  return chance < 1e-290 ? 0 : std::min(chance, 1.0);
}

/// Whether the functions below apply: under LT on any DAG; under IC on a DAG with no undirected cycle, where a node's
/// in-neighbours become active independently; on a tree whose edges run both ways, if there is no deadline; and on any
/// network if the deadline is one round or none.
///
/// Each takes linear time, and with a deadline of T rounds up to T times that. So with a deadline they
/// need a `run`, and throw Overrun if they outlast it.
bool has_exact_spread(const Instance& instance, const Shape& shape);

/// Each node's chance of becoming active, in time, from `seeds` and the already-seeded nodes.
BigVector<double> exact_activation(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                                   Run* run = nullptr);

/// The expected value of the active nodes.
double spread_of(const Instance& instance, std::span<const double> activation);

inline double exact_spread(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                           Run* run = nullptr) {
  return spread_of(instance, exact_activation(instance, shape, seeds, run));
}

/// The spread of some seeds, and what each node would add to them.
struct Margins {
  double spread = 0;
  BigVector<double> gains;
};
Margins exact_margins(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds, Run* run = nullptr);

/// What would be lost without each of `seeds`, which are distinct, in their order.
std::vector<double> exact_losses(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                                 Run* run = nullptr);

}  // namespace seedwise
