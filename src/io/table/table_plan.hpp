#pragma once

#include <string>

#include "io/table/header.hpp"
#include "io/table/plausible.hpp"

namespace seedwise::io {

/// How a table will be read, and what to call its parts.
struct TablePlan {
  EdgeLayout layout;
  EndColumns::Kind kind = EndColumns::Kind::edges;
  std::string source_name;  ///< `column "from"`, or `column 1`.
  std::string target_name;
  Expectations expected;
};

/// Chooses the columns from the caller's options, the header's names and the body's values, and notes each doubt.
/// Tables in memory are planned here too. Throws InputError if a header names several columns and none is known.
TablePlan plan_table(const Sample& sample, const TableTop& top, Reading& reading);

/// Whether most of what the rows have in their third field is a number, or a failed one such as `NaN`.
bool third_is_weight(SampleRows body);

}  // namespace seedwise::io
