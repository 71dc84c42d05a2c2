#include "seedwise/compare.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "questions/fair.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "questions/rules_of_thumb.hpp"
#include "seedwise/evaluate.hpp"

namespace seedwise {
namespace {

/// A rule's forms are told apart to within this share, each in this share of the time left.
constexpr double kFormPrecision = 0.02;
constexpr double kFormTimeShare = 1.0 / 32;

/// The limits under which the solution's upper bound holds.
Request limits_of(const Instance& instance, const SolveOptions& options, const Solution& solution) {
  const std::optional<double> budget = options.reach ? solution.cost : options.budget;
  return simplified(instance, {options.k.value_or(instance.candidate_count), options.gap, budget});
}

std::vector<SeedSet> checked_sets(const Problem& problem, std::vector<SeedSet> sets, std::vector<Note>& notes) {
  for (SeedSet& set : sets) {
    std::vector<Note> repeats;
    set.seeds = distinct_seeds(problem, set.seeds, repeats);
    for (const Note& note : repeats) notes.push_back({note.level, in_quotes(set.name) + ": " + note.text});
  }
  return sets;
}

/// The runs that choose the form are not those that score it, whose interval they would bias.
SeedSet best_form(const Problem& problem, Rule rule, Run& run) {
  std::size_t best = 0;
  double furthest = -1;
  for (std::size_t i = 0; i < rule.forms.size() && rule.forms.size() > 1; ++i) {
    EvaluateOptions roughly{.precision = kFormPrecision, .run = part_of(run, run.options().delta, kFormTimeShare)};
    roughly.run.rng = mix(roughly.run.rng + 1);
    const double spread = evaluate(problem, rule.forms[i], roughly).spread;
    if (spread <= furthest) continue;
    furthest = spread;
    best = i;
  }
  return {std::move(rule.name), std::move(rule.forms[best])};
}

/// Already-seeded nodes are free, and count towards no limit.
Contender contender_of(const Instance& instance, const SolveOptions& options, const Solution& ours, SeedSet set) {
  std::vector<NodeId> paid = set.seeds;
  std::erase_if(paid, [&](NodeId seed) { return instance.is_seeded(seed); });
  const double cost = instance.cost_of(paid);
  Contender found{.name = std::move(set.name), .seeds = std::move(set.seeds), .cost = cost};
  if (options.k && paid.size() > *options.k) found.breaks.emplace_back("k");
  if (cost > Request{.budget = options.reach ? ours.cost : options.budget}.spending_limit())
    found.breaks.emplace_back("budget");
  if (!std::ranges::all_of(paid, [&](NodeId seed) { return instance.is_candidate(seed); }))
    found.breaks.emplace_back("candidates");
  found.allowed = found.breaks.empty();
  std::vector<bool> is_ours(instance.node_count());
  for (const NodeId seed : ours.seeds) is_ours[seed] = true;
  found.overlap = std::ranges::count_if(found.seeds, [&](NodeId seed) { return is_ours[seed]; });
  return found;
}

void add_score(Comparison& found, Contender contender, const Evaluation& score) {
  contender.spread = score.spread;
  contender.lower_bound = score.lower_bound;
  contender.upper_bound = score.upper_bound;
  contender.groups = score.groups;
  contender.share = found.solution.upper_bound > 0 ? score.spread / found.solution.upper_bound : 1;
  for (const Note& note : score.notes)
    found.notes.push_back({note.level, in_quotes(contender.name) + ": " + note.text});
  found.contenders.push_back(std::move(contender));
  found.exact = found.exact && score.exact;
  found.certain = found.certain && score.certain;
  found.status = std::max(found.status, score.status);
}

}  // namespace

Comparison compare(const Problem& problem, const SolveOptions& options, const std::vector<SeedSet>& others) {
  Run run(options.run);
  const double delta = options.run.delta;
  Comparison found;
  const std::vector<SeedSet> theirs = checked_sets(problem, others, found.notes);
  SolveOptions ours = options;
  ours.run = part_of(run, delta, 0.5);
  found.solution = options.fair ? solve_fairly(problem.instance(), ours) : solve_for_spread(problem.instance(), ours);
  found.status = found.solution.status;
  found.certain = found.solution.certain;

  const Request limits = limits_of(problem.instance(), options, found.solution);
  std::vector<SeedSet> sets{{"seedwise", found.solution.seeds}};
  for (Rule& rule : rules_of_thumb(problem.instance(), limits, run))
    sets.push_back(best_form(problem, std::move(rule), run));
  sets.insert(sets.end(), theirs.begin(), theirs.end());
  const auto count = static_cast<double>(sets.size());
  const double delta_each = (1 - kSolveDeltaShare) * delta / count;
  for (SeedSet& set : sets) {
    const double left = count - static_cast<double>(found.contenders.size());
    const Evaluation score = evaluate(problem, set.seeds, {.run = part_of(run, delta_each, 1 / left)});
    add_score(found, contender_of(problem.instance(), options, found.solution, std::move(set)), score);
  }
  found.solution.groups = found.contenders.front().groups;
  if (run.stop_reason() == Status::interrupted) found.status = Status::interrupted;
  if (!found.certain) mark_sampled(found, delta);
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
