#include "robust.hpp"

#include <algorithm>

#include "commands.hpp"
#include "files.hpp"
#include "json.hpp"
#include "network/instance.hpp"
#include "options.hpp"
#include "probabilities.hpp"

namespace seedwise::cli {
namespace {

/// The table of nodes is read once, since it may come from a pipe.
NodeAttributes attributes_of(const Instance& instance) {
  NodeAttributes nodes{.value = instance.values, .cost = instance.costs, .attend = instance.attendance};
  if (instance.names) nodes.name = *instance.names;
  for (NodeId node = 0; node < instance.roles.size(); ++node) {
    nodes.candidate.push_back(instance.is_candidate(node));
    nodes.seeded.push_back(instance.is_seeded(node));
  }
  return nodes;
}

Arguments with_guess(Arguments arguments, const Guess& guess) {
  apply_guess(guess, arguments);
  // The log is a guess of its own.
  if (!std::exchange(arguments.log_file, "").empty()) arguments.log_columns.clear();
  return arguments;
}

void check_guess_options(const Arguments& arguments) {
  const std::vector<Guess>& guesses = arguments.guesses;
  if (guesses.size() + (arguments.log_file.empty() ? 0 : 1) < 2) {
    throw InputError(
        "Robust seeds need two or more guesses at the probabilities.\n"
        "Repeat --prob, as in --prob 0.05 --prob 0.2 --prob wc. For one guess, use `seedwise solve`.");
  }
  const auto rates = std::ranges::count_if(guesses, &Guess::is_rate);
  if (rates > 0 && rates < std::ssize(guesses)) {
    throw InputError("--recovery is a chance beside --prob, and a rate beside --rate.\nGive all guesses in one way.");
  }
  if (!arguments.log_file.empty() && arguments.problem.model != Model::ic) {
    throw InputError("--log gives probabilities for the IC model only.\nLeave out --model.");
  }
}

/// `first` has what the job has read.
std::vector<Scenario> read_scenarios(const Arguments& arguments, const Arguments& first, Job& job) {
  const auto column_of = [](const Arguments& each) { return each.from_edges ? each.from_edges->text : ""; };
  std::vector<Scenario> scenarios{{arguments.guesses.front().text, job.problem()}};
  const auto add = [&](const std::string& name, const Network& network, ProblemOptions options) {
    options.nodes = attributes_of(job.problem().instance());
    options.attend.reset();
    scenarios.push_back({name, Problem(network, options)});
  };
  for (const Guess& guess : std::span(arguments.guesses).subspan(1)) {
    const Arguments own = with_guess(arguments, guess);
    const bool reads_again = (own.from_edges || own.problem.prob == "normalize") && column_of(own) != column_of(first);
    if (reads_again && arguments.file == "-") {
      throw InputError(
          "Guesses from other columns read the network again, which a pipe does not allow.\nGive a file, or put the "
          "one column first.");
    }
    add(guess.text, reads_again ? read_edges(own) : job.network(), own.problem);
    job.console().tell(scenarios.back().problem.notes());
  }
  if (!arguments.log_file.empty()) {
    add("learned", learn_from_log(arguments, job.network(), job.console(), [&] { return job.start_run(); }).network,
        arguments.problem);
  }
  return scenarios;
}

void run_robust(const Arguments& arguments) {
  check_guess_options(arguments);
  check_files(arguments);
  const Arguments first = with_guess(arguments, arguments.guesses.front());
  Job job(first);
  const std::vector<Scenario> scenarios = read_scenarios(arguments, first, job);
  const SolveOptions options = job.start_question();
  const RobustSolution solution = robust(scenarios, options);
  job.console().tell(solution.notes);
  const auto write_report = [&](std::ostream& out) {
    out << html_report(job.problem(), solution, report_context(arguments, job, options));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_robust_seeds(out, job.network(), solution); }},
           {arguments.report_file, write_report}},
          [&] { return arguments.json ? to_json(job, solution) : summary(job.problem(), solution, options); });
}

}  // namespace

Command robust_command(Arguments& a) {
  const OptionGroup goal{
      "The goal",
      {{"-k", "N", "The number of seeds; with --budget, the most", into(a.solve.k, any_count)}, budget_option(a)}};
  const OptionGroup files{
      "Output",
      {{"-o,--output", "FILE", "Write the seeds as CSV", into(a.output_file)},
       {"--report", "FILE", "Write an HTML page on how the seeds fare under each guess", into(a.report_file)},
       title_option(a)}};
  return {"robust",
          "Find one set of seeds for several guesses at the probabilities",
          {goal, method_options(a), input_options(a), model_options(a, true), limit_options(a), machine_options(a),
           print_options(a), files},
          "Examples:\n"
          "  seedwise robust edges.txt -k 10 --prob 0.05 --prob 0.2 --prob wc\n"
          "  seedwise robust follows.csv -k 10 --log shares.csv --prob wc --report guesses.html\n"
          "  seedwise robust contacts.txt -k 5 --model sir --recovery 0.2 --rate 0.01 --rate 0.05",
          [&a] { run_robust(a); }};
}

}  // namespace seedwise::cli
