#include "output/text/listing.hpp"

#include <algorithm>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostLabels = 5;

std::string change_words(const Problem& problem, const CurvePoint& point) {
  const std::string added = some_labels(problem, point.added, "+ ");
  const std::string removed = some_labels(problem, point.removed, "- ");
  if (added.empty() && removed.empty()) return "none";
  return added + (added.empty() || removed.empty() ? "" : ", ") + removed;
}

}  // namespace

std::string some_labels(const Problem& problem, const std::vector<NodeId>& nodes, const std::string& mark) {
  std::string text;
  for (std::size_t i = 0; i < std::min(nodes.size(), kMostLabels); ++i) {
    text.append(i == 0 ? "" : ", ").append(mark).append(shown_label(problem, nodes[i]));
  }
  return nodes.size() > kMostLabels ? text + " and " + figure(nodes.size() - kMostLabels, 1) + " more" : text;
}

void drop_column(Listing& listing, const std::string& heading) {
  const auto column = std::ranges::find(listing[0], heading) - listing[0].begin();
  for (auto& row : listing) row.erase(row.begin() + column);
}

Listing seed_listing(const Problem& problem, const Solution& solution, std::size_t most,
                     const std::vector<double>& totals) {
  const ColumnStyle style(solution.gains, solution.exact && solution.exact_gains);
  const bool priced = !problem.instance().costs.empty();
  Listing listing{{"#", "Gain", "Spread", "Cost", "Seed"}};
  for (std::size_t i = 0; i < std::min(most, solution.seeds.size()); ++i) {
    const std::string label = shown_label(problem, solution.seeds[i]);  // Refuses a node of another network.
    listing.push_back({std::to_string(i + 1), style.nearest(solution.gains[i]),
                       totals.empty() ? "" : style.nearest(totals[i + 1]),
                       priced ? amount_figure(problem.instance().cost(solution.seeds[i])) : "", label});
  }
  if (totals.empty()) drop_column(listing, "Spread");
  if (!priced) drop_column(listing, "Cost");
  return listing;
}

Listing worth_listing(const Problem& problem, const Evaluation& evaluation) {
  const ColumnStyle style(evaluation.worth, evaluation.exact, &SeedWorth::worth);
  Listing listing{{"#", "Worth", "Interval", "Seed"}};
  for (const SeedWorth& seed : evaluation.worth) {
    listing.push_back({std::to_string(listing.size()), style.nearest(seed.worth),
                       style.interval(seed.lower_bound, seed.upper_bound), shown_label(problem, seed.seed)});
  }
  if (evaluation.exact) drop_column(listing, "Interval");
  return listing;
}

Listing curve_listing(const Problem& problem, const Curve& curve) {
  const ColumnStyle style(curve.points, curve.exact, &CurvePoint::spread);
  Listing listing{{"k", "Spread", "Gain", "At least", "Best at most", "Change of seeds"}};
  double before = 0;
  for (const CurvePoint& point : curve.points) {
    // A curve does not say how far the already-seeded nodes spread alone.
    const bool gain_known = point.k > 1 || problem.instance().seeded.empty();
    listing.push_back({std::to_string(point.k), style.nearest(point.spread),
                       gain_known ? style.nearest(point.spread - before) : "", style.down(point.lower_bound),
                       style.up(point.upper_bound), change_words(problem, point)});
    before = point.spread;
  }
  if (curve.exact) drop_column(listing, "At least");
  if (curve.certain && curve.confidence == 1 && curve.gap <= kOptimalGap) drop_column(listing, "Best at most");
  return listing;
}

std::string shown_name(const Problem& problem, NodeId node) {
  const std::string_view label = problem.network().label(node);
  const auto& names = problem.instance().names;
  return !names || (*names)[node].empty() ? std::string(label) : (*names)[node];
}

std::string shown_label(const Problem& problem, NodeId node) {
  const std::string label(problem.network().label(node));
  const std::string name = shown_name(problem, node);
  return name == label ? label : name + " (" + label + ")";
}

Listing node_listing(const Problem& problem, std::span<const NodeId> nodes, const std::string& heading) {
  Listing listing{{"#", "Cost", heading}};
  for (const NodeId node : nodes) {
    const std::string label = shown_label(problem, node);
    listing.push_back({std::to_string(listing.size()), amount_figure(problem.instance().cost(node)), label});
  }
  if (problem.instance().costs.empty()) drop_column(listing, "Cost");
  return listing;
}

Listing group_listing(const std::vector<GroupReach>& groups) {
  const bool exact =
      std::ranges::all_of(groups, [](const GroupReach& each) { return each.lower_bound == each.upper_bound; });
  const ColumnStyle style(groups, exact, &GroupReach::spread);
  Listing listing{{"#", "Size", "Reached", "Interval", "Share", "Group"}};
  for (const GroupReach& group : groups) {
    listing.push_back({std::to_string(listing.size()), figure(group.size, 9), style.nearest(group.spread),
                       style.interval(group.lower_bound, group.upper_bound), percent(group.share, 3), group.name});
  }
  if (exact) drop_column(listing, "Interval");
  return listing;
}

Listing group_listing(const Comparison& comparison) {
  Listing listing{{"#"}};
  for (std::size_t i = 0; i < comparison.contenders.size(); ++i) listing[0].push_back("Set " + std::to_string(i + 1));
  listing[0].emplace_back("Group");
  for (std::size_t i = 0; i < comparison.solution.groups.size(); ++i) {
    auto& row = listing.emplace_back(1, std::to_string(i + 1));
    for (const Contender& one : comparison.contenders) row.push_back(percent(one.groups.at(i).share, 3));
    row.push_back(comparison.solution.groups[i].name);
  }
  return listing;
}

}  // namespace seedwise
