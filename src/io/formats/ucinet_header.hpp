#pragma once

#include <string>
#include <vector>

#include "io/text/text_source.hpp"

namespace seedwise::io {

/// What a UCINET DL file says above its `DATA:`.
struct DlHeader {
  enum class Layout { full, upper_half, lower_half, edge_list, node_list, counted_node_list };

  Layout layout = Layout::full;
  std::uint64_t rows = 0, columns = 0, matrices = 1;
  bool two_mode = false;  ///< Whether the columns are other nodes than the rows.
  bool diagonal = true;
  bool rows_embedded = false, columns_embedded = false;  ///< Whether the data name the nodes by their labels.
  std::vector<std::string> row_labels, column_labels, matrix_labels;
  std::uint64_t data_line = 0;
  std::string first_data;  ///< What follows `DATA:` on its line.
};

/// Consumes the lines up to `DATA:`. Throws InputError.
DlHeader take_dl_header(TextSource& source);

/// Removes and returns the next word, or the next text in quotes. Blanks, commas and equal signs separate them.
std::optional<std::string_view> take_dl_word(std::string_view& text);

}  // namespace seedwise::io
