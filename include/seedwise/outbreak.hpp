#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seedwise/problem.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

struct Blocking {
  std::vector<NodeId> blocked;
  std::vector<NodeId> sources;  ///< With the already-seeded nodes. Empty for an outbreak from a random node.
  double cost = 0;
  double spread = 0;        ///< An estimate of the outbreak that is left, or `upper_bound` if nothing was sampled.
  double lower_bound = 0;   ///< On that outbreak.
  double upper_bound = 0;   ///< Likewise.
  double unblocked = 0;     ///< An estimate of the outbreak with no node blocked.
  double least_spread = 0;  ///< A lower bound on the outbreak, whichever nodes are blocked within the limits.
  double least_saving = 0;  ///< A lower bound on what these nodes take from the outbreak.
  double most_saving = 0;   ///< An upper bound on what any do.
  double gap = 0;           ///< 1 - least_saving / most_saving; or 0 if they leave nothing to reach.
  std::vector<NodeId> by_degree;  ///< The candidates with the most out-edges, within the same limits.
  double degree_spread = 0;       ///< An estimate of the outbreak that those leave.
  bool certain = true;
  double confidence = 1;  ///< That all the bounds hold together.
  Status status = Status::bound_stalled;
  double seconds = 0;
  std::vector<Note> notes;
};

/// Chooses the nodes to vaccinate or remove so that an outbreak is least, and bounds what any others could do.
///
/// It starts at `sources` and the already-seeded nodes, which count and cannot be blocked. With none, it starts at a
/// node drawn evenly, and there is no outbreak if that is blocked. The default gap is 0.1. Method: docs/outbreaks.md.
///
/// Throws InputError as `solve` does, and if given `reach`, `fair`, a method other than sampling, or attendance.
Blocking block(const Problem& problem, std::span<const NodeId> sources, const SolveOptions& options);

struct Detection {
  std::vector<NodeId> sensors;  ///< Best first.
  std::vector<double> gains;    ///< What each adds to the chance of those before it.
  double cost = 0;
  double chance = 0;       ///< That an outbreak reaches a sensor.
  bool exact = true;       ///< Whether `chance` is exact.
  double lower_bound = 0;  ///< On that chance.
  double upper_bound = 0;  ///< On the chance of the best sensors.
  double gap = 0;          ///< 1 - lower_bound / upper_bound.
  bool certain = true;
  double confidence = 1;
  Status status = Status::bound_stalled;
  Method method = Method::automatic;
  double seconds = 0;
  std::vector<Note> notes;
};

/// Chooses the nodes to watch so that an outbreak from one random node is most often seen, within any deadline.
///
/// That node is drawn in proportion to its value. Already-seeded nodes are watched for free, and a sensor works with
/// its chance of attending. Method: docs/outbreaks.md.
///
/// Throws InputError as `solve` does, and if given `reach` or `fair`.
Detection detect(const Problem& problem, const SolveOptions& options);

}  // namespace seedwise
