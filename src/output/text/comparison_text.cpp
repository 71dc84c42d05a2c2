#include "output/text/comparison_text.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

std::string difference_figure(const Contender& one, const Contender& ours) {
  if (&one == &ours || ours.spread == 0) return "";
  if (one.overlap == ours.seeds.size() && one.overlap == one.seeds.size()) return "same set";
  const double change = 100 * (one.spread / ours.spread - 1);
  return (std::abs(change) < 0.05 ? "" : change > 0 ? "+" : "-") + fixed_figure(std::abs(change), 1) + "%";
}

}  // namespace

Listing contender_listing(const Problem& problem, const Comparison& comparison) {
  const ColumnStyle style(comparison.contenders, comparison.exact, &Contender::spread);
  Listing listing{{"#", "Spread", "Interval", "Against ours", "Seeds", "Also ours", "Cost", "Chosen by"}};
  for (const Contender& one : comparison.contenders) {
    listing.push_back(
        {std::to_string(listing.size()), style.nearest(one.spread), style.interval(one.lower_bound, one.upper_bound),
         difference_figure(one, comparison.contenders.front()), figure(one.seeds.size(), 1),
         listing.size() == 1 ? "" : figure(one.overlap, 1), amount_figure(one.cost), contender_name(one)});
  }
  if (comparison.exact) drop_column(listing, "Interval");
  if (problem.instance().costs.empty()) drop_column(listing, "Cost");
  return listing;
}

std::string contender_name(const Contender& contender) {
  return contender.name + (contender.allowed ? "" : " (outside the limits)");
}

std::string breach_words(const Problem& problem, const Contender& contender, const Solution& ours,
                         const SolveOptions& asked) {
  const Instance& instance = problem.instance();
  std::vector<NodeId> paid = contender.seeds;
  std::erase_if(paid, [&](NodeId seed) { return seed >= instance.node_count() || instance.is_seeded(seed); });
  std::vector<NodeId> barred = paid;
  std::erase_if(barred, [&](NodeId seed) { return instance.is_candidate(seed); });
  std::string text;
  for (const std::string& limit : contender.breaks) {
    text += text.empty() ? "" : ", and ";
    if (limit == "k") {
      text += "has " + count_text(paid.size(), "seed") + " where the limit is " + figure(asked.k.value_or(0), 1);
    } else if (limit == "budget") {
      text += "costs " + amount_figure(contender.cost) + (asked.reach ? " where ours cost " : " where the budget is ") +
              amount_figure(asked.reach ? ours.cost : asked.budget.value_or(0));
    } else {
      text += "has " + some_labels(problem, barred) + ", which may not be chosen";
    }
  }
  return text.empty() && !contender.allowed ? "is outside the limits" : text;
}

}  // namespace seedwise
