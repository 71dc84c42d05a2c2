#pragma once

#include <span>

#include "base/run.hpp"
#include "methods/common/greedy_plans.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// A certain upper bound on the spread of every seed set at once, under LT on a DAG. The proof: docs/dags.md.
///
/// Each node's live in-arcs form one backward path. Whatever weights in [0, 1] the paths get, any seeds spread at most
/// `unweighted()` plus the sum of their `loads()`. Here the weights are built around a good seed set, from two factors
/// a node, so that a pass forward and a pass back sum them.
class PathWeights {
 public:
  static constexpr std::size_t kBytesPerNode = 89;

  PathWeights(const Instance& dag, std::span<const NodeId> seeds);

  /// Retunes each factor in turn to bring its node's load to its price, and sums the weights anew. The first call only
  /// sums. Linear time. Returns false, leaving no valid bound, if the run is ended.
  bool tune(Price price, Run& run);

  /// The expected value of the nodes, each times 1 - (the weight of its path).
  [[nodiscard]] double unweighted() const { return unweighted_; }
  /// By node: the expected value times weight of the paths through it.
  [[nodiscard]] std::span<const double> loads() const { return loads_; }

 private:
  /// Sums over the paths back from a node, of their chance times:
  struct alignas(32) Behind {
    double open;      ///< the product of the `open` factors, if the path holds no seed;
    double seedless;  ///< the product of the `covered` factors, if it holds no seed;
    double covered;   ///< the same, if it holds exactly one;
    double rest;      ///< 1 - weight, which is 1 - open - covered, but keeps its digits when small.
  };
  /// What a unit of each of the first three is worth to the weighted value of the node and its descendants.
  struct alignas(32) Ahead {
    double open, seedless, covered;
  };
  struct Factors {
    double open = 1, covered = 1;
  };

  [[nodiscard]] Behind gather(NodeId node) const;
  void retune(NodeId node, const Behind& in, double price);
  [[nodiscard]] Behind extend(NodeId node, const Behind& in) const;
  void pass_back(NodeId node);

  const Instance& dag_;
  BigVector<std::uint8_t> is_seed_;
  BigVector<Factors> factors_;
  BigVector<Behind> behind_;
  BigVector<Ahead> ahead_;
  BigVector<double> loads_;
  double unweighted_ = 0;
};

}  // namespace seedwise
