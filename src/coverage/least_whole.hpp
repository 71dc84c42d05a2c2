#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace seedwise {

/// Several objectives, each of which is at most its base plus the loads of the chosen items. No load is negative.
struct LinearObjectives {
  std::vector<double> bases;  ///< By objective.
  std::vector<double> loads;  ///< By item, and within it by objective.
  std::vector<double> costs;  ///< By item, as a share of the budget.

  [[nodiscard]] std::span<const double> loads_of(std::size_t item) const {
    return std::span(loads).subspan(item * bases.size(), bases.size());
  }
};

/// A search for a level that the least objective cannot reach.
struct LevelSearch {
  double lowest = 0;   ///< No lower level is tried.
  double highest = 0;  ///< A bound that is known already.
  double work = 0;     ///< About the most loads to look at.
};

/// Bounds the least objective of at most k whole items that cost at most 1; at worst by `search.highest`.
///
/// A relaxation gives each objective the fraction of an item that it needs, so it is loose where items are few. This
/// refutes levels by branch and bound. `weights`, by objective, are a first guess of which are hardest to raise. Proof:
/// docs/outbreaks.md.
double bound_least_of_whole(const LinearObjectives& objectives, std::size_t k, std::span<const double> weights,
                            const LevelSearch& search);

}  // namespace seedwise
