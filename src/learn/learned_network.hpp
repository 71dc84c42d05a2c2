#pragma once

#include <memory>

#include "network/adjacency.hpp"

namespace seedwise::learning {

/// Each node's in-arcs, each once: those that get a learned probability.
std::shared_ptr<const Adjacency> distinct_arcs(const Network& network);

/// The network's nodes with these arcs, and one weight for each. Throws InputError if their numbers differ.
Network with_probabilities(const Network& network, std::shared_ptr<const Adjacency> arcs,
                           BigVector<double> probabilities);

}  // namespace seedwise::learning
