// The HTML reports: their sections and their words.

#include <algorithm>
#include <numeric>

#include "base/proof.hpp"
#include "base/run.hpp"
#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/html/page_parts.hpp"
#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

/// The spread of the first 0, 1, ... k seeds.
std::vector<double> running_totals(const Problem& problem, const Solution& solution) {
  const double gained = std::accumulate(solution.gains.begin(), solution.gains.end(), 0.0);
  std::vector<double> totals{problem.instance().seeded.empty() ? 0 : std::max(solution.spread - gained, 0.0)};
  for (const double gain : solution.gains) totals.push_back(totals.back() + gain);
  return totals;
}

Markup spread_headline(const Problem& problem, const ShownSpread& spread, const std::string& seeds) {
  using Kind = ShownSpread::Kind;
  const double total = problem.total_value();
  const std::string source = spread.kind == Kind::exact ? "Computed exactly."
                             : spread.kind == Kind::estimate
                                 ? "Estimated from samples that played no part in choosing them."
                                 : "This is the proven lower bound.";
  return headline("Expected spread", spread_figure(spread), whole_words(problem), total > 0 ? spread.value / total : 0,
                  "What " + seeds + " reach on average, counting themselves. " + source);
}

/// Beside nodes that are seeded already, the quality of the choice is that of what it adds.
Markup quality_headline(const Solution& solution, const std::vector<std::string>& sentences) {
  const bool added = solution.added_gap > solution.gap;
  const Solution shown{.lower_bound = added ? 1 - solution.added_gap : solution.lower_bound,
                       .upper_bound = added ? 1 : solution.upper_bound,
                       .gap = std::max(solution.gap, solution.added_gap)};
  const std::string quality = is_proven_optimal(solution) ? "100%" : "≥ " + ratio_figure(shown);
  return headline("Proven quality", quality, added ? "of the most that seeds could add" : "of the best possible",
                  1 - shown.gap, paragraph_of(sentences));
}

/// With a target, what is proven is how little could get there.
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

Markup totals_section(const Problem& problem, const Solution& solution, const SolveOptions& asked,
                      const std::vector<double>& totals) {
  const std::string bound_name = "Proven limit for any " + rival_words(problem, solution, asked);
  return page_section(
      "curve", "Spread against number of seeds",
      spread_chart(totals, solution.upper_bound, bound_name) +
          styled("p", "aside", "These seeds, added in order. For a smaller number, other seeds may do better."));
}

}  // namespace

std::string html_report(const Problem& problem, const Solution& solution, const Evaluation& evaluation,
                        const ReportContext& context) {
  if (evaluation.activation.size() != problem.network().node_count() ||
      solution.gains.size() != solution.seeds.size()) {
    throw InputError("The report needs a solution of this problem, and its seeds evaluated with `activation` set.");
  }
  const SolveOptions& asked = context.options;
  const std::vector<double> totals = running_totals(problem, solution);
  const Listing seeds =
      seed_listing(problem, solution, kMostTableRows + 1, totals);  // First, as it refuses nodes of another network.
  std::string aside = "A seed's gain is what it adds to those above it.";
  if (asked.budget)
    aside += " They cost " + amount_figure(solution.cost) + " of a budget of " + amount_figure(*asked.budget) + ".";
  const Markup sections =
      answer_section(spread_headline(problem, {solution, solution.exact}, "the seeds"),
                     proof_headline(problem, solution, asked), context.notes, caution_for(problem)) +
      page_section("drawing", "Where the seeds reach", network_figure(problem, solution, evaluation)) +
      styled("div", "columns",
             totals_section(problem, solution, asked, totals) +
                 page_section("seeds", "The seeds", listing_table(seeds, "seed", aside))) +
      groups_section(solution);
  return whole_page(problem, count_text(solution.seeds.size(), "seed"), sections,
                    {solution.structure, solution.tree, solution.method, solution.status, solution.seconds}, context);
}

std::string html_report(const Problem& problem, const Curve& curve, const ReportContext& context) {
  const CurvePoint last = curve.points.empty() ? CurvePoint() : curve.points.back();
  const Solution worst{.lower_bound = 1 - curve.gap,
                       .upper_bound = 1,
                       .gap = curve.gap,
                       .confidence = curve.confidence,
                       .certain = curve.certain,
                       .added_gap = curve.added_gap};
  const Markup spread = spread_headline(problem, {last, curve.exact}, "the seeds for k = " + figure(last.k, 1));
  const Markup legend = styled(
      "p", "aside", "Solid: the seeds found for each number. Dashed: the proven limit; at an optimum the two meet.");
  const Markup table = listing_table(curve_listing(problem, curve), "point",
                                     "Each row's seeds are those of the row above, with the change made.");
  const Markup sections =
      (curve.points.empty() ? ""
                            : answer_section(spread, quality_headline(worst, proof_words(curve, context.options)),
                                             context.notes, caution_for(problem))) +
      page_section("curve", "Spread against number of seeds", curve_chart(curve) + legend) +
      page_section("points", "Each number of seeds", table);
  return whole_page(problem, "Up to " + count_text(last.k, "seed"), sections,
                    {curve.structure, curve.tree, curve.method, curve.status, curve.seconds}, context);
}

std::string html_report(const Problem& problem, const Comparison& comparison, const ReportContext& context) {
  const Solution& ours = comparison.solution;
  const SolveOptions& asked = context.options;
  const Listing seeds = seed_listing(problem, ours, kMostTableRows + 1);
  const bool exact = ours.exact && comparison.exact;
  const auto spread =
      comparison.contenders.empty() ? ShownSpread(ours, exact) : ShownSpread(comparison.contenders.front(), exact);
  const Markup proof = styled("p", "aside", paragraph_of(proof_words(problem, comparison, asked)));
  const Markup scores =
      listing_table(contender_listing(problem, comparison), "set", "Every set is scored in the same way.");
  const Markup sections =
      answer_section(spread_headline(problem, spread, "the seeds of seedwise"), proof_headline(problem, ours, asked),
                     context.notes, caution_for(problem)) +
      page_section("contenders", "Side by side", contender_chart(comparison) + proof) +
      page_section("scores", "The scores", scores) + groups_section(ours) +
      (ours.groups.empty() ? ""
                           : page_section("shares", "Each set's share of each group",
                                          listing_table(group_listing(comparison), "group", ""))) +
      page_section("seeds", "The seeds of seedwise",
                   listing_table(seeds, "seed", "A seed's gain is what it adds to those above it."));
  return whole_page(problem, count_text(comparison.contenders.size(), "seed set") + " compared", sections,
                    {ours.structure, ours.tree, ours.method, comparison.status, comparison.seconds}, context);
}

}  // namespace seedwise
