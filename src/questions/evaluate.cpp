#include "seedwise/evaluate.hpp"

#include <algorithm>

#include "base/run.hpp"
#include "base/text.hpp"
#include "questions/parts.hpp"
#include "questions/setting.hpp"
#include "spread/exact.hpp"
#include "spread/groups.hpp"
#include "spread/simulate.hpp"
#include "spread/worth.hpp"

namespace seedwise {
namespace {

void check_goal(const EvaluateOptions& options) {
  if (options.precision && options.runs) {
    throw InputError("--precision and --runs both say when to stop simulating.\nGive one of them.");
  }
  if (options.precision && !(*options.precision > 0 && *options.precision < 1)) {
    throw InputError("--precision is " + number_text(*options.precision) + ", but must be above 0 and below 1.\n" +
                     "For an interval within 0.5% of the estimate, use --precision 0.005.");
  }
  if (options.runs == 0U) throw InputError("--runs is 0, but must be at least 1.");
}

Evaluation evaluate_exactly(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                            const EvaluateOptions& options, Run& run) {
  const auto activation = exact_activation(instance, shape, seeds, &run);
  const double spread = spread_of(instance, activation);
  Evaluation found{.spread = spread, .lower_bound = spread, .upper_bound = spread};
  if (options.activation) found.activation.assign(activation.begin(), activation.end());
  if (options.worth) {
    const std::vector<double> losses = exact_losses(instance, shape, seeds, &run);
    for (std::size_t i = 0; i < seeds.size(); ++i) found.worth.push_back({seeds[i], losses[i], losses[i], losses[i]});
  }
  if (options.runs) {
    found.notes.push_back(
        {Note::Level::info, "The spread is exact, so no runs were needed. To simulate anyway, use --simulate."});
  }
  return found;
}

Evaluation evaluate_by_runs(const Instance& instance, std::span<const NodeId> seeds, const EvaluateOptions& options,
                            Run& run) {
  std::vector<NodeId> active = instance.seeded;
  std::ranges::copy_if(seeds, std::back_inserter(active), [&](NodeId seed) { return !instance.is_seeded(seed); });
  std::ranges::sort(active);
  if (!options.worth || seeds.empty()) return simulate(instance, active, options, run);
  run.resample(run.options().delta / 2, options.run.rng);
  Evaluation found = simulate(instance, active, options, run);
  add_simulated_worth(instance, seeds, options, found, run);
  if (!found.certain) mark_sampled(found, options.run.delta);
  return found;
}

/// Without the arcs of the blocked nodes, which are worth nothing.
Instance without_blocked(const Problem& problem, std::span<const NodeId> seeds, std::span<const NodeId> blocked) {
  Instance instance = problem.instance();
  std::vector<bool> is_gone(instance.node_count());
  instance.values.resize(instance.node_count(), 1);
  for (const NodeId node : blocked) {
    is_gone[node] = true;
    instance.values[node] = 0;
  }
  for (const std::span<const NodeId> sources : {seeds, std::span<const NodeId>(instance.seeded)}) {
    const auto both = std::ranges::find_if(sources, [&](NodeId node) { return is_gone[node]; });
    if (both == sources.end()) continue;
    throw InputError(in_quotes(problem.network().label(*both)) +
                     " is a source, and so cannot be blocked.\nLeave it out of one of the two lists.");
  }
  instance.in = without_nodes(instance.in, is_gone);
  if (instance.infection) instance.infection->exposures = without_nodes(instance.infection->exposures, is_gone);
  return instance;
}

/// The mean of the few runs that fitted in before the end can be far from the spread, and is not shown as that.
void doubt_few_runs(Evaluation& found, const Run& run) {
  constexpr std::uint64_t kFewRuns = 32;
  if (found.exact || found.runs >= kFewRuns || !run.stop_reason() || found.status == Status::within_gap) return;
  found.spread = found.lower_bound;
  found.notes.push_back({Note::Level::warning, "There was time for only " + count_text(found.runs, "simulated run") +
                                                   ", so the lower bound stands in for the spread."});
}

}  // namespace

Evaluation evaluate(const Problem& problem, std::span<const NodeId> seeds, const EvaluateOptions& options) {
  Run run(options.run);
  check_goal(options);
  std::vector<Note> notes;
  const std::vector<NodeId> distinct = distinct_seeds(problem, seeds, notes);
  const std::vector<NodeId> blocked = distinct_seeds(problem, options.blocked, notes);
  const bool has_groups = !problem.instance().groups.empty();
  const bool starts_anywhere = !blocked.empty() && seeds.empty() && problem.instance().seeded.empty();
  if (starts_anywhere && (has_groups || !problem.instance().attendance.empty())) {
    throw InputError("--group and --attend need seeds.\nGive the sources with --seeds.");
  }
  if (starts_anywhere)
    notes.push_back({Note::Level::info, "There are no seeds, so the spread starts at a random node."});
  const auto reduced = blocked.empty() ? std::nullopt : std::optional(without_blocked(problem, distinct, blocked));
  const Instance& instance = reduced ? *reduced : problem.instance();

  GroupScores scores;
  if (has_groups) {
    Run part(part_of(run, options.run.delta / 2, 0.5));
    const Setting setting(instance);
    scores = score_groups(setting.instance(), setting.shape(), distinct, options, part);
    if (part.stop_reason() == Status::interrupted) run.stop(Status::interrupted);
    run.resample(options.run.delta / 2, options.run.rng);
  }
  std::optional<Evaluation> exact;
  if (!options.simulate && !starts_anywhere) {
    run.attempt([&] {
      const Setting setting(instance);
      if (!has_exact_spread(setting.instance(), setting.shape())) return;
      exact = evaluate_exactly(setting.instance(), setting.shape(), distinct, options, run);
    });
  }
  Evaluation found = exact ? *std::move(exact) : evaluate_by_runs(instance, distinct, options, run);
  doubt_few_runs(found, run);
  if (!found.certain || !scores.certain) mark_sampled(found, options.run.delta);
  found.groups = std::move(scores.groups);
  const std::vector<double> sizes = group_sizes(problem.instance());  // Blocked nodes count in them.
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    found.groups[i].size = sizes[i];
    found.groups[i].share = sizes[i] > 0 ? std::min(found.groups[i].spread / sizes[i], 1.0) : 0;
  }
  for (const NodeId node : options.activation ? blocked : std::vector<NodeId>()) found.activation[node] = 0;
  found.notes.insert(found.notes.begin(), notes.begin(), notes.end());
  found.notes.insert(found.notes.end(), scores.notes.begin(), scores.notes.end());
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
