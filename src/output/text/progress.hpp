#pragma once

#include <string>

#include "seedwise/run.hpp"

namespace seedwise {

/// A progress bar with the current gap: one line of ASCII, without a line end.
std::string progress_line(const Progress& progress);

}  // namespace seedwise
