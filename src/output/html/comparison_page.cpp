// The report of `compare`.

#include <algorithm>
#include <array>
#include <span>

#include "base/text.hpp"
#include "output/html/headlines.hpp"
#include "output/html/pictures.hpp"
#include "output/text/comparison_text.hpp"
#include "output/text/figures.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostSeedsListed = 100;

/// With the rules of thumb called as a client would.
Comparison in_plain_names(Comparison comparison) {
  constexpr std::array<std::array<const char*, 2>, 4> kNames{{{"seedwise", "Ours (seedwise)"},
                                                              {"degree", "The most connected"},
                                                              {"pagerank", "The highest PageRank"},
                                                              {"random", "At random"}}};
  for (std::size_t i = 0; i < std::min(kNames.size(), comparison.contenders.size()); ++i) {
    if (comparison.contenders[i].name == kNames[i][0]) comparison.contenders[i].name = kNames[i][1];
  }
  return comparison;
}

Markup contender_chart(const Comparison& comparison) {
  std::vector<Bar> bars;
  for (const Contender& one : comparison.contenders) {
    bars.push_back({contender_name(one) + ": " + figure(one.spread, 4), one.spread, one.lower_bound, one.upper_bound,
                    bars.empty()});
  }
  return bar_chart(bars, "Spread", comparison.solution.upper_bound, "Proven limit");
}

Markup sets_section(const Problem& problem, const Comparison& comparison, const SolveOptions& asked) {
  std::vector<NodeId> ours = comparison.solution.seeds;
  std::ranges::sort(ours);
  Markup sets;
  for (const Contender& one : comparison.contenders) {
    Markup seeds = one.seeds.empty() ? "No seeds" : "";
    for (const NodeId seed : std::span(one.seeds).first(std::min(kMostSeedsListed, one.seeds.size()))) {
      seeds +=
          styled("span", std::ranges::binary_search(ours, seed) ? "chip shared" : "chip", shown_label(problem, seed)) +
          " ";
    }
    if (one.seeds.size() > kMostSeedsListed) seeds += "and " + figure(one.seeds.size() - kMostSeedsListed, 1) + " more";
    if (!one.allowed)
      seeds += styled("p", "warning", "This set " + breach_words(problem, one, comparison.solution, asked) + ".");
    sets += element("dt", one.name) + element("dd", seeds);
  }
  return page_section("sets", "The seeds of each set",
                      element("dl", sets) + styled("p", "aside", "In blue: the seeds that are also ours."));
}

}  // namespace

std::string html_report(const Problem& problem, const Comparison& comparison, const ReportContext& context) {
  const Comparison shown = in_plain_names(comparison);
  const Solution& ours = shown.solution;
  const SolveOptions& asked = context.options;
  const Markup sets = sets_section(problem, shown, asked);  // First, as it refuses nodes of another network.
  const bool exact = ours.exact && shown.exact;
  const auto spread =
      shown.contenders.empty() ? ShownSpread(ours, exact) : ShownSpread(shown.contenders.front(), exact);
  const Markup scores =
      listing_table(contender_listing(problem, shown), "set",
                    "Every set is scored in the same way. " + paragraph_of(proof_words(problem, shown, asked)));
  const Markup sections =
      answer_section({spread_headline(problem, spread, "our seeds"), proof_headline(problem, ours, asked)},
                     context.notes, caution_for(problem)) +
      page_section("contenders", "Side by side", contender_chart(shown) + scores) + sets + groups_section(ours) +
      (ours.groups.empty() ? ""
                           : page_section("shares", "Each set's share of each group",
                                          listing_table(group_listing(shown), "group", "Sets are numbered as above.")));
  return whole_page(problem, count_text(shown.contenders.size(), "seed set") + " compared", sections,
                    {ours.structure, ours.tree, ours.method, shown.status, shown.seconds}, context);
}

}  // namespace seedwise
