#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/cases.hpp"

namespace seedwise::testing {

/// The spread of every seed set of a tiny case, from the definition of the models: every outcome of the live edges is
/// enumerated. It shares no code with the library. For up to about 12 nodes and 14 edges; under SIR with a deadline,
/// where every round of success is enumerated too, for about half as many.
class Oracle {
 public:
  /// For `detection`, the spread of some nodes is the value of the single sources that reach one of them.
  enum class Question { spread, detection };

  explicit Oracle(const Case& given, Question question = Question::spread);

  [[nodiscard]] double spread(std::span<const NodeId> seeds) const;
  /// The greatest spread of at most k candidates that cost at most `budget`.
  [[nodiscard]] double optimum(std::size_t k, double budget = 1e300) const;
  /// The least cost of at most k candidates whose spread is at least `target`; infinite if there are none.
  [[nodiscard]] double least_cost(double target, std::size_t k = 32) const;

 private:
  [[nodiscard]] double spread_of_set(std::uint32_t set) const { return spreads_[set]; }

  std::vector<double> costs_;  ///< By set of nodes.
  std::uint32_t candidates_ = 0;
  std::vector<double> spreads_;  ///< By set of seeds.
};

}  // namespace seedwise::testing
