// Results as lines for a terminal.

#include "output/text/summary.hpp"

#include <algorithm>

#include "base/run.hpp"
#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/comparison_text.hpp"
#include "output/text/explanation_text.hpp"
#include "output/text/figures.hpp"
#include "output/text/lines.hpp"
#include "output/text/listing.hpp"
#include "output/text/progress.hpp"
#include "output/text/wording.hpp"
#include "questions/spending.hpp"
#include "seedwise/report.hpp"

namespace seedwise {
namespace {

std::string spread_entry(const Problem& problem, const ShownSpread& spread) {
  return entry("Spread", spread_figure(spread) + " " + whole_words(problem));
}

std::string run_entries(const Problem& problem, const auto& answer, double seconds) {
  return problem_entries(problem, entry("Shape", structure_words(answer.structure, answer.tree))) +
         entry("Method", method_words(answer.method) + ", " + fixed_figure(seconds, 3) + " s");
}

std::string target_entry(const Problem& problem, const SolveOptions& options) {
  return options.reach ? entry("Target", target_words(problem, *options.reach)) : "";
}

std::string cost_entry(const Problem& problem, const Solution& solution, const SolveOptions& options) {
  if (problem.instance().costs.empty() && !options.budget) return "";
  const std::optional<double> each = cost_per_node(problem.instance(), solution);
  return entry("Cost", amount_figure(solution.cost) +
                           (options.budget ? " of a budget of " + amount_figure(*options.budget) : "") +
                           (each ? "; " + figure(*each, 3) + " " + per_node_words(problem) : ""));
}

/// To follow an empty line.
std::string group_lines(const Listing& listing) { return listing_lines(listing).substr(1); }

/// What a table of spreads is to be read against.
std::string scale_entries(const Problem& problem, const SolveOptions& options) {
  return target_entry(problem, options) + (options.budget ? entry("Budget", amount_figure(*options.budget)) : "") +
         entry("Spreads", "are out " + whole_words(problem));
}

std::string set_entries(const Problem& problem, const Comparison& comparison, const SolveOptions& options) {
  std::vector<std::string> sets;
  std::vector<std::string> breaches;
  for (const Contender& one : comparison.contenders) {
    sets.push_back(printable(one.name + ": " + (one.seeds.empty() ? "no seeds" : some_labels(problem, one.seeds))));
    if (!one.allowed)
      breaches.push_back(printable(one.name + " " + breach_words(problem, one, comparison.solution, options) + "."));
  }
  return entries("Sets", sets) + entries("Limits", breaches);
}

}  // namespace

std::string SummaryParts::text() const { return opening + between_empty_lines(table) + conclusion; }

SummaryParts summary_parts(const Problem& problem, const Solution& solution, const SolveOptions& options) {
  return {run_entries(problem, solution, solution.seconds), aligned_rows(seed_listing(problem, solution)),
          group_lines(group_listing(solution.groups)) + target_entry(problem, options) +
              cost_entry(problem, solution, options) + spread_entry(problem, {solution, solution.exact}) +
              entries("Proof", proof_words(problem, solution, options))};
}

std::string summary(const Problem& problem, const Solution& solution, const SolveOptions& options) {
  return summary_parts(problem, solution, options).text();
}

std::string summary(const Problem& problem, const Curve& curve, const SolveOptions& options) {
  return run_entries(problem, curve, curve.seconds) + listing_lines(curve_listing(problem, curve)) +
         scale_entries(problem, options) + entries("Proof", proof_words(curve, options));
}

std::string summary(const Problem& problem, const Comparison& comparison, const SolveOptions& options) {
  const Solution& ours = comparison.solution;
  return run_entries(problem, ours, comparison.seconds) + listing_lines(contender_listing(problem, comparison)) +
         group_lines(group_listing(comparison)) + set_entries(problem, comparison, options) +
         scale_entries(problem, options) + entries("Proof", proof_words(problem, comparison, options));
}

std::string summary(const Problem& problem, const Evaluation& evaluation) {
  const std::string worth = evaluation.worth.empty()
                                ? ""
                                : listing_lines(worth_listing(problem, evaluation)) +
                                      entry("Worth", "the spread that would be lost without that seed alone");
  return problem_entries(problem, "") + worth +
         (evaluation.groups.empty() ? "" : listing_lines(group_listing(evaluation.groups))) +
         spread_entry(problem, {evaluation, evaluation.exact}) + entries("Proof", proof_words(evaluation));
}

std::string summary(const Problem& problem, const Inspection& inspection) {
  const std::string seeded = inspection.seeded > 0 ? ", " + figure(inspection.seeded, 1) + " already seeded" : "";
  return problem_entries(problem, entry("Shape", structure_words(inspection.structure, inspection.tree))) +
         entry("Seeds", count_text(inspection.candidates, "candidate") + seeded) +
         entry("Spread", inspection.exact ? "computed exactly" : "estimated, with an interval") +
         entry("Method", method_words(inspection.method)) + entries("Why", inspection.obstacles);
}

std::string progress_line(const Progress& progress) {
  constexpr std::size_t kBarWidth = 20;
  const bool bounded = progress.upper_bound > 0;
  const double gap = bounded ? gap_between(progress.lower_bound, progress.upper_bound) : 1;
  std::string bar(static_cast<std::size_t>((1 - gap) * kBarWidth), '#');
  bar.resize(kBarWidth, '.');
  const std::string text = "[" + bar + "] " + fixed_figure(progress.seconds, 1) + " s  ";
  if (!bounded) return text + "gap not known yet";
  return text + "gap " + percent(gap, 3, Round::up) + "  (" + figure(progress.lower_bound, 5, Round::down) + " to " +
         figure(progress.upper_bound, 5, Round::up) + ")";
}

}  // namespace seedwise
