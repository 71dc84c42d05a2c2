#pragma once

#include <cstdint>
#include <vector>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "seedwise/compare.hpp"

namespace seedwise {

/// A rule's seeds, in each of the forms that someone who follows it might give it.
struct Rule {
  std::string name;
  std::vector<std::vector<NodeId>> forms;
};

/// The rules "degree", "pagerank" and "random". Each goes down its ranking of the candidates and takes those that the
/// request still affords. Under a budget the first two also rank by score for cost, as each of the `greedy_plans` does.
///
/// Degree counts outgoing arcs. PageRank walks against the arcs, in proportion to their probabilities, so that a node
/// ranks high if it influences nodes that do.
std::vector<Rule> rules_of_thumb(const Instance& instance, const Request& request, Run& run);

}  // namespace seedwise
