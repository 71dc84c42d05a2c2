#include "io/table/matrix_shape.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/text.hpp"
#include "io/table/column_names.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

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

/// Whether the cells count up from 0 or 1, after a stem that they share: `V1 V2 V3`, `0 1 2`, `[,1] [,2] [,3]`.
bool counts_up(std::span<const std::string> cells) {
  std::string stem = cells.empty() ? "" : plain_name(cells[0]);
  if (!stem.ends_with('0') && !stem.ends_with('1')) return false;
  std::size_t number = stem.back() - '0';
  stem.pop_back();
  return std::ranges::all_of(cells, [&](const std::string& cell) {
    return plain_name(cell) == stem + std::to_string(number++) && (!is_numeric(cell) || parse_count(cell));
  });
}

class ShapeFinder {
 public:
  ShapeFinder(SampleRows rows, bool whole, bool forced) : rows_(rows), whole_(whole), forced_(forced) {}

  [[nodiscard]] std::optional<MatrixShape> find() const {
    if (rows_.size() < 2) return std::nullopt;
    for (const std::size_t corner : {1, 0}) {
      if (has_both_labels(corner)) return MatrixShape{0, true, corner, 1};
    }
    if (has_column_labels()) return MatrixShape{0, true};
    if (has_row_labels()) return MatrixShape{0, false, 0, 1};
    if (has_numbered_columns()) return MatrixShape{1, false, 0, 1};
    return is_bare(rows_) ? std::optional(MatrixShape{}) : std::nullopt;
  }

 private:
  static constexpr std::size_t kBeyondDoubt = 20;  // No edge list is a square of this many numbers by chance.

  [[nodiscard]] bool is_square(SampleRows rows, std::size_t size) const {
    return whole_ ? rows.size() == size : rows.size() <= size;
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
    if (!entries.valid || forced_) return entries.valid;
    // An adjacency list whose first node names all the others has this shape too, but for its short rows.
    const auto is_full = [&](const SampleRow& row) { return row.width() > size || row.ends_empty; };
    if (entries.cells == 0 || (is_numeric(header[0]) && !std::ranges::all_of(body, is_full))) return false;
    if (!is_numeric(header[corner])) return true;
    // pandas writes a few edges under `,0,1,2` too.
    return size > 3 ? entries.convince() : size == 3 && (entries.hollow || entries.small) && !is_numeric(header[0]);
  }

  [[nodiscard]] bool has_column_labels() const {
    const SampleRow& header = rows_[0];
    const SampleRows body = rows_.subspan(1);
    const std::set<std::string_view> labels(header.cells.begin(), header.cells.end());
    if (header.width() != body[0].width() || labels.contains("") || !fills_square(body, 0, 3)) return false;
    const bool words = std::ranges::none_of(labels, is_numeric);
    if (counts_up(header.cells)) return header.width() > 3 || (words && is_bare(body));
    if (header.width() < kBeyondDoubt && !ends_by_name(header, {}).empty()) return false;
    if (words) return header.width() > 3 || is_bare(body);
    return labels.size() == header.width() && header.width() > 3 && is_plainly_matrix(body, 0);
  }

  [[nodiscard]] bool has_row_labels() const {
    const auto is_word = [](const SampleRow& row) { return !matrix_entry(row[0]); };
    if (!starts_distinct(rows_) || !fills_square(rows_, 1, 3)) return false;
    return std::ranges::all_of(rows_, is_word) || (rows_.size() > 3 && is_plainly_matrix(rows_, 1));
  }

  /// R, pandas and Stata number the columns of a matrix that has no names for them.
  [[nodiscard]] bool has_numbered_columns() const {
    const SampleRows body = rows_.subspan(1);
    const std::size_t size = body[0].width() - 1;
    if (rows_[0].width() - size > 1 || !counts_up(std::span(rows_[0].cells).last(size))) return false;
    return starts_distinct(body) && fills_square(body, 1, 3) && (size > 3 || is_plainly_matrix(body, 1));
  }

  static bool starts_distinct(SampleRows rows) {
    std::set<std::string_view> labels;
    return std::ranges::all_of(rows, [&](const SampleRow& row) { return labels.insert(row[0]).second; });
  }

  /// Whether the entries speak for a matrix even where the labels are numbers: as edges, they would have no nodes but
  /// 0, 1 and fractions.
  static bool is_plainly_matrix(SampleRows rows, std::size_t first) {
    const Entries entries(rows, first);
    return entries.small && entries.hollow;
  }

  /// Three rows of three are edges with weights, unless as edges they would have no nodes but 0, 1 and fractions.
  [[nodiscard]] bool is_bare(SampleRows rows) const {
    if (!fills_square(rows, 0, 3)) return false;
    if (forced_ || rows[0].width() > 3) return true;
    const auto has_fraction = [](const SampleRow& row) {
      return parse_number(row[0]) != parse_count(row[0]) || parse_number(row[1]) != parse_count(row[1]);
    };
    return is_plainly_matrix(rows, 0) && (Entries(rows, 0).binary || std::ranges::any_of(rows, has_fraction));
  }

  SampleRows rows_;
  bool whole_;
  bool forced_;
};

/// A table whose rows are named as its columns are was meant for a matrix. Reading it names any fault.
bool has_labels_on_both_sides(SampleRows rows) {
  if (rows.size() < 4 || rows[0].width() < 4 || !rows[0][0].empty() || is_numeric(rows[0][1])) return false;
  for (std::size_t i = 1; i < 4; ++i) {
    if (!is_same_label(rows[0][i], rows[i][0])) return false;
  }
  return true;
}

}  // namespace

// Rows of one cell above a matrix are its title or its size.
std::optional<MatrixShape> find_matrix_shape(const Sample& sample, bool forced) {
  constexpr std::size_t kMostTitleRows = 3;
  const SampleRows rows = sample.rows;
  for (std::size_t above = 0; above < std::min(rows.size(), kMostTitleRows + 1); ++above) {
    if (std::optional<MatrixShape> shape = ShapeFinder(rows.subspan(above), sample.whole, forced).find()) {
      shape->skipped += above;
      return shape;
    }
    if (rows[above].width() > 1) break;
  }
  return has_labels_on_both_sides(rows) ? std::optional(MatrixShape{0, true, 1, 1}) : std::nullopt;
}

bool is_oblong_matrix(SampleRows rows) {
  const auto is_binary = [](SampleRows body, std::size_t first) {
    if (body.size() < 3 || body[0].width() < first + 4) return false;
    const Entries entries(body, first);
    return entries.valid && entries.binary && entries.ties < entries.cells &&
           std::ranges::all_of(body, [&](const SampleRow& row) { return row.width() == body[0].width(); });
  };
  if (rows.size() < 3) return false;
  const bool named = !counts_up(std::span(rows[0].cells).subspan(1)) && !ends_by_name(rows[0], rows.subspan(1)).empty();
  return is_binary(rows, 0) || (!named && is_binary(rows.subspan(1), 1));
}

bool may_be_tiny_matrix(SampleRows rows) {
  if (rows.size() != 3 || rows[0].width() != 3) return false;
  const Entries entries(rows, 0);
  return entries.valid && entries.hollow && entries.symmetric;
}

std::optional<std::string_view> matrix_entry(std::string_view cell) {
  if (cell.empty() || cell == "0" || cell == "0.0") return "";
  if (cell == "1") return cell;
  if (is_numeric(cell)) return parse_number(cell) == 0 ? "" : cell;
  if (is_missing_mark(cell) || is_among(lower_case(cell), "- . false")) return "";
  return is_among(lower_case(cell), "x true") ? std::optional("1") : std::nullopt;
}

bool is_same_label(std::string_view column, std::string_view row) {
  const std::string plain = plain_name(row);
  return column == row || (!plain.empty() && (plain_name(column) == plain || plain_name(column) == "x" + plain));
}

}  // namespace seedwise::io
