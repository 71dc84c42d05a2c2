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
      const double length = (panel - 56) * sets[i].shares[guess];
      if (guess % kPanelsInARow == 0) marks += text(shortened_name(sets[i].name), 0, y + 16);
      marks += element(
          "rect", {{"class", i == 0 ? "ours" : "rival"}, {"x", left}, {"y", y}, {"width", length}, {"height", 22.0}});
      marks += text(fixed_figure(100 * sets[i].shares[guess], 0) + "%", left + length + 5, y + 16);
    }
  }
  return svg_picture(kGuessesWidth, top + row_height, "How each set of seeds fares under each guess", marks);
}

Markup rivals_headline(const std::vector<CrossShares>& sets) {
  if (sets.empty()) return {};
  double worst = 1;
  for (const CrossShares& set : std::span(sets).subspan(1)) worst = std::min(worst, std::ranges::min(set.shares));
  return headline(
      "Trusting one guess", "about " + fixed_figure(100 * worst, 0) + "%", "of the best, at worst", worst,
      "Seeds that are chosen for one guess can fall this low if another is right. The robust seeds keep about " +
          fixed_figure(100 * std::ranges::min(sets.front().shares), 0) + "%.");
}

}  // namespace

std::string html_report(const Problem& problem, const RobustSolution& solution, const ReportContext& context) {
  if (solution.scenarios.empty()) throw InputError("The report needs a solution with its scenarios.");
  const Markup seeds = listing_table(robust_seed_listing(problem, solution), "seed", "");
  const std::vector<CrossShares> sets = cross_shares(solution);
  const Markup proof = headline("Proven quality", "≥ " + worst_share_figure(solution), "of the best under every guess",
                                solution.worst_share, paragraph_of(proof_words(solution)));
  Markup sections = answer_section(rivals_headline(sets), proof, context.notes, "");
  if (!sets.empty()) {
    sections += page_section(
        "guesses", "If another guess is right",
        cross_chart(solution, sets) + listing_table(cross_listing(solution), "set", std::string(kCrossWords)));
  }
  sections +=
      page_section("scores", "The robust seeds under each guess",
                   listing_table(guess_listing(solution), "row", "Spreads are out " + whole_words(problem) + ".")) +
      page_section("seeds", "The seeds", seeds);
  return framed_page(
      {count_text(solution.seeds.size(), "robust seed"), problem.network(), problem.model(),
       question_rows(problem, context.options) + gap_rows(context.options), solution.status, solution.seconds},
      sections, context);
}

}  // namespace seedwise
