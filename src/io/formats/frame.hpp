#pragma once

#include "io/table/table_plan.hpp"

namespace seedwise::io {

// Tables that are known to have a header, given as CSV: data frames, and Parquet and Arrow files.

/// The plan that a file of this table would get; none if it is a matrix. The text need only hold the first rows.
std::optional<TablePlan> plan_frame(Reading& reading);

NetworkData read_frame(Reading& reading);

}  // namespace seedwise::io
