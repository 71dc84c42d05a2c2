#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "network/graph.hpp"

namespace seedwise {

/// A node that a walk met, and the total weight of the paths between it and the start that have no seed in between.
struct Encounter {
  NodeId node;
  double mass;
};

/// Walks from one node of a topologically numbered DAG to its ancestors or to its descendants.
///
/// Costs time in proportion to the arcs followed: waiting nodes are bits, with a summary bit for each word of them.
template <bool Upward>
class Walker {
 public:
  /// `arcs` lists in-arcs if Upward, else out-arcs.
  explicit Walker(Graph arcs)
      : arcs_(std::move(arcs)),
        mass_(arcs_.node_count(), 0),
        waiting_(arcs_.node_count() / 64 + 1, 0),
        summary_(waiting_.size() / 64 + 1, 0) {}

  /// The nodes met, without `start`; valid until the next call. The walk ends at nodes that are `active`, and at those
  /// whose mass is below `least_mass`.
  std::span<const Encounter> from(NodeId start, std::span<const std::uint8_t> active, double least_mass) {
    trail_.clear();
    follow_arcs(start, 1);
    for (std::size_t group = start / 4096; group < summary_.size(); Upward ? --group : ++group) {
      while (summary_[group] != 0) {
        const std::size_t word = group * 64 + nearest(summary_[group]);
        while (waiting_[word] != 0) {
          const auto node = static_cast<NodeId>(word * 64 + nearest(waiting_[word]));
          waiting_[word] ^= bit(node);
          trail_.push_back({node, mass_[node]});
          if (active[node] == 0 && mass_[node] >= least_mass) follow_arcs(node, mass_[node]);
          mass_[node] = 0;
        }
        summary_[group] ^= bit(word);
      }
    }
    work_ += trail_.size() + summary_.size() / 8 + 1;
    return trail_;
  }

  /// The nodes and arcs visited in all walks so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  static std::uint64_t bit(std::size_t index) { return std::uint64_t{1} << (index % 64); }
  static unsigned nearest(std::uint64_t bits) { return Upward ? 63 - std::countl_zero(bits) : std::countr_zero(bits); }

  void follow_arcs(NodeId node, double mass) {
    arcs_.for_each_arc(node, [&](NodeId next, double weight) {
      mass_[next] += mass * weight;
      waiting_[next / 64] |= bit(next);
      summary_[next / 4096] |= bit(next / 64);
    });
    work_ += arcs_.arcs().degree(node);
  }

  Graph arcs_;
  BigVector<double> mass_;
  BigVector<std::uint64_t> waiting_, summary_;
  std::vector<Encounter> trail_;
  std::uint64_t work_ = 0;
};

}  // namespace seedwise
