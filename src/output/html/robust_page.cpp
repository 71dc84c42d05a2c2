// The HTML report on robust seeds.

#include <algorithm>
#include <span>

#include "base/text.hpp"
#include "output/html/page_parts.hpp"
#include "output/text/figures.hpp"
#include "output/text/robust_text.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

constexpr double kGuessesWidth = 960;
constexpr double kSetNamesWidth = 190;
constexpr double kSetPitch = 30;
constexpr std::size_t kPanelsInARow = 4;

/// A name that fits beside or above its bars. Never cuts a character in two.
std::string shortened_name(const std::string& name) {
  std::size_t end = 24;
  if (name.size() <= end) return name;
  while (end > 0 && (name[end] & 0xc0) == 0x80) --end;
  return name.substr(0, end) + "…";
}

/// A panel for each guess, with a bar for each set of seeds.
Markup cross_chart(const RobustSolution& solution, const std::vector<CrossShares>& sets) {
  const std::size_t guesses = solution.scenarios.size();
  const double panel = (kGuessesWidth - kSetNamesWidth) / static_cast<double>(std::min(guesses, kPanelsInARow));
  const double row_height = kSetPitch * static_cast<double>(sets.size() + 1) + 12;
  const auto text = [](const std::string& words, double x, double y) {
    return element("text", {{"x", x}, {"y", y}}, words);
  };
  Markup marks;
  double top = 0;
  for (std::size_t guess = 0; guess < guesses; ++guess) {
    if (guess > 0 && guess % kPanelsInARow == 0) top += row_height;
    const double left = kSetNamesWidth + panel * static_cast<double>(guess % kPanelsInARow);
    marks += text("If " + shortened_name(solution.scenarios[guess].name) + " is right", left, top + 18);
    for (std::size_t i = 0; i < sets.size(); ++i) {
      const double y = top + kSetPitch * static_cast<double>(i + 1);
      const double length = (panel - 76) * sets[i].shares[guess];
      if (guess % kPanelsInARow == 0) marks += text(shortened_name(sets[i].name), 0, y + 16);
      marks += element(
          "rect", {{"class", i == 0 ? "ours" : "rival"}, {"x", left}, {"y", y}, {"width", length}, {"height", 22.0}});
      marks += text(figure(sets[i].spreads[guess], 4), left + length + 5, y + 16);
    }
  }
  return svg_picture(kGuessesWidth, top + row_height, "How each set of seeds fares under each guess", marks);
}

/// The case in which one guess's own seeds fall furthest behind the robust ones.
Markup rivals_headline(const RobustSolution& solution, const std::vector<CrossShares>& sets) {
  double worst = 1;
  std::string story = "Seeds that are chosen for any one guess do as well as the robust seeds under the others.";
  for (std::size_t set = 1; set < sets.size(); ++set) {
    for (std::size_t guess = 0; guess < solution.scenarios.size(); ++guess) {
      const double ours = sets[0].spreads[guess];
      if (sets[set].spreads[guess] >= worst * ours) continue;
      worst = sets[set].spreads[guess] / ours;
      story = "If the guess " + solution.scenarios[guess].name + " is right, the seeds that are " + sets[set].name +
              " reach about " + figure(sets[set].spreads[guess], 4) + ", and the robust seeds about " +
              figure(ours, 4) + ".";
    }
  }
  if (sets.empty()) return {};
  return headline("Trusting one guess", "up to " + fixed_figure(100 * (1 - worst), 0) + "% less",
                  "than the robust seeds", worst, story);
}

}  // namespace

std::string html_report(const Problem& problem, const RobustSolution& solution, const ReportContext& context) {
  if (solution.scenarios.empty()) throw InputError("The report needs a solution with its scenarios.");
  const Markup seeds = listing_table(node_listing(problem, solution.seeds, "Seed"), "seed", "");
  const std::vector<CrossShares> sets = cross_shares(solution);
  const Markup proof = headline("Proven quality", "≥ " + worst_share_figure(solution), "of the best under every guess",
                                solution.worst_share, paragraph_of(proof_words(solution)));
  Markup sections = answer_section({proof, rivals_headline(solution, sets)}, context.notes, "") +
                    page_section("seeds", "The seeds", seeds);
  if (!sets.empty()) {
    sections += page_section("guesses", "If another guess is right",
                             cross_chart(solution, sets) + styled("p", "aside",
                                                                  "The estimated spread of each set of seeds. " +
                                                                      Markup("Each panel has its own scale.")));
  }
  sections += page_section("scores", "The robust seeds under each guess",
                           listing_table(guess_listing(solution), "row",
                                         "Spreads are out " + whole_words(problem) +
                                             ". A number is the probability on every edge, and wc lets each node be "
                                             "swayed equally by its neighbours."));
  return framed_page(
      {count_text(solution.seeds.size(), "robust seed"), problem.network(), problem.model(),
       question_rows(problem, context.options) + gap_rows(context.options), solution.status, solution.seconds},
      sections, context);
}

}  // namespace seedwise
