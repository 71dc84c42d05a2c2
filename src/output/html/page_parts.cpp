#include "output/html/page_parts.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/html/page_head.hpp"
#include "output/text/figures.hpp"
#include "output/text/wording.hpp"
#include "seedwise/version.hpp"

namespace seedwise {
namespace {

Markup notes_section(const std::vector<Note>& notes) {
  Markup items;
  for (const Note& note : notes) items += element("li", note.text);
  return notes.empty() ? "" : page_section("notes", "How the input was read, and other notes", element("ul", items));
}

}  // namespace

Markup setting_row(const char* name, const Markup& value) { return element("dt", name) + element("dd", value); }

Markup question_rows(const Problem& problem, const SolveOptions& options) {
  const auto steps = problem.instance().steps;
  Markup rows;
  if (options.k)
    rows += setting_row("Nodes to choose", (options.budget || options.reach ? "at most " : "") + figure(*options.k, 1));
  if (options.budget) rows += setting_row("Budget", amount_figure(*options.budget));
  if (options.reach) rows += setting_row("Target", target_words(problem, *options.reach));
  if (steps) rows += setting_row("Deadline", count_text(*steps, "round"));
  return rows + setting_row("Model", model_words(problem));
}

Markup gap_rows(const SolveOptions& options) {
  return setting_row("Gap asked for", options.gap ? number_text(*options.gap) : "the default") +
         setting_row("Delta", number_text(options.run.delta));
}

Markup styled(std::string_view tag, const char* style, const Markup& content) {
  return element(tag, {{"class", style}}, content);
}

Markup page_section(const char* id, const Markup& heading, const Markup& content) {
  return element("section", {{"id", id}}, element("h2", heading) + content);
}

Markup headline(const char* heading, const Markup& big, const Markup& small, double share, const Markup& text) {
  const Markup meter = element("div", {{"style", "width:" + Markup(100 * std::clamp(share, 0.0, 1.0)) + "%"}});
  return element("h2", heading) + styled("p", "big", big + " " + element("small", small)) +
         styled("div", "meter", meter) + element("p", text);
}

Markup paragraph_of(const std::vector<std::string>& sentences) {
  Markup text;
  for (const std::string& sentence : sentences) text += sentence + " ";
  return text;
}

Markup answer_section(const Markup& answer, const Markup& proof, const std::vector<Note>& notes,
                      std::string_view caution) {
  Markup content = styled("div", "columns", element("div", answer) + styled("div", "proof", proof));
  if (!caution.empty()) content += styled("p", "warning", caution);
  for (const Note& note : notes) {
    if (note.level == Note::Level::warning) content += styled("p", "warning", note.text);
  }
  return element("section", {{"id", "answer"}}, content);
}

Markup listing_table(const Listing& listing, const char* noun, std::string aside) {
  Markup rows;
  for (std::size_t i = 0; i < std::min(listing.size(), kMostTableRows + 1); ++i) {
    const char* const tag = i == 0 ? "th" : "td";
    Markup cells = element(tag, listing[i].front()) + element(tag, listing[i].back());
    for (std::size_t column = 1; column + 1 < listing[i].size(); ++column) cells += element(tag, listing[i][column]);
    rows += element("tr", cells);
  }
  if (listing.size() > kMostTableRows + 1)
    aside += " Only the first " + count_text(kMostTableRows, noun) + " are listed.";
  return styled("div", "scroll", element("table", rows)) + styled("p", "aside", aside);
}

std::string whole_page(const Problem& problem, const std::string& subject, const Markup& sections, const RunFacts& run,
                       const ReportContext& context) {
  const Markup settings = question_rows(problem, context.options) +
                          setting_row("Shape", structure_words(run.structure, run.tree)) +
                          setting_row("Method", method_words(run.method)) + gap_rows(context.options);
  return framed_page({subject, problem.network(), problem.model(), settings, run.status, run.seconds}, sections,
                     context);
}

std::string framed_page(const PageFrame& frame, const Markup& sections, const ReportContext& context) {
  const std::string name = context.name == "-" ? "" : context.name.substr(context.name.rfind('/') + 1);
  const Markup title = frame.subject + (name.empty() ? "" : " for " + name);
  const Markup about = size_words(frame.network) + " · " + model_words(frame.model) + " model";
  const Markup rows =
      frame.settings + setting_row("Rng", std::to_string(context.options.run.rng)) +
      setting_row("Status", Markup(to_string(frame.status)) + ", after " + fixed_figure(frame.seconds, 3) + " s") +
      setting_row("Version", "seedwise " + std::string(version()));
  const Markup settings =
      page_section("settings", "To repeat this run",
                   (context.command.empty() ? "" : element("pre", context.command)) + element("dl", rows));
  const Markup body = element("header", element("h1", title) + element("p", about)) + sections +
                      styled("div", "columns", settings + notes_section(context.notes));
  const Markup head = element("head", Markup::verbatim(kPageHead) + element("title", title));
  return "<!DOCTYPE html>\n" + element("html", {{"lang", "en"}}, head + element("body", element("main", body))).html() +
         "\n";
}

std::string_view caution_for(const Problem& problem) { return problem.instance().assumed ? kAssumedWords : ""; }

}  // namespace seedwise
