#include "seedwise/solve.hpp"

#include "questions/fair.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "questions/reach.hpp"
#include "spread/groups.hpp"

namespace seedwise {

Solution solve_for_spread(const Instance& instance, const SolveOptions& options) {
  Run run(options.run);
  const Question question(instance, options, run);
  run.resample(kSolveDeltaShare * options.run.delta, options.run.rng);
  if (options.reach) return solve_for_reach(question, *options.reach, run);
  Solution solution = question.answer(question.request(), run);
  question.finish(solution, run);
  return solution;
}

Solution solve(const Problem& problem, const SolveOptions& options) {
  constexpr double kTimeShare = 0.9;
  const Instance& instance = problem.instance();
  if (instance.groups.empty() && !options.fair) return solve_for_spread(instance, options);

  Run run(alone(options.run));
  SolveOptions first = options;
  first.run = part_of(run, options.run.delta, kTimeShare);
  Solution solution = options.fair ? solve_fairly(instance, first) : solve_for_spread(instance, first);
  if (solution.status == Status::interrupted) run.stop(Status::interrupted);
  if (!solution.groups.empty()) return solution;
  run.resample((1 - kSolveDeltaShare) * options.run.delta, options.run.rng);
  const Setting setting(instance);
  GroupScores scores =
      score_groups(setting.instance(), setting.shape(), solution.seeds, {.precision = kGroupPrecision}, run);
  solution.groups = std::move(scores.groups);
  solution.notes.insert(solution.notes.end(), scores.notes.begin(), scores.notes.end());
  if (!scores.certain) mark_sampled(solution, options.run.delta);
  if (!scores.certain) solution.status = std::max(solution.status, Status::within_gap);
  if (run.stop_reason() == Status::interrupted) solution.status = Status::interrupted;
  solution.seconds = run.seconds();
  return solution;
}

}  // namespace seedwise
