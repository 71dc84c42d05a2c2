#include "io/table/sample.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/text.hpp"
#include "io/table/column_names.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

constexpr std::size_t kSampleBytes = std::size_t{256} << 10;
constexpr std::size_t kSampleCells = 10'000;  // Of one row.
constexpr std::size_t kKeptComments = 100;

/// Consumes the comments and empty lines at the top, and returns the first comments and the last.
std::vector<std::string> take_comments(TextSource& source) {
  std::vector<std::string> comments;
  while (true) {
    const std::string_view text = source.peek_lines(source.limits().block_bytes);
    Rows rows(text, source.line(), {Dialect::kNone}, source);
    std::size_t above = 0;
    for (auto step = rows.step(); step == Rows::Step::comment || step == Rows::Step::empty; step = rows.step()) {
      above = text.size() - rows.rest().size();
      if (step == Rows::Step::empty) continue;
      if (comments.size() == kKeptComments) comments.pop_back();
      comments.emplace_back(trimmed(rows.written()).substr(0, kSampleCells));
    }
    source.consume(above);
    if (text.empty() || above < text.size()) return comments;
  }
}

std::vector<SampleRow> split_sample(std::string_view text, Dialect dialect, const TextSource& source,
                                    std::size_t most) {
  std::vector<SampleRow> sample;
  Rows rows(text, source.line(), dialect, source);
  while (sample.size() < most) {
    const std::size_t begin = text.size() - rows.rest().size();
    const Rows::Step step = rows.step();
    if (step == Rows::Step::end || step == Rows::Step::open_quote) break;
    if (step != Rows::Step::row) continue;
    SampleRow& row = sample.emplace_back(
        SampleRow{{}, rows.line(), begin, text.size() - rows.rest().size(), rows.fields()[0].quoted});
    for (std::size_t i = 0; i < std::min(rows.fields().size(), kSampleCells); ++i) row.cells.emplace_back(rows[i]);
    row.ends_empty = dialect.separator != Dialect::kBlanks &&
                     rows.written()[rows.written().find_last_not_of(' ')] == dialect.separator;
    row.has_stray_quote = std::ranges::any_of(rows.fields(), [](const Field& field) {
      return !field.quoted && std::ranges::count(field.text, '"') % 2 == 1;
    });
  }
  return sample;
}

/// How well a separator fits, the weightiest first.
struct Fit {
  std::size_t clean = 0;  ///< Rows that it splits, and not within quotes.
  std::size_t split = 0;
  std::size_t alike = 0;  ///< Rows of the commonest width.
  auto operator<=>(const Fit&) const = default;
};

Fit fit_of(SampleRows rows) {
  Fit fit;
  std::map<std::size_t, std::size_t> widths;
  for (const SampleRow& row : rows) {
    if (row.width() < 2 && !row.ends_empty) continue;
    fit.clean += row.has_stray_quote ? 0 : 1;
    ++fit.split;
    fit.alike = std::max(fit.alike, ++widths[std::max<std::size_t>(row.width(), 2)]);
  }
  return fit;
}

/// Whether tabs are just blanks among others, as in `1<tab>2 0.5`, or where several line up a column.
bool tabs_are_blanks(SampleRows by_blanks, SampleRows by_tabs) {
  const std::size_t width = by_blanks[0].width();
  if (width < 2 || std::ranges::any_of(by_blanks, [&](const SampleRow& row) { return row.width() != width; }))
    return false;
  const bool numbers = is_numeric(by_blanks.back()[0]) && is_numeric(by_blanks.back()[1]);
  return std::ranges::any_of(by_tabs, [&](const SampleRow& row) {
    return row.width() > width || (row.width() < width && (numbers || (row.width() == 1 && !row.ends_empty)));
  });
}

/// Whether blanks give edges, and the other separator is only in later fields: `1 2 0,5`, `1 2 {'a': 1, 'b': 2}`.
bool blanks_give_edges(SampleRows by_blanks, SampleRows by_other, char other) {
  const auto is_edge = [&](const SampleRow& row) {
    const auto is_clean = [&](std::string_view cell) { return cell.find(other) == std::string_view::npos; };
    return is_clean(row[0]) && is_clean(row[1]) && (row.width() < 3 || is_numeric(row[2]) || row[2].starts_with('{'));
  };
  const SampleRows body = by_blanks.subspan(by_blanks.size() > 1 ? 1 : 0);  // The first row may be a header.
  if (body.empty() || !std::ranges::all_of(body, is_edge)) return false;
  if (other == '\t') return tabs_are_blanks(by_blanks, by_other);
  return std::ranges::any_of(body, [](const SampleRow& row) { return row.width() > 2; });
}

/// Whether blanks give a header of usual names, which lacks the other separator, and rows to match.
bool blanks_give_header(SampleRows rows, char other) {
  const auto has_other = [&](const std::string& cell) { return cell.find(other) != std::string::npos; };
  for (std::size_t i = 0; other != '\t' && i < std::min<std::size_t>(rows.size(), 5); ++i) {
    const SampleRows body = rows.subspan(i + 1);
    const auto as_wide = std::ranges::count(body, rows[i].width(), &SampleRow::width);
    if (2 * as_wide <= std::ssize(body) || std::ranges::any_of(rows[i].cells, has_other)) continue;
    if (!ends_by_name(rows[i], body).empty()) return true;
  }
  return false;
}

char guess_separator(std::string_view text, const TextSource& source) {
  constexpr std::size_t kRows = 200;
  if (text.substr(0, text.find('\n')).find("\t|\t") != std::string_view::npos) return '|';
  char best = Dialect::kBlanks;
  Fit best_fit;
  std::vector<SampleRow> best_rows;
  for (const char separator : {'\t', ';', '|', ','}) {
    if (text.find(separator) == std::string_view::npos) continue;
    std::vector<SampleRow> rows = split_sample(text, {separator}, source, kRows);
    const Fit fit = fit_of(rows);
    if (fit > best_fit) std::tie(best, best_fit, best_rows) = std::tuple(separator, fit, std::move(rows));
  }
  if (best == Dialect::kBlanks) return best;
  const std::vector<SampleRow> by_blanks = split_sample(text, {}, source, kRows);
  const Fit blanks = fit_of(by_blanks);
  const bool rare = 2 * best_fit.split < blanks.split;
  const bool cuts_quotes =
      best_fit.clean < best_fit.split && best_fit.clean < blanks.clean && blanks.clean == blanks.split;
  const bool named = blanks_give_header(by_blanks, best);
  return rare || cuts_quotes || named || blanks_give_edges(by_blanks, best_rows, best) ? Dialect::kBlanks : best;
}

/// NetworkX writes nodes that are tuples with their blanks, and only a space between them: `(0, 0) (0, 1)`.
bool starts_with_tuples(std::string_view text) {
  const std::string_view line = take_content_line(text, "");
  const std::size_t first = tuple_length(line);
  const std::string_view rest = line.substr(first);
  return line.substr(0, first).find(',') != std::string_view::npos && rest.starts_with(' ') &&
         tuple_length(trimmed(rest)) > 0;
}

std::optional<char> take_separator_line(TextSource& source) {
  const std::string_view start = source.peek(8).substr(0, 8);
  const std::size_t at = start.starts_with('"') ? 1 : 0;
  if (start.size() < 6 + 2 * at || lower_case(start.substr(at, 4)) != "sep=" || start[5 + 2 * at] != '\n') return {};
  const char separator = start[at + 4];
  if (std::string_view(",;|\t ").find(separator) == std::string_view::npos) return {};
  source.next_line();
  return separator;
}

bool has_decimal_comma(const SampleRow& row) {
  return std::ranges::any_of(
      row.cells, [](const std::string& cell) { return cell.find(',') != std::string::npos && is_numeric(cell); });
}

bool has_sure_decimal_comma(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    const std::size_t comma = cell.find(',');
    return comma != std::string::npos && cell.find_last_of(".,") == comma && parse_number(cell);
  });
}

}  // namespace

Sample take_sample(TextSource& source, Dialect dialect) {
  Sample sample{dialect, {}, take_comments(source)};
  const std::string_view text = peek_rows(source, dialect, kSampleBytes);
  sample.rows = split_sample(text, dialect, source, source.limits().sample_rows);
  sample.whole = sample.rows.size() < source.limits().sample_rows && source.ends_after(text.size());
  sample.dialect.decimal_comma =
      std::ranges::any_of(sample.rows, dialect.separator == ';' ? has_decimal_comma : has_sure_decimal_comma);
  return sample;
}

Sample take_sample(TextSource& source) {
  const std::optional<char> named = source.is_sheet() ? ',' : take_separator_line(source);
  std::vector<std::string> comments = take_comments(source);
  const std::string_view text = source.peek_lines(kSampleBytes);
  const bool tuples = !named && starts_with_tuples(text);
  Sample sample = take_sample(source, {.separator = named    ? *named
                                                    : tuples ? Dialect::kBlanks
                                                             : guess_separator(text, source),
                                       .tuples = tuples});
  sample.comments = std::move(comments);
  return sample;
}

bool lacks_row_names(const SampleRow& header, SampleRows body) {
  for (std::size_t i = 0; i < body.size(); ++i) {
    const SampleRow& row = body[i];
    if (row.width() != header.width() + 1 || !parse_count(row[0])) return false;
    const std::size_t number = i + (body[0][0] == "0" ? 0 : 1);
    if (!row.starts_quoted && (body.size() < 3 || row[0] != std::to_string(number) || parse_count(row.cells.back())))
      return false;
  }
  return !body.empty();
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain,
                [](char c) { return static_cast<unsigned char>(c) < 0x80 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    if (take_word(words) == word) return true;
  }
  return false;
}

Note title_note(const TextSource& source, SampleRows title, Note::Level level) {
  std::string text;
  for (const std::string& cell : title[0].cells) text.append(cell).append(" ");
  return {level, source.at(title[0].line, "skipped " + count_text(title.size(), "title line") + ", starting with " +
                                              in_quotes(trimmed(text)) + ".")};
}

}  // namespace seedwise::io
