// Matrix Market: a banner, comments, the size, and then the entries. The entry in row i and column j is the edge i ->
// j.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_block.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

bool is_banner(std::string_view line) {
  const std::string plain = plain_name(line.substr(0, 100));
  return plain.starts_with("matrixmarket") || plain.starts_with("matrixcoordinate") ||
         (line.starts_with('%') && plain.find("matrixcoordinate") != std::string::npos);
}

/// Consumes the lines above the size, and returns the banner in lower case; empty if there is none.
std::string take_banner(TextSource& source, std::string& last_comment) {
  std::string banner;
  while (true) {
    const std::string_view text = source.peek_lines(1);
    const std::string_view line = trimmed(text.substr(0, text.find('\n')));
    if (banner.empty() && is_banner(line)) {
      banner = lower_case(line);
    } else if (text.empty() || (!line.empty() && !line.starts_with('%'))) {
      return banner;
    } else if (!line.empty()) {
      last_comment = line.substr(1, 200);
    }
    source.next_line();
  }
}

/// Some collections write the sizes as the last comment, and the line below is then an entry.
bool has_size_in_comment(std::string_view comment, TextSource& source) {
  const auto is_size = [](const std::vector<std::string_view>& words) {
    return words.size() == 3 && words[0] == words[1] && parse_count(words[0]) && parse_count(words[2]);
  };
  const std::string_view next = source.peek_lines(1);
  const std::vector<std::string_view> size = words_of(comment);
  const std::vector<std::string_view> below = words_of(next.substr(0, std::min<std::size_t>(next.find('\n'), 200)));
  return is_size(size) && (!is_size(below) || parse_count(below[0]) < parse_count(size[0]));
}

/// A dense matrix lists every value, column by column; a symmetric one from the diagonal down.
void read_array(std::uint64_t size, bool lower_half, bool diagonal, Reading& reading) {
  std::uint64_t column = 1;
  std::uint64_t row = lower_half && !diagonal ? 2 : 1;
  const auto add = [&](const Rows& values) {
    for (const Field& value : values.fields()) {
      if (row > size || column > size)
        reading.source.fail(values.line(), "there are more values than the size line allows.");
      if (parse_number(value.text) != 0) {
        const NodeId from = reading.node(std::to_string(row), values.line());
        reading.add_edge(from, reading.node(std::to_string(column), values.line()), value.text, values.line());
      }
      if (++row <= size) continue;
      ++column;
      row = lower_half ? column + (diagonal ? 0 : 1) : 1;
    }
  };
  for_each_row(reading.source, {}, add, [](const Rows& /*comment*/) {});
  if (row <= size && column <= size)
    reading.source.fail(0,
                        "the matrix ends in column " + std::to_string(column) + ".\nCheck that the file is complete.");
}

/// With no banner to say so, entries on one side of the diagonal are how a symmetric matrix is stored.
void advise_on_symmetry(SampleRows entries, Reading& reading) {
  const auto is_above = [](const SampleRow& row) { return parse_count(row[0]) < parse_count(row[1]); };
  const bool half = std::ranges::none_of(entries, is_above) && !reading.undirected;
  reading.warn(0, std::string("no banner says whether the matrix is symmetric") +
                      (half ? ". Its first entries are all below the diagonal; if it is, use --undirected."
                            : ", so it was read as it is."));
}

}  // namespace

bool looks_like_matrix_market(std::string_view start) {
  const bool cut = !start.ends_with('\n');
  std::string_view line = take_content_line(start, "");
  for (; line.starts_with('%') && !is_banner(line);) line = take_content_line(start, "");
  if (is_banner(line)) return true;
  // With no banner: `n n entries`. As an edge that would be a self-loop with a whole weight.
  const std::vector<std::string_view> size = words_of(line);
  if (size.size() != 3 || size[0] != size[1] || parse_count(size[0]) < 2 || !parse_count(size[2])) return false;
  if (cut) start = start.substr(0, start.rfind('\n') + 1);
  std::uint64_t entries = 0;
  bool pattern = true;
  for (; !(line = take_content_line(start, "%")).empty(); ++entries) {
    for (int end = 0; end < 2; ++end) {
      const std::uint64_t index = parse_count(take_word(line)).value_or(0);
      if (index < 1 || index > *parse_count(size[0])) return false;
    }
    pattern &= line.empty();
  }
  constexpr std::uint64_t kManyEntries = 1000;
  return entries > 0 &&
         (pattern || entries == parse_count(size[2]) || (entries > kManyEntries && entries < parse_count(size[2])));
}

NetworkData read_matrix_market(Reading& reading) {
  reading.refuse_columns("a Matrix Market file", true);
  TextSource& source = reading.source;
  std::string comment;
  const std::string banner = take_banner(source, comment);
  const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  if (says("complex"))
    source.fail(0, "the matrix is complex, so its values are no weights.\nSave it as a real or pattern matrix.");
  const std::uint64_t line = source.line();
  const bool commented = !says("array") && has_size_in_comment(comment, source);
  if (commented) reading.note(line - 1, "took the comment " + in_quotes(trimmed(comment)) + " for the line of sizes.");
  const std::string size_line(commented ? comment : source.next_line().value_or(""));
  const std::vector<std::string_view> size = words_of(size_line);
  if (size.size() != (says("array") ? 2 : 3) ||
      !std::ranges::all_of(size, [](auto word) { return parse_count(word).has_value(); })) {
    source.fail(line, "expected the counts of rows, columns and entries, but found " + in_quotes(size_line) +
                          ".\nIf each row is an edge, use --format edgelist.");
  }
  const std::uint64_t nodes = *parse_count(size[0]);
  reading.check_declared(nodes, line);
  if (nodes == 0 || nodes != parse_count(size[1])) {
    source.fail(
        line,
        "the matrix is " + printable(size[0]) + " by " + printable(size[1]) +
            ", but a network's has a row and a column for each node.\nIf each row is an edge, use --format edgelist.");
  }
  const bool lower_half = says("symmetric") || says("hermitian");
  reading.undirected |= lower_half;
  reading.is_matrix = true;
  reading.weight_field.name = "the matrix's values";
  if (says("array")) {
    read_array(nodes, lower_half, !says("skew"), reading);
  } else {
    const Sample sample = take_sample(source, {});
    if (!lower_half && !says("general")) advise_on_symmetry(sample.rows, reading);
    const bool values = std::ranges::any_of(sample.rows, [](const SampleRow& row) { return row.width() > 2; });
    read_edge_rows({.weight = values && !says("pattern") ? 2 : kNoColumn, .last_id = nodes}, reading);
    reading.compare_count(*parse_count(size[2]), reading.edges_listed, "edge", line);
  }
  if (says("skew") && !says("pattern"))
    reading.faults.merge(
        {source.at(0, "the matrix is skew-symmetric, so half its weights are negative.\nIgnore them with --prob wc."),
         ""});
  if (!banner.empty() && !banner.starts_with("%%matrixmarket matrix"))
    reading.note(0, "accepted the damaged banner " + in_quotes(banner) + ".");
  reading.add_declared(1, nodes, line);
  reading.describe(lower_half ? "a symmetric Matrix Market file" : "a Matrix Market file", "row", "column");
  return reading.finish();
}

}  // namespace seedwise::io
