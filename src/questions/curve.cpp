#include "seedwise/curve.hpp"

#include <algorithm>

#include "dag/dag.hpp"
#include "forest/forest.hpp"
#include "questions/question.hpp"
#include "sampling/sampling.hpp"
#include "spread/ranking.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// Solves for each number of seeds in turn. Once the budget leaves no room for more seeds, or the run is ended, the
/// points repeat seeds that were found already.
Curve curve_by_solves(const Question& question, Run& run) {
  const Request& whole = question.request();
  const double delta = run.options().delta;
  const std::size_t count = std::max<std::size_t>(whole.k, 1);
  const auto solve_for = [&](std::size_t k) {
    start_afresh(run, delta / static_cast<double>(count));
    return question.answer(simplified(question.instance(), {k, whole.gap, whole.budget, whole.base}), run);
  };
  const Solution last = solve_for(whole.k);
  Curve found{.notes = last.notes};
  Solution present{.exact = false};
  for (std::size_t k = 1; k <= count; ++k) {
    const std::vector<NodeId> before = present.seeds;
    if (k >= last.seeds.size()) {
      present = last;
    } else if (k == 1 || !run.should_stop()) {
      present = solve_for(k);
    } else {
      present.upper_bound = last.upper_bound;
      present.added_gap = 1;
    }
    found.points.push_back({k, present.spread, present.lower_bound, present.upper_bound});
    set_changes(found.points.back(), before, present.seeds);
    found.exact = found.exact && present.exact;
    found.certain = found.certain && present.certain && last.certain;
    found.added_gap = std::max(found.added_gap, present.added_gap);
  }
  return found;
}

/// By the method's own way of answering for every k at once, where it has one.
Curve trace_curve(const Question& question, Run& run) {
  const Instance& instance = question.instance();
  const Request& request = question.request();
  if (question.method() == Method::forest) {
    if (std::optional<Curve> found = curve_forest(instance, question.shape(), request, run)) return *std::move(found);
  }
  if (question.method() == Method::dag && !request.budget) return curve_dag(instance, question.shape(), request, run);

  if (question.method() == Method::sampling && !request.budget) {
    return curve_by_sampling(instance, question.shape(), request, run);
  }
  return curve_by_solves(question, run);
}

/// Where the spreads are estimates, the method has given it.
double added_gap_of(const Curve& curve, const Question& question) {
  if (question.instance().seeded.empty() || curve.gap == 0) return curve.gap;
  if (!curve.exact || !has_exact_spread(question.instance(), question.shape())) {
    return curve.gap <= kOptimalGap && curve.certain ? curve.gap : curve.added_gap;
  }
  double largest = 0;
  for (const CurvePoint& point : curve.points) {
    largest = std::max(largest, question.request().gap_of(point.lower_bound, point.upper_bound));
  }
  return largest;
}

/// Where a budget affords fewer seeds than asked for, the last point holds for the rest.
void fit_to(std::vector<CurvePoint>& points, std::size_t count) {
  while (points.size() < count) {
    const CurvePoint& last = points.back();
    points.push_back({last.k + 1, last.spread, last.lower_bound, last.upper_bound});
  }
  points.resize(count);
}

}  // namespace

Curve curve(const Problem& problem, const SolveOptions& options) {
  Run run(options.run);
  if (options.reach) {
    throw InputError("A curve has no target.\nLeave out --reach, or use `seedwise solve --reach`.");
  }
  if (!options.k) throw InputError("The greatest number of seeds is missing.\nGive it with -k, such as -k 100.");
  const Question question(problem, options);
  Curve found = question.request().k > 0 ? trace_curve(question, run) : curve_by_solves(question, run);
  fit_to(found.points, std::min<std::size_t>(*options.k, problem.instance().candidate_count));
  double ceiling = problem.total_value();
  for (std::size_t i = found.points.size(); i-- > 0;) {
    // What bounds more seeds bounds fewer.
    CurvePoint& point = found.points[i];
    ceiling = std::min(ceiling, point.upper_bound);
    point.upper_bound = std::max(ceiling, point.spread);
    found.gap = std::max(found.gap, gap_between(point.lower_bound, point.upper_bound));
  }
  found.added_gap = added_gap_of(found, question);
  question.finish(found, run);
  return found;
}

}  // namespace seedwise
