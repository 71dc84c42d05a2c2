#pragma once

#include <optional>
#include <span>

#include "base/run.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// For each two of some nodes, the total weight of the paths from the one to the other that avoid seeded nodes.
/// Nodes are named by their place in the rising list of members.
class PathTable {
 public:
  /// Takes one pass for every 16 members over the part of the DAG that lies between members, on all threads.
  /// Empty if that would take more than about `most_work` visits to an arc, would not fit, or if the run is ended.
  static std::optional<PathTable> of(const Instance& dag, std::span<const NodeId> members, double most_work, Run& run);

  /// The weights from member `from` to the members from + 1, from + 2, and so on.
  [[nodiscard]] std::span<double> row(std::size_t from) {
    return {weights_.data() + from * (2 * size_ - from - 1) / 2, size_ - from - 1};
  }

 private:
  explicit PathTable(std::size_t size) : size_(size), weights_(size * (size - 1) / 2) {}

  std::size_t size_;
  BigVector<double> weights_;
};

}  // namespace seedwise
