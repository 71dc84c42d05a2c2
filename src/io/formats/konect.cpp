// KONECT's tables: `% sym`, `% asym` or `% bip` and a kind of weight, then `% edges nodes nodes`, then an edge a line.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_block.hpp"
#include "io/table/table_plan.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

std::vector<std::string_view> words_after_percent(std::string_view line) {
  return line.starts_with('%') ? words_of(line.substr(1)) : std::vector<std::string_view>();
}

/// The two sides of a bipartite graph are numbered apart, each from 1. If `counted`, the third number says how many
/// edges a row stands for. Returns the number of rows.
std::uint64_t read_konect_rows(const EdgeLayout& layout, bool two_sides, bool counted, Reading& reading) {
  std::uint64_t rows = 0;
  const auto add = [&](const Rows& row) {
    const std::optional<std::uint64_t> count = counted && !row[2].empty() ? parse_count(row[2]) : 1;
    if (row.fields().size() < 2 || !count) {
      reading.source.fail(row.line(), std::string("expected two nodes") + (counted ? " and a count" : "") +
                                          ", but found " + in_quotes(row.written()) + ".");
    }
    const NodeId left = reading.node((two_sides ? "L" : "") + std::string(row[0]), row.line());
    const NodeId right = reading.node((two_sides ? "R" : "") + std::string(row[1]), row.line());
    if (count > 1) {
      reading.count_implied(*count - 1, row.line());
      reading.weight_field.read(row[2], row.line(), reading.source, reading.faults);  // A count is no probability.
    }
    for (std::uint64_t i = 0; i < count; ++i)
      reading.add_edge(left, right, counted ? "1" : row[layout.weight], row.line());
    ++rows;
  };
  for_each_row(reading.source, layout.dialect, add, [](const Rows& /*comment*/) {});
  if (two_sides)
    reading.note(0, "the graph is bipartite, so labels from column 1 start with L and those from column 2 with R.");
  if (counted)
    reading.note(0, "column 3 counts repeated edges, each a separate chance. For one edge a row, use --prob-column 3.");
  return rows;
}

}  // namespace

bool looks_like_konect(std::string_view start) {
  const std::vector<std::string_view> words = words_after_percent(take_content_line(start, ""));
  return !words.empty() && words.size() <= 3 && is_among(words[0], "sym asym bip");
}

NetworkData read_konect(Reading& reading) {
  reading.refuse_columns("a KONECT table", false);
  const Sample sample = take_sample(reading.source, {});
  if (sample.comments.empty() || !looks_like_konect(sample.comments[0])) {
    reading.source.fail(1, "expected \"% sym\", \"% asym\" or \"% bip\".\nFor a plain edge list, leave --format out.");
  }
  const std::vector<std::string_view> kind = words_after_percent(sample.comments[0]);
  if (kind.size() > 1 && kind[1] == "dynamic") {
    reading.source.fail(1,
                        "this KONECT network is dynamic: its rows add and remove edges.\nSave the edges of one moment "
                        "as an edge list.");
  }
  reading.undirected |= kind[0] != "asym";
  EdgeLayout layout;
  layout.source.nulls = layout.target.nulls = reading.options.null;
  layout.weight = chosen_column(reading.options.prob_column, "--prob-column", {std::nullopt, sample.rows}, reading);
  // In an unweighted network a third column is only the 1 that makes room for a time.
  const bool unweighted = kind.size() > 1 && kind[1] == "unweighted";
  if (layout.weight == kNoColumn && !unweighted && third_is_weight(sample.rows)) layout.weight = 2;
  reading.weight_field.name = "column " + std::to_string(layout.weight + 1);
  const auto has_count = [](const SampleRow& row) { return row[2].empty() || parse_count(row[2]); };
  const bool counted = kind.size() > 1 && kind[1] == "positive" && layout.weight == 2 &&
                       reading.options.prob_column.empty() && reading.options.null.empty() &&
                       std::ranges::all_of(sample.rows, has_count) &&
                       std::ranges::any_of(sample.rows, [](const SampleRow& row) { return parse_count(row[2]) > 1; });
  std::uint64_t rows = 0;
  if (kind[0] == "bip" || counted) {
    rows = read_konect_rows(layout, kind[0] == "bip", counted, reading);
  } else {
    note_odd_rows(read_edge_rows(layout, reading), false, reading);
  }
  if (std::ranges::any_of(sample.rows, [](const SampleRow& row) { return row.width() > 3; }) && layout.weight != 3) {
    reading.note(0,
                 "the times in column 4 are ignored, and with them the order of the edges. If each edge is one contact "
                 "in time, that overstates the spread.");
  }
  const auto counts = words_after_percent(sample.comments.size() > 1 ? std::string_view(sample.comments[1]) : "");
  if (counts.size() == 3 && parse_count(counts[0]) && parse_count(counts[1])) {
    if (parse_count(counts[0]) != rows) reading.compare_count(*parse_count(counts[0]), reading.edges_listed, "edge", 2);
    if (kind[0] != "bip") reading.complete_numbers(1, *parse_count(counts[1]), 2);
  }
  reading.describe("a KONECT table (" + std::string(kind[0]) + ")", "column 1", "column 2");
  return reading.finish();
}

}  // namespace seedwise::io
