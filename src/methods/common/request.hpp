#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>

#include "base/proof.hpp"

namespace seedwise {

/// What a method is asked for.
///
/// A method returns a Solution with exactly k distinct candidates in `seeds` or, given a budget, with at most k that
/// it affords, and with `gains`, `spread`, `exact`,
/// both bounds, `certain` and any notes. It does so even if the run is ended early. `solve` fills in the rest, and
/// derives the status from the bounds and the run.
struct Request {
  std::size_t k = 0;          ///< At most the number of candidates.
  std::optional<double> gap;  ///< In [0, 1); empty means the method's default.
  /// Set only if the instance has costs and the dearest k candidates cost more than this.
  std::optional<double> budget;
  /// The spread of the already-seeded nodes alone, wherever spreads are exact.
  double base = 0;

  /// A request is changed only through a copy, so that no field is dropped.
  [[nodiscard]] Request with_k(std::size_t count) const {
    Request changed = *this;
    changed.k = count;
    return changed;
  }

  /// The gap on what seeds add to `base`, which is the one to be met.
  [[nodiscard]] double gap_of(double lower, double upper) const { return gap_above(base, lower, upper); }

  /// The most that seeds may cost. Costs such as 0.1 do not add up exactly, so this is a hair above the budget; bounds
  /// must hold for it.
  [[nodiscard]] double spending_limit() const {
    return budget ? *budget * (1 + 1e-12) : std::numeric_limits<double>::infinity();
  }
};

/// The default gap of the methods that do not prove optimality.
inline constexpr double kDefaultGap = 0.05;

}  // namespace seedwise
