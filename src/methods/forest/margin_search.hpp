#pragma once

#include <optional>

#include "methods/forest/incumbent.hpp"

namespace seedwise::forest {

/// Searches the sets that come within a margin of the incumbent's Lagrangian bound, by counting. The lagrangian must
/// stay as it is.
class MarginSearch {
 public:
  MarginSearch(const Forest& forest, const Incumbent& incumbent) : forest_(forest), incumbent_(incumbent) {}

  /// The best such set within the limits, if there is one; nothing if the search gave up. Thinning is `coarseness`
  /// times what the gap allows.
  std::optional<Counted> best_within(double margin, double coarseness = 1);

 private:
  bool fold_for(double margin);
  bool fix_clear_subtrees(ContractedTree& tree, double margin, double coarseness) const;

  const Forest& forest_;
  const Incumbent& incumbent_;
  ContractedTree tree_;
  double widest_ = -1;  ///< The tree has the candidates for any margin up to this.
  double surplus_ = 0;  ///< By how much the tree's best set at the price beats that of the lagrangian.
};

}  // namespace seedwise::forest
