#pragma once

#include <string>
#include <vector>

#include "io/text/rows.hpp"

namespace seedwise::learning {

struct SampledRow {
  std::vector<std::string> cells;
  std::uint64_t line = 0;
};

/// Up to 200. These two consume nothing.
std::vector<SampledRow> first_rows(io::TextSource& source, io::Dialect dialect);
io::Dialect find_dialect(io::TextSource& source);

/// A number, a date or a time of day.
bool is_time(std::string_view cell);
/// The first cells, for a message.
std::string listed(const SampledRow& row);

}  // namespace seedwise::learning
