#include "seedwise/inspect.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "methods/forest/forest.hpp"
#include "methods/table.hpp"
#include "questions/setting.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kNamed = 5;

std::string named(const Network& network, const std::vector<NodeId>& nodes, std::string_view between) {
  std::string text;
  for (std::size_t i = 0; i < std::min(nodes.size(), kNamed); ++i) {
    text.append(i == 0 ? "" : between).append(in_quotes(network.label(nodes[i])));
  }
  return nodes.size() > kNamed ? text.append(between).append("...") : text;
}

/// Names the nodes that have several of something, where a tree allows one.
std::string crowded(const Network& network, const std::vector<NodeId>& nodes, std::string_view tree,
                    std::string_view of) {
  return "Not " + std::string(tree) + ": " + count_text(nodes.size(), "node") + (nodes.size() == 1 ? " has" : " have") +
         " more than one " + std::string(of) + " (" + named(network, nodes, ", ") + ").";
}

/// The nodes of one directed cycle, in the direction of influence, by a depth-first search against it.
std::vector<NodeId> find_cycle(const Adjacency& in) {
  enum State : std::uint8_t { kUnseen, kOpen, kDone };
  std::vector<State> states(in.node_count(), kUnseen);
  std::vector<std::pair<NodeId, ArcId>> path;
  const auto enter = [&](NodeId node) {
    states[node] = kOpen;
    path.emplace_back(node, in.begin(node));
  };
  for (NodeId start = 0; start < in.node_count(); ++start) {
    if (states[start] == kUnseen) enter(start);
    while (!path.empty()) {
      auto& [node, arc] = path.back();
      if (arc == in.end(node)) {
        states[node] = kDone;
        path.pop_back();
      } else if (const NodeId source = in.neighbours[arc++]; states[source] == kUnseen) {
        enter(source);
      } else if (states[source] == kOpen) {
        std::vector<NodeId> cycle{source};
        for (; path.back().first != source; path.pop_back()) cycle.push_back(path.back().first);
        return cycle;
      }
    }
  }
  return {};
}

std::vector<std::string> find_obstacles(const Problem& problem, const Instance& instance, const Shape& shape) {
  if (shape.is_tree()) {
    if (!instance.steps || forest_applies(instance, shape)) return {};
    return {"This is a tree, but the method for trees takes --steps only on out-trees and, under LT, on in-trees."};
  }
  const Adjacency& in = problem.instance().in.arcs();
  std::vector<NodeId> out_degrees(in.node_count(), 0);
  for (const NodeId source : in.neighbours) ++out_degrees[source];
  std::vector<NodeId> merging;
  std::vector<NodeId> splitting;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    if (in.degree(node) > 1) merging.push_back(node);
    if (out_degrees[node] > 1) splitting.push_back(node);
  }

  std::vector<std::string> obstacles;
  if (shape.structure == Structure::cyclic) {
    std::vector<NodeId> cycle = find_cycle(in);
    const std::string length = count_text(cycle.size(), "node");
    cycle.push_back(cycle.front());
    obstacles.push_back("Not a DAG: there is a cycle of " + length + " (" + named(problem.network(), cycle, " -> ") +
                        ").");
  }
  // Only the kind of forest that the network is nearer to is of interest.
  if (!merging.empty() && !splitting.empty()) {
    obstacles.push_back(merging.size() <= splitting.size()
                            ? crowded(problem.network(), merging, "an out-forest", "parent")
                            : crowded(problem.network(), splitting, "an in-forest", "outgoing edge"));
  }
  if (shape.structure == Structure::dag && problem.instance().in_arcs == InArcs::independent) {
    obstacles.emplace_back("On a DAG the bounds are certain under LT (--model lt), but not under IC.");
  }
  return obstacles;
}

}  // namespace

Inspection inspect(const Problem& problem) {
  const Setting setting(problem);
  const Instance& instance = setting.instance();
  const Shape& shape = setting.shape();
  return {.structure = shape.structure,
          .method = choose_method({instance, shape}).id,
          .exact = has_exact_spread(instance, shape),
          .candidates = instance.candidate_count,
          .seeded = instance.seeded.size(),
          .obstacles = find_obstacles(problem, instance, shape),
          .tree = shape.is_tree()};
}

}  // namespace seedwise
