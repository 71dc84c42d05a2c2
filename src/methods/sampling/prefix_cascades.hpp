#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "methods/sampling/rr_sets.hpp"
#include "spread/simulate.hpp"

namespace seedwise::sampling {

/// Scores the first few seeds of an order by forward simulation. Where they reach little, nearly all reverse samples
/// miss them, while each cascade is short and tells something. Every rank runs the same cascades.
class PrefixCascades {
 public:
  PrefixCascades(const RrSets& sets, Run& run) : sets_(&sets), run_(&run) {}

  /// Finds out what cascades cost with the pool as it is now, if that has taken enough work for them to be of use.
  void probe(NodeId first_seed);
  /// About the logarithm of spread over lower bound that `prove` would reach for this many seeds; infinite if it must
  /// not be called.
  [[nodiscard]] double width(std::size_t count) const;
  /// Aims for this lower bound. The one returned holds with probability 1 - delta.
  SimulatedProof prove(std::span<const NodeId> seeds, double lower_bound, double delta);

 private:
  [[nodiscard]] double work_for(std::size_t count) const;
  SimulatedProof simulate(std::span<const NodeId> seeds, const ProofGoal& goal, double delta);

  const RrSets* sets_;
  Run* run_;
  std::uint64_t simulations_ = 0;
  /// The squared width times the work. More seeds take more work a run, but vary less, so it is about the same for all.
  double effort_ = std::numeric_limits<double>::infinity();
};

}  // namespace seedwise::sampling
