#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "methods/sampling/measure.hpp"
#include "spread/interval.hpp"

namespace seedwise::sampling {

/// A trial of cascades takes this share of the pool's cost.
inline constexpr double kTrialShare = 0.03;

/// What forward cascades have shown of one seed set.
struct CascadeScore {
  double sure = 0;  ///< The expected value of the nodes that start active.
  Moments beyond;   ///< The value of the others that a cascade reaches.
  double cost = 0;
  std::optional<double> odds;  ///< To favour in the bet, if any were fixed before the first cascade.

  /// A score with no cascades yet, for seeds like these and a bound that is to be about this wide.
  [[nodiscard]] CascadeScore anew(double width) const;
  [[nodiscard]] Estimate estimate() const;
  /// After cascades of this cost in all. Holds with probability 1 - delta if that is `cost`, however often they were
  /// added to; at any other, it is what the bound would be if the moments stay.
  [[nodiscard]] double lower_bound_after(double total_cost, double delta) const;
};

/// Scores seeds by forward simulation, on all threads and ranks. Where seeds reach a small part of the network, nearly
/// all reverse samples miss them, while each cascade is short and tells something.
class CascadeScorer {
 public:
  CascadeScorer(Sampler& sampler, Run& run) : sampler_(&sampler), instance_(&sampler.instance()), run_(&run) {}

  /// Whether cascades of this spread could prove much at about the cost of the pool. Builds its tables if so.
  bool is_of_use(double spread, double pool_cost);
  /// Adds cascades of about this cost to the scores of prefixes of `seeds`: the last score is of all, the one before
  /// of all but the last, and so on. Several need a problem with no deadline. False, with nothing added, if the run was
  /// ended.
  bool extend(std::span<const NodeId> seeds, std::span<CascadeScore> scores, double cost);

 private:
  bool add_runs(std::span<const NodeId> start, std::span<const NodeId> later, std::span<CascadeScore> scores,
                double runs);

  Sampler* sampler_;
  const Instance* instance_;
  Run* run_;
  std::unique_ptr<ForwardKernel> kernel_;
  std::vector<std::unique_ptr<Cascade>> cascades_;  ///< By worker.
};

}  // namespace seedwise::sampling
