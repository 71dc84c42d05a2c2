#pragma once

#include <functional>
#include <span>
#include <vector>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/evaluate.hpp"

namespace seedwise {

/// By group, the value of its nodes together.
std::vector<double> group_sizes(const Instance& instance);

struct GroupScores {
  std::vector<GroupReach> groups;
  bool certain = true;
  double runs = 0;
  std::vector<Note> notes;
};

/// What distinct `seeds` and the already-seeded nodes reach of each group; exactly, where the shape allows that.
///
/// Otherwise all intervals hold together with probability 1 - delta. Simulation ends at `options.runs`; or once each
/// is within the precision of its group's share or of the mean share; or after about a second's work.
GroupScores score_groups(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                         const EvaluateOptions& options, Run& run);

/// When a simulation of the groups ends, and what it proves.
struct GroupGoal {
  double delta = 0;
  std::uint64_t stream = 0;  ///< Simulations with different numbers here, below 2^16, are independent.
  double most_work = 0;      ///< In nodes and arcs.
  std::function<bool(const GroupScores&)> is_met;
  std::uint64_t most_runs = UINT64_MAX;
};

/// As `score_groups`, but never by a formula, and for a goal of the caller's.
GroupScores simulate_groups(const Instance& instance, std::span<const NodeId> seeds, const GroupGoal& goal, Run& run);

/// Whether each interval is within `precision` of its group's share or of the mean share.
bool are_precise(std::span<const GroupReach> groups, double precision);

/// That of the groups of a solve.
inline constexpr double kGroupPrecision = 0.03;

}  // namespace seedwise
