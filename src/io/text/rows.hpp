#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_source.hpp"

namespace seedwise::io {

/// How a table's text falls into fields.
struct Dialect {
  static constexpr char kBlanks = ' ';  ///< Any run of spaces and tabs.
  static constexpr char kNone = '\n';   ///< One field a line.

  char separator = kBlanks;
  /// Whether a line such as `#a,b` is data. A mark followed by a blank, or on a line of one field, is still a comment.
  bool marks_start_labels = false;
  bool has_comments = true;
  bool decimal_comma = false;  ///< Whether `1,234` is a little above 1, and `1.234` may be above a thousand.
  bool tuples = false;  ///< Whether a field that starts with a round bracket runs to its partner, as in `(0, 1)`.

  /// "commas", "spaces or tabs".
  [[nodiscard]] std::string_view name() const;
};

struct Field {
  std::string_view text;
  bool quoted = false;
};

/// Splits whole lines into rows, as RFC 4180 has it but for any separator. Blanks around a field are dropped, and so
/// are empty fields at the end of a row, empty rows, and comments (`#`, `%`, `//`). Fields live as long as this does.
class Rows {
 public:
  /// `text` is empty or ends in a line feed, and starts at line `line` of the source.
  Rows(std::string_view text, std::uint64_t line, Dialect dialect, const TextSource& source)
      : rest_(text), next_line_(line), dialect_(dialect), source_(source) {}

  enum class Step { row, empty, comment, open_quote, end };

  /// Reads one line, or several if quotes join them. At an open quote it stays put: more text may close the quote.
  Step step();
  /// Passes over `lines` lines of `size` bytes in all, which the caller has read from `rest()`.
  void skip(std::size_t size, std::uint64_t lines);
  [[noreturn]] void fail_open_quote() const;

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  /// The text of a field; empty if the row has no such field.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < fields_.size() ? fields_[column].text : std::string_view();
  }
  /// The row or comment as written, and the number of its first line.
  [[nodiscard]] std::string_view written() const { return written_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  [[nodiscard]] const char* skip_blanks(const char* at) const;
  [[nodiscard]] bool is_comment(std::string_view line) const;
  const char* read_plain(const char* at);
  const char* read_quoted(const char* at);

  std::string_view rest_;
  std::uint64_t next_line_;
  Dialect dialect_;
  const TextSource& source_;
  std::vector<Field> fields_;
  std::deque<std::string> unescaped_;
  std::string_view written_;
  std::uint64_t line_ = 0;
};

/// Whole rows from the source, not yet consumed: about `size` bytes of them, and none only at the end.
std::string_view peek_rows(TextSource& source, Dialect dialect, std::size_t size);

/// Calls `use(rows)` at each row that the source has left, and `use_comment(rows)` at each comment.
template <class Use, class UseComment>
void for_each_row(TextSource& source, Dialect dialect, Use use, UseComment use_comment) {
  while (true) {
    const std::string_view block = peek_rows(source, dialect, source.limits().block_bytes);
    if (block.empty()) return;
    Rows rows(block, source.line(), dialect, source);
    for (Rows::Step step = rows.step(); step != Rows::Step::end; step = rows.step()) {
      if (step == Rows::Step::open_quote) rows.fail_open_quote();
      if (step == Rows::Step::row) use(rows);
      if (step == Rows::Step::comment) use_comment(rows);
    }
    source.consume(block.size());
  }
}

/// Whether a comment could be a row whose first label starts with the comment mark, as in `#tag other`.
bool could_be_row(std::string_view comment, Dialect dialect);
/// The same for a comment among the rows, where `% Arabica,birch` could be one too, but not `# Note, by the way`.
bool could_be_row_below(std::string_view comment, Dialect dialect);

/// The length of the `(...)` that `text` starts with, within its line; 0 if there is none.
std::size_t tuple_length(std::string_view text);

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// Without spaces, no-break spaces, tabs and line feeds at either end.
std::string_view trimmed(std::string_view text);
/// Removes and returns, trimmed, the first line that is not empty and starts with none of the comment `marks`.
std::string_view take_content_line(std::string_view& text, std::string_view marks);
std::vector<std::string_view> words_of(std::string_view text);
/// Removes and returns the first run of characters that are not blank; empty if there is none.
std::string_view take_word(std::string_view& text);

}  // namespace seedwise::io
