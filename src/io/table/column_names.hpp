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
  bool both_named = true;  ///< False if the id column was found by its values alone.
};

/// Every pair of columns that the names in `header` suggest, best first. Among alike names, the `body` decides.
std::vector<EndColumns> ends_by_name(const SampleRow& header, SampleRows body);

/// 2 for a name of a probability, 1 for a name of a weight, and 0 for any other.
int weight_rank(std::string_view name);
/// The column with the best such name, or kNoColumn.
std::size_t weight_by_name(const SampleRow& header);

/// The column that has exactly this name, or else has it apart from case and punctuation; or kNoColumn.
std::size_t column_named(const SampleRow& header, std::string_view name);
/// `"a", "b", "c"`, cut short if long.
std::string list_of_cells(const SampleRow& row);

}  // namespace seedwise::io
