#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace seedwise::learning {

/// What a column of a log may hold.
enum class LogRole {
  item,
  vague_item,  ///< Such as "action" or "event", which as often name a kind of row.
  user,
  time,
  clock,
  adopted,  ///< Whether the row is an adoption at all, as in a panel of all users in all periods.
};

/// Without case and punctuation.
std::string bare_name(std::string_view name);

/// The columns with a usual name for the role, best first. An ending such as "id" does not count.
std::vector<std::size_t> columns_named_for(LogRole role, const std::vector<std::string>& header);

/// The column with just this bare name, or SIZE_MAX.
std::size_t column_called(std::string_view name, const std::vector<std::string>& header);

}  // namespace seedwise::learning
