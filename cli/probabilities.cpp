#include "probabilities.hpp"

#include <cctype>

#include "base/text.hpp"
#include "network/network_data.hpp"

namespace seedwise::cli {
namespace {

/// The weights that the reader finds by itself.
constexpr std::string_view kOwnWeights = "file";

bool names_weights(const Guess& guess) {
  const std::string word = lower_case(guess.text.substr(0, guess.text.find(':')));
  const bool is_scheme = word == "wc" || word == "uniform" || word == "trivalency" || word == "normalize";
  const auto first = static_cast<unsigned char>(guess.text.front());
  return (std::isalpha(first) != 0 || first == '_' || first >= 128) && (guess.is_rate || !is_scheme);
}

void check_log_options(const Arguments& arguments) {
  if (arguments.log_file.empty()) {
    if (!arguments.log_columns.empty()) throw InputError("--log-columns needs a log.\nGive it with --log.");
    return;
  }
  if (arguments.problem.model != Model::ic) {
    throw InputError("--log gives probabilities for the IC model only.\nLeave out --model.");
  }
  if (!arguments.problem.prob.empty() || arguments.from_edges) {
    throw InputError(
        "--log and --prob both give the probabilities.\nKeep one, or use both as guesses of `seedwise robust`.");
  }
}

}  // namespace

void apply_guess(const Guess& guess, Arguments& arguments) {
  const bool was_given = !arguments.problem.prob.empty() || !arguments.problem.rate.empty() || arguments.from_edges;
  if (was_given)
    throw InputError("--prob is a chance in each round, and --rate is for continuous time.\nGive one of them.");
  if (names_weights(guess)) arguments.from_edges = guess;
  if (guess.is_rate) arguments.problem.rate = arguments.from_edges ? "weights" : guess.text;
  if (!guess.is_rate && !arguments.from_edges) arguments.problem.prob = guess.text;
}

Network read_edges(const Arguments& arguments) {
  check_log_options(arguments);
  if (!arguments.from_edges) return read_network(arguments.file, arguments.read);
  const auto& [is_rate, column] = *arguments.from_edges;
  const std::string option = (is_rate ? "--rate " : "--prob ") + in_quotes(column);
  ReadOptions options = arguments.read;
  if (column != kOwnWeights && !options.prob_column.empty() && options.prob_column != column) {
    throw InputError(option + " and --prob-column name different columns.\nKeep one.");
  }
  if (column != kOwnWeights) options.prob_column = column;
  try {
    Network network = read_network(arguments.file, options);
    if (!network.data().weights.empty() || !network.data().invalid_weight.empty() || network.edge_count() == 0)
      return network;
    throw InputError(arguments.file + ": found no numbers on the edges.");
  } catch (const InputError& error) {
    if (column == kOwnWeights) throw;
    throw InputError(error.what() + ("\n" + option) +
                     (is_rate
                          ? " is not a number, so it was taken for a column."
                          : " is not a known scheme, so it was taken for a column.\n"
                            "The schemes: a number from 0 to 1, wc, wc:S, trivalency, uniform:LO:HI or normalize."));
  }
}

Learned learn_from_log(const Arguments& arguments, const Network& network, Console& console,
                       const std::function<RunOptions()>& start_run) {
  const auto read = [&](const std::string& file) {
    console.show_status("Reading...");
    AdoptionLog log = read_log(file, network, arguments.log_columns);
    console.tell(log.notes);
    return log;
  };
  const AdoptionLog log = read(arguments.log_file);
  const AdoptionLog holdout = arguments.holdout_file.empty() ? AdoptionLog() : read(arguments.holdout_file);
  Learned learned = learn(network, log, {arguments.holdout_file.empty() ? nullptr : &holdout, start_run()});
  console.tell(learned.notes);
  return learned;
}

}  // namespace seedwise::cli
