#include "io/text/rows.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace seedwise::io {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
constexpr auto kNowhere = std::string_view::npos;

std::string with_single_quotes(std::string_view doubled) {
  std::string text;
  for (std::size_t i = 0; i < doubled.size(); i += doubled[i] == '"' ? 2 : 1) text.push_back(doubled[i]);
  return text;
}

/// How much of `text`, which is whole lines, is whole rows. Only lines with a quote need splitting to tell.
std::size_t whole_rows(std::string_view text, Dialect dialect, const TextSource& source) {
  Rows rows(text, source.line(), dialect, source);
  for (std::size_t quote = text.find('"'); quote != kNowhere; quote = rows.rest().find('"')) {
    const std::string_view plain = rows.rest().substr(0, rows.rest().rfind('\n', quote) + 1);
    rows.skip(plain.size(), count_lines(plain));
    if (rows.step() != Rows::Step::open_quote) continue;
    if (source.ends_after(text.size()) && rows.rest().size() == text.size()) rows.fail_open_quote();
    if (rows.rest().size() > source.limits().line_bytes) source.fail_long_line(rows.line());
    return text.size() - rows.rest().size();
  }
  return text.size();
}

}  // namespace

std::string_view Dialect::name() const {
  switch (separator) {
    case ',':
      return "commas";
    case ';':
      return "semicolons";
    case '|':
      return "pipes";
    case '\t':
      return "tabs";
    default:
      return "spaces";
  }
}

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return is_blank(c) || c == '\n'; };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

std::string_view take_word(std::string_view& text) {
  const auto first = std::ranges::find_if_not(text, is_blank);
  const auto last = std::find_if(first, text.end(), is_blank);
  text = {last, text.end()};
  return {first, last};
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) words.push_back(word);
  return words;
}

std::string_view take_content_line(std::string_view& text, std::string_view marks) {
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
    const std::string_view line = trimmed(text.substr(0, length));
    text.remove_prefix(length);
    if (!line.empty() && marks.find(line[0]) == kNowhere) return line;
  }
  return {};
}

bool could_be_row(std::string_view comment, Dialect dialect) {
  comment = trimmed(comment);
  if (comment.size() < 2 || is_blank(comment[1]) || comment[1] == comment[0]) return false;
  if (dialect.separator != Dialect::kBlanks) return comment.find(dialect.separator) != kNowhere;
  take_word(comment);
  const bool second = !take_word(comment).empty();
  take_word(comment);
  return second && comment.empty();
}

bool could_be_row_below(std::string_view comment, Dialect dialect) {
  if (could_be_row(comment, dialect)) return true;
  const std::size_t separator = dialect.separator == Dialect::kBlanks ? kNowhere : comment.find(dialect.separator);
  return separator != kNowhere && separator + 1 < comment.size() && !is_blank(comment[separator + 1]);
}

std::size_t tuple_length(std::string_view text) {
  constexpr std::size_t kLongest = 1000;
  std::size_t depth = 0;
  for (std::size_t at = 0; text.starts_with('(') && at < std::min(text.size(), kLongest) && text[at] != '\n'; ++at) {
    depth += text[at] == '(' ? 1 : 0;
    if (text[at] == ')' && --depth == 0) return at + 1;
  }
  return 0;
}

Rows::Step Rows::step() {
  if (rest_.empty()) return Step::end;
  fields_.clear();
  line_ = next_line_;
  const char* const first = &rest_.front();
  const char* at = skip_blanks(first);
  if (*at == '#' || *at == '%' || *at == '/' || *at == '`') {
    written_ = rest_.substr(0, rest_.find('\n'));
    if (is_comment(trimmed(written_))) {
      skip(written_.size() + 1, 1);
      return Step::comment;
    }
  }
  const bool blanks = dialect_.separator == Dialect::kBlanks;
  bool quoted = false;
  while (*at != '\n') {
    if (blanks && *at == '#' && (is_blank(at[1]) || at[1] == '\n')) {
      at = first + rest_.find('\n', at - first);
      break;
    }
    quoted |= *at == '"';
    at = *at == '"' ? read_quoted(at) : read_plain(at);
    if (at == nullptr) return Step::open_quote;
    if (*at != '\n') at = skip_blanks(at + 1);
    if (fields_.size() > source_.limits().fields) {
      source_.fail(line_, "the row is past the limit of " + count_text(source_.limits().fields, "field") + ".");
    }
  }
  written_ = {first, at};
  skip(written_.size() + 1, 1 + (quoted ? count_lines(written_) : 0));
  while (!fields_.empty() && fields_.back().text.empty()) fields_.pop_back();
  return fields_.empty() ? Step::empty : Step::row;
}

void Rows::skip(std::size_t size, std::uint64_t lines) {
  rest_.remove_prefix(size);
  next_line_ += lines;
}

void Rows::fail_open_quote() const {
  source_.fail(line_, "a quote is opened and not properly closed.\nClose it, and write a quote inside quotes as \"\".");
}

const char* Rows::skip_blanks(const char* at) const {
  while (*at == ' ' || (*at == '\t' && dialect_.separator != '\t')) ++at;
  return at;
}

bool Rows::is_comment(std::string_view line) const {
  if (line[0] == '`') return line.starts_with("```");  // The fence around a table pasted from Markdown.
  if (!dialect_.has_comments || (line[0] == '/' && !line.starts_with("//"))) return false;
  if (!dialect_.marks_start_labels) return true;
  const std::size_t text = line.find_first_not_of(line[0]);
  return text == kNowhere || line[text] == ' ' || line.find(dialect_.separator) == kNowhere;
}

/// Each reads a field and returns the separator or line feed after it.
const char* Rows::read_plain(const char* at) {
  const char* const first = at;
  const char separator = dialect_.separator;
  const char other = separator == Dialect::kBlanks ? '\t' : separator;
  if (dialect_.tuples) at += tuple_length(rest_.substr(at - rest_.data()));
  while (*at != separator && *at != other && *at != '\n') ++at;
  fields_.emplace_back().text = trimmed({first, at});
  return at;
}

const char* Rows::read_quoted(const char* at) {
  const std::string_view after = rest_.substr(at + 1 - rest_.data());
  std::size_t close = after.find('"');
  bool doubled = false;
  for (; close != kNowhere && after[close + 1] == '"'; close = after.find('"', close + 2)) doubled = true;
  if (close == kNowhere) return nullptr;
  std::string_view text = after.substr(0, close);
  const char* end = after.data() + close + 1;
  const bool blanks = dialect_.separator == Dialect::kBlanks;
  if (!blanks) end = skip_blanks(end);
  if (*end != '\n' && *end != dialect_.separator && !(blanks && *end == '\t')) {
    // As in `"Big" Joe`: the quotes belong to the text. Across lines, they are more likely two stray quotes.
    return text.find('\n') == kNowhere ? read_plain(at) : nullptr;
  }
  if (doubled) text = unescaped_.emplace_back(with_single_quotes(text));
  fields_.push_back({text, true});
  return end;
}

std::string_view peek_rows(TextSource& source, Dialect dialect, std::size_t size) {
  for (;; size *= 2) {
    const std::string_view lines = source.peek_lines(size);
    const std::size_t rows = whole_rows(lines, dialect, source);
    if (rows > 0 || lines.empty()) return lines.substr(0, rows);
    // A long line that follows would never join the lines in hand, and so never count against the limit.
    if (size > 2 * source.limits().line_bytes) source.fail_long_line(source.line());
  }
}

}  // namespace seedwise::io
