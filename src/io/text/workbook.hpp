#pragma once

#include "io/container/bytes.hpp"

namespace seedwise::io {

/// Replaces an Excel workbook (.xlsx) by the chosen sheet, or else the first visible one, as comma-separated text in
/// which a line is a row. Formulas give the values that were saved with them. Throws InputError.
void turn_into_sheet(Bytes& workbook);

}  // namespace seedwise::io
