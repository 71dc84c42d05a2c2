#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "methods/forest/limits.hpp"

namespace seedwise::forest {

struct Ranking {
  std::vector<NodeId> places;
  std::vector<double> gains;  ///< What each adds to those before it.
};

/// What each place would add to the seeds so far. At most its solo gain, and never more for more seeds.
class Gains {
 public:
  virtual ~Gains() = default;
  virtual double gain(NodeId place) = 0;
  /// Makes it a seed, and returns its gain.
  virtual double add(NodeId place) = 0;
};

/// The places of the `given` candidates, which are numbered as in the whole forest, and of more up to the limits: each
/// time the one that adds most for its weight.
std::vector<NodeId> fill_greedily(const ContractedTree& tree, const Bits& given, const Limits& limits,
                                  const Scale& scale, Run& run);
/// The same among the places in `pool`.
std::vector<NodeId> fill_greedily(const ContractedTree& tree, Gains& gains, std::vector<NodeId> pool, const Bits& given,
                                  const Limits& limits, const Scale& scale, Run& run);

/// Lists the candidates so that each adds most to those before it.
///
/// Gains are exact to twelve digits. Only if thousands of them stay all but tied, it is to six.
Ranking best_first(const ContractedTree& tree, Run& run);
/// The same for these places.
Ranking best_first(const ContractedTree& tree, Gains& gains, std::span<const NodeId> places, Run& run);

}  // namespace seedwise::forest
