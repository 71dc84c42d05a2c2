#pragma once

#include <map>
#include <optional>
#include <unordered_set>

#include "io/table/sample.hpp"

namespace seedwise::io {

/// What the sample shows of one column. Cells that are empty, or a mark such as `NA`, are not counted.
struct ColumnProfile {
  std::unordered_set<std::string_view> values;  ///< Distinct, with `2.0` as `2`.
  std::size_t filled = 0;
  std::size_t numbers = 0, negatives = 0, zeros = 0, fractions = 0;
  std::size_t wholes = 0;        ///< Digits alone.
  std::size_t whole_floats = 0;  ///< Such as `2.0`.
  std::size_t dates = 0;
  std::size_t epochs = 0;      ///< Numbers that are a date of our time, as seconds or milliseconds from 1970.
  std::size_t directions = 0;  ///< Words such as `Undirected`, up to the first other cell.
  std::size_t lists = 0;       ///< Such as `['a', 'b']`.
  bool sorted = true;          ///< Whole numbers that never fall.
  std::uint64_t step = 0;      ///< If so, the greatest common divisor of their differences.

  [[nodiscard]] bool all(std::size_t count) const { return filled > 0 && count == filled; }
  [[nodiscard]] bool is_time() const { return all(dates) || all(epochs); }
  [[nodiscard]] bool is_distinct() const { return all(values.size()); }
  [[nodiscard]] bool counts_rows() const { return is_distinct() && sorted && step <= 1; }
};

/// The profiles of a sample's columns, each made when it is first asked for.
class TableProfile {
 public:
  explicit TableProfile(SampleRows body) : body_(body) {}

  const ColumnProfile& operator[](std::size_t column) const;
  /// How many values two columns have in common. The two ends of edges usually have some, and other columns few.
  [[nodiscard]] std::size_t shared(std::size_t a, std::size_t b) const;
  /// That count, as a share of the values of the column that has more.
  [[nodiscard]] double kinship(std::size_t a, std::size_t b) const;
  /// The share of the rows whose two values an earlier row has too.
  [[nodiscard]] double repeated_share(std::size_t a, std::size_t b) const;

 private:
  SampleRows body_;
  mutable std::map<std::size_t, ColumnProfile> columns_;
};

/// Whether a word such as `Undirected`, `mutual` or `Dirigé` says that an edge goes both ways; empty for other words.
std::optional<bool> means_both_ways(std::string_view cell);
/// Whether a word such as `unknown` or `?` is what people write where they cannot name a node.
bool is_placeholder(std::string_view cell);

/// For `split_cell`: lists as Python and R print them, `['a', 'b']` and `c(1, 2)`.
inline constexpr char kBracketList = '[';
/// The labels in a cell that lists them with this `mark` between them. Any other cell is one label.
std::vector<std::string_view> split_cell(std::string_view cell, char mark);

}  // namespace seedwise::io
