#include "models/mirror.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "seedwise/error.hpp"
#include "seedwise/outbreak.hpp"

namespace seedwise {

Detection detect(const Problem& problem, const SolveOptions& options) {
  Run run(alone(options.run));
  if (options.reach) throw InputError("Sensors have no target.\nLeave out --reach, and give -k or --budget.");
  if (!options.k && !options.budget) {
    throw InputError("The number of sensors is missing.\nGive it with -k, such as -k 10, or give --budget.");
  }
  check_options(options);
  const double whole = problem.total_value();
  if (whole == 0)
    throw InputError("Every node has the value 0, so no outbreak starts.\nGive the sources values above 0.");

  // In a tree, the arcs that lead away from one source all have different targets, so under LT they are independent.
  // Under SIR they are not, even there, unless no node is ill for more than a round.
  const Instance& instance = problem.instance();
  const bool independent = instance.infection
                               ? !instance.infection->lingers()
                               : instance.model == Model::ic || detect_shape(instance.in.arcs()).is_tree();
  const Instance mirror = mirror_of(instance, independent);
  SolveOptions rest = options;
  rest.run = part_of(run, options.run.delta, 1);
  Solution found = solve_for_spread(mirror, rest);

  const auto chance = [&](double spread) { return std::min(spread / whole, 1.0); };
  for (double& gain : found.gains) gain = chance(gain);
  return {.sensors = std::move(found.seeds),
          .gains = std::move(found.gains),
          .cost = found.cost,
          .chance = chance(found.spread),
          .exact = found.exact,
          .lower_bound = chance(found.lower_bound),
          .upper_bound = chance(found.upper_bound),
          .gap = found.gap,
          .certain = found.certain,
          .confidence = found.confidence,
          .status = found.status,
          .method = found.method,
          .seconds = run.seconds(),
          .notes = std::move(found.notes)};
}

}  // namespace seedwise
