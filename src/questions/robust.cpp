#include "seedwise/robust.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "methods/sampling/first_guess.hpp"
#include "questions/compromise.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostGuesses = 100;
/// The solves of the single guesses share this much of delta, and of the time.
constexpr double kOwnDeltaShare = 0.6;
constexpr double kOwnTimeShare = 0.5;

bool have_same_labels(const Network& first, const Network& second) {
  if (&first.data() == &second.data()) return true;
  if (first.node_count() != second.node_count()) return false;
  for (NodeId node = 0; node < first.node_count(); ++node) {
    if (first.label(node) != second.label(node)) return false;
  }
  return true;
}

void check_guesses(const std::vector<Scenario>& scenarios, const SolveOptions& options) {
  if (scenarios.size() < 2 || scenarios.size() > kMostGuesses) {
    throw InputError("Robust seeds need from 2 to " + std::to_string(kMostGuesses) +
                     " guesses at the probabilities, not " + std::to_string(scenarios.size()) +
                     ".\nGive several values of --prob, such as 0.05, 0.2 and wc.");
  }
  if (options.reach) throw InputError("Robust seeds have no target.\nLeave out --reach, and give -k or --budget.");
  if (!options.k && !options.budget) {
    throw InputError("The number of seeds is missing.\nGive it with -k, such as -k 10, or give --budget.");
  }
  const Problem& first = scenarios.front().problem;
  for (const Scenario& scenario : scenarios) {
    const Instance& instance = scenario.problem.instance();
    const auto has_same_role = [&](NodeId node) {
      return instance.is_candidate(node) == first.instance().is_candidate(node) &&
             instance.is_seeded(node) == first.instance().is_seeded(node);
    };
    bool same =
        have_same_labels(first.network(), scenario.problem.network()) && instance.costs == first.instance().costs;
    for (NodeId node = 0; node < instance.node_count() && same; ++node) same = has_same_role(node);
    if (same) continue;
    throw InputError("The guesses " + in_quotes(scenarios.front().name) + " and " + in_quotes(scenario.name) +
                     " differ in their nodes.\nGive all the same nodes, costs, candidates and already-seeded nodes.");
  }
}

/// A note that several guesses have is given once.
void add_notes_of(const std::string& name, const Solution& own, std::vector<Note>& notes) {
  for (const Note& note : own.notes) {
    const auto is_same = [&](const Note& other) { return other.text.ends_with(note.text); };
    if (note.level == Note::Level::warning && std::ranges::none_of(notes, is_same)) {
      notes.push_back({note.level, "For " + in_quotes(name) + ": " + note.text});
    }
  }
}

/// The first guess's own seeds, with what is known of them without further work.
void start_with_first_seeds(std::span<const SolvedGuess> guesses, RobustSolution& found) {
  found.seeds = guesses.front().own.seeds;
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    const Solution& own = guesses[i].own;
    ScenarioScore& row = found.scenarios[i];
    const bool is_own = own.seeds == found.seeds;
    row.lower_bound = is_own ? own.lower_bound : sampling::certain_spread(guesses[i].setting.instance(), found.seeds);
    row.spread = is_own ? own.spread : row.lower_bound;
  }
  set_shares(found);
}

}  // namespace

RobustSolution robust(const std::vector<Scenario>& scenarios, const SolveOptions& options) {
  Run run(alone(options.run));
  check_guesses(scenarios, options);
  const auto count = static_cast<double>(scenarios.size());
  RobustSolution found{.status = Status::optimal};
  std::vector<SolvedGuess> guesses;
  for (const Scenario& scenario : scenarios) {
    SolveOptions own = options;
    const double left = count - static_cast<double>(guesses.size());
    own.run = part_of(run, kOwnDeltaShare * options.run.delta / count, 1 / (left + count / kOwnTimeShare - count));
    guesses.push_back({Setting(scenario.problem), solve_for_spread(scenario.problem.instance(), own)});
    const Solution& solution = guesses.back().own;
    found.scenarios.push_back(
        {.name = scenario.name, .upper_bound = solution.upper_bound, .own_seeds = solution.seeds});
    found.certain = found.certain && solution.certain;
    found.status = std::max(found.status, solution.status);
    add_notes_of(scenario.name, solution, found.notes);
  }
  start_with_first_seeds(guesses, found);

  const Instance& instance = scenarios.front().problem.instance();
  const Request request =
      simplified(instance, {options.k.value_or(instance.candidate_count), options.gap, options.budget});
  const bool is_met = seek_compromise(guesses, request, (1 - kOwnDeltaShare) * options.run.delta, found, run);
  found.cost = instance.cost_of(found.seeds);
  if (!found.certain) mark_sampled(found, options.run.delta);
  const bool is_optimal = found.certain && found.worst_share >= 1 - kOptimalGap;
  const Status own_status = is_met && options.gap != 0.0 ? Status::within_gap : Status::bound_stalled;
  found.status = is_optimal ? Status::optimal
                            : std::max(found.status, is_met ? own_status : run.stop_reason().value_or(own_status));
  if (run.stop_reason() == Status::interrupted) found.status = Status::interrupted;
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
