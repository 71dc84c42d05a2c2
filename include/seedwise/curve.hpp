#pragma once

#include <cstddef>
#include <vector>

#include "seedwise/solve.hpp"

namespace seedwise {

/// The best seeds found for one number of seeds. The fields mean what they do in a Solution.
struct CurvePoint {
  std::size_t k = 0;
  double spread = 0;
  double lower_bound = 0;
  double upper_bound = 0;
  /// How the seeds differ from those of the point before. The best sets need not be nested.
  std::vector<NodeId> added, removed;
};

struct Curve {
  std::vector<CurvePoint> points;  ///< For 1, 2, ... seeds.
  bool exact = true;
  double gap = 0;         ///< The largest of any point.
  double confidence = 1;  ///< That all the bounds hold together.
  Status status = Status::bound_stalled;
  Method method = Method::automatic;
  Structure structure = Structure::cyclic;
  double seconds = 0;
  std::vector<Note> notes;
  bool certain = true;
  double added_gap = 0;  ///< The largest of any point.
  bool tree = false;
};

/// The spread, and a bound on the best, for every number of seeds up to `options.k`, each within `options.budget` if
/// that is given. On forests each point is the optimum. Throws InputError as `solve` does, and if given `reach`.
Curve curve(const Problem& problem, const SolveOptions& options);

}  // namespace seedwise
