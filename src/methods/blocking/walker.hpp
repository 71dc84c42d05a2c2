#pragma once

#include <utility>
#include <vector>

#include "methods/blocking/outbreaks.hpp"

namespace seedwise::blocking {

/// By node, whether it is blocked. Empty means none.
using Blocked = std::vector<std::uint8_t>;

/// The searches within one outbreak. One thread's scratch. Each takes about linear time.
class alignas(64) Walker {
 public:
  explicit Walker(const Outbreaks& outbreaks) : instance_(&outbreaks.instance()), deadline_(outbreaks.deadline()) {}

  /// The value that is reached in time, without that of given sources.
  double reach(const Outbreak& outbreak, const Blocked& blocked);
  /// The same, but faster, as it keeps no paths.
  double value_left(const Outbreak& outbreak, const Blocked& blocked);
  /// The same with no node blocked, which mostly takes no search.
  double whole_value(const Outbreak& outbreak);

  /// As `reach`, and by place what blocking that node too would save: the value that it dominates. That is only a
  /// guide, which is too low under a deadline, and may be too high in a very tangled outbreak.
  double savings(const Outbreak& outbreak, const Blocked& blocked, std::span<double> saved);

  struct Load {
    NodeId node;
    double value;
  };
  /// Gives some of the nodes one path each from the root that is in time: one that is short where a node is as long as
  /// `lengths` says, and shorter than 1. Appends each node's load, the value of the nodes whose paths go through it.
  /// Returns the value of the nodes that are reached and got no path. No blocked nodes save more than that plus their
  /// loads.
  double cut(const Outbreak& outbreak, std::span<const float> lengths, std::vector<Load>& loads);

 private:
  void start(const Outbreak& outbreak);
  void reach_with_delays(const Outbreak& outbreak, const Blocked& blocked);
  void find_dominators(const Outbreak& outbreak);
  void find_latest(const Outbreak& outbreak);
  [[nodiscard]] double value_found(const Outbreak& outbreak) const;

  const Instance* instance_;
  Time deadline_;
  std::vector<Place> order_;  ///< The places found; each after its parent.
  // By place.
  std::vector<Place> parents_, ranks_;
  std::vector<Time> times_, latest_;
  std::vector<double> sums_;
  std::vector<std::uint8_t> is_open_;
  std::vector<Place> dominators_;  ///< By rank in `order_`.
  std::vector<std::pair<double, Place>> heap_;
};

}  // namespace seedwise::blocking
