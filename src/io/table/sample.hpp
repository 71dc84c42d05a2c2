#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/rows.hpp"

namespace seedwise::io {

struct SampleRow {
  std::vector<std::string> cells;
  std::uint64_t line = 0;
  std::size_t begin = 0;  ///< Where the row starts and ends in the text not yet consumed.
  std::size_t end = 0;
  bool starts_quoted = false;
  bool ends_empty = false;  ///< Whether a separator ends the line.
  bool has_stray_quote = false;

  /// Empty if the row has no such cell.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  [[nodiscard]] std::size_t width() const { return cells.size(); }
};

using SampleRows = std::span<const SampleRow>;

/// The first rows of a table, on which every guess about it rests.
struct Sample {
  Dialect dialect;
  std::vector<SampleRow> rows;
  std::vector<std::string> comments;  ///< Those above the first row, as written.
  bool whole = false;                 ///< Whether these are all the rows.
};

/// Splits the first rows by a known dialect. Consumes the comments and empty lines above them, and nothing else.
Sample take_sample(TextSource& source, Dialect dialect);
/// The same, with the separator that Excel's `sep=` line names, or else the one that splits the rows best.
Sample take_sample(TextSource& source);

/// Whether the rows start with numbers that the header has no name for, as R's `write.table` and pandas print them.
bool lacks_row_names(const SampleRow& header, SampleRows body);

/// A column's name without case, spaces or punctuation: "Reports To" is "reportsto".
std::string plain_name(std::string_view name);
/// Whether `word` is among the `words`, which are separated by spaces.
bool is_among(std::string_view word, std::string_view words);
/// Says that the rows above a header were taken for a title.
Note title_note(const TextSource& source, SampleRows title, Note::Level level);

}  // namespace seedwise::io
