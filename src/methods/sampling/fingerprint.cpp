#include "methods/sampling/fingerprint.hpp"

#include <bit>

namespace seedwise::sampling {

std::uint64_t fingerprint(const Instance& instance, const Parameters& parameters, const RunOptions& options) {
  // A sum of terms that each depend on their place, so that one need not wait for the last.
  std::uint64_t hash = 0;
  std::uint64_t place = 0;
  const auto whole = [&](std::uint64_t number) { hash += mix(number + (place += 0x9e3779b97f4a7c15)); };
  const auto real = [&](double number) { whole(std::bit_cast<std::uint64_t>(number)); };
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    whole(instance.in.arcs().degree(node) * 4 + (instance.is_seeded(node) ? 2 : instance.is_candidate(node) ? 1 : 0));
    instance.in.for_each_arc(node, [&](NodeId source, double p) { whole(source ^ std::bit_cast<std::uint64_t>(p)); });
  }
  for (const double value : instance.values) real(value);
  whole(static_cast<std::uint64_t>(instance.model));
  real(instance.infection ? instance.infection->recovery : 0);
  whole(instance.infection && instance.infection->continuous ? 1 : 0);
  for (const double chance : instance.attendance) real(chance);
  for (const double cost : instance.costs) real(cost);
  whole(instance.steps.value_or(kNoNode));
  whole(parameters.k);
  real(parameters.gap);
  real(parameters.budget.value_or(-1));
  for (const NodeId seed : parameters.start) whole(seed);
  whole(options.rng);
  real(options.delta);
  return hash;
}

}  // namespace seedwise::sampling
