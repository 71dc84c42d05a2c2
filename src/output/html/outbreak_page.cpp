// The reports of `block` and `detect`.

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/html/catchments.hpp"
#include "output/html/page_parts.hpp"
#include "output/html/palette.hpp"
#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"
#include "output/text/outbreak_text.hpp"
#include "output/text/wording.hpp"
#include "seedwise/error.hpp"
#include "seedwise/report.hpp"

namespace seedwise {
namespace {

Markup outbreak_proof(const auto& answer, const SolveOptions& asked, const char* of) {
  return headline("Proven quality", answer.gap == 0 ? "100%" : "≥ " + percent(1 - answer.gap, 3, Round::down), of,
                  1 - answer.gap, paragraph_of(proof_words(answer, asked)));
}

std::string outbreak_page(const Problem& problem, const std::string& subject, const auto& answer,
                          const Markup& sections, const ReportContext& context) {
  const Markup settings = question_rows(problem, context.options) + gap_rows(context.options);
  return framed_page({subject, problem.network(), problem.model(), settings, answer.status, answer.seconds}, sections,
                     context);
}

}  // namespace

std::string html_report(const Problem& problem, const Blocking& blocking, const Evaluation& left,
                        const ReportContext& context) {
  if (left.activation.size() != problem.network().node_count()) {
    throw InputError("The report needs the outbreak that is left, evaluated with `activation` set.");
  }
  const Listing nodes = node_listing(problem, blocking.blocked, "Block");  // First, as it refuses another network's.
  const auto bar = [](const std::string& name, double spread) {
    return Bar{name + ": " + figure(spread, 4), spread, 0, 0, false};
  };
  const std::vector<Bar> bars{
      bar("No node blocked", blocking.unblocked),
      bar("Those with the most edges", blocking.degree_spread),
      {"These nodes: " + figure(blocking.spread, 4), blocking.spread, blocking.lower_bound, blocking.upper_bound}};
  const Markup answer =
      headline("Outbreak that is left", (blocking.certain ? "at most " : "about ") + figure(blocking.spread, 4),
               whole_words(problem), blocking.unblocked > 0 ? blocking.spread / blocking.unblocked : 0,
               "What an outbreak from " + source_words(blocking) + " reaches on average, against " +
                   figure(blocking.unblocked, 4) + " with no node blocked.");
  const Figure drawing = network_figure(problem, {.chosen = blocking.blocked,
                                                  .chance = left.activation,
                                                  .sources = blocking.sources,
                                                  .is_tree = inspect(problem).tree,
                                                  .hue = kHues[3],
                                                  .chosen_word = "blocked node",
                                                  .given_word = "source",
                                                  .remark = chance_remark(left.exact, left.runs)});
  const Markup sections =
      answer_section({answer, outbreak_proof(blocking, context.options, "of the best possible saving")}, context.notes,
                     caution_for(problem)) +
      page_section("contenders", "Before and after",
                   bar_chart(bars, "Outbreak", blocking.least_spread, "No choice leaves less")) +
      page_section("drawing", "Where the outbreak still reaches", drawing.markup) +
      page_section("seeds", "The nodes to block",
                   listing_table(nodes, "node", "They work together, so their order says little.", 1, drawing.hues));
  return outbreak_page(problem, count_text(blocking.blocked.size(), "node") + " to block", blocking, sections, context);
}

std::string html_report(const Problem& problem, const Detection& detection, const ReportContext& context) {
  const Listing sensors = sensor_listing(problem, detection);
  const Markup answer = headline(
      "Outbreaks that are seen", (detection.exact ? "" : "about ") + percent(detection.chance, 3),
      "of those from a random node", detection.chance, "The chance that an outbreak reaches one of the sensors.");
  const Catchments catchments = find_catchments(problem.instance(), detection.sensors);
  const Figure drawing = network_figure(
      problem, {.chosen = detection.sensors,
                .chance = catchments.chance,
                .owner = catchments.sensor,
                .is_tree = inspect(problem).tree,
                .chosen_word = "sensor",
                .given_word = "already watched",
                .chance_words = "chance of that route",
                .owner_words = "Colour: the sensor on its likeliest route",
                .remark = "An outbreak can take many routes, so it is seen more often than any one of them says."});
  const Markup sections =
      answer_section({answer, outbreak_proof(detection, context.options, "of the best possible chance")}, context.notes,
                     caution_for(problem)) +
      page_section("drawing", "Where the sensors are, and what each watches", drawing.markup) +
      page_section(
          "seeds", "The nodes to watch",
          listing_table(sensors, "sensor", "Each adds this much to the chance of those above it.", 1, drawing.hues));
  return outbreak_page(problem, count_text(detection.sensors.size(), "node") + " to watch", detection, sections,
                       context);
}

}  // namespace seedwise
