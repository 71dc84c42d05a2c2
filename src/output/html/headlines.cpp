#include "output/html/headlines.hpp"

#include <algorithm>

#include "base/proof.hpp"
#include "base/text.hpp"
#include "output/html/pictures.hpp"
#include "output/text/explanation_text.hpp"
#include "output/text/figures.hpp"
#include "questions/spending.hpp"

namespace seedwise {

Markup spread_headline(const Problem& problem, const ShownSpread& spread, const std::string& seeds) {
  using Kind = ShownSpread::Kind;
  const double total = problem.total_value();
  const std::string source = spread.kind == Kind::exact      ? "Computed exactly."
                             : spread.kind == Kind::estimate ? "An estimate, from fresh samples."
                                                             : "This is the proven lower bound.";
  return headline("Expected spread", spread.kind == Kind::exact ? figure(spread.value, 5) : spread_figure(spread),
                  whole_words(problem), total > 0 ? spread.value / total : 0,
                  "What " + seeds + " reach on average, counting themselves. " + source);
}

/// Beside nodes that are seeded already, the quality of the choice is that of what it adds.
Markup quality_headline(const Solution& solution, const std::vector<std::string>& sentences) {
  const bool added = is_about_added(solution);
  const Solution shown{.lower_bound = added ? 1 - solution.added_gap : solution.lower_bound,
                       .upper_bound = added ? 1 : solution.upper_bound,
                       .gap = added ? solution.added_gap : solution.gap};
  const std::string quality = is_proven_optimal(solution) ? "100%" : "≥ " + ratio_figure(shown);
  return headline("Proven quality", quality, added ? "of the most that seeds could add" : "of the best possible",
                  1 - shown.gap, paragraph_of(sentences));
}

Markup proof_headline(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  const std::vector<std::string> sentences = proof_words(problem, solution, asked);
  if (solution.least_share) {
    const double ratio = 1 - gap_between(*solution.least_share, solution.least_share_bound.value_or(1));
    return headline("Proven fairness", "≥ " + percent(*solution.least_share, 3, Round::down), "of every group", ratio,
                    paragraph_of(sentences));
  }
  if (!asked.reach || !solution.least_cost) return quality_headline(solution, sentences);
  return headline(problem.instance().costs.empty() ? "Seeds used" : "Cost", amount_figure(solution.cost),
                  "for a target of " + target_words(problem, *asked.reach),
                  solution.cost > 0 ? *solution.least_cost / solution.cost : 1, paragraph_of(sentences));
}

Markup range_headline(const Problem& problem, const Explanation& explanation) {
  if (!explanation.low || !explanation.high || problem.total_value() == 0) return {};
  return headline("A single campaign", range_figure(explanation), "nine times in ten",
                  *explanation.high / problem.total_value(),
                  "Luck plays a part: one campaign in twenty does worse, and one better. The median is " +
                      figure(explanation.median.value_or(0), 3) + ", from " +
                      count_text(explanation.runs, "simulated campaign") + ".",
                  *explanation.low / problem.total_value());
}

Markup spending_headline(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  const std::optional<double> each = cost_per_node(problem.instance(), solution);
  if (problem.instance().costs.empty() || !each) return {};
  const double budget = asked.budget.value_or(0);
  const std::string rest = solution.cost < budget ? ", and leave " + amount_figure(budget - solution.cost) : "";
  return headline("Spend", amount_figure(solution.cost), asked.budget ? "of a budget of " + amount_figure(budget) : "",
                  budget > 0 ? solution.cost / budget : 1,
                  "The seeds cost " + std::string(solution.exact ? "" : "about ") + figure(*each, 3) + " " +
                      per_node_words(problem) + rest + ".");
}

Markup groups_section(const Solution& solution) {
  constexpr std::size_t kMostBars = 15;
  if (solution.groups.empty()) return {};
  std::vector<Bar> bars;
  for (const GroupReach& group : solution.groups) {
    if (group.size == 0) continue;
    bars.push_back({group.name + ": " + percent(group.share, 3), 100 * group.share,
                    100 * group.lower_bound / group.size, 100 * group.upper_bound / group.size});
  }
  std::ranges::stable_sort(bars, {}, &Bar::value);
  const std::string aside = bars.size() > kMostBars ? "The chart has the 15 groups that are reached least." : "";
  bars.resize(std::min(bars.size(), kMostBars));
  return page_section(
      "groups", "Reach by group",
      bar_chart(bars, "Share of the group that is reached, in %", 100 * solution.least_share_bound.value_or(0),
                solution.least_share_bound ? "Proven limit for the least" : "") +
          listing_table(group_listing(solution.groups), "group", aside));
}

}  // namespace seedwise
