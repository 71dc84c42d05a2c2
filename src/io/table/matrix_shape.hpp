#pragma once

#include <optional>
#include <string_view>

#include "io/table/sample.hpp"

namespace seedwise::io {

/// Where a table that is an adjacency matrix has its labels.
struct MatrixShape {
  std::size_t skipped = 0;     ///< Lines above: a title, the size, or a header that only numbers the columns.
  bool column_labels = false;  ///< In a header.
  std::size_t corner = 0;      ///< Cells of the header before its first label.
  std::size_t row_labels = 0;  ///< Cells of a row before its first entry.
};

/// Empty if the table is no matrix. If `forced`, any square of entries is one.
std::optional<MatrixShape> find_matrix_shape(const Sample& sample, bool forced);
/// A table of zeros and ones is no edge list, whatever its shape.
bool is_oblong_matrix(SampleRows rows);
/// Whether three rows of three are symmetric, with an empty diagonal.
bool may_be_tiny_matrix(SampleRows rows);

/// An entry as a number is written; empty for no edge, and none if the cell is no entry.
std::optional<std::string_view> matrix_entry(std::string_view cell);
/// R puts an X before a column's name that is a number, and dots for its spaces.
bool is_same_label(std::string_view column, std::string_view row);

}  // namespace seedwise::io
