#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "methods/forest/contracted_tree.hpp"

namespace seedwise::forest {

/// What a seed set may use.
struct Limits {
  std::size_t k = 0;
  double budget = std::numeric_limits<double>::infinity();
  bool k_may_bind = true;

  [[nodiscard]] bool has_budget() const { return budget < std::numeric_limits<double>::infinity(); }
  [[nodiscard]] bool admit(std::size_t count, double cost) const { return count <= k && cost <= budget; }
  /// For a pass that adds up costs as it goes, over this many nodes: it must not lose an affordable set to rounding.
  /// What it finds is checked against the true limits afterwards.
  [[nodiscard]] Limits widened(std::size_t nodes) const {
    return {k, budget * (1 + static_cast<double>(std::min(k, nodes)) * 0x1p-53), k_may_bind};
  }
  /// What is left beside these seeds, which are within the limits.
  [[nodiscard]] Limits less(const Choice& taken) const {
    return {k - taken.seeds.size(), std::max(0.0, budget - taken.cost), k_may_bind};
  }
};

/// The one measure of a seed set that a price is charged on: its number, its cost, or a blend. A set within the
/// limits is within the capacity, whatever the blend.
struct Scale {
  double per_seed = 1;
  double per_cost = 0;

  [[nodiscard]] double weight(std::size_t count, double cost) const {
    return per_seed * static_cast<double>(count) + (per_cost > 0 ? per_cost * cost : 0);
  }
  [[nodiscard]] double weight(const Choice& choice) const { return weight(choice.seeds.size(), choice.cost); }
  [[nodiscard]] double capacity(const Limits& limits) const { return weight(limits.k, limits.budget); }
};

/// A price on a scale, and the bound that it gave.
struct LagrangianBound {
  Scale scale;
  double price = 0;
  double bound = std::numeric_limits<double>::infinity();

  /// No set within the limits spreads further than the best set at this price, less its price, plus that of the
  /// whole capacity.
  [[nodiscard]] double bound_from(const Choice& best, const Limits& limits) const {
    return best.spread + price * (scale.capacity(limits) - scale.weight(best));
  }
};

}  // namespace seedwise::forest
