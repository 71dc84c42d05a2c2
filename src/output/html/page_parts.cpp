#include "output/html/page_parts.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/html/page_head.hpp"
#include "output/html/palette.hpp"
#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"
#include "output/text/wording.hpp"
#include "seedwise/version.hpp"

namespace seedwise {
namespace {

/// In bytes of markup: about five lines in a third of the page.
constexpr std::size_t kShortHeadline = 420;
constexpr std::size_t kMostRowsUnscrolled = 31;

std::string file_name(const ReportContext& context) {
  return context.name == "-" ? "" : context.name.substr(context.name.rfind('/') + 1);
}

/// A note may start with a file, whose folder means nothing to a reader.
std::string without_folder(const std::string& note, const ReportContext& context) {
  const std::string start = note.substr(0, note.find(':'));
  const bool is_file = start.size() < note.size() && (start == context.name || start.find(' ') == std::string::npos);
  return is_file ? note.substr(start.rfind('/') + 1) : note;
}

Markup notes_section(const ReportContext& context) {
  if (context.notes.empty()) return {};
  Markup items;
  for (const Note& note : context.notes) items += element("li", without_folder(note.text, context));
  return page_section("notes", "How the input was read, and other notes", element("ul", items));
}

const char* ending_words(Status status) {
  return std::array{"with the proven optimum", "when it had met its goal", "when no more could be proven",
                    "at the time limit",       "at the memory limit",      "when it was interrupted"}
      .at(static_cast<std::size_t>(status));
}

Markup table_row(const std::vector<std::string>& row, const char* tag, std::size_t texts, const char* hue) {
  const auto first_text = row.end() - static_cast<std::ptrdiff_t>(texts);
  Markup cells = element(tag, hue == nullptr ? row.front() : rank_badge(row.front(), hue));
  for (auto cell = first_text; cell != row.end(); ++cell) cells += styled(tag, "text", *cell);
  for (auto cell = row.begin() + 1; cell != first_text; ++cell) cells += element(tag, *cell);
  return element("tr", cells);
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
  return (options.gap ? setting_row("Quality asked for", percent(1 - *options.gap, 9) + " of the best") : "") +
         setting_row("Confidence", percent(1 - options.run.delta, 12) + ", wherever a bound rests on samples");
}

Markup styled(std::string_view tag, const char* style, const Markup& content) {
  return element(tag, {{"class", style}}, content);
}

Markup page_section(const char* id, const Markup& heading, const Markup& content) {
  return element("section", {{"id", id}}, element("h2", heading) + content);
}

Markup headline(const char* heading, const Markup& big, const Markup& small, double share, const Markup& text,
                double start) {
  const Markup meter = element("div", {{"style", "margin-left:" + Markup(100 * start) + "%;width:" +
                                                     Markup(100 * std::clamp(share - start, 0.0, 1.0)) + "%"}});
  return element("h2", heading) + styled("p", "big", big + " " + element("small", small)) +
         styled("div", "meter", meter) + element("p", text);
}

Markup paragraph_of(const std::vector<std::string>& sentences) {
  Markup text;
  for (const std::string& sentence : sentences) text += sentence + " ";
  return text;
}

Markup answer_section(const std::vector<Markup>& headlines, const std::vector<Note>& notes, std::string_view caution) {
  Markup tiles;
  std::size_t count = 0;
  bool are_short = true;
  for (const Markup& each : headlines) {
    are_short = are_short && each.html().size() < kShortHeadline;
    if (!each.html().empty()) tiles += element("div", each), ++count;
  }
  Markup content = styled("div", count != 3 ? "columns" : are_short ? "columns three" : "columns two-and-one", tiles);
  if (!caution.empty()) content += styled("p", "warning", caution);
  for (const Note& note : notes) {
    if (note.level == Note::Level::warning) content += styled("p", "warning", note.text);
  }
  return element("section", {{"id", "answer"}}, content);
}

Markup listing_table(const Listing& listing, const char* noun, Markup aside, std::size_t texts,
                     const std::vector<const char*>& hues) {
  const bool is_list = listing[0].size() == 2;
  Markup rows;
  for (std::size_t i = is_list ? 1 : 0; i < std::min(listing.size(), kMostTableRows + 1); ++i) {
    const char* const hue = i > 0 && i <= hues.size() ? hues[i - 1] : nullptr;
    rows += is_list ? element("li", rank_badge(listing[i][0], hue != nullptr ? hue : kHues[0]) + " " + listing[i][1])
                    : table_row(listing[i], i == 0 ? "th" : "td", texts, hue);
  }
  const bool is_long = !is_list && listing.size() > kMostRowsUnscrolled;
  if (listing.size() > kMostTableRows + 1) {
    aside += " Only the first " + count_text(kMostTableRows, noun) + " are listed.";
  } else if (is_long) {
    aside += " The table scrolls, and has " + count_text(listing.size() - 1, noun) + ".";
  }
  return styled("div", is_long ? "scroll long" : "scroll", element(is_list ? "ol" : "table", rows)) +
         styled("p", "aside", aside);
}

std::string chance_remark(bool exact, std::uint64_t runs) {
  return exact ? "" : "Chances are estimated from " + count_text(runs, "simulated run") + ".";
}

std::string whole_page(const Problem& problem, const std::string& subject, const Markup& sections, const RunFacts& run,
                       const ReportContext& context) {
  const Markup settings =
      question_rows(problem, context.options) +
      setting_row("Shape", run.structure == Structure::cyclic && !run.tree ? "a network with cycles"
                                                                           : structure_words(run.structure, run.tree)) +
      setting_row("Method", method_words(run.method)) + gap_rows(context.options);
  return framed_page({subject, problem.network(), problem.model(), settings, run.status, run.seconds}, sections,
                     context);
}

std::string framed_page(const PageFrame& frame, const Markup& sections, const ReportContext& context) {
  const std::string subject = frame.subject + (file_name(context).empty() ? "" : " for " + file_name(context));
  const Markup title = context.title.empty() ? subject : context.title;
  const Markup about = (context.title.empty() ? "" : subject + " · ") + size_words(frame.network) + " · " +
                       model_words(frame.model) + " model";
  const Markup rows =
      frame.settings + setting_row("Random numbers", "series " + std::to_string(context.options.run.rng)) +
      setting_row("Ended", Markup(ending_words(frame.status)) + ", after " + fixed_figure(frame.seconds, 3) + " s") +
      setting_row("Made with", "seedwise " + std::string(version()));
  const Markup settings =
      page_section("settings", "To repeat this run",
                   (context.command.empty() ? "" : element("pre", context.command)) + element("dl", rows));
  const Markup body = element("header", element("h1", title) + element("p", about)) + sections +
                      styled("div", "columns", settings + notes_section(context));
  const Markup head = element("head", Markup::verbatim(kPageHead) + element("title", title));
  return "<!DOCTYPE html>\n" + element("html", {{"lang", "en"}}, head + element("body", element("main", body))).html() +
         "\n";
}

std::string_view caution_for(const Problem& problem) {
  return problem.instance().assumed
             ? "The probabilities were assumed, not measured: each node is swayed equally by "
               "its neighbours. Every figure here rests on that. The commands learn and robust can put it to the test."
             : "";
}

}  // namespace seedwise
