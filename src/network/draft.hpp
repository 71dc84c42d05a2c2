#pragma once

#include <optional>
#include <span>
#include <vector>

#include "network/grouping.hpp"
#include "network/network_data.hpp"

namespace seedwise {

inline constexpr std::string_view kAdviceAboveOne =
    "If these are counts, use --prob normalize; to ignore them, use --prob wc.";

/// A network being put together, by a reader or by NetworkBuilder. Takes 8 bytes an edge, and 16 with weights.
class NetworkDraft {
 public:
  NetworkData& data() { return data_; }
  Labels& labels() { return data_.labels; }
  [[nodiscard]] const Labels& labels() const { return data_.labels; }
  /// Whether the edges have weights, which the first edge settles; empty until then.
  [[nodiscard]] std::optional<bool> weighted() const;

  /// Drops a self-loop. The caller checks the weights; an edge that differs from the first gets 0 or loses its own.
  void add_edge(NodeId source, NodeId target, std::optional<double> weight);
  /// The same for sources and targets in turn, with a weight for each pair or none. kNoNode at an end means no edge.
  void add_edges(std::span<const NodeId> ends, std::span<const double> weights);

  /// Gives every node a new label. Labels must stay distinct and in the order of their nodes.
  void relabel(Labels labels) { data_.labels = std::move(labels); }
  /// Renumbers the nodes as if these had been added first.
  void move_to_front(std::span<const NodeId> nodes);

  /// Groups the edges by target and notes each repair. `undirected` adds each edge's reverse, unless all are there;
  /// if only some are, a note of the level `doubled` says so.
  NetworkData finish(bool undirected, Workers& workers, Note::Level doubled = Note::Level::warning) &&;

 private:
  EdgeRun& run_with_room();
  [[nodiscard]] bool first_edge_has_reverse() const;
  void add_reverses();
  void note_doubled_pairs(std::size_t listed_runs, Note::Level level);

  NetworkData data_;
  std::vector<EdgeRun> runs_;
  bool weighted_ = false;
  std::uint64_t loops_ = 0;
};

}  // namespace seedwise
