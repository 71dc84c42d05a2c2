#pragma once

#include "io/text/text_source.hpp"
#include "network/network_data.hpp"

namespace seedwise::io {

// Labels are kept as written, so these add a warning to the network's notes and change nothing else.

/// Two labels that differ only in their kind or number of spaces, or in characters that do not show.
void warn_of_lookalikes(NetworkData& network, const TextSource& source);

/// A node such as "Total" that has at most one edge, as a spreadsheet's row of sums gives.
void warn_of_sum_rows(NetworkData& network, const TextSource& source);

}  // namespace seedwise::io
