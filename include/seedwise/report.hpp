#pragma once

#include <string>
#include <vector>

#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/explain.hpp"
#include "seedwise/inspect.hpp"
#include "seedwise/learn.hpp"
#include "seedwise/outbreak.hpp"
#include "seedwise/robust.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// Results in plain words, for people: the wording may change between versions. Labels are made printable, and a bound
/// is never rounded so that it claims more than was proven.

/// Lines for a terminal, without the notes. `options` are those that gave the result: its limits and target.
std::string summary(const Problem& problem, const Solution& solution, const SolveOptions& options = {});
std::string summary(const Problem& problem, const Curve& curve, const SolveOptions& options);
std::string summary(const Problem& problem, const Comparison& comparison, const SolveOptions& options);
std::string summary(const Problem& problem, const Evaluation& evaluation);
/// To follow that of its solution.
std::string summary(const Problem& problem, const Explanation& explanation);
std::string summary(const Problem& problem, const Inspection& inspection);
/// `problem` is that of any of the guesses.
std::string summary(const Problem& problem, const RobustSolution& solution, const SolveOptions& options);
std::string summary(const Learned& learned);
std::string summary(const Problem& problem, const Blocking& blocking, const SolveOptions& options);
std::string summary(const Problem& problem, const Detection& detection, const SolveOptions& options);

/// What the report says about the run, beyond its result.
struct ReportContext {
  std::string name;     ///< The network's name or file, if it has one.
  std::string command;  ///< The command or call that repeats the run.
  SolveOptions options;
  std::vector<Note> notes;  ///< Of the network, the problem and the solution.
  std::string title;        ///< Empty for one that names the question and the network.
};

/// One self-contained HTML page, with no script: the answer and its proof, the seeds with their audiences and
/// substitutes, pictures of the network and of spread against seeds, and the settings. Linear time.
///
/// `explanation` is that of the solution; else this throws InputError.
std::string html_report(const Problem& problem, const Solution& solution, const Explanation& explanation,
                        const ReportContext& context = {});
/// Likewise, without audiences and substitutes.
///
/// `evaluation` is that of the solution's seeds, with `activation` set; else this throws InputError.
std::string html_report(const Problem& problem, const Solution& solution, const Evaluation& evaluation,
                        const ReportContext& context = {});
/// Likewise, with a chart of the spread and its bound against the number of seeds.
std::string html_report(const Problem& problem, const Curve& curve, const ReportContext& context);
/// Likewise, with a chart of the contenders, their intervals and the upper bound.
std::string html_report(const Problem& problem, const Comparison& comparison, const ReportContext& context);
/// Likewise, with a chart of how the robust seeds, and each guess's own, fare under every guess.
std::string html_report(const Problem& problem, const RobustSolution& solution, const ReportContext& context);
/// Likewise, with what the log explains and a chart of the probabilities.
std::string html_report(const Learned& learned, const ReportContext& context);

/// Likewise, with the outbreak before and after. `left` is `evaluate` of the sources and the blocked nodes, with
/// `activation` set; else this throws InputError.
std::string html_report(const Problem& problem, const Blocking& blocking, const Evaluation& left,
                        const ReportContext& context);

/// Likewise, with the sensors in the network and what each adds.
std::string html_report(const Problem& problem, const Detection& detection, const ReportContext& context);

}  // namespace seedwise
