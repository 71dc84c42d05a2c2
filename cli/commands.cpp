#include "commands.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>
#include <exception>

#include "interrupt.hpp"
#include "job.hpp"
#include "json.hpp"
#include "output/text/lines.hpp"
#include "rivals.hpp"
#include "seedwise/export.hpp"
#include "seedwise/report.hpp"
#include "seedwise/write.hpp"

namespace seedwise::cli {
namespace {

NodeId find_listed(const Network& network, const std::string& label, const std::string& option) {
  if (const auto node = network.find(label)) return *node;
  const std::size_t first = std::min(label.find_first_not_of(' '), label.size());
  if (const auto node = network.find(label.substr(first, label.find_last_not_of(' ') + 1 - first))) return *node;
  throw InputError(option + ": the network has no node \"" + label + "\".\n" +
                   "Spell labels as the file does, and give a label with a comma in it a " + option + " of its own.");
}

void add_listed(const Network& network, const std::string& list, const std::string& option,
                std::vector<NodeId>& seeds) {
  if (const auto whole = network.find(list)) return seeds.push_back(*whole);
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    seeds.push_back(find_listed(network, list.substr(start, end - start), option));
    start = end + 1;
  }
}

Evaluation activation_of(Job& job, const Solution& solution) {
  Evaluation evaluation = evaluate(job.problem(), solution.seeds, {.activation = true, .run = job.start_follow_up()});
  job.console().tell(evaluation.notes);
  if (!evaluation.exact) {
    const std::string runs = std::to_string(evaluation.runs);
    job.console().tell({{{Note::Level::info, "Each node's chance is estimated from " + runs + " simulated runs."}}});
  }
  return evaluation;
}

Explanation explanation_of(Job& job, const Solution& solution, SolveOptions options) {
  options.run = job.start_follow_up();
  Explanation explanation = explain(job.problem(), solution, options);
  job.console().tell(explanation.notes);
  return explanation;
}

/// For a curve or a comparison.
template <class Answer>
void deliver_table(const Arguments& arguments, Job& job, const SolveOptions& options, const Answer& answer,
                   void (*write_table)(std::ostream&, const Answer&)) {
  if (!job.finish_question(answer.notes)) return;
  const auto write_report = [&](std::ostream& out) {
    out << html_report(job.problem(), answer, report_context(arguments, job, options));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_table(out, answer); }},
           {arguments.report_file, write_report}},
          [&] { return arguments.json ? to_json(job, answer) : summary(job.problem(), answer, options); });
}

}  // namespace

void deliver(Job& job, const std::vector<Output>& outputs, const std::function<std::string()>& answer) {
  std::exception_ptr failure;
  for (const Output& output : outputs) {
    try {
      if (!output.path.empty()) write_file(output.path, output.write);
    } catch (const std::exception& error) {
      if (failure) print_message("error", error.what());
      if (!failure) failure = std::current_exception();
    }
  }
  job.console().clear_status();
  print(answer());
  if (failure) std::rethrow_exception(failure);
}

ReportContext report_context(const Arguments& arguments, const Job& job, const SolveOptions& options) {
  return {arguments.file, shell_command(arguments.words), options, job.notes(), arguments.title};
}

std::vector<NodeId> given_nodes(Job& job, const std::vector<std::string>& lists, const std::string& file,
                                const std::string& option) {
  std::vector<NodeId> nodes;
  std::vector<Note> notes;
  if (!file.empty()) nodes = read_seeds(file, job.network(), notes);
  for (const std::string& list : lists) add_listed(job.network(), list, option, nodes);
  job.console().tell(notes);
  return nodes;
}

std::string shell_command(const std::vector<std::string>& words) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("-_./:,=", c) != nullptr; };
  std::string line = "seedwise";
  for (const std::string& word : words) {
    const char* quote = !word.empty() && std::ranges::all_of(word, is_plain) ? "" : "'";
    line.append(" ").append(quote);
    for (const char c : word) line += c == '\'' ? "'\\''" : std::string(1, c);
    line += quote;
  }
  return line;
}

void run_solve(const Arguments& arguments) {
  Job job(arguments);
  const SolveOptions options = job.start_question();
  const Solution solution = solve(job.problem(), options);
  if (!job.finish_question(solution.notes)) return;
  std::optional<Explanation> explanation;
  const auto explained = [&]() -> const Explanation& {
    if (!explanation) explanation = explanation_of(job, solution, options);
    return *explanation;
  };
  const auto write_chances = [&](std::ostream& out) {
    write_activation(out, job.network(), activation_of(job, solution));
  };
  const auto write_report = [&](std::ostream& out) {
    const Explanation& found = explained();  // First, since its notes go into the report.
    out << html_report(job.problem(), solution, found, report_context(arguments, job, options));
  };
  const auto answer = [&] {
    const Explanation* const more = arguments.explain ? &explained() : nullptr;
    job.console().clear_status();
    if (arguments.json) return to_json(job, solution, more);
    return summary(job.problem(), solution, options) +
           (more != nullptr ? summary(job.problem(), *more)
            : explanation || solution.seeds.empty()
                ? ""
                : entry("More", "--explain: audiences, substitutes and the range of outcomes"));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_seeds(out, job.problem(), solution); }},
           {arguments.activation_file, write_chances},
           {arguments.report_file, write_report}},
          answer);
}

void run_curve(const Arguments& arguments) {
  Job job(arguments);
  const SolveOptions options = job.start_question();
  deliver_table(arguments, job, options, curve(job.problem(), options), write_curve);
}

void run_compare(const Arguments& arguments) {
  Job job(arguments);
  const std::vector<SeedSet> others = rival_sets(arguments, job);
  const SolveOptions options = job.start_question();
  const Comparison comparison = compare(job.problem(), options, others);
  job.console().tell(comparison.solution.notes);
  deliver_table(arguments, job, options, comparison, write_comparison);
}

void run_evaluate(const Arguments& arguments) {
  const auto ways = std::ranges::count(
      std::array{arguments.seeds.empty(), arguments.seeds_file.empty(), arguments.lp_solution_file.empty()}, false);
  if (ways > 1 || (ways == 0 && arguments.blocked.empty() && arguments.blocked_file.empty())) {
    throw InputError("Give the seeds in one way: with --seeds a,b, with --seeds-file FILE or with --lp-solution FILE.");
  }
  if (!arguments.output_file.empty() && !arguments.evaluate.worth) {
    throw InputError("--output writes what each seed is worth.\nAdd --worth, or use --json or --activation.");
  }
  Job job(arguments);
  const std::vector<NodeId> seeds = arguments.lp_solution_file.empty()
                                        ? given_nodes(job, arguments.seeds, arguments.seeds_file, "--seeds")
                                        : read_lp_solution(arguments.lp_solution_file, job.network());
  EvaluateOptions options = arguments.evaluate;
  options.blocked = given_nodes(job, arguments.blocked, arguments.blocked_file, "--blocked");
  options.activation = !arguments.activation_file.empty();
  options.run = job.start_run();
  const Evaluation evaluation = evaluate(job.problem(), seeds, options);
  job.console().tell(evaluation.notes);
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_worth(out, job.network(), evaluation); }},
           {arguments.activation_file, [&](std::ostream& out) { write_activation(out, job.network(), evaluation); }}},
          [&] { return arguments.json ? to_json(job, seeds, evaluation) : summary(job.problem(), evaluation); });
}

void run_inspect(const Arguments& arguments) {
  const Job job(arguments);
  const Inspection inspection = inspect(job.problem());
  print(arguments.json ? to_json(job, inspection) : summary(job.problem(), inspection));
}

void run_generate(const Arguments& arguments) {
  Console console(arguments.quiet);
  if (arguments.output_file.empty() || arguments.output_file == "-") {
    return console.tell(generate(arguments.generate, print));
  }
  defer_interrupt();
  write_file(arguments.output_file, [&](std::ostream& out) {
    console.tell(generate(arguments.generate, [&](std::string_view piece) {
      if (interrupted()) throw Abandoned{};
      out << piece;
    }));
  });
}

}  // namespace seedwise::cli
