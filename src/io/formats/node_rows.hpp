#pragma once

#include <vector>

#include "base/text.hpp"
#include "io/table/column_names.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {

/// The column with the most usual name for the nodes, or kNoColumn.
inline std::size_t id_column(const SampleRow& row) {
  for (const std::string_view name : {"id", "node", "nodeid", "seed", "seeds", "label", "name", "username", "handle"}) {
    if (const std::size_t column = column_named(row, name); column != kNoColumn) return column;
  }
  return kNoColumn;
}

/// A table with a row a node: the file, its header and the nodes met so far.
class NodeTable {
 public:
  NodeTable(Bytes bytes, const Network& network, std::vector<Note>& notes)
      : source(std::move(bytes)),
        sample(take_sample(source)),
        network_(network),
        notes_(notes),
        lines_(network.node_count()) {}

  /// Finds the first row for which `id_in(row, rows_below)` gives a column, and consumes up to its end.
  template <class IdIn>
  bool take_header(IdIn id_in) {
    constexpr std::size_t kMostTitleRows = 20;
    const SampleRows rows = sample.rows;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostTitleRows + 1); ++i) {
      SampleRow row = rows[i];
      if (lacks_row_names(row, rows.subspan(i + 1))) row.cells.emplace(row.cells.begin());
      id = id_in(row, rows.subspan(i + 1));
      if (id == kNoColumn) {
        if (row.width() == 1 && network_.find(row[0])) break;
        continue;
      }
      if (i > 0) notes_.push_back(title_note(source, rows.first(i), Note::Level::info));
      header = row;
      body = rows.subspan(i + 1);
      source.consume(row.end);
      sample.dialect.marks_start_labels = true;
      if (row.width() == 1) sample.dialect.separator = Dialect::kNone;
      return true;
    }
    return false;
  }

  /// Calls `use(rows, node)` for each row below the header.
  template <class Use>
  void for_each_node(Use use) {
    for_each_line([&](const Rows& row) {
      if (row.fields().size() > header.width()) {
        source.fail(row.line(), "this row has " + count_text(row.fields().size(), "field") + ", but the header has " +
                                    std::to_string(header.width()) +
                                    ".\nQuote any label or number that holds a separator.");
      }
      if (const std::optional<NodeId> found = node(row[id], row.line())) use(row, *found);
    });
  }

  /// Calls `use(rows)` for each row, and for each comment that starts with a node's label, such as `#tag`.
  template <class Use>
  void for_each_line(Use use) {
    Dialect plain = sample.dialect;
    plain.has_comments = false;
    for_each_row(source, sample.dialect, use, [&](const Rows& comment) {
      const std::string text = std::string(comment.written()) + "\n";
      Rows row(text, comment.line(), plain, source);
      if (row.step() == Rows::Step::row && network_.find(row[id == kNoColumn ? 0 : id])) use(row);
    });
  }

  /// Empty only if `strangers` is set.
  std::optional<NodeId> node(std::string_view cell, std::uint64_t line) {
    const std::optional<NodeId> node = find(cell);
    if (!node && strangers != nullptr) {
      strangers->emplace_back(cell);
      return std::nullopt;
    }
    if (!node) {
      source.fail(line, "there is no node " + in_quotes(cell) +
                            " in the network.\nLabels must match exactly, in letter case and leading zeros too.");
    }
    if (lines_[*node] > 0) {
      source.fail(line,
                  in_quotes(cell) + " is on line " + std::to_string(lines_[*node]) + " already.\nList each node once.");
    }
    lines_[*node] = line;
    return node;
  }

  /// pandas writes whole ids as `2.0` if their column has a gap.
  [[nodiscard]] std::optional<NodeId> find(std::string_view cell) const {
    const std::optional<NodeId> node = node_in_cell(cell, network_);
    if (node || !cell.ends_with(".0") || !parse_count(cell.substr(0, cell.size() - 2))) return node;
    return network_.find(cell.substr(0, cell.size() - 2));
  }

  void warn(std::uint64_t line, const std::string& text) {
    notes_.push_back({Note::Level::warning, source.at(line, text)});
  }

  void finish(const std::string& summary) {
    notes_.push_back({Note::Level::info, source.at(0, summary)});
    source.note_encoding(notes_);
  }

  TextSource source;
  Sample sample;
  SampleRow header;
  SampleRows body;                                ///< The sample below the header.
  std::vector<std::string>* strangers = nullptr;  ///< If set, takes the labels that are no nodes, in place of an error.
  std::size_t id = kNoColumn;

 private:
  const Network& network_;
  std::vector<Note>& notes_;
  std::vector<std::uint64_t> lines_;  // By node: where it is listed, or 0.
};

}  // namespace seedwise::io
