#pragma once

#include <vector>

#include "coverage/coverage.hpp"
#include "coverage/weights.hpp"

namespace seedwise {

/// A bound on the weighted coverage of k whole nodes that charges a sample only once for a cluster of nodes which
/// overlap much. The linear relaxation would spread a fraction of a seed over each. Proof: docs/guarantees.md.
class Clusters {
 public:
  /// Groups the columns whose scores are above `price`, and counts their overlaps in `parts`. `column_of` is by slot.
  /// Unusable if the run is ended meanwhile.
  Clusters(const Coverage& coverage, std::span<const Slot> column_of, double price, std::span<const Weights> parts,
           Run& run);

  /// With the weights moved the share `move` of the way to 1, at which the columns have these `loads`. Any number of
  /// further nodes have the load `ceiling`.
  [[nodiscard]] double bound(std::span<const double> loads, double move, std::size_t k, double ceiling) const;

 private:
  struct Cluster {
    std::vector<Slot> columns;
    std::size_t table = 0;  ///< Where its square of pairs starts.
  };

  void group(const Coverage& coverage, std::span<const Slot> column_of, double price, Run& run);
  void count_overlaps(const Weights& part, std::vector<std::int64_t>& sums, Run& run) const;
  [[nodiscard]] std::vector<double> best_by_count(const Cluster& cluster, std::span<const double> loads, double move,
                                                  std::size_t k) const;

  std::vector<Cluster> clusters_;
  std::vector<std::uint32_t>
      places_;  ///< By column: its cluster times the largest size, plus its place there, or kNoNode.
  std::size_t pairs_ = 0;
  /// For each pair, the samples that hold both.
  std::vector<std::int64_t> overlaps_;
};

}  // namespace seedwise
