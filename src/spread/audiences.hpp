#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/shape.hpp"
#include "spread/campaigns.hpp"

namespace seedwise {

struct Audiences {
  /// By node, the place among the seeds of the one that is most often the first to reach it; -1 if none does, or
  /// if already-seeded nodes do so more often.
  std::vector<std::int32_t> owner;
  std::vector<double> chance;  ///< By node, that it is reached.
  bool exact = false;          ///< Whether the chances are.
  std::vector<double> totals;  ///< What each simulated campaign reached, in rising order.

  /// The least total that this share of the campaigns did not pass. Empty if there were too few to tell.
  [[nodiscard]] std::optional<double> percentile(double share) const;
};

/// Of distinct `seeds`. It does not depend on the number of threads, and is whole, if rough, however the run ends.
Audiences find_audiences(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                         const Allowance& allowance, Run& run);

}  // namespace seedwise
