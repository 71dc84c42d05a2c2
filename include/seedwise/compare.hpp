#pragma once

#include <string>
#include <vector>

#include "seedwise/solve.hpp"

namespace seedwise {

struct SeedSet {
  std::string name;
  std::vector<NodeId> seeds;
};

/// A seed set with its score. The bounds are on its own spread.
struct Contender {
  std::string name;
  std::vector<NodeId> seeds;
  double cost = 0;
  double spread = 0;
  double lower_bound = 0;
  double upper_bound = 0;
  double share = 0;  ///< Its spread over the upper bound on the best.
  /// False if it has more seeds than k, costs more than the budget or has a barred node: it may then pass that bound.
  bool allowed = true;
  std::vector<GroupReach> groups;  ///< If the problem has any, by name.
  std::size_t overlap = 0;         ///< How many of its seeds are among those of seedwise.
  /// The limits that it breaks, if it is not allowed: any of "k", "budget" and "candidates".
  std::vector<std::string> breaks;
};

struct Comparison {
  Solution solution;
  /// "seedwise", "degree", "pagerank" and "random", then the caller's own, all scored as `evaluate` does.
  std::vector<Contender> contenders;
  bool exact = true;
  double confidence = 1;  ///< That the solution's bounds and all the contenders' hold together.
  Status status = Status::bound_stalled;
  double seconds = 0;
  std::vector<Note> notes;
  bool certain = true;  ///< Whether all those bounds hold for certain.
};

/// Sets the seeds of `solve` beside those of common rules of thumb, under the same limits, and beside `others`.
///
/// Under a budget each rule spends it in the best of a few simple ways; with `reach`, it spends what our seeds cost.
/// The solve gets half of any time limit. Throws InputError as `solve` and `evaluate` do.
Comparison compare(const Problem& problem, const SolveOptions& options, const std::vector<SeedSet>& others = {});

}  // namespace seedwise
