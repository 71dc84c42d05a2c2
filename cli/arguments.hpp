#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/option_values.hpp"
#include "cluster.hpp"
#include "parser.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/generate.hpp"
#include "seedwise/hardness.hpp"
#include "seedwise/read.hpp"
#include "seedwise/solve.hpp"

namespace seedwise::cli {

/// For the hard instances of `generate` and `decode`.
struct HardArguments {
  GadgetOptions gadget;
  std::optional<std::size_t> size;
  std::vector<std::uint64_t> numbers;
  std::optional<std::uint64_t> sum;
  std::string nodes_output;
};

/// A value of --prob or --rate.
struct Guess {
  bool is_rate = false;
  std::string text;
};

/// Everything that the command line can set. An empty file name means that the option was not given.
struct Arguments {
  std::string file;
  std::string nodes_file;
  TextColumns text_columns;
  ReadOptions read;
  ProblemOptions problem;
  RunOptions run;
  std::optional<Guess> from_edges;  ///< Set if that names a column, or is "file".
  std::vector<Guess> guesses;       ///< Those of `robust`.
  std::string log_file, holdout_file, log_columns;

  SolveOptions solve;
  std::optional<Reach> reach;  ///< Becomes `solve.reach` once the total value is known.
  EvaluateOptions evaluate;
  std::vector<std::string> seeds;  ///< Each is one list of `--seeds` or `--sources`.
  std::string seeds_file;
  std::string lp_solution_file;
  std::vector<std::string> blocked;  ///< Each is one `--blocked` list.
  std::string blocked_file;
  std::vector<std::string> rival_files;  ///< Each is a `--seeds-file` of `compare`.
  GenerateOptions generate;
  HardArguments hard;

  bool json = false;
  bool quiet = false;
  std::string output_file;
  std::string activation_file;
  std::string report_file;
  std::string title;
  bool explain = false;

  std::vector<std::string> words;  ///< The command line as given, without the program.
  Cluster* cluster = nullptr;
};

/// Every command with its options, which fill in `arguments`.
std::vector<Command> describe_commands(Arguments& arguments);

/// What follows the list of commands in the main help.
std::string main_footer();

}  // namespace seedwise::cli
