#pragma once

#include <vector>

#include "network/instance.hpp"
#include "network/network_data.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

/// Gives each edge its probability, merges repeated edges as the model has it, and drops those of probability 0.
///
/// Returns each node's in-arcs. Throws InputError if the scheme cannot be applied, or if LT weights into a node sum
/// to more than 1 and rounding does not explain it. Linear time.
Graph assign_probabilities(const Network& network, const ProblemOptions& options, InArcs in_arcs,
                           std::vector<Note>& notes);

/// Whether that has to assume the probabilities, since neither the network nor the options give any.
bool are_probabilities_assumed(const Network& network, const ProblemOptions& options);

/// The same for `ProblemOptions::rate`, with rates in place of probabilities. Those of repeated edges add up.
Graph assign_rates(const Network& network, const std::string& rate, std::vector<Note>& notes);

}  // namespace seedwise
