#pragma once

#include <vector>

#include "io/table/edge_layout.hpp"
#include "io/table/sample.hpp"

namespace seedwise::io {

/// The two columns that make an edge.
struct EndColumns {
  enum class Kind {
    edges,       ///< Any row may have any two nodes.
    parents,     ///< A row a node, in `target`; `source` is its parent.
    downstream,  ///< A row a node, in `source`; `target` is the next node.
  };

  std::size_t source = 0;
  std::size_t target = 1;
  Kind kind = Kind::edges;
  bool both_named = true;        ///< False if the id column was found by its values alone.
  std::size_t more_targets = 0;  ///< How many columns after `target` are like it, as `friend2` is like `friend1`.
};

/// Every pair of columns that the names in `header` suggest, best first. Among alike names, the `body` decides.
std::vector<EndColumns> ends_by_name(const SampleRow& header, SampleRows body);

/// Whether a row starts with words that name columns, such as `id,label`, and the rows below hardly have such words.
bool has_column_names(const SampleRow& row, SampleRows body);

/// Whether a name is one that programs give to a column of row numbers, or to one of times.
bool is_index_name(std::string_view name);
bool is_time_name(std::string_view name);
/// The words of a name, in small letters: "Fee (USD)" and "feeUSD" have "fee" and "usd".
std::vector<std::string> words_of_name(std::string_view name);

/// Whether a name has any of the `words`, which are separated by spaces.
bool has_word(std::string_view name, std::string_view words);

/// 2 for a name of a probability, 1 for a name of a weight, and 0 for any other.
int weight_rank(std::string_view name);
/// The column with the best such name, or kNoColumn.
std::size_t weight_by_name(const SampleRow& header);

/// The column that has exactly this name, or else has it apart from case and punctuation; or kNoColumn.
std::size_t column_named(const SampleRow& header, std::string_view name);
/// `"a", "b", "c"`, cut short if long.
std::string list_of_cells(const SampleRow& row);

}  // namespace seedwise::io
