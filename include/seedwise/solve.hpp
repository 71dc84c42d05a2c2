#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "seedwise/problem.hpp"
#include "seedwise/run.hpp"

namespace seedwise {

enum class Method {
  automatic,   ///< The strongest of `forest`, `dag` and `sampling` that applies.
  forest,      ///< Trees, whichever way their edges point: optimal, or within the gap.
  dag,         ///< LT on DAGs: exact spread and a certain bound.
  sampling,    ///< Any network: bounds that hold with probability 1 - delta.
  greedy,      ///< Plain greedy with exact gains, where the spread can be computed exactly.
  exhaustive,  ///< Every seed set of a tiny network.
  paper,       ///< Liu and Tao's Algorithms 1 and 2, as printed.
  mip,         ///< LT on DAGs, by HiGHS: only in the Python package. Elsewhere, see `write_lp`.
};

std::string_view to_string(Method method);
/// Reads a method's name in any letter case; `automatic` is "auto". Throws InputError.
Method parse_method(std::string_view name);

/// Give at least one of `k`, `budget` and `reach`. All that are given hold together.
struct SolveOptions {
  std::optional<std::size_t> k;  ///< The number of seeds; with `budget` or `reach`, the most.
  /// Stop once the Solution's `gap` and `added_gap` are at most this. Default: 0 on trees (IC may fall back to
  /// 1e-6), else 0.05.
  std::optional<double> gap;
  Method method = Method::automatic;
  RunOptions run;
  std::optional<double> budget;  ///< The most that the seeds may cost together.
  /// Asks instead for the cheapest seeds, or without costs the fewest, whose spread is proven to be at least this.
  /// If a limit ends the run before any within `k` and `budget` are, the answer is the nearest, with a warning.
  std::optional<double> reach;
  /// Makes the least share that is reached of any group as large as possible, in place of the spread.
  bool fair = false;
};

struct Solution {
  std::vector<NodeId> seeds;  ///< Best first.
  std::vector<double> gains;  ///< What each seed adds to those before it.
  /// Exact, or an estimate from samples that played no part in the choice, or `lower_bound` if those were too few.
  /// Seeds count themselves.
  double spread = 0;
  bool exact = true;       ///< Whether `spread` is exact.
  double lower_bound = 0;  ///< On the spread of these seeds.
  double upper_bound = 0;  ///< On the spread of the best seeds.
  double gap = 0;          ///< 1 - lower_bound / upper_bound.
  double confidence = 1;   ///< 1 if `certain`; else 1 - delta, and always below 1.
  Status status = Status::bound_stalled;
  Method method = Method::automatic;  ///< The method that ran.
  Structure structure = Structure::cyclic;
  double seconds = 0;
  std::vector<Note> notes;
  double cost = 0;  ///< Of the seeds together; their number if the problem has no costs.
  /// With `reach`: no seeds that cost less get there. The status is then `optimal` only if `cost` is no more, and
  /// `upper_bound` is on the best seeds that cost at most `cost`.
  std::optional<double> least_cost;
  bool certain = true;  ///< Whether both bounds hold for certain, and rest on no sample.
  /// The gap on what the seeds add to the spread of the already-seeded nodes; `gap` if there are none.
  double added_gap = 0;
  bool exact_gains = true;  ///< Whether each of `gains` is exact.
  /// Whether the network has no cycle once directions are ignored. `structure` may still be `dag` or `cyclic`.
  bool tree = false;
  std::vector<GroupReach> groups;  ///< If the problem has any, by name.
  /// With `fair`: a lower bound on the least group's share with these seeds, and an upper bound on it with any. The
  /// status is about these two, while `upper_bound` and `gap` are still about the spread.
  std::optional<double> least_share, least_share_bound;
  std::optional<double> plain_spread;  ///< With `fair`: the spread of the seeds that would be chosen without it.
};

/// Chooses the seeds that spread furthest, and proves how good they are.
///
/// Throws InputError if an option is out of range, the method does not apply to the problem, or `reach` cannot be met.
Solution solve(const Problem& problem, const SolveOptions& options);

}  // namespace seedwise
