#include "output/text/wording.hpp"

#include <algorithm>
#include <cmath>

#include "base/run.hpp"
#include "base/text.hpp"
#include "methods/table.hpp"
#include "models/model.hpp"
#include "network/instance.hpp"
#include "output/text/figures.hpp"

namespace seedwise {
namespace {

constexpr int kAmountDigits = 12;

/// Enough significant digits to tell 1 - gap from 1.
int digits_to_show(double gap) {
  return gap > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(gap))), 3, 11) : 3;
}

/// A program that fills in a result of its own may have set only the confidence.
template <class Answer>
bool is_certain(const Answer& answer) {
  return answer.certain && answer.confidence == 1;
}

template <class Answer>
std::string certainty_words(const Answer& answer) {
  return is_certain(answer) ? "for certain" : "with " + confidence_words(answer.confidence);
}

/// One share, so that no set has two. `of` follows the words for the best.
template <class Answer>
std::vector<std::string> share_sentences(const Answer& answer, const std::string& whole, const std::string& of) {
  const std::string ending = of + ", " + certainty_words(answer) + ".";
  if (is_about_added(answer)) {
    return {"at least " + percent(1 - answer.added_gap, digits_to_show(answer.added_gap), Round::down) +
            " of the most that seeds could add to those seeded already" + ending};
  }
  std::vector<std::string> sentences{"at least " + whole + " of the best possible" + ending};
  if (answer.added_gap > answer.gap)
    sentences.emplace_back("Nothing is proven about what the seeds add to the nodes that are seeded already.");
  return sentences;
}

int bound_digits(const Solution& solution) { return digits_to_show(solution.gap) + (solution.exact ? 3 : 1); }

std::string set_within(const SolveOptions& asked) {
  return asked.k ? "set of at most " + count_text(*asked.k, "seed") : "set of seeds";
}

/// The claim is about the least group's share, and not about the spread.
std::vector<std::string> fair_proof(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  const double least = solution.least_share.value_or(0);
  const double bound = solution.least_share_bound.value_or(1);
  const double plain = solution.plain_spread.value_or(0);
  std::vector<std::string> sentences{
      "At least " + percent(least, 3, Round::down) + " of every group is reached on average, " +
          certainty_words(solution) + ".",
      "No " + rival_words(problem, solution, asked) + " reaches more than " + percent(bound, 3, Round::up) +
          " of each, so that is at least " + percent(1 - gap_between(least, bound), 3, Round::down) +
          " of the best possible.",
      "Seeds chosen for spread alone reach about " + figure(plain, 4) + ", so fairness costs " +
          (plain > solution.spread ? "about " + percent(1 - solution.spread / plain, 2) + " of it."
                                   : "nothing that shows.")};
  add_stop_reason(solution.status, sentences);
  return sentences;
}

/// With a target, the claim is about the seeds' cost or number, not about their spread.
std::vector<std::string> target_proof(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  const double target = asked.reach.value_or(0);
  const double least = solution.least_cost.value_or(0);
  const bool priced = !problem.instance().costs.empty();
  const bool reached = solution.lower_bound >= target;
  const bool cheapest = reached && least >= solution.cost;
  const std::string price = figure(least, kAmountDigits, cheapest ? Round::nearest : Round::down);
  const std::string limit = priced ? "it costs at least " + price + " to reach " + amount_figure(target) +
                                         (asked.k ? " with at most " + count_text(*asked.k, "seed") : "")
                                   : "it takes at least " + count_text(static_cast<std::size_t>(least), "seed") +
                                         " to reach " + amount_figure(target);
  if (cheapest && solution.cost == 0) return {"The target is reached at no cost, " + certainty_words(solution) + "."};
  if (cheapest && is_certain(solution)) return {"Optimal: " + limit + "."};
  const std::string verdict = !reached   ? "The target is not proven to be reached"
                              : cheapest ? "The target is reached as cheaply as it can be"
                                         : "The target is reached";
  std::vector<std::string> sentences{verdict + (reached ? ", " + certainty_words(solution) : "") + ".",
                                     "These seeds reach at least " +
                                         figure(solution.lower_bound, bound_digits(solution), Round::down) +
                                         " on average" + (least > 0 ? ", and " + limit : "") + "."};
  add_stop_reason(solution.status, sentences);
  return sentences;
}

}  // namespace

std::string confidence_words(double confidence) {
  // 1 - delta can fall one rounding step short of the decimal that the user meant.
  const double meant = std::min(std::nextafter(confidence, 1.0), std::nextafter(1.0, 0.0));
  return percent(meant, 12, Round::down) + " confidence";
}

void add_stop_reason(Status status, std::vector<std::string>& sentences) {
  const auto stopped = [&](const std::string& by) {
    sentences.push_back(by + " ended the run; the bounds still hold.");
  };
  if (status == Status::time_limit) stopped("The time limit");
  if (status == Status::memory_limit) stopped("The memory limit");
  if (status == Status::interrupted) stopped("An interruption");
  if (status == Status::bound_stalled) sentences.emplace_back("This method could not prove as much as was asked.");
}

std::string size_words(const Network& network) {
  return count_text(network.node_count(), "node") + ", " + count_text(network.edge_count(), "edge");
}

std::string structure_words(Structure structure, bool tree) {
  std::string name(to_string(structure));
  switch (structure) {
    case Structure::out_forest:
      return name + " (trees that point away from their roots)";
    case Structure::in_forest:
      return name + " (trees that point toward their roots)";
    case Structure::forest:
      return name + " (trees that point away from or toward their roots)";
    case Structure::dag:
      return tree ? "tree (no cycle; edges point up and down)" : name + " (no directed cycle)";
    case Structure::cyclic:
      break;
  }
  return tree ? "tree (no cycle, but for edges that run both ways)" : name;
}

std::string model_words(Model model) { return std::string(spreading_model(model).title); }

std::string model_words(const Problem& problem) {
  const Instance& instance = problem.instance();
  std::string words = model_words(instance.model);
  if (const auto& infection = instance.infection) {
    const std::string recovery = number_text(infection->recovery);
    words += infection->continuous ? " in continuous time, with recovery at the rate " + recovery
                                   : " in rounds, with the chance " + recovery + " to recover in each";
  }
  if (instance.attendance.empty()) return words;
  double least = 1;
  double most = 0;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_seeded(node)) continue;
    least = std::min(least, instance.attends(node));
    most = std::max(most, instance.attends(node));
  }
  return words + "; seeds take part with the chance " + number_text(least) +
         (most > least ? " to " + number_text(most) : "");
}

std::string method_words(Method method) {
  const MethodEntry& entry = method_entry(method);
  return std::string(entry.name) + (entry.gloss.empty() ? "" : " (" + std::string(entry.gloss) + ")");
}

std::string spread_figure(const ShownSpread& spread) {
  if (spread.kind == ShownSpread::Kind::floor) return "at least " + figure(spread.value, 4, Round::down);
  return spread.kind == ShownSpread::Kind::exact ? figure(spread.value, 9) : "about " + figure(spread.value, 4);
}

std::string whole_words(const Problem& problem) {
  const Instance& instance = problem.instance();
  const std::string whole = instance.values.empty() ? count_text(instance.node_count(), "node")
                                                    : "a total value of " + figure(instance.total_value, 9);
  const std::string free =
      instance.seeded.empty() ? "" : ", with " + count_text(instance.seeded.size(), "node") + " already seeded";
  return "of " + whole + (instance.steps ? ", within " + count_text(*instance.steps, "round") : "") + free;
}

bool is_proven_optimal(const Solution& solution) {
  return is_certain(solution) && std::max(solution.gap, solution.added_gap) <= kOptimalGap;
}

std::string ratio_figure(const Solution& solution) {
  const double ratio = solution.gap > 0 ? solution.lower_bound / solution.upper_bound : 1;
  return percent(ratio, digits_to_show(solution.gap), Round::down);
}

std::string amount_figure(double amount) { return figure(amount, kAmountDigits); }

std::string target_words(const Problem& problem, double reach) {
  const double total = problem.total_value();
  return amount_figure(reach) + (total > 0 ? " (" + percent(reach / total, 3) + " of the total)" : "");
}

std::string rival_words(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  const std::string same_size = "set of " + count_text(solution.seeds.size(), "seed");
  if (problem.instance().costs.empty() || (asked.k && !asked.budget && !asked.reach)) return same_size;
  const bool limits_known = asked.budget || asked.reach;
  return (limits_known ? set_within(asked) : same_size) +
         (asked.budget && !asked.reach ? " within the budget" : " at this cost or less");
}

std::vector<std::string> proof_words(const Problem& problem, const Solution& solution, const SolveOptions& asked) {
  if (asked.reach && solution.least_cost) return target_proof(problem, solution, asked);
  if (solution.least_share) return fair_proof(problem, solution, asked);
  const std::string rivals = "no " + rival_words(problem, solution, asked);
  if (is_proven_optimal(solution)) return {"Optimal: " + rivals + " spreads further."};
  const int digits = bound_digits(solution);
  std::vector<std::string> sentences = share_sentences(solution, ratio_figure(solution), "");
  sentences[0][0] = 'A';
  sentences.push_back("These seeds reach at least " + figure(solution.lower_bound, digits, Round::down) +
                      " on average, and " + rivals + " can reach more than " +
                      figure(solution.upper_bound, digits, Round::up) + ".");
  add_stop_reason(solution.status, sentences);
  return sentences;
}

std::vector<std::string> proof_words(const Curve& curve, const SolveOptions& asked) {
  const std::string within = asked.budget ? " within the budget" : "";
  if (is_certain(curve) && std::max(curve.gap, curve.added_gap) <= kOptimalGap) {
    return {"Optimal for every number of seeds: no set of that size" + within + " spreads further."};
  }
  std::vector<std::string> sentences =
      share_sentences(curve, percent(1 - curve.gap, digits_to_show(curve.gap), Round::down), within);
  sentences[0].insert(0, "For every number of seeds, ");
  add_stop_reason(curve.status, sentences);
  return sentences;
}

std::vector<std::string> proof_words(const Problem& problem, const Comparison& comparison, const SolveOptions& asked) {
  const Solution& solution = comparison.solution;
  std::vector<std::string> sentences{"No " + rival_words(problem, solution, asked) + " spreads further than " +
                                     figure(solution.upper_bound, bound_digits(solution), Round::up) + "."};
  if (is_certain(comparison)) {
    sentences.emplace_back(comparison.exact ? "The bound is certain, and every spread is computed exactly."
                                            : "The bound and the intervals are certain.");
  } else {
    sentences.push_back((comparison.exact ? "Every spread is computed exactly, and the bound holds "
                                          : "The bound and all the intervals hold together ") +
                        certainty_words(comparison) + ".");
  }
  if (!std::ranges::all_of(comparison.contenders, &Contender::allowed)) {
    sentences.emplace_back("A set outside the limits may pass the bound.");
  }
  add_stop_reason(comparison.status, sentences);
  return sentences;
}

std::vector<std::string> proof_words(const Evaluation& evaluation) {
  if (evaluation.exact) return {"Computed exactly."};
  const int digits = digits_to_show(gap_between(evaluation.lower_bound, evaluation.upper_bound)) + 1;
  std::vector<std::string> sentences{"Between " + figure(evaluation.lower_bound, digits, Round::down) + " and " +
                                     figure(evaluation.upper_bound, digits, Round::up) + ", with " +
                                     confidence_words(evaluation.confidence) + ", from " +
                                     count_text(evaluation.runs, "simulated run") + "."};
  if (!evaluation.worth.empty()) sentences.emplace_back("That confidence covers the seeds' intervals too.");
  add_stop_reason(evaluation.status, sentences);
  return sentences;
}

}  // namespace seedwise
