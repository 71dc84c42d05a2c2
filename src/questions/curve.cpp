#include "seedwise/curve.hpp"

#include <algorithm>

#include "methods/common/ranking.hpp"
#include "questions/question.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// Adds the points that are missing from the first seeds of `last`, whose bound holds for all. `present` has the seeds
/// of the last point so far.
void finish_with_prefixes(Curve& curve, std::span<const NodeId> present, const Solution& last,
                          const Instance& instance) {
  // Estimated gains give no bound, and then only the seeds' own values are sure.
  const bool exact = last.exact && last.exact_gains;
  Sum sure(exact ? last.spread - sum_of(last.gains) : instance.value_of(instance.seeded));
  const std::size_t first = curve.points.size() + 1;
  for (std::size_t k = 1; k <= last.seeds.size(); ++k) {
    sure += exact ? last.gains[k - 1] : instance.seed_value(last.seeds[k - 1]);
    if (k < first) continue;
    const bool whole = k == last.seeds.size();
    const double lower = whole ? last.lower_bound : std::clamp(sure.value(), 0.0, last.lower_bound);
    curve.points.push_back({k, whole ? last.spread : lower, lower, last.upper_bound, {last.seeds[k - 1]}});
    if (k == first) set_changes(curve.points.back(), present, std::span(last.seeds).first(k));
  }
  curve.exact = curve.exact && exact;
  curve.added_gap = 1;
}

/// Solves for each number of seeds in turn, until the budget leaves no room for more or the run is ended.
Curve curve_by_solves(const Question& question, Run& run) {
  const Request& whole = question.request();
  const double delta = run.options().delta;
  const std::size_t count = std::max<std::size_t>(whole.k, 1);
  const auto solve_for = [&](std::size_t k) {
    run.resample(delta / static_cast<double>(count), mix(run.options().rng + 1));
    return question.answer(simplified(question.instance(), whole.with_k(k)), run);
  };
  const Solution last = solve_for(whole.k);
  Curve found{.exact = last.exact, .notes = last.notes, .certain = last.certain};
  std::vector<NodeId> seeds;
  for (std::size_t k = 1; k <= std::max<std::size_t>(last.seeds.size(), 1); ++k) {
    const bool is_last = k >= last.seeds.size();
    const Solution present = is_last || run.should_stop() ? last : solve_for(k);
    if (!is_last && run.stop_reason()) {
      finish_with_prefixes(found, seeds, last, question.instance());
      break;
    }
    found.points.push_back({k, present.spread, present.lower_bound, present.upper_bound});
    set_changes(found.points.back(), seeds, present.seeds);
    seeds = present.seeds;
    found.exact = found.exact && present.exact;
    found.certain = found.certain && present.certain;
    found.added_gap = std::max(found.added_gap, present.added_gap);
  }
  return found;
}

Curve trace_curve(const Question& question, Run& run) {
  std::optional<Curve> found;
  const Request& request = question.request();
  if (question.method().curve != nullptr && request.k > 0 && !request.budget && question.has_base()) {
    run.attempt([&] { found = question.method().curve(question.instance(), question.shape(), request, run); });
  }
  return found ? *std::move(found) : curve_by_solves(question, run);
}

/// Where the spreads are estimates, the method has given it.
double added_gap_of(const Curve& curve, const Question& question) {
  if (question.instance().seeded.empty() || curve.gap == 0) return curve.gap;
  if (!has_exact_spread(question.instance(), question.shape())) return curve.added_gap;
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
  const Question question(problem.instance(), options, run);
  Curve found = trace_curve(question, run);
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
