#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "seedwise/network.hpp"

namespace seedwise::io {

/// A label as a CSV cell. One that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_cell(std::string_view label);

/// The node that a cell names, whether `csv_cell` wrote it or a person did.
std::optional<NodeId> node_in_cell(std::string_view cell, const Network& network);

}  // namespace seedwise::io
