#pragma once

#include <span>
#include <vector>

#include "methods/dag/walk.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// Paths lighter than this change no digit of a double, so a walk that leaves them out is exact.
inline constexpr double kExactMass = 1e-20;

/// A changing seed set under LT on a topologically numbered DAG, with what each node adds to it.
///
/// A node's margin is (1 - inflow) * worth, where inflow is the chance that its in-neighbours activate it and worth is
/// the value that then depends on it. That is the gain of a node outside the set, and the loss of one inside.
///
/// A change is spread by walks, which stop where its effect is slight; `refresh` makes everything exact again.
class Seeding {
 public:
  /// A node that could take a seed's place, and what it would then add.
  struct Successor {
    NodeId node = kNoNode;
    double gain = 0;
  };

  /// Starts with no seeds.
  explicit Seeding(const Instance& dag);

  [[nodiscard]] const Instance& dag() const { return dag_; }
  [[nodiscard]] bool can_add(NodeId node) const { return active_[node] == 0 && dag_.is_candidate(node); }
  [[nodiscard]] double inflow(NodeId node) const { return inflow_[node]; }
  [[nodiscard]] double worth(NodeId node) const { return worth_[node]; }
  [[nodiscard]] double margin(NodeId node) const { return (1 - inflow_[node]) * worth_[node]; }
  /// By node: its margin, or 0 if it is active.
  [[nodiscard]] BigVector<double> gains() const;
  /// As of the last refresh.
  [[nodiscard]] double spread() const { return spread_; }
  /// The nodes and arcs visited so far, in all and by one refresh.
  [[nodiscard]] std::uint64_t work() const { return up_.work() + down_.work() + refreshes_ * refresh_work(); }
  [[nodiscard]] std::uint64_t refresh_work() const { return dag_.node_count() + dag_.in.arcs().arc_count(); }

  /// Whether these distinct candidates are the seeds. Linear time.
  [[nodiscard]] bool holds(std::span<const NodeId> seeds) const;
  /// Replaces the seeds, and refreshes.
  void reset(std::span<const NodeId> seeds);
  /// Linear time.
  void refresh();

  /// Brings a node's inflow up to date by a walk to its ancestors, and returns its margin. If every walk since the last
  /// refresh was to kExactMass, that is exact.
  double examine(NodeId node, double least_mass);
  /// Adds or removes the node that was examined last.
  void flip_examined();
  /// The best successor among the ancestors and descendants of the seed that was examined last, for at most `budget`.
  Successor successor_of_examined(double budget);

 private:
  const Instance& dag_;
  Walker<true> up_;
  Walker<false> down_;
  BigVector<std::uint8_t> active_;
  BigVector<double> inflow_, worth_;
  double spread_ = 0;
  std::uint64_t refreshes_ = 0;
  NodeId examined_ = kNoNode;
  std::span<const Encounter> ancestors_;
};

}  // namespace seedwise
