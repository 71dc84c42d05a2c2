#pragma once

#include <functional>

#include "arguments.hpp"
#include "console.hpp"
#include "seedwise/learn.hpp"

namespace seedwise::cli {

/// Where a command's probabilities come from: a scheme, a column or a log.

/// Sets what a value of --prob or --rate means. A word that is no scheme names a column.
void apply_guess(const Guess& guess, Arguments& arguments);

/// The network, with the column that --prob or --rate names as its weights. Refuses what cannot go with --log.
Network read_edges(const Arguments& arguments);

/// Reads the logs and learns from them, with the options that `start_run` gives once they are read.
Learned learn_from_log(const Arguments& arguments, const Network& network, Console& console,
                       const std::function<RunOptions()>& start_run);

}  // namespace seedwise::cli
