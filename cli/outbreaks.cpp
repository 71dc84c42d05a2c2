#include "outbreaks.hpp"

#include "commands.hpp"
#include "job.hpp"
#include "json.hpp"
#include "options.hpp"

namespace seedwise::cli {
namespace {

void run_block(const Arguments& arguments) {
  Job job(arguments);
  const std::vector<NodeId> sources = given_nodes(job, arguments.seeds, arguments.seeds_file, "--sources");
  if (sources.empty() && (!arguments.seeds.empty() || !arguments.seeds_file.empty())) {
    throw InputError("The list of sources is empty.\nFor an outbreak from a random node, leave it out.");
  }
  const SolveOptions options = job.start_question();
  const Blocking found = block(job.problem(), sources, options);
  job.console().tell(found.notes);
  const auto write_report = [&](std::ostream& out) {
    const Evaluation left =
        evaluate(job.problem(), found.sources,
                 {.precision = 0.05, .activation = true, .run = job.start_follow_up(), .blocked = found.blocked});
    out << html_report(job.problem(), found, left, report_context(arguments, job, options));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_nodes(out, job.network(), found.blocked); }},
           {arguments.report_file, write_report}},
          [&] { return arguments.json ? to_json(job, found) : summary(job.problem(), found, options); });
}

void run_detect(const Arguments& arguments) {
  Job job(arguments);
  const SolveOptions options = job.start_question();
  const Detection found = detect(job.problem(), options);
  job.console().tell(found.notes);
  const auto write_report = [&](std::ostream& out) {
    out << html_report(job.problem(), found, report_context(arguments, job, options));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_nodes(out, job.network(), found.sensors); }},
           {arguments.report_file, write_report}},
          [&] { return arguments.json ? to_json(job, found) : summary(job.problem(), found, options); });
}

std::vector<OptionGroup> outbreak_options(Arguments& a, const OptionGroup& own) {
  const OptionGroup goal{"The goal",
                         {{"-k", "N", "The number of nodes; with --budget, the most", into(a.solve.k, any_count)},
                          {"--budget", "B", "The most that they may cost together; costs come from --nodes",
                           into(a.solve.budget, parse_number)}}};
  const OptionGroup files{
      "Output",
      {{"-o,--output", "FILE", "Write the nodes as CSV", into(a.output_file)},
       {"--report", "FILE", "Write an HTML page with the answer, its proof and pictures", into(a.report_file)},
       title_option(a)}};
  return {goal, own, input_options(a), model_options(a), limit_options(a), machine_options(a), print_options(a), files};
}

}  // namespace

Command block_command(Arguments& a) {
  const OptionGroup own{
      "The goal",
      {{"--sources", "A,B", "Where the outbreak starts (default: at a random node)", into(a.seeds), Times::repeatable},
       {"--sources-file", "FILE", "The same, with one label a line", into(a.seeds_file)},
       {"--gap", "G", "Stop once the saving is proven within G of the best (default 0.1)",
        into(a.solve.gap, parse_number)}}};
  return {"block", "Find the nodes to vaccinate or remove so that an outbreak is least", outbreak_options(a, own),
          "Examples:\n"
          "  seedwise block edges.txt -k 20 --sources a,b --prob 0.1\n"
          "  seedwise block contacts.txt -k 10 --model sir --rate 0.01 --recovery 0.2 --report vaccines.html",
          [&a] { run_block(a); }};
}

Command detect_command(Arguments& a) {
  return {"detect", "Find the nodes to watch so that an outbreak is most often seen",
          outbreak_options(a, method_options(a)),
          "Examples:\n"
          "  seedwise detect edges.txt -k 10 --prob 0.1\n"
          "  seedwise detect pipes.csv -k 5 --steps 3 --report sensors.html",
          [&a] { run_detect(a); }};
}

}  // namespace seedwise::cli
