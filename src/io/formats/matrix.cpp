// Adjacency matrices saved as tables, with labels on the rows, on the columns, on both or on neither. The entry in row
// i and column j is the edge from i to j.

#include <algorithm>
#include <cmath>
#include <set>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/column_names.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

struct MatrixShape {
  std::size_t skipped = 0;     ///< A line above that holds the size.
  bool column_labels = false;  ///< In a header.
  std::size_t corner = 0;      ///< Cells of the header before its first label.
  std::size_t row_labels = 0;  ///< Cells of a row before its first entry.
};

/// An entry as a number is written; empty for no edge, and none if the cell is no entry.
std::optional<std::string_view> matrix_entry(std::string_view cell) {
  if (cell.empty() || cell == "0" || cell == "0.0") return "";
  if (cell == "1") return cell;
  if (is_numeric(cell)) return parse_number(cell) == 0 ? "" : cell;
  if (is_missing_mark(cell) || is_among(lower_case(cell), "- . false")) return "";
  return is_among(lower_case(cell), "x true") ? std::optional("1") : std::nullopt;
}

/// R puts an X before a column's name that is a number, and dots for its spaces.
bool is_same_label(std::string_view column, std::string_view row) {
  const std::string plain = plain_name(row);
  return column == row || (!plain.empty() && (plain_name(column) == plain || plain_name(column) == "x" + plain));
}

/// What the entries in the sample are like.
struct Entries {
  Entries(SampleRows rows, std::size_t first) {
    const auto at = [&](std::size_t i, std::size_t j) { return matrix_entry(rows[i][first + j]); };
    for (std::size_t i = 0; i < rows.size() && valid; ++i) {
      for (std::size_t j = 0; first + j < rows[i].width() && valid; ++j) {
        const std::optional<std::string_view> entry = at(i, j);
        valid = entry.has_value();
        if (valid && j < rows.size()) symmetric &= entry == at(j, i);
        ++cells;
        if (!valid || entry->empty()) continue;
        ++ties;
        hollow &= i != j;
        binary &= parse_number(*entry) == 1;
        small &= std::abs(parse_number(*entry).value_or(2)) <= 1;
      }
    }
  }

  /// Whether numbers in a square are unlike the rows of an edge list.
  [[nodiscard]] bool convince() const { return valid && (hollow || symmetric || small || 2 * ties <= cells); }

  bool valid = true, symmetric = true, hollow = true, binary = true, small = true;
  std::size_t cells = 0, ties = 0;
};

class ShapeFinder {
 public:
  ShapeFinder(const Sample& sample, bool forced) : sample_(sample), rows_(sample.rows), forced_(forced) {}

  [[nodiscard]] std::optional<MatrixShape> find() const {
    if (rows_.size() < 2) return std::nullopt;
    for (const std::size_t corner : {1, 0}) {
      if (has_both_labels(corner)) return MatrixShape{0, true, corner, 1};
    }
    if (has_column_labels()) return MatrixShape{0, true};
    if (has_row_labels()) return MatrixShape{0, false, 0, 1};
    if (is_bare(rows_)) return MatrixShape{};
    const bool sized = rows_[0].width() == 1 && parse_count(rows_[0][0]) == rows_[1].width();
    return sized && is_bare(rows_.subspan(1)) ? std::optional(MatrixShape{1}) : std::nullopt;
  }

 private:
  static constexpr std::size_t kBeyondDoubt = 20;  // No edge list is a square of this many numbers by chance.

  [[nodiscard]] bool is_square(SampleRows rows, std::size_t size) const {
    return sample_.whole ? rows.size() == size : rows.size() <= size;
  }

  [[nodiscard]] bool fills_square(SampleRows rows, std::size_t first, std::size_t least) const {
    const std::size_t width = rows[0].width();
    if (width < first + (forced_ ? 2 : least) || !is_square(rows, width - first)) return false;
    if (std::ranges::any_of(rows, [&](const SampleRow& row) { return row.width() != width; })) return false;
    const Entries entries(rows, first);
    return entries.convince() || (entries.valid && (forced_ || width >= kBeyondDoubt));
  }

  [[nodiscard]] bool has_both_labels(std::size_t corner) const {
    const SampleRow& header = rows_[0];
    const SampleRows body = rows_.subspan(1);
    const std::size_t size = header.width() - corner;
    if (size < 2 || !is_square(body, size)) return false;
    const std::set<std::string_view> labels(header.cells.begin() + corner, header.cells.end());
    std::set<std::string_view> seen;
    for (std::size_t i = 0; i < body.size(); ++i) {
      const bool known = is_same_label(header[corner + i], body[i][0]) || labels.contains(body[i][0]);
      if (!known || body[i].width() > size + 1 || !seen.insert(body[i][0]).second) return false;
    }
    if (corner == 0 && std::ranges::max(body, {}, &SampleRow::width).width() <= size) return false;
    const Entries entries(body, 1);
    if (!entries.valid || forced_ || !is_numeric(header[corner])) return entries.valid;
    // pandas writes a few edges under `,0,1,2` too.
    return size > 3 ? entries.convince() : size == 3 && (entries.hollow || entries.small) && !is_numeric(header[0]);
  }

  [[nodiscard]] bool has_column_labels() const {
    const SampleRow& header = rows_[0];
    bool numbered = true;
    for (std::size_t i = 0; i < header.width(); ++i)
      numbered &= parse_count(header[i]) == i + (header[0] == "1" ? 1 : 0);
    const bool words =
        std::ranges::none_of(header.cells, [](const std::string& cell) { return is_numeric(cell) || cell.empty(); });
    if ((!numbered && !words) || header.width() != rows_[1].width()) return false;
    const bool named = header.width() < kBeyondDoubt && !ends_by_name(header, {}).empty();
    return !named && fills_square(rows_.subspan(1), 0, 4);
  }

  [[nodiscard]] bool has_row_labels() const {
    std::set<std::string_view> labels;
    const auto is_new_word = [&](const SampleRow& row) {
      return !matrix_entry(row[0]) && labels.insert(row[0]).second;
    };
    return std::ranges::all_of(rows_, is_new_word) && fills_square(rows_, 1, 3);
  }

  /// Three rows of three are edges with weights, unless as edges they would have no nodes but 0, 1 and fractions.
  [[nodiscard]] bool is_bare(SampleRows rows) const {
    if (!fills_square(rows, 0, 3)) return false;
    if (forced_ || rows[0].width() > 3) return true;
    const Entries entries(rows, 0);
    const auto has_fraction = [](const SampleRow& row) {
      return parse_number(row[0]) != parse_count(row[0]) || parse_number(row[1]) != parse_count(row[1]);
    };
    return entries.small && entries.hollow && (entries.binary || std::ranges::any_of(rows, has_fraction));
  }

  const Sample& sample_;
  SampleRows rows_;
  bool forced_;
};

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
      return;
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

/// A table of zeros and ones is no edge list, whatever its shape.
bool is_oblong_matrix(SampleRows rows) {
  const auto is_binary = [](SampleRows body, std::size_t first) {
    if (body.size() < 3 || body[0].width() < first + 4) return false;
    const Entries entries(body, first);
    return entries.valid && entries.binary && entries.ties < entries.cells &&
           std::ranges::all_of(body, [&](const SampleRow& row) { return row.width() == body[0].width(); });
  };
  if (rows.size() < 3) return false;
  return is_binary(rows, 0) || (is_binary(rows.subspan(1), 1) && ends_by_name(rows[0], rows.subspan(1)).empty());
}

}  // namespace

bool looks_like_matrix(const Sample& sample) {
  return ShapeFinder(sample, false).find().has_value() || is_oblong_matrix(sample.rows);
}

std::optional<NetworkData> read_if_matrix(const Sample& sample, bool forced, Reading& reading) {
  if (const std::optional<MatrixShape> shape = ShapeFinder(sample, forced).find()) {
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
  const bool tiny = sample.rows.size() == 3 && sample.rows[0].width() == 3;
  if (const Entries entries(tiny ? SampleRows(sample.rows) : SampleRows(), 0);
      tiny && entries.valid && entries.hollow && entries.symmetric) {
    reading.warn(0, "took three rows of three for edges. If they are a matrix, use --format matrix.");
  }
  return std::nullopt;
}

}  // namespace seedwise::io
