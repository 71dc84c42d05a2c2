#include "seedwise/solve.hpp"

#include "questions/question.hpp"
#include "questions/reach.hpp"

namespace seedwise {

Solution solve(const Problem& problem, const SolveOptions& options) {
  Run run(options.run);
  const Question question(problem, options, run);
  run.resample(kSolveDeltaShare * options.run.delta, options.run.rng);
  if (options.reach) return solve_for_reach(question, *options.reach, run);
  Solution solution = question.answer(question.request(), run);
  question.finish(solution, run);
  return solution;
}

}  // namespace seedwise
