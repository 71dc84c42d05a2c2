#pragma once

#include <array>
#include <bitset>
#include <limits>
#include <string>
#include <vector>

#include "io/text/rows.hpp"

namespace seedwise::io {

inline constexpr std::size_t kNoColumn = std::numeric_limits<std::size_t>::max();

/// A column of labels.
struct NodeColumn {
  std::size_t index = 0;
  std::vector<std::string> nulls;  ///< The caller's marks for "no node".
  std::vector<std::string> names;  ///< Words such as `NA` that are labels here.
  bool quotes_make_names = true;   ///< Whether `"NA"` in quotes is a label.
  bool all_are_names = false;      ///< Whether no such word means "no node".
  bool written_as_floats = false;  ///< Whether `2.0` is the label `2`.
  char list_mark = 0;              ///< If set, a cell lists several labels; see `split_cell`.
};

/// How the rows of a table give edges.
struct EdgeLayout {
  Dialect dialect;
  NodeColumn source{0};
  NodeColumn target{1};
  std::size_t weight = kNoColumn;
  bool weight_in_dictionary = false;      ///< NetworkX's `{'weight': 0.5}`, which ends the row.
  std::size_t type = kNoColumn;           ///< Gephi's `Directed` or `Undirected`.
  std::size_t width = kNoColumn;          ///< A wider row is an error, since cutting it could lose edges.
  std::vector<std::string> header;        ///< Skipped where it comes again.
  std::uint64_t last_id = 0;              ///< If above 0, every row has two labels, which are numbers from 1 to this.
  std::vector<std::size_t> more_targets;  ///< Further columns like `target`, in a table with a row for each source.
  std::size_t layer = kNoColumn;          ///< If set, a row is an edge only if it has the caller's layer there.
};

/// Rows of one sort, and the first of them.
struct Tally {
  std::uint64_t count = 0;
  std::uint64_t line = 0;
  std::string example;

  void add(std::uint64_t at, std::string_view text) {
    if (count++ > 0) return;
    line = at;
    example = text;
  }
  void merge(const Tally& later) {
    if (count == 0) *this = Tally{0, later.line, later.example};
    count += later.count;
  }
};

/// Labels that some tables use for "no node", and others for a node.
inline constexpr auto kDoubtfulMarks = std::to_array<std::string_view>({"0", "-1", "-", "none", "-9999"});

/// The rows that were not plain edges.
struct OddRows {
  Tally lone;             ///< One end is empty, or one of the caller's marks.
  Tally missing;          ///< An end is a word such as `NA`.
  Tally no_node;          ///< Both ends are empty.
  Tally other_separator;  ///< One field, which another separator would split.
  Tally commented;        ///< Comments that could be rows.
  Tally repeated_header;
  std::uint64_t comments = 0;
  std::uint64_t other_layers = 0;
  std::bitset<kDoubtfulMarks.size()> root_marks;  ///< Those that are alone in a row, or at both its ends.

  void merge(const OddRows& later) {
    for (const auto sort : {&OddRows::lone, &OddRows::missing, &OddRows::no_node, &OddRows::other_separator,
                            &OddRows::commented, &OddRows::repeated_header}) {
      (this->*sort).merge(later.*sort);
    }
    comments += later.comments;
    other_layers += later.other_layers;
    root_marks |= later.root_marks;
  }
};

}  // namespace seedwise::io
