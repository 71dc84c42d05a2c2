#pragma once

#include <algorithm>
#include <vector>

#include "methods/common/request.hpp"
#include "network/instance.hpp"

namespace seedwise::blocking {

/// Which nodes may be blocked together. The instance's candidates leave out the sources.
struct Limits {
  const Instance* instance;
  Request request;

  [[nodiscard]] bool allows(NodeId node) const {
    return instance->is_candidate(node) && instance->cost(node) <= request.spending_limit();
  }
  /// As a share of the budget; 0 without one.
  [[nodiscard]] double share_of(NodeId node) const {
    return request.budget && instance->cost(node) > 0 ? instance->cost(node) / request.spending_limit() : 0;
  }

  /// Adds to `chosen` those of `ranked` that still fit, in order.
  void fill(std::vector<NodeId>& chosen, std::span<const NodeId> ranked) const {
    std::vector<NodeId> had = chosen;
    std::ranges::sort(had);
    Sum spent(instance->cost_of(chosen));
    for (const NodeId node : ranked) {
      if (chosen.size() >= request.k) return;
      if (!allows(node) || spent.value() + instance->cost(node) > request.spending_limit()) continue;
      if (std::ranges::binary_search(had, node)) continue;
      chosen.push_back(node);
      spent += instance->cost(node);
    }
  }
};

/// The `most` of `nodes` with the greatest `score(node)`, greatest first, and among equals by number.
template <class Score>
std::vector<NodeId> ranked_by(std::vector<NodeId> nodes, std::size_t most, Score score) {
  const auto is_before = [&](NodeId a, NodeId b) { return std::pair(score(a), b) > std::pair(score(b), a); };
  if (most < nodes.size()) {
    std::nth_element(nodes.begin(), nodes.begin() + static_cast<std::ptrdiff_t>(most), nodes.end(), is_before);
    nodes.resize(most);
  }
  std::ranges::sort(nodes, is_before);
  return nodes;
}

}  // namespace seedwise::blocking
