// Adjacency lists: `u: v1,v2`, or rows of any length that start with a node and go on with its neighbours.

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/table_plan.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

constexpr auto kNoPlace = std::string_view::npos;

/// The colon that ends a line's first label. Labels such as `GO:0001` have colons too, but no blank after them.
std::size_t list_colon(std::string_view line) {
  const std::size_t from = line.starts_with('"') ? line.find('"', 1) : 0;
  for (std::size_t at = line.find(':', from); at != kNoPlace; at = line.find(':', at + 1)) {
    if (at + 1 == line.size() || is_blank(line[at + 1])) return at;
  }
  return std::ranges::count(line, ':') == 1 ? line.find(':', from) : kNoPlace;
}

bool is_null(std::string_view label, const Reading& reading) {
  return label.empty() || std::ranges::find(reading.options.null, label) != reading.options.null.end();
}

void add_neighbours(std::string_view head, std::span<const Field> neighbours, std::uint64_t line, Reading& reading) {
  const NodeId node = is_null(head, reading) ? kNoNode : reading.node(head, line);
  for (const Field& field : neighbours) {
    if (is_null(field.text, reading)) continue;
    const NodeId neighbour = reading.node(field.text, line);
    if (node != kNoNode) reading.add_edge(node, neighbour, "", line);
  }
}

NetworkData finish_lists(Reading& reading) {
  reading.describe("an adjacency list", "each row's first node", "the others");
  return reading.finish();
}

void warn_of_comment(std::string_view comment, std::uint64_t line, bool& warned, Reading& reading) {
  if (warned || !could_be_row(comment, {})) return;
  reading.warn(line, "skipped " + in_quotes(comment) + " as a comment. If that is a node, put its label in quotes.");
  warned = true;
}

NetworkData read_colon_lists(bool commas, Reading& reading) {
  TextSource& source = reading.source;
  std::string list;
  bool warned = false;
  while (std::optional<std::string_view> text = source.next_line()) {
    const std::uint64_t number = source.line() - 1;
    const std::string_view line = trimmed(*text);
    if (line.starts_with('#') || line.starts_with('%') || line.starts_with("//")) {
      warn_of_comment(line, number, warned, reading);
      continue;
    }
    const std::size_t colon = list_colon(line);
    if (colon == kNoPlace && line.find_first_of(commas ? "," : ", \t") != kNoPlace) {
      source.fail(number, "expected a node, a colon and its neighbours, but found " + in_quotes(line) + ".");
    }
    std::string_view head = trimmed(line.substr(0, colon));
    if (head.size() > 1 && head.starts_with('"') && head.ends_with('"')) head = head.substr(1, head.size() - 2);
    std::string_view rest = colon == kNoPlace ? "" : trimmed(line.substr(colon + 1));
    if (rest.starts_with('[') && rest.ends_with(']')) rest = rest.substr(1, rest.size() - 2);
    list.assign(rest).push_back('\n');
    const bool numbers = rest.find_first_not_of("0123456789 \t") == kNoPlace;
    Rows row(list, number,
             {.separator = (commas && !numbers) || rest.find(',') != kNoPlace ? ',' : ' ', .has_comments = false},
             source);
    if (row.step() == Rows::Step::open_quote) row.fail_open_quote();
    add_neighbours(head, row.fields(), number, reading);
  }
  return finish_lists(reading);
}

/// Of the fields after the second: how many there are, and how many are labels in the first two, or whole numbers.
struct LaterFields {
  explicit LaterFields(SampleRows rows) {
    std::set<std::string_view> lone;
    for (const SampleRow& row : rows) {
      (row.width() > 1 ? labels : lone).insert({row[0], row[1]});
    }
    for (const SampleRow& row : rows) {
      for (std::size_t column = 2; column < row.width(); ++column) {
        ++count;
        known += labels.contains(row[column]) || lone.contains(row[column]) ? 1 : 0;
        whole += parse_count(row[column]) ? 1 : 0;

        zero_or_one += row[column] == "0" || row[column] == "1" ? 1 : 0;
      }
    }
  }

  std::set<std::string_view> labels;  // In the first two fields of rows that have two.
  std::size_t count = 0, known = 0, whole = 0, zero_or_one = 0;
};

/// Whether the first row may be an `n m` header.
bool may_count_the_rest(SampleRows rows) {
  const std::optional<std::uint64_t> nodes = parse_count(rows[0][0]);
  const std::optional<std::uint64_t> edges = parse_count(rows[0][1]);
  if (rows[0].width() != 2 || nodes < 1 || !edges) return false;
  const auto fits = [&](const SampleRow& row) { return parse_count(row[0]) <= nodes && parse_count(row[1]) <= nodes; };
  return *edges >= rows.size() - 1 || std::ranges::all_of(rows.subspan(1), fits);
}

bool is_list_header(const Rows& row) {
  return row.fields().size() == 2 &&
         is_among(plain_name(row[1]), "neighbors neighbours targets successors children adjacent");
}

}  // namespace

bool looks_like_adjacency(std::string_view start) {
  start = start.substr(0, start.find('\n') == kNoPlace ? kNoPlace : start.rfind('\n'));
  bool sure = false;
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  for (std::string_view line; !(line = take_content_line(start, "#%")).empty();) {
    const std::size_t colon = list_colon(line);
    const std::string_view head = line.substr(0, colon);
    const bool quoted = head.size() > 1 && head.starts_with('"') && head.find('"', 1) == head.size() - 1;
    if (!quoted && head.find_first_of(colon == kNoPlace ? ",;|\t {" : ",;|\t{\"") != kNoPlace) return false;
    if (colon == kNoPlace) continue;
    sure |= colon + 1 == line.size() || is_blank(line[colon + 1]) ||
            (parse_count(head) && line.find_first_not_of("0123456789:,") == kNoPlace);
    heads.insert(head);
    neighbours.insert(line.substr(colon + 1, line.find(',', colon) - colon - 1));
  }
  // With no blank after it, a colon may be part of a label, unless what follows it also starts a line.
  return sure || std::ranges::any_of(neighbours, [&](std::string_view label) { return heads.contains(label); });
}

NetworkData read_adjacency(Reading& reading) {
  reading.refuse_columns("an adjacency list", true);
  const std::string_view start = reading.source.peek(kStartBytes).substr(0, kStartBytes);
  std::size_t commas = 0;
  std::size_t tight = 0;
  std::size_t lines = 0;
  for (std::string_view rest = start, line; !(line = take_content_line(rest, "#%")).empty(); ++lines) {
    commas += line.find(',') != kNoPlace ? 1 : 0;
    tight += list_colon(line) < line.find_first_of(", \t") ? 1 : 0;
  }
  if (looks_like_adjacency(start) || (tight == lines && lines > 0)) return read_colon_lists(commas > 0, reading);
  return read_ragged_lists(take_sample(reading.source).dialect, reading);
}

bool are_ragged_lists(SampleRows rows, const Reading& reading) {
  if (rows.size() < 2) return false;
  const std::size_t widest = std::ranges::max_element(rows, {}, &SampleRow::width)->width();
  const LaterFields later(rows);
  // An edge list has no cause to give a node a line of its own if an edge names it.
  const auto is_short = [&](const SampleRow& row) {
    return row.width() < widest && (row.width() > 1 || (widest > 2 && later.labels.contains(row[0])));
  };
  const auto short_row =
      std::find_if(rows.begin() + (widest == 3 && may_count_the_rest(rows) ? 1 : 0), rows.end(), is_short);
  const auto has_gap = [](const SampleRow& row) {
    return std::ranges::find(row.cells, "") != row.cells.end() || row[2].starts_with('{');
  };
  if (short_row == rows.end() || std::ranges::any_of(rows, has_gap)) return false;
  const bool whole_labels =
      std::ranges::all_of(rows, [](const SampleRow& row) { return parse_count(row[0]).has_value(); });
  if (!whole_labels) return !third_is_weight(rows) || (later.known == later.count && widest > 3);
  if (later.whole < later.count) return false;
  if (later.zero_or_one < later.count && (widest > 3 || 2 * later.known >= later.count)) return true;
  if (widest > 3) return true;
  reading.source.fail(short_row->line,
                      "this row is shorter than others of 3 fields, so the third could be a weight or a "
                      "neighbour.\nUse --format edgelist or --format adjacency.");
}

NetworkData read_ragged_lists(Dialect dialect, Reading& reading) {
  bool warned = false;
  for_each_row(
      reading.source, dialect,
      [&](const Rows& row) {
        if (reading.draft.labels().size() == 0 && is_list_header(row))
          return reading.note(row.line(), "skipped the header.");
        add_neighbours(row[0], std::span(row.fields()).subspan(1), row.line(), reading);
      },
      [&](const Rows& comment) { warn_of_comment(comment.written(), comment.line(), warned, reading); });
  return finish_lists(reading);
}

}  // namespace seedwise::io
