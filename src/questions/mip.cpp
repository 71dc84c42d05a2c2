#include "questions/mip.hpp"

#include <limits>

#include "questions/verdict.hpp"
#include "spread/exact.hpp"

namespace seedwise {

Solution solve_with(const mip::Solver& solver, const Problem& problem, const SolveOptions& options) {
  Run run(options.run);
  const Instance& instance = problem.instance();
  const Shape shape = detect_shape(instance.in.arcs());
  Request request = mip::program_request(instance, shape, options);
  request.base = exact_spread(instance, shape, {});
  // With a gap of all but 0, our own bound is certain, and the rest is left to the solver, not to enumeration.
  // `solve` refuses a gap that is out of range.
  SolveOptions own = options;
  if (!own.gap || (*own.gap >= 0 && *own.gap < 1)) own.gap = std::numeric_limits<double>::min();
  own.method = shape.is_forest() ? Method::forest : Method::dag;
  Solution best = solve(problem, own);
  best.method = Method::mip;
  if (best.status == Status::optimal) {
    best.notes.push_back({Note::Level::info, "Our own bound proves these seeds optimal, so HiGHS was not needed."});
  }
  if (best.status != Status::bound_stalled) return best;
  mip::improve(best, solver, instance, shape, request, run);
  best.cost = instance.cost_of(best.seeds);
  best.gap = gap_between(best.lower_bound, best.upper_bound);
  best.added_gap = request.gap_of(best.lower_bound, best.upper_bound);
  give_verdict(best, options.gap.value_or(0), options.run.delta, run);
  return best;
}

}  // namespace seedwise
