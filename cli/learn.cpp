#include "learn.hpp"

#include "base/text.hpp"
#include "commands.hpp"
#include "io/text/csv_cell.hpp"
#include "json.hpp"
#include "network/network_data.hpp"
#include "options.hpp"

namespace seedwise::cli {
namespace {

/// What a later command would find changed in the file of edges.
std::vector<Note> notes_on_edge_file(const Network& network) {
  const Adjacency& in = *network.data().in;
  std::vector<bool> has_edge(network.node_count());
  for (const NodeId source : in.neighbours) has_edge[source] = true;
  std::uint64_t lone = 0;
  std::string guarded;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    lone += has_edge[node] || in.degree(node) > 0 ? 0 : 1;
    const std::string_view label = network.label(node);
    if (guarded.empty() && !label.starts_with('\'') && io::csv_cell(label).starts_with("\"'")) guarded = label;
  }
  std::vector<Note> notes;
  if (lone > 0) {
    notes.push_back({Note::Level::warning, "The file of edges lacks " + count_text(lone, "node") +
                                               " with no edge. To keep all nodes, use --log on the other commands."});
  }
  if (!guarded.empty()) {
    notes.push_back(
        {Note::Level::warning, "Labels such as " + in_quotes(guarded) + " get an apostrophe in the file of edges, " +
                                   "lest a spreadsheet run them. To keep them, use --log on the other commands."});
  }
  return notes;
}

void run_learn(const Arguments& arguments) {
  Job job(arguments);
  const Learned& learned = job.learned();
  job.console().tell(arguments.output_file.empty()
                         ? std::vector<Note>{{Note::Level::info, "To keep the probabilities, use --output."}}
                         : notes_on_edge_file(learned.network));
  const auto write_report = [&](std::ostream& out) {
    out << html_report(learned, report_context(arguments, job, {.run = arguments.run}));
  };
  deliver(job,
          {{arguments.output_file, [&](std::ostream& out) { write_probabilities(out, learned); }},
           {arguments.report_file, write_report}},
          [&] { return arguments.json ? to_json(job, learned) : summary(learned); });
}

}  // namespace

Command learn_command(Arguments& a) {
  const OptionGroup logs{
      "The log",
      {{"--log", "LOG", "Who adopted what and when: a table of item, user and time", into(a.log_file), Times::required},
       {"--holdout", "LOG", "A second log, to see how well the probabilities predict", into(a.holdout_file)},
       log_columns_option(a)}};
  const OptionGroup files{"Output",
                          {{"-o,--output", "FILE", "Write the edges as source,target,p", into(a.output_file)},
                           {"--report", "FILE", "Write an HTML page on what was learned", into(a.report_file)},
                           title_option(a)}};
  return {"learn",
          "Learn the edges' probabilities from a log of adoptions",
          {logs, input_options(a), limit_options(a), machine_options(a), print_options(a), files},
          "Examples:\n"
          "  seedwise learn follows.csv --log shares.csv --output edges.csv\n"
          "  seedwise learn follows.csv --log 2023.csv --holdout 2024.csv --report learned.html",
          [&a] { run_learn(a); }};
}

}  // namespace seedwise::cli
