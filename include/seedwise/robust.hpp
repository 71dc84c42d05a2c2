#pragma once

#include <string>
#include <vector>

#include "seedwise/solve.hpp"

namespace seedwise {

/// One guess at how things spread. All have the same nodes, costs, candidates and already-seeded nodes.
struct Scenario {
  std::string name;
  Problem problem;
};

struct ScenarioScore {
  std::string name;
  double spread = 0;       ///< Of the robust seeds, if this guess is right.
  double lower_bound = 0;  ///< On that spread.
  double upper_bound = 0;  ///< On the spread of the best seeds for this guess.
  double share = 0;        ///< lower_bound / upper_bound.
  /// What `solve` chooses for this guess alone, and estimates of the spread of those under each guess in turn. The
  /// estimates are left out if the run ended before there were any.
  std::vector<NodeId> own_seeds;
  std::vector<double> own_spreads;
};

struct RobustSolution {
  std::vector<NodeId> seeds;
  double cost = 0;
  double worst_share = 0;  ///< A lower bound on the least, over the guesses, of spread / the best spread.
  double share_bound = 1;  ///< An upper bound on that least share for any seeds.
  std::vector<ScenarioScore> scenarios;
  bool certain = true;
  double confidence = 1;  ///< That all the bounds hold together.
  /// `within_gap` if each guess's optimum, and the seeds' spread under each guess, are known to within the gap.
  Status status = Status::bound_stalled;
  double seconds = 0;
  std::vector<Note> notes;
};

/// Chooses one set of seeds that does well whichever guess is right, and proves its share of each guess's optimum.
/// Method and proof: docs/probabilities.md.
///
/// Throws InputError as `solve` does, if given `reach`, and unless there are two or more guesses about the same nodes.
RobustSolution robust(const std::vector<Scenario>& scenarios, const SolveOptions& options);

}  // namespace seedwise
