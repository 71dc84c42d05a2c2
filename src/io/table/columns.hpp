#pragma once

#include "io/table/header.hpp"
#include "io/table/profile.hpp"

namespace seedwise::io {

/// A table's columns, as the steps that plan its reading see them.
struct Columns {
  Columns(const Sample& sample, const TableTop& table_top);

  /// `column "from"`, or `column 1`.
  [[nodiscard]] std::string name_of(std::size_t column) const;
  /// Empty if there is no header.
  [[nodiscard]] std::string_view title(std::size_t column) const { return top.header ? (*top.header)[column] : ""; }
  /// By its name and its values, or by its values alone.
  [[nodiscard]] bool is_time(std::size_t column) const;
  [[nodiscard]] bool is_index(std::size_t column) const;

  const TableTop& top;
  SampleRows body;
  bool whole;  ///< Whether the body is all there is.
  std::size_t width = 2;
  TableProfile profile;
};

/// Only this many columns are profiled for a role that no name gives them.
inline constexpr std::size_t kProfiledColumns = 40;

/// The two ends, and what their choice has shown.
struct ChosenEnds : EndColumns {
  bool by_position = false;  ///< Neither the caller nor a name said which they are.
  bool after_time = false;   ///< They follow a column of times.
};

/// From the caller's options, else the header's names, else the values. Throws InputError if none of them tells.
ChosenEnds choose_ends(const Columns& columns, Reading& reading);

/// Names the columns that the layout leaves unused, and warns of those that bear on the edges: times, signs, layers,
/// directions, and columns that look more like nodes than the ends do.
void note_other_columns(const Columns& columns, const ChosenEnds& ends, const EdgeLayout& layout, Reading& reading);

}  // namespace seedwise::io
