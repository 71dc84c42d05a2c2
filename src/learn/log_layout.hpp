#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text/rows.hpp"
#include "seedwise/network.hpp"

namespace seedwise::learning {

/// Which of a log's columns hold what.
struct LogLayout {
  static constexpr std::size_t kAbsent = SIZE_MAX;

  io::Dialect dialect;
  std::size_t item = kAbsent;  ///< Absent for a single cascade.
  std::size_t user = kAbsent;
  std::size_t time = kAbsent;
  /// A further column of the time, and what goes around its cell when that is appended.
  struct TimePart {
    std::size_t column = 0;
    std::string_view before, after;
  };
  std::vector<TimePart> time_parts;
  std::size_t adopted = kAbsent;  ///< Only the rows that are true in it are adoptions.
  std::string adopted_words;      ///< That column, for a note.
  std::size_t width = 0;          ///< No row may have more fields.
  std::uint64_t header_line = 0;  ///< The rows start below this line.
  /// Set where a column that was not recognised might be that of the items: the error for a user who comes twice.
  std::string doubt;
  std::string words;  ///< The choice, for a note.
  bool is_guessed = false;
};

/// Nothing if the cell is neither true nor false.
std::optional<bool> parse_flag(std::string_view cell);

/// Looks at the first rows, and consumes nothing. `columns` is as for `read_log`. Throws InputError.
LogLayout find_log_layout(io::TextSource& source, const Network& network, const std::string& columns);

}  // namespace seedwise::learning
