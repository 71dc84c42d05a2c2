#include <algorithm>

#include "methods/common/ranking.hpp"
#include "methods/dag/dag.hpp"
#include "methods/reference/algorithm1.hpp"
#include "methods/reference/algorithm2.hpp"
#include "methods/reference/greedy.hpp"

namespace seedwise {
namespace {

constexpr double kDefaultEpsilon = 1e-6;

struct PaperAnswer {
  std::vector<NodeId> seeds;
  double upper_bound = 0;
};

/// Solves the out-trees and the in-trees for every budget, and divides k between them.
PaperAnswer run_algorithms(const Instance& instance, const Shape& shape, std::size_t k, double allowed_error,
                           Run& run) {
  Algorithm1 out_trees(BinaryTree(instance, shape, BinaryTree::Direction::out, k), run);
  Algorithm2 in_trees(BinaryTree(instance, shape, BinaryTree::Direction::in, k), instance.model, allowed_error, run);
  const std::vector<double> out_best = out_trees.solve();
  const std::vector<double> in_best = in_trees.solve();
  const std::size_t out_count = best_split(out_best, in_best, k);
  PaperAnswer answer{.upper_bound = out_best[out_count] + in_best[k - out_count] + in_trees.error()};
  out_trees.add_seeds(out_count, answer.seeds);
  in_trees.add_seeds(k - out_count, answer.seeds);
  return answer;
}

}  // namespace

Solution solve_paper(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  if (!shape.is_forest()) {
    throw InputError(
        "--method paper needs a forest of out-trees and in-trees, and this network is none.\n"
        "Run `seedwise inspect` to see why, or leave out --method.");
  }
  const MarginsOf margins_of = margins_by_formula(instance, shape, run);
  if (request.k == 0) return greedy_among(instance, margins_of, {}, 0, run);
  // The paper's error is relative because one seed is worth 1. With values, the best single seed says what one is
  // worth.
  const Margins alone = margins_of({});
  const double unit =
      std::min(top_sum(instance, alone.gains, 1), instance.values.empty() ? 1 : std::ranges::max(instance.values));
  const double ceiling = std::min(instance.total_value, alone.spread + top_sum(instance, alone.gains, request.k));
  run.report(alone.spread, ceiling);
  try {
    const PaperAnswer answer =
        run_algorithms(instance, shape, request.k, request.gap.value_or(kDefaultEpsilon) * unit, run);
    // A pass for each seed would often take longer than Algorithm 1 itself.
    Solution solution = is_linear(instance, shape) ? list_linear_seeds(instance, shape, answer.seeds, run)
                                                   : greedy_among(instance, margins_of, answer.seeds, request.k, run);
    solution.upper_bound = std::max(std::min(answer.upper_bound, ceiling), solution.spread);
    return solution;
  } catch (const Effort::Ended&) {
    return greedy_among(instance, margins_of, candidates_of(instance), request.k, run);
  }
}

}  // namespace seedwise
