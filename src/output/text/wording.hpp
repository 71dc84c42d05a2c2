#pragma once

#include <string>
#include <vector>

#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// The sentences that the terminal, Python and the HTML report share.

/// "31 nodes, 30 edges".
std::string size_words(const Network& network);
std::string structure_words(Structure structure, bool tree);
std::string model_words(Model model);
/// The same, with its recovery and the seeds' attendance.
std::string model_words(const Problem& problem);
/// For a problem whose probabilities nobody gave.
inline constexpr std::string_view kAssumedWords =
    "The probabilities were assumed, not given: `learn` gets them from a log, and `robust` tries several.";
/// "99.9% confidence".
std::string confidence_words(double confidence);
/// Adds why the run ended, if that was early.
void add_stop_reason(Status status, std::vector<std::string>& sentences);
std::string method_words(Method method);
/// A spread, and how well it is known.
struct ShownSpread {
  enum class Kind { exact, estimate, floor };

  /// Of a result or a point. A spread that is no more than its lower bound was not estimated: the bound stands in.
  template <class Found>
  ShownSpread(const Found& found, bool exact)
      : value(found.spread),
        kind(exact                              ? Kind::exact
             : found.spread > found.lower_bound ? Kind::estimate
                                                : Kind::floor) {}

  double value;
  Kind kind;
};

/// "17.25", "about 962.4" or "at least 5".
std::string spread_figure(const ShownSpread& spread);
/// What a spread is part of: "of 31 nodes", or of the total value if nodes have values; and the deadline, if any.
std::string whole_words(const Problem& problem);
/// A cost, a budget or a target, with all the digits that a person would give one.
std::string amount_figure(double amount);
/// "12.6 (30% of the total)".
std::string target_words(const Problem& problem, double reach);
/// The seed sets for which the solution's upper bound holds: "set of 3 seeds", "set of seeds within the budget".
std::string rival_words(const Problem& problem, const Solution& solution, const SolveOptions& asked);
/// Beside nodes that are seeded already, the share of the whole says little, and that of what is added is shown.
inline bool is_about_added(const auto& answer) { return answer.added_gap > answer.gap && answer.added_gap < 1; }
/// Whether the bounds are certain and meet.
bool is_proven_optimal(const Solution& solution);
/// "95.2%": the share of the best spread that the seeds are proven to reach.
std::string ratio_figure(const Solution& solution);
/// What is proven, and why the run ended if that was early. The first sentence can stand alone.
std::vector<std::string> proof_words(const Problem& problem, const Solution& solution, const SolveOptions& asked);
std::vector<std::string> proof_words(const Curve& curve, const SolveOptions& asked);
std::vector<std::string> proof_words(const Problem& problem, const Comparison& comparison, const SolveOptions& asked);
std::vector<std::string> proof_words(const Evaluation& evaluation);

}  // namespace seedwise
