#include "output/text/outbreak_text.hpp"

#include "base/proof.hpp"
#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"
#include "output/text/lines.hpp"
#include "output/text/wording.hpp"
#include "seedwise/report.hpp"

namespace seedwise {
namespace {

std::string choice_words(std::size_t count, const SolveOptions& asked, const char* noun) {
  return asked.budget ? "choice within the limits" : "choice of " + count_text(count, noun);
}

std::string share_sentence(const auto& answer, const std::string& of) {
  return "At least " + percent(1 - answer.gap, 3, Round::down) + " of the best possible " + of + ", " +
         (answer.certain ? "for certain" : "with " + confidence_words(answer.confidence)) + ".";
}

std::string spending_entry(const Problem& problem, double cost, const SolveOptions& asked) {
  if (problem.instance().costs.empty() && !asked.budget) return "";
  return entry("Cost", amount_figure(cost) + (asked.budget ? " of a budget of " + amount_figure(*asked.budget) : ""));
}

}  // namespace

std::string source_words(const Blocking& blocking) {
  return blocking.sources.empty() ? "a random node" : count_text(blocking.sources.size(), "source");
}

std::vector<std::string> proof_words(const Blocking& blocking, const SolveOptions& asked) {
  const std::string rivals = "no " + choice_words(blocking.blocked.size(), asked, "node");
  if (blocking.status == Status::optimal) return {"Optimal: " + rivals + " leaves a smaller outbreak."};
  std::vector<std::string> sentences{share_sentence(blocking, "saving")};
  if (blocking.gap == 0 && blocking.most_saving > 0) {
    sentences.emplace_back("These nodes leave nothing more to save.");
  } else {
    sentences.push_back("These nodes save at least " + figure(blocking.least_saving, 4, Round::down) +
                        " on average, and " + rivals + " can save more than " +
                        figure(blocking.most_saving, 4, Round::up) + ".");
    sentences.push_back("They leave between " + figure(blocking.lower_bound, 4, Round::down) + " and " +
                        figure(blocking.upper_bound, 4, Round::up) + ", and any choice leaves at least " +
                        figure(blocking.least_spread, 4, Round::down) + ".");
  }
  add_stop_reason(blocking.status, sentences);
  return sentences;
}

std::vector<std::string> proof_words(const Detection& detection, const SolveOptions& asked) {
  const std::string rivals = "no " + choice_words(detection.sensors.size(), asked, "sensor");
  if (detection.status == Status::optimal) return {"Optimal: " + rivals + " sees more outbreaks."};
  std::vector<std::string> sentences{share_sentence(detection, "chance"),
                                     "These sensors see at least " + percent(detection.lower_bound, 4, Round::down) +
                                         " of outbreaks, and " + rivals + " can see more than " +
                                         percent(detection.upper_bound, 4, Round::up) + "."};
  add_stop_reason(detection.status, sentences);
  return sentences;
}

Listing sensor_listing(const Problem& problem, const Detection& detection) {
  Listing listing = node_listing(problem, detection.sensors, "Sensor");
  for (std::size_t i = 0; i < listing.size(); ++i) {
    listing[i].insert(listing[i].begin() + 1, i == 0 ? "Adds" : percent(detection.gains.at(i - 1), 3));
  }
  return listing;
}

std::string summary(const Problem& problem, const Blocking& blocking, const SolveOptions& options) {
  const std::string about = !blocking.certain                             ? "about "
                            : blocking.lower_bound < blocking.upper_bound ? "at most "
                                                                          : "";
  return problem_entries(problem, "") +
         entry("Method",
               "sampled outbreaks from " + source_words(blocking) + ", " + fixed_figure(blocking.seconds, 3) + " s") +
         listing_lines(node_listing(problem, blocking.blocked, "Block")) +
         spending_entry(problem, blocking.cost, options) +
         entry("Before", about + figure(blocking.unblocked, 4) + " " + whole_words(problem)) +
         entry("After", about + figure(blocking.spread, 4) + "; blocking those with the most edges instead leaves " +
                            about + figure(blocking.degree_spread, 4)) +
         entries("Proof", proof_words(blocking, options));
}

std::string summary(const Problem& problem, const Detection& detection, const SolveOptions& options) {
  const auto steps = problem.instance().steps;
  return problem_entries(problem, "") +
         entry("Method", std::string(to_string(detection.method)) + ", " + fixed_figure(detection.seconds, 3) + " s") +
         listing_lines(sensor_listing(problem, detection)) + spending_entry(problem, detection.cost, options) +
         entry("Seen", (detection.exact ? "" : "about ") + percent(detection.chance, 4) +
                           " of outbreaks from a random node" +
                           (steps ? ", within " + count_text(*steps, "round") : "")) +
         entries("Proof", proof_words(detection, options));
}

}  // namespace seedwise
