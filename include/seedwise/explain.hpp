#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "seedwise/solve.hpp"

namespace seedwise {

/// What one seed does, and what to do if it alone refuses.
struct SeedRole {
  NodeId seed = 0;
  /// The spread among the nodes that this seed, more often than any other, is the first to reach. It counts itself.
  double audience = 0;
  std::vector<NodeId> reaches;  ///< The five of those that add most to the spread, without itself.
  std::vector<double> chances;  ///< That each of the five is reached.
  /// The spread that is lost with nobody in its place. Empty, like `loss`, if the run ended before that was known.
  std::optional<double> worth;
  /// The best candidate that is no seed and keeps the seeds within the budget. Empty if there is none.
  std::optional<NodeId> substitute;
  std::optional<double> loss;  ///< The spread that is lost even with the substitute; below 0 if that does better.
  double loss_error = 0;       ///< The standard error of `loss`.
};

/// Estimates to act on. Unlike a Solution's bounds, nothing here is proven unless it is marked exact.
struct Explanation {
  std::vector<SeedRole> roles;  ///< In the order of the seeds.
  bool exact_chances = false;
  bool exact_losses = false;  ///< If so, each substitute is the best one, and `worth` and `loss` are exact.
  /// The 5th, 50th and 95th percentile of what a single campaign reaches. Empty if there was no time for 20 runs.
  std::optional<double> low, median, high;
  std::uint64_t runs = 0;  ///< The simulated campaigns behind the percentiles and the audiences.
  double cost = 0;         ///< Of the seeds together; their number if the problem has no costs.
  /// That cost over the spread that the seeds add to the already-seeded nodes. Empty if they add nothing.
  std::optional<double> cost_per_node;
  std::vector<double> activation;  ///< By node, its chance of being reached.
  /// By node, the place among `roles` of the seed in whose audience it is, or -1.
  std::vector<std::int32_t> owner;
  Status status = Status::within_gap;  ///< Or the limit that ended the run.
  double seconds = 0;
  std::vector<Note> notes;
};

/// Tells whom each seed reaches, who could take its place, and how much single campaigns differ.
///
/// `options` are those that gave the solution: substitutes keep within their budget or, with `reach`, within what the
/// seeds cost. It takes up to a second or two, or about 200 passes over a large network. Method: docs/simulation.md.
/// Throws InputError if a seed is no node, or is listed twice.
Explanation explain(const Problem& problem, const Solution& solution, const SolveOptions& options = {});

}  // namespace seedwise
