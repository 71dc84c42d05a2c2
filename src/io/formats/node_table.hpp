#pragma once

#include <vector>

#include "io/container/bytes.hpp"
#include "seedwise/problem.hpp"
#include "seedwise/read.hpp"

namespace seedwise::io {

// As the public functions of the same names, from any bytes.

/// `costs_count` says whether the question has a budget, so that a candidate with no cost deserves a warning.
NodeAttributes read_nodes(Bytes bytes, const Network& network, std::vector<Note>& notes, bool costs_count = true,
                          const TextColumns& columns = {});
/// Labels that are no nodes go to `strangers` if that is given, and are otherwise an error.
std::vector<NodeId> read_seeds(Bytes bytes, const Network& network, std::vector<Note>& notes,
                               std::vector<std::string>* strangers = nullptr);

}  // namespace seedwise::io
