#pragma once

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
  std::vector<Note> notes;
};

/// What distinct `seeds` and the already-seeded nodes reach of each group; exactly, where the shape allows that.
///
/// Otherwise all intervals hold together with probability 1 - delta. Simulation ends at `options.runs`; or once each
/// is within the precision of its group's share or of the mean share; or after about a second's work.
GroupScores score_groups(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                         const EvaluateOptions& options, Run& run);

}  // namespace seedwise
