#pragma once

#include <span>
#include <vector>

#include "coverage/coverage.hpp"

namespace seedwise {

/// Seeds in the order of their choice, and what each added to the score.
struct Picks {
  std::vector<Slot> seeds;
  std::vector<double> gains;
};

struct Offer {
  double gain = 0;
  Slot slot = kNoNode;

  bool operator<(const Offer& other) const { return gain != other.gain ? gain < other.gain : slot > other.slot; }
};

// Ties go to the lower slot. Each function leaves its work unfinished if the run is ended.

/// Adds the shortlisted node of `among` with the greatest gain, k times.
Picks pick_greedily(Coverage& coverage, std::span<const Slot> among, std::size_t k, Run& run);

/// Exchanges single seeds for better shortlisted nodes, until a pass over all seeds gains less than `worthwhile`.
/// Keeps within the budget, if there is one. Returns whether any seed changed.
bool improve_by_swaps(Coverage& coverage, std::span<Slot> seeds, double worthwhile, Run& run);

}  // namespace seedwise
