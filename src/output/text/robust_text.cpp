#include "output/text/robust_text.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"
#include "output/text/lines.hpp"
#include "output/text/wording.hpp"
#include "seedwise/report.hpp"

namespace seedwise {

std::vector<CrossShares> cross_shares(const RobustSolution& solution) {
  std::vector<CrossShares> sets{{"robust"}};
  for (const ScenarioScore& guess : solution.scenarios) {
    if (guess.own_spreads.size() != solution.scenarios.size()) return {};
    sets.front().spreads.push_back(guess.spread);
    sets.push_back({"best for " + guess.name, guess.own_spreads});
  }
  for (std::size_t guess = 0; guess < solution.scenarios.size(); ++guess) {
    double best = 0;
    for (const CrossShares& set : sets) best = std::max(best, set.spreads[guess]);
    for (CrossShares& set : sets) set.shares.push_back(best > 0 ? set.spreads[guess] / best : 1);
  }
  return sets;
}

Listing guess_listing(const RobustSolution& solution) {
  Listing listing{{"#", "Spread", "At least", "Best at most", "Proven share", "Guess"}};
  for (const ScenarioScore& guess : solution.scenarios) {
    listing.push_back({std::to_string(listing.size()), figure(guess.spread, 4),
                       figure(guess.lower_bound, 4, Round::down), figure(guess.upper_bound, 4, Round::up),
                       percent(guess.share, 3, Round::down), guess.name});
  }
  return listing;
}

Listing cross_listing(const RobustSolution& solution) {
  Listing listing{{""}};
  for (std::size_t guess = 1; guess <= solution.scenarios.size(); ++guess)
    listing[0].push_back("Guess " + std::to_string(guess));
  listing[0].emplace_back("Seeds");
  const std::vector<CrossShares> sets = cross_shares(solution);
  for (const CrossShares& set : sets) {
    std::vector<std::string> row{""};
    for (std::size_t guess = 0; guess < set.spreads.size(); ++guess) {
      row.push_back(ColumnStyle(sets, false, [&](const CrossShares& each) {
                      return each.spreads[guess];
                    }).nearest(set.spreads[guess]));
    }
    row.push_back(set.name);
    listing.push_back(std::move(row));
  }
  return listing;
}

std::string worst_share_figure(const RobustSolution& solution) { return percent(solution.worst_share, 3, Round::down); }

std::vector<std::string> proof_words(const RobustSolution& solution) {
  if (solution.status == Status::optimal) return {"Optimal under every guess."};
  std::vector<std::string> sentences{
      "At least " + worst_share_figure(solution) + " of the best possible under every guess, " +
      (solution.certain ? "for certain" : "with " + confidence_words(solution.confidence)) + "."};
  if (solution.share_bound < 1) {
    sentences.push_back("No seeds reach more than " + percent(solution.share_bound, 3, Round::up) +
                        " under all of them at once.");
  }
  add_stop_reason(solution.status, sentences);
  return sentences;
}

std::string summary(const Problem& problem, const RobustSolution& solution, const SolveOptions& options) {
  const std::vector<std::string> seeds = aligned_rows(node_listing(problem, solution.seeds, "Seed"));
  const std::vector<std::string> cross = aligned_rows(cross_listing(solution));
  std::string text = entry("Network", size_words(problem.network())) + entry("Model", model_words(problem)) +
                     entry("Method", "robust, over " + std::to_string(solution.scenarios.size()) + " guesses, " +
                                         fixed_figure(solution.seconds, 3) + " s") +
                     between_empty_lines(seeds) + listing_lines(guess_listing(solution)).substr(1);
  if (!cross.empty()) text += between_empty_lines(cross).substr(1);
  if (options.budget)
    text += entry("Cost", amount_figure(solution.cost) + " of a budget of " + amount_figure(*options.budget));
  return text +
         entry("Spreads", "are out " + whole_words(problem) +
                              (cross.empty() ? "" : "; the last table has each set's under each guess")) +
         entries("Proof", proof_words(solution));
}

}  // namespace seedwise
