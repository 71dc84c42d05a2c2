// Adjacency matrices saved as tables, with labels on the rows, on the columns, on both or on neither. The entry in row
// i and column j is the edge from i to j.

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/matrix_shape.hpp"

namespace seedwise::io {
namespace {

class MatrixReader {
 public:
  MatrixReader(MatrixShape shape, Reading& reading) : shape_(shape), reading_(reading), source_(reading.source) {}

  void read(Dialect dialect) {
    reading_.weight_field = {"the matrix's values", dialect.decimal_comma};
    reading_.ones_are_ties = true;
    for_each_row(source_, dialect, [&](const Rows& row) { read_row(row); }, [](const Rows& /*comment*/) {});
    if (rows_ < size_) refuse(0, count_text(rows_, "row"));
    if (shape_.row_labels > 0 && (!shape_.column_labels || by_place_)) reading_.draft.relabel(std::move(row_labels_));
    if (shape_.row_labels == 0 && !shape_.column_labels) reading_.note(0, "the labels are the rows' numbers, from 1.");
    if ((above_ == 0) != (below_ == 0) && above_ + below_ >= size_ && !reading_.undirected) {
      reading_.warn(
          0,
          "the entries are all on one side of the diagonal. If that is half of a symmetric matrix, use --undirected.");
    }
    if (size_ == 3 && !shape_.column_labels && shape_.row_labels == 0 && reading_.options.format.empty()) {
      reading_.warn(0, "took three rows of three for a matrix. If they are edges, use --format edgelist.");
    }
    if (const std::string_view last = reading_.draft.labels()[size_ - 1];
        is_among(plain_name(last), "total totals grandtotal sum all")) {
      reading_.warn(0, "read " + in_quotes(last) + " as a node. If that row and column are sums, remove them.");
    }
    reading_.describe("an adjacency matrix", "row", "column");
  }

 private:
  [[noreturn]] void refuse(std::uint64_t line, const std::string& found) const {
    source_.fail(line, "this adjacency matrix has " + count_text(size_, "column") + ", but " + found +
                           ".\nCheck that it is square and complete. If each row is an edge, use --format edgelist.");
  }

  void read_row(const Rows& row) {
    if (shape_.skipped > 0) {
      --shape_.skipped;
      return reading_.note(row.line(), "skipped " + in_quotes(row.written()) + " above the matrix.");
    }
    if (size_ == 0) {
      add_columns(row);
      if (shape_.column_labels) return;
    }
    if (rows_ == size_) refuse(row.line(), "more rows");
    const std::size_t entries = row.fields().size() - shape_.row_labels;
    if (entries > size_ || (entries < size_ && shape_.row_labels == 0))
      refuse(row.line(), "this row has " + std::to_string(entries));
    const NodeId from = node_of(row);
    for (NodeId to = 0; to < entries; ++to) {
      const std::string_view cell = row[shape_.row_labels + to];
      const std::optional<std::string_view> entry = matrix_entry(cell);
      if (!entry)
        source_.fail(row.line(),
                     "the matrix's entry " + in_quotes(cell) + " is not a number.\nWrite 0 where there is no edge.");
      if (entry->empty()) continue;
      above_ += from < to ? 1 : 0;
      below_ += from > to ? 1 : 0;
      reading_.add_edge(from, to, *entry, row.line());
    }
    ++rows_;
  }

  void add_columns(const Rows& row) {
    const std::size_t first = shape_.column_labels ? shape_.corner : shape_.row_labels;
    for (; first + size_ < row.fields().size(); ++size_) {
      const std::string label = shape_.column_labels ? std::string(row[first + size_]) : std::to_string(size_ + 1);
      if (label.empty() || reading_.node(label, row.line()) != size_) refuse_label(label, row.line());
    }
  }

  [[noreturn]] void refuse_label(std::string_view label, std::uint64_t line) const {
    source_.fail(line,
                 "the matrix has the label " + in_quotes(label) +
                     " twice, or on one side only.\nGive each node one row and one column, under a label of its own.");
  }

  /// Rows are in the columns' order, or else have exactly their labels.
  NodeId node_of(const Rows& row) {
    if (shape_.row_labels == 0) return rows_;
    const Labels& columns = reading_.draft.labels();
    source_.check_label(row.line(), row[0]);
    if (row[0].empty() || row_labels_.intern(row[0]) != rows_) refuse_label(row[0], row.line());
    if (!shape_.column_labels) return rows_;
    const std::optional<NodeId> named = columns.find(row[0]);
    if (!named && !is_same_label(columns[rows_], row[0])) refuse_label(row[0], row.line());
    by_place_ &= named.value_or(rows_) == rows_;
    respelt_ |= !named;
    if (respelt_ && !by_place_) refuse_label(row[0], row.line());
    return named.value_or(rows_);
  }

  MatrixShape shape_;
  Reading& reading_;
  TextSource& source_;
  Labels row_labels_;
  NodeId size_ = 0, rows_ = 0;
  std::uint64_t above_ = 0, below_ = 0;
  bool by_place_ = true, respelt_ = false;
};

}  // namespace

bool looks_like_matrix(const Sample& sample) {
  return find_matrix_shape(sample, false).has_value() || is_oblong_matrix(sample.rows);
}

std::optional<NetworkData> read_if_matrix(const Sample& sample, bool forced, Reading& reading) {
  if (const std::optional<MatrixShape> shape = find_matrix_shape(sample, forced)) {
    reading.refuse_columns("an adjacency matrix", true);
    MatrixReader(*shape, reading).read(sample.dialect);
    return reading.finish();
  }
  if (forced || is_oblong_matrix(sample.rows)) {
    reading.source.fail(
        0,
        "this is no adjacency matrix, which is square and has the same nodes along both sides.\nSave a "
        "two-mode or incidence matrix as a list of edges. If each row is an edge, use --format edgelist.");
  }
  if (may_be_tiny_matrix(sample.rows)) {
    reading.warn(0, "took three rows of three for edges. If they are a matrix, use --format matrix.");
  }
  return std::nullopt;
}

}  // namespace seedwise::io
