// The reports of `solve` and `curve`.

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/html/headlines.hpp"
#include "output/html/pictures.hpp"
#include "output/text/explanation_text.hpp"
#include "output/text/figures.hpp"
#include "questions/spending.hpp"

namespace seedwise {
namespace {

/// The spread of the first 0, 1, ... k seeds.
std::vector<double> running_totals(const Problem& problem, const Solution& solution) {
  const double gained = std::accumulate(solution.gains.begin(), solution.gains.end(), 0.0);
  std::vector<double> totals{problem.instance().seeded.empty() ? 0 : std::max(solution.spread - gained, 0.0)};
  for (const double gain : solution.gains) totals.push_back(totals.back() + gain);
  return totals;
}

Markup totals_section(const Problem& problem, const Solution& solution, const SolveOptions& asked,
                      const std::vector<double>& totals) {
  const std::string bound_name = "Proven limit for any " + rival_words(problem, solution, asked);
  return page_section(
      "curve", "Spread against number of seeds",
      spread_chart(totals, solution.upper_bound, bound_name) +
          styled("p", "aside", "These seeds, added in order. For a smaller number, other seeds may do better."));
}

Markup seeds_section(const Problem& problem, const Solution& solution, const Explanation& explanation,
                     const std::vector<const char*>& hues) {
  const std::string aside = "A seed's gain is what it adds to those above it. ";
  if (explanation.roles.empty()) {
    const Listing seeds = seed_listing(problem, solution, kMostTableRows + 1, running_totals(problem, solution));
    return page_section("seeds", "The seeds", listing_table(seeds, "seed", aside, 1, hues));
  }
  Listing seeds = seed_listing(problem, solution, kMostTableRows + 1);
  const Listing audiences = audience_listing(problem, explanation, kMostTableRows + 1);
  const ColumnStyle gains(solution.gains, false);
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    if (i > 0) seeds[i][1] = gains.nearest(solution.gains[i - 1]);
    seeds[i].insert(seeds[i].begin() + 1, audiences[i][1]);
    seeds[i].push_back(audiences[i].back());
  }
  return page_section("seeds", "The seeds, and whom they reach",
                      listing_table(seeds, "seed", paragraph_of(audience_words(explanation)) + aside, 2, hues));
}

Markup substitutes_section(const Problem& problem, const Explanation& explanation, bool fair,
                           const std::vector<const char*>& hues) {
  const Listing listing = substitute_listing(problem, explanation, kMostTableRows + 1);
  if (listing.size() == 1) return {};
  return page_section("substitutes", "If a seed refuses",
                      listing_table(listing, "seed",
                                    paragraph_of(substitute_words(explanation)) + (fair ? kUnfairWords : ""), 2, hues));
}

void check_explanation(const Problem& problem, const Solution& solution, const Explanation& explanation) {
  const std::size_t nodes = problem.network().node_count();
  const auto is_owner = [&](std::int32_t owner) { return owner < std::ssize(solution.seeds); };
  const bool has_roles = std::ranges::equal(explanation.roles, solution.seeds, {}, &SeedRole::seed) &&
                         explanation.owner.size() == nodes && std::ranges::all_of(explanation.owner, is_owner);
  if (explanation.activation.size() != nodes || solution.gains.size() != solution.seeds.size() ||
      !(has_roles || (explanation.roles.empty() && explanation.owner.empty()))) {
    throw InputError("The report needs a solution of this problem, and its seeds explained, or evaluated with " +
                     std::string("`activation` set."));
  }
  for (const NodeId seed : solution.seeds) static_cast<void>(problem.network().label(seed));  // Refuses a stranger.
}

}  // namespace

std::string html_report(const Problem& problem, const Solution& solution, const Explanation& explanation,
                        const ReportContext& context) {
  check_explanation(problem, solution, explanation);
  const SolveOptions& asked = context.options;
  const Figure drawing =
      network_figure(problem, {.chosen = solution.seeds,
                               .chance = explanation.activation,
                               .owner = explanation.owner,
                               .is_tree = solution.tree,
                               .remark = chance_remark(explanation.exact_chances, explanation.runs)});
  const bool fair = solution.least_share.has_value();
  const Markup sections =
      answer_section(
          {spread_headline(problem, {solution, solution.exact}, "the seeds"), range_headline(problem, explanation),
           proof_headline(problem, solution, asked), spending_headline(problem, solution, asked)},
          context.notes, caution_for(problem)) +
      (fair ? groups_section(solution) : "") + page_section("drawing", "Where the seeds reach", drawing.markup) +
      seeds_section(problem, solution, explanation, drawing.hues) +
      substitutes_section(problem, explanation, fair, drawing.hues) + (fair ? "" : groups_section(solution)) +
      totals_section(problem, solution, asked, running_totals(problem, solution));
  return whole_page(problem, count_text(solution.seeds.size(), "seed"), sections,
                    {solution.structure, solution.tree, solution.method, solution.status, solution.seconds}, context);
}

std::string html_report(const Problem& problem, const Solution& solution, const Evaluation& evaluation,
                        const ReportContext& context) {
  const Explanation chances{
      .exact_chances = evaluation.exact, .runs = evaluation.runs, .activation = evaluation.activation};
  return html_report(problem, solution, chances, context);
}

std::string html_report(const Problem& problem, const Curve& curve, const ReportContext& context) {
  const CurvePoint last = curve.points.empty() ? CurvePoint() : curve.points.back();
  const Solution worst{.lower_bound = 1 - curve.gap,
                       .upper_bound = 1,
                       .gap = curve.gap,
                       .confidence = curve.confidence,
                       .certain = curve.certain,
                       .added_gap = curve.added_gap};
  const Markup spread =
      spread_headline(problem, {last, curve.exact}, "the best " + count_text(last.k, "seed") + " found");
  const Markup legend = styled(
      "p", "aside", "Solid: the seeds found for each number. Dashed: the proven limit; at an optimum the two meet.");
  const Markup table = listing_table(curve_listing(problem, curve), "point",
                                     "Each row's seeds are those of the row above, with the change made.");
  const Markup sections =
      (curve.points.empty() ? ""
                            : answer_section({spread, quality_headline(worst, proof_words(curve, context.options))},
                                             context.notes, caution_for(problem))) +
      page_section("curve", "Spread against number of seeds", curve_chart(curve) + legend) +
      page_section("points", "Each number of seeds", table);
  return whole_page(problem, "Up to " + count_text(last.k, "seed"), sections,
                    {curve.structure, curve.tree, curve.method, curve.status, curve.seconds}, context);
}

}  // namespace seedwise
