#pragma once

#include "network/network_data.hpp"

namespace seedwise::io {

// Checks of a network that has been read, from a file or from a table in memory. They add notes, and change nothing.

/// What a table's header lets one expect of its network.
struct Expectations {
  bool one_parent = false;       ///< A row for each node, which names the one node that it is below.
  bool named_direction = false;  ///< The header or a comment says that the edges have a direction.
  bool first_row_open = false;   ///< The first row was taken for an edge for want of evidence.
};

/// For any format: no edges, and labels that may be one node.
void check_any_network(NetworkData& network);

/// For tables, whose reader takes any word for a node: words that are no nodes, and shapes that a misreading leaves.
void check_table_network(NetworkData& network, const Expectations& expected);

}  // namespace seedwise::io
