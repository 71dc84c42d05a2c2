#pragma once

#include <span>
#include <vector>

#include "network/instance.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

/// What the methods with exact gains have in common.

std::vector<NodeId> candidates_of(const Instance& instance);

/// The `count` members of `pool` with the highest `scores`, which are by node; highest first, ties to the lower node.
std::vector<NodeId> highest(std::vector<NodeId> pool, std::span<const double> scores, std::size_t count);

/// Goes down the same ranking, and takes up to `count` members, passing over those that `budget` no longer affords.
std::vector<NodeId> highest_affordable(const Instance& instance, std::vector<NodeId> pool,
                                       std::span<const double> scores, std::size_t count, double budget);

/// The k highest `scores` of candidates, in any order and without those of 0. Linear time.
std::vector<double> top_scores(const Instance& instance, std::span<const double> scores, std::size_t k);

/// The most that the `scores` of k candidates sum to. Linear time.
double top_sum(const Instance& instance, std::span<const double> scores, std::size_t k);

/// Scales the gains from position `first` on, which are estimates, to sum to `together`, and says so in a note.
void share_gains(Solution& solution, std::size_t first, double together);

/// Sets `added` and `removed` so that the point turns the seeds `before` into `after`. Both keep their order.
void set_changes(CurvePoint& point, std::span<const NodeId> before, std::span<const NodeId> after);

}  // namespace seedwise
