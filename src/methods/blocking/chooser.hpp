#pragma once

#include "methods/blocking/limits.hpp"
#include "methods/blocking/walker.hpp"

namespace seedwise::blocking {

/// Chooses nodes to block on a pool of outbreaks, by greedy and swaps on their dominator trees. It proves nothing.
/// Every step ends with the run.
class Chooser {
 public:
  /// Linear in the size of the pool.
  Chooser(const Wave& pool, const Limits& limits, std::span<Walker> walkers, Run& run);

  /// Tries greedy on `entrants`, which the limits allow. About 25 passes over the pool, or twice that with a budget.
  void try_greedy(std::span<const NodeId> entrants);
  /// Tries nodes that keep to the limits.
  void try_nodes(std::span<const NodeId> nodes) { hold(nodes); }
  /// Improves the best so far by swaps with `entrants`, and returns it. About 16 passes.
  std::vector<NodeId> improve(std::span<const NodeId> entrants);
  /// What those nodes save in an outbreak of the pool, in the mean.
  [[nodiscard]] double mean_saving() const { return (unblocked_ - least_) / static_cast<double>(samples_.size()); }
  /// The same, as a share of the outbreaks.
  [[nodiscard]] double share_saved() const { return unblocked_ > 0 ? 1 - least_ / unblocked_ : 0; }
  /// The nodes of outbreaks that it has visited.
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Sample {
    Outbreak outbreak;
    std::size_t first = 0;  ///< Of its places in `saved_`.
    double value = 0;
    bool is_stale = true;
  };

  void set(NodeId node, bool blocked);
  void hold(std::span<const NodeId> nodes);
  /// Brings the gains up to date, and keeps the best nodes so far.
  void refresh();
  void add_gains(const Sample& sample, double sign);
  [[nodiscard]] std::vector<NodeId> most_useful(std::size_t count, bool for_cost) const;
  void fill_greedily(bool for_cost);
  void swap_nodes();

  const Limits* limits_;
  std::span<Walker> walkers_;
  Run* run_;
  std::vector<Sample> samples_;
  std::vector<std::size_t> stale_;
  std::vector<double> saved_;
  std::span<const NodeId> entrants_;
  // By node.
  std::vector<std::size_t> starts_;  ///< Where its samples are in `holders_`.
  std::vector<double> gains_;
  Blocked blocked_;
  std::vector<std::uint32_t> holders_;
  std::vector<NodeId> chosen_, best_;
  double value_ = 0, unblocked_ = 0, least_ = 0;
  double work_ = 0;
};

}  // namespace seedwise::blocking
