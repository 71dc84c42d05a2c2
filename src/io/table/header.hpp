#pragma once

#include <optional>

#include "io/table/column_names.hpp"
#include "io/table/reading.hpp"

namespace seedwise::io {

/// The top of a table of edges.
struct TableTop {
  std::optional<SampleRow> header;
  SampleRows body;  ///< The sample's rows below any title and header.
};

/// Finds the header, which may be below a title or in a comment, and consumes all that is above the body.
///
/// A row is a header only on evidence: it has the names that the caller gave, or usual names that are not also labels,
/// or words above numbers, or words that name columns, or the empty corner that pandas and R write.
TableTop take_table_top(const Sample& sample, Reading& reading);

/// The column that an option names, or kNoColumn if the option is empty. Throws InputError if there is none such.
std::size_t chosen_column(const std::string& choice, std::string_view option, const TableTop& top,
                          const Reading& reading);

}  // namespace seedwise::io
