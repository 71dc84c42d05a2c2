#include "output/text/explanation_text.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"
#include "output/text/lines.hpp"
#include "output/text/wording.hpp"
#include "seedwise/report.hpp"

namespace seedwise {
namespace {

/// About as many characters as fit beside a seed.
constexpr std::size_t kReachesWidth = 44;

std::span<const SeedRole> first_roles(const Explanation& explanation, std::size_t most) {
  return std::span(explanation.roles).first(std::min(most, explanation.roles.size()));
}

std::string reaches_words(const Problem& problem, const SeedRole& role) {
  std::string text;
  for (std::size_t i = 0; i < role.reaches.size() && text.size() < kReachesWidth; ++i) {
    text += (i == 0 ? "" : ", ") + shown_label(problem, role.reaches[i]) + " at " + percent(role.chances.at(i), 2);
  }
  return text.empty() ? "nobody else" : text;
}

/// An estimate that chance could have given either sign is no ground for swapping a seed.
bool is_slight(const SeedRole& role) {
  return role.loss && role.loss_error > 0 && std::abs(*role.loss) < 2 * role.loss_error;
}

}  // namespace

Listing audience_listing(const Problem& problem, const Explanation& explanation, std::size_t most) {
  const ColumnStyle style(explanation.roles, false, &SeedRole::audience);
  Listing listing{{"#", "Audience", "Seed", "Mainly reaches"}};
  for (const SeedRole& role : first_roles(explanation, most)) {
    listing.push_back({std::to_string(listing.size()), style.nearest(role.audience), shown_label(problem, role.seed),
                       reaches_words(problem, role)});
  }
  return listing;
}

Listing substitute_listing(const Problem& problem, const Explanation& explanation, std::size_t most) {
  const Instance& instance = problem.instance();
  const ColumnStyle style(explanation.roles, false, [](const SeedRole& role) { return role.worth.value_or(0); });
  Listing listing{{"#", "Its cost", "Loss with it", "Loss without", "Seed", "Best substitute"}};
  for (const SeedRole& role : first_roles(explanation, most)) {
    if (!role.loss || !role.worth) continue;
    listing.push_back({std::to_string(listing.size()),
                       role.substitute ? amount_figure(instance.cost(*role.substitute)) : "",
                       is_slight(role) ? "about 0" : style.nearest(*role.loss), style.nearest(*role.worth),
                       shown_label(problem, role.seed),
                       role.substitute ? shown_label(problem, *role.substitute) : "none within the limits"});
  }
  if (instance.costs.empty()) drop_column(listing, "Its cost");
  return listing;
}

std::vector<std::string> audience_words(const Explanation& explanation) {
  return {"A seed's audience is the spread among the nodes that it is most often the first to reach.",
          std::string("Beside a node is its chance of being reached") +
              (explanation.exact_chances ? "." : ", which is an estimate.")};
}

std::vector<std::string> substitute_words(const Explanation& explanation) {
  std::vector<std::string> sentences{
      "The spread that is lost if that seed alone refuses, with the substitute and without any.",
      explanation.exact_losses ? "The losses are exact, and no other substitute does better."
                               : "The substitutes and losses are estimates from simulation, and are not proven."};
  if (std::ranges::any_of(explanation.roles, [](const SeedRole& role) { return role.loss < 0 && !is_slight(role); }))
    sentences.emplace_back("Below 0, the substitute spreads further than the seed.");
  return sentences;
}

std::string range_figure(const Explanation& explanation) {
  return figure(explanation.low.value_or(0), 3) + " to " + figure(explanation.high.value_or(0), 3);
}

std::string per_node_words(const Problem& problem) {
  const Instance& instance = problem.instance();
  return std::string("for each ") + (instance.seeded.empty() ? "" : "further ") +
         (instance.values.empty() ? "node" : "unit of value") + " reached";
}

std::string summary(const Problem& problem, const Explanation& explanation) {
  std::string text;
  if (explanation.low) {
    text += entries("Range", {"A single campaign reaches " + range_figure(explanation) + " nine times in ten, and " +
                                  figure(explanation.median.value_or(0), 3) + " in the median.",
                              "These are the 5th, 95th and 50th percentile of " +
                                  count_text(explanation.runs, "simulated campaign") + "."});
  }
  if (explanation.roles.empty()) return text;
  text += listing_lines(audience_listing(problem, explanation), 2) + entries("Reach", audience_words(explanation));
  const Listing substitutes = substitute_listing(problem, explanation);
  if (substitutes.size() == 1) return text;
  return text + listing_lines(substitutes, 2) + entries("Loss", substitute_words(explanation));
}

}  // namespace seedwise
