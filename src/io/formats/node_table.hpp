#pragma once

#include <vector>

#include "io/container/bytes.hpp"
#include "seedwise/problem.hpp"

namespace seedwise::io {

/// As the public functions of the same names, from any bytes.
NodeAttributes read_nodes(Bytes bytes, const Network& network, std::vector<Note>& notes);
std::vector<NodeId> read_seeds(Bytes bytes, const Network& network, std::vector<Note>& notes);

}  // namespace seedwise::io
