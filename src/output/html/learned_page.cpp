// The HTML report on learned probabilities.

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "network/network_data.hpp"
#include "output/html/page_parts.hpp"
#include "output/text/figures.hpp"
#include "output/text/learned_text.hpp"

namespace seedwise {
namespace {

constexpr std::array kProbabilityClasses{0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0};
constexpr std::size_t kStrongestEdges = 10;

Markup probability_chart(const NetworkData& network) {
  constexpr double kPitch = 32;
  std::array<std::uint64_t, kProbabilityClasses.size()> counts{};
  for (const double p : network.weights) {
    ++counts[std::lower_bound(kProbabilityClasses.begin(), kProbabilityClasses.end() - 1, p) -
             kProbabilityClasses.begin()];
  }
  const double scale = 300 / std::max<double>(std::ranges::max(counts), 1);
  Markup marks;
  const std::size_t first = std::find_if(counts.begin(), counts.end() - 1, std::identity{}) - counts.begin();
  for (std::size_t i = first; i < counts.size(); ++i) {
    const double y = kPitch * static_cast<double>(i - first);
    const double length = scale * static_cast<double>(counts[i]);
    const std::string range =
        (i == 0 ? "0" : figure(kProbabilityClasses[i - 1], 1)) + " to " + figure(kProbabilityClasses[i], 1);
    marks += element("text", {{"x", 92.0}, {"y", y + 17}, {"text-anchor", "end"}}, range);
    marks += element("rect", {{"class", "ours"}, {"x", 100.0}, {"y", y}, {"width", length}, {"height", 25.0}});
    marks += element("text", {{"x", 105 + length}, {"y", y + 17}}, figure(counts[i], 1));
  }
  return svg_picture(480, kPitch * (counts.size() - first), "The number of edges by probability", marks);
}

Listing strongest_edges(const NetworkData& network) {
  std::vector<ArcId> arcs(network.weights.size());
  for (ArcId arc = 0; arc < arcs.size(); ++arc) arcs[arc] = arc;
  const auto end = arcs.begin() + static_cast<std::ptrdiff_t>(std::min(kStrongestEdges, arcs.size()));
  std::ranges::partial_sort(arcs, end, {}, [&](ArcId arc) { return std::pair(-network.weights[arc], arc); });
  Listing listing{{"#", "Probability", "Edge"}};
  for (const ArcId arc : std::span(arcs.begin(), end)) {
    const auto& offsets = network.in->offsets;
    const auto target = static_cast<NodeId>(std::ranges::upper_bound(offsets, arc) - offsets.begin() - 1);
    listing.push_back(
        {std::to_string(listing.size()), fixed_figure(network.weights[arc], 3),
         std::string(network.labels[network.in->neighbours[arc]]) + " → " + std::string(network.labels[target])});
  }
  return listing;
}

Markup holdout_headline(const std::optional<Holdout>& holdout) {
  if (!holdout)
    return element("h2", "Prediction") +
           element("p", "Not tested. A second log, as a holdout, shows how well these predict.");
  const double saved = holdout->constant_log_loss > 0 ? 1 - holdout->log_loss / holdout->constant_log_loss : 0;
  return headline("Prediction of a second log",
                  percent(std::abs(saved), 2) + (saved < 0 ? " more" : " less") + " error",
                  "than with one probability for all", saved, paragraph_of(holdout_words(*holdout)));
}

}  // namespace

std::string html_report(const Learned& learned, const ReportContext& context) {
  const NetworkData& network = learned.network.data();
  const Markup explained =
      headline("Explained", percent(explained_share(learned), 3), "of the adoptions", explained_share(learned),
               "The log has " + log_words(learned) + ". " + explained_words(learned));
  Markup columns = page_section("probabilities", "Edges by probability",
                                probability_chart(network) + styled("p", "aside", paragraph_of(fit_words(learned))));
  if (learned.shrinkage)
    columns += page_section("edges", "The strongest edges", listing_table(strongest_edges(network), "edge", ""));
  const Markup sections =
      answer_section({explained, holdout_headline(learned.holdout)}, context.notes, kAssociationWords) +
      styled("div", "columns", columns);
  return framed_page({"Learned probabilities", learned.network, Model::ic, {}, learned.status, learned.seconds},
                     sections, context);
}

}  // namespace seedwise
