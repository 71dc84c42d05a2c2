#include "arguments.hpp"

#include <climits>

#include "commands.hpp"
#include "hardness.hpp"
#include "learn.hpp"
#include "models/model.hpp"
#include "options.hpp"
#include "outbreaks.hpp"
#include "probabilities.hpp"
#include "robust.hpp"

namespace seedwise::cli {

OptionGroup model_options(Arguments& a, bool several) {
  std::string names;
  std::string titles;
  for (const SpreadingModel* model : spreading_models()) {
    titles.append(names.empty() ? "" : model == spreading_models().back() ? " or " : ", ");
    titles.append(model->title).append(names.empty() ? " (default)" : "");
    names.append(names.empty() ? "" : "|").append(model->name);
  }
  const auto guess = [&a, several](bool is_rate) {
    return [&a, several, is_rate](Text text) {
      several ? a.guesses.push_back({is_rate, parse_word(text)}) : apply_guess({is_rate, parse_word(text)}, a);
    };
  };
  const Times times = several ? Times::repeatable : Times::optional;
  return {
      "The model",
      {{"--model", names, titles, into(a.problem.model, parse_model)},
       {"--prob", "SPEC",
        std::string("A number, wc (1 / in-degree), wc:S, trivalency, uniform:LO:HI, normalize or a column\n") +
            (several ? "One for each guess; \"file\" is the file's own"
                     : "(default: the file's probabilities, or else wc)"),
        guess(false), times},
       {"--log", "LOG",
        several ? "One more guess: probabilities learned from this log" : "Learn the probabilities from this log first",
        into(a.log_file)},
       log_columns_option(a),
       {"--recovery", "G", "For SIR: the chance to recover in each round; with --rate, a rate",
        into(a.problem.recovery, parse_number)},
       {"--rate", "B", "For SIR in continuous time: the rate of infection, or its column", guess(true), times},
       {"--attend", "P", "The chance that a chosen seed takes part (default 1)", into(a.problem.attend, parse_number)},
       {"--nodes", "FILE", "A table with id and any of value, cost, candidate, seeded and attend", into(a.nodes_file)},
       {"--name", "COL", "The column of --nodes with the names to show", into(a.text_columns.name)},
       {"--steps", "T", "Count only what is reached within T rounds", into(a.problem.steps, round_count)}}};
}

Option log_columns_option(Arguments& a) {
  return {"--log-columns", "I,U,T", "The log's columns of item, user and time, or of user and time",
          into(a.log_columns)};
}

OptionGroup machine_options(Arguments& a) {
  const auto set_rng = [&a](Text text) { a.problem.rng = a.run.rng = parse_count(text); };
  const auto set_threads = [&a](Text text) { a.read.threads = a.run.threads = parse_count(text, UINT_MAX); };
  return {"The run",
          {{"--rng", "N", "Starts the random numbers; the same N gives the same answer (default 1)", set_rng},
           {"--threads", "N", "Default: every core", set_threads}}};
}

Option quiet_option(Arguments& a) { return {"-q,--quiet", "", "No notes, warnings or progress bar", into(a.quiet)}; }

Option title_option(Arguments& a) { return {"--title", "TEXT", "The heading of that page", into(a.title)}; }

OptionGroup print_options(Arguments& a) {
  return {"Output", {{"--json", "", "Print one JSON object", into(a.json)}, quiet_option(a)}};
}

OptionGroup limit_options(Arguments& a) {
  return {
      "The run",
      {{"--delta", "D", "The chance that a sampled bound is wrong (default 0.001)", into(a.run.delta, parse_number)},
       {"--time-limit", "S", "Stop S seconds after the start with the best answer so far",
        into(a.run.time_limit, parse_number)},
       {"--memory-limit", "SIZE", "Likewise at this much memory, such as 2G (default: 80% of all)",
        into(a.run.memory_limit, parse_size)}}};
}

Option budget_option(Arguments& a) {
  return {"--budget", "B", "The most that the seeds may cost together; costs come from --nodes",
          into(a.solve.budget, parse_number)};
}

OptionGroup method_options(Arguments& a) {
  return {"The goal",
          {{"--gap", "G", "Stop once the seeds are proven within G of the best\n(default: 0 on trees, else 0.05)",
            into(a.solve.gap, parse_number)},
           {"--method", "M", "auto (default), forest, dag, sampling, greedy, exhaustive or paper",
            into(a.solve.method, parse_method)}}};
}

namespace {

Option activation_option(Arguments& a) {
  return {"--activation", "FILE", "Write each node's chance of being reached as CSV", into(a.activation_file)};
}

Option group_option(Arguments& a) {
  return {"--group", "COL", "Also give the reach of each group in this column of --nodes", into(a.text_columns.group)};
}

OptionGroup goal_options(Arguments& a) {
  return {
      "The goal",
      {{"-k", "N", "The number of seeds; with --budget or --reach, the most", into(a.solve.k, any_count)},
       budget_option(a),
       {"--reach", "R", "Find the fewest or cheapest seeds that spread this far, such as 5000 or 30%",
        into(a.reach, parse_reach)},
       group_option(a),
       {"--fair", "", "Make the least share that is reached of any group as large as possible", into(a.solve.fair)}}};
}

/// The options of a command that chooses seeds: what it is asked, those that all such commands share, and its files.
std::vector<OptionGroup> choice_options(Arguments& a, std::vector<OptionGroup> groups, const OptionGroup& files) {
  groups.insert(groups.end(), {method_options(a), input_options(a), model_options(a), limit_options(a),
                               machine_options(a), print_options(a), files});
  return groups;
}

Command solve_command(Arguments& a) {
  const OptionGroup files{
      "Output",
      {{"--explain", "", "Also give each seed's audience and substitute, and the range of outcomes", into(a.explain)},
       {"-o,--output", "FILE", "Write the seeds and gains as CSV", into(a.output_file)},
       activation_option(a),
       {"--report", "FILE", "Write an HTML page with all that, the proof and pictures", into(a.report_file)},
       title_option(a)}};
  return {"solve",
          "Find the best seeds",
          choice_options(a, {goal_options(a)}, files),
          "Examples:\n"
          "  seedwise solve edges.txt -k 10\n"
          "  seedwise solve edges.txt --nodes costs.csv --budget 500\n"
          "  seedwise solve edges.txt --reach 30% --steps 3\n"
          "  seedwise solve staff.csv -k 3 --source manager --target name --prob 0.5 --report staff.html\n"
          "  seedwise solve friends.txt.gz -k 50 --undirected --model lt --gap 0.02 --json",
          [&a] { run_solve(a); },
          true};
}

Command curve_command(Arguments& a) {
  const OptionGroup goal{
      "The goal",
      {{"-k", "N", "The greatest number of seeds", into(a.solve.k, any_count), Times::required}, budget_option(a)}};
  const OptionGroup files{
      "Output",
      {{"-o,--output", "FILE", "Write the spread and bounds for each number as CSV", into(a.output_file)},
       {"--report", "FILE", "Write an HTML page with the curve and its bound", into(a.report_file)},
       title_option(a)}};
  return {"curve",
          "Find the best spread for every number of seeds up to N",
          choice_options(a, {goal}, files),
          "Examples:\n"
          "  seedwise curve edges.txt -k 20\n"
          "  seedwise curve edges.txt -k 100 --output curve.csv --report curve.html",
          [&a] { run_curve(a); },
          true};
}

Command compare_command(Arguments& a) {
  const OptionGroup seeds{
      "Your own seeds",
      {{"--seeds", "A,B", "Labels, with commas between: the set \"yours\"", into(a.seeds), Times::repeatable},
       {"--seeds-file", "FILE", "A set with one label a line, or from solve --output; may be repeated",
        [&a](Text text) { a.rival_files.push_back(parse_word(text)); }, Times::repeatable}}};
  const OptionGroup files{"Output",
                          {{"-o,--output", "FILE", "Write each set's score as CSV", into(a.output_file)},
                           {"--report", "FILE", "Write an HTML page with a chart of the scores", into(a.report_file)},
                           title_option(a)}};
  return {"compare",
          "Set the best seeds beside top degree, PageRank, random seeds and your own",
          choice_options(a, {goal_options(a), seeds}, files),
          "Examples:\n"
          "  seedwise compare edges.txt -k 10\n"
          "  seedwise compare edges.txt -k 10 --seeds-file last-year.txt --seeds-file agency.txt --report scores.html",
          [&a] { run_compare(a); },
          true};
}

Command evaluate_command(Arguments& a) {
  const OptionGroup seeds{
      "The seeds",
      {{"--seeds", "A,B", "Labels, with commas between", into(a.seeds), Times::repeatable},
       {"--seeds-file", "FILE", "One label a line, or what solve --output wrote", into(a.seeds_file)},
       {"--lp-solution", "FILE", "A solver's solution of what export wrote", into(a.lp_solution_file)},
       {"--worth", "", "Also give the spread that would be lost without each seed", into(a.evaluate.worth)},
       group_option(a),
       {"--blocked", "A,B", "Nodes to remove first; with no seeds, the spread starts at a random node", into(a.blocked),
        Times::repeatable},
       {"--blocked-file", "FILE", "One label a line, or what block --output wrote", into(a.blocked_file)}}};
  const OptionGroup simulation{
      "Simulation",
      {{"--precision", "P", "Simulate until the interval is within this share of the estimate (default 0.01)",
        into(a.evaluate.precision, parse_number)},
       {"--runs", "N", "Simulate this many runs instead", into(a.evaluate.runs, any_count)},
       {"--simulate", "", "Simulate even where the spread can be computed exactly", into(a.evaluate.simulate)}}};
  const OptionGroup files{
      "Output",
      {{"-o,--output", "FILE", "With --worth, write what each seed is worth as CSV", into(a.output_file)},
       activation_option(a)}};
  return {"evaluate",
          "Compute how far given seeds spread",
          {seeds, input_options(a), model_options(a), simulation, limit_options(a), machine_options(a),
           print_options(a), files},
          "Examples:\n"
          "  seedwise evaluate edges.txt --seeds a,b\n"
          "  seedwise evaluate edges.txt --seeds a,b,c --worth --steps 2\n"
          "  seedwise evaluate edges.txt --seeds-file seeds.csv --precision 0.001 --activation reached.csv",
          [&a] { run_evaluate(a); }};
}

Command inspect_command(Arguments& a) {
  return {"inspect",
          "Show how a file is read, its shape, and the method that would run",
          {input_options(a), model_options(a), machine_options(a), print_options(a)},
          "Examples:\n"
          "  seedwise inspect edges.txt\n"
          "  seedwise inspect citations.txt --reverse --model lt",
          [&a] { run_inspect(a); }};
}

Command generate_command(Arguments& a) {
  std::string kinds = "Kinds:\n";
  for (const GeneratorKind& kind : generator_kinds()) {
    std::string name = "  " + std::string(kind.name);
    name.resize(26, ' ');
    kinds.append(name).append(kind.description).append("\n");
  }
  const OptionGroup options{
      "Options",
      {{"KIND", "", "One of the kinds below", into(a.generate.kind), Times::required},
       {"-n", "N", "The number of nodes", into(a.generate.nodes, any_count), Times::required},
       {"-m", "M", "The number of edges of a dag or power-law (default: 10 a node)", into(a.generate.edges, any_count)},
       {"--reverse", "", "Turn every edge round", into(a.generate.reverse)},
       {"--rng", "N", "Starts the random numbers (default 1)", into(a.generate.rng, any_count)},
       {"-o,--output", "FILE", "Write to this file, not to standard output", into(a.output_file)},
       quiet_option(a)}};
  return {"generate",
          "Write a test network as an edge list",
          {options},
          kinds + "\n" + hard_kinds_help() +
              "\nExamples:\n"
              "  seedwise generate power-law -n 10000 -m 80000 --output edges.txt\n"
              "  seedwise generate river -n 100000 | seedwise solve - -k 20 --prob 0.99",
          [&a] { run_generate(a); }};
}

}  // namespace

std::vector<Command> describe_commands(Arguments& arguments) {
  return {solve_command(arguments),   evaluate_command(arguments),
          curve_command(arguments),   compare_command(arguments),
          block_command(arguments),   detect_command(arguments),
          robust_command(arguments),  learn_command(arguments),
          inspect_command(arguments), generate_hard_command(arguments).value_or(generate_command(arguments)),
          decode_command(arguments),  export_command(arguments)};
}

std::string main_footer() {
  return "Examples:\n"
         "  seedwise solve edges.txt -k 10\n"
         "  seedwise evaluate edges.txt --seeds a,b\n"
         "  seedwise solve --help";
}

}  // namespace seedwise::cli
