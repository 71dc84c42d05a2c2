#pragma once

#include "seedwise/report.hpp"

namespace seedwise {

/// A solution's `summary`, for a front that shows only some of its seeds.
struct SummaryParts {
  std::string opening;
  std::vector<std::string> table;  ///< A header, and a line for each seed.
  std::string conclusion;

  [[nodiscard]] std::string text() const;
};

SummaryParts summary_parts(const Problem& problem, const Solution& solution, const SolveOptions& options);

}  // namespace seedwise
