#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "network/instance.hpp"

namespace seedwise::sampling {

/// The expected value of the seeds that take part, and of the already-seeded nodes.
double certain_spread(const Instance& instance, std::span<const NodeId> seeds);

/// By node: its value, and the value that it is expected to reach in one step. Linear time.
BigVector<double> one_step_reach(const Instance& instance);

/// The greatest number of candidates, up to k, that `budget` affords. Linear time.
std::size_t most_affordable(const Instance& instance, std::size_t k, double budget);

/// `Instance::seed_value`, by node.
std::vector<double> seed_values(const Instance& instance);

/// An upper bound on the seed value of at most k candidates that `budget` affords.
double most_value(const Instance& instance, std::size_t k, double budget);

/// The k candidates of the greatest one-step reach, most valuable first. They need no sample, and are the best seeds
/// if no arc matters. Given `budget`, at most k that it affords, and not always the best.
std::vector<NodeId> first_guess(const Instance& instance, std::size_t k, std::optional<double> budget = {});

}  // namespace seedwise::sampling
