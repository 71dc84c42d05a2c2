#pragma once

#include <string>
#include <vector>

#include "io/text/text_source.hpp"
#include "seedwise/hardness.hpp"

namespace seedwise::io {

/// As the public functions of the same names, from any bytes.
Formula read_formula(Bytes bytes, std::vector<Note>& notes);
std::vector<NamedSet> read_sets(Bytes bytes, std::vector<Note>& notes);
std::vector<NodeId> read_lp_solution(Bytes bytes, const Network& network);

}  // namespace seedwise::io
