#include "output/html/sketch.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <tuple>

#include "network/shape.hpp"
#include "spread/mixed_tree.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostNodesDrawnWhole = 500;
constexpr std::size_t kNodesAroundSeeds = 400;
constexpr std::size_t kMostCentres = 50;
constexpr std::size_t kMostEdgesDrawn = 1500;

class Sketcher {
 public:
  explicit Sketcher(const Instance& instance) : instance_(instance), in_(instance.in), out_(instance.in.transposed()) {}

  Sketch sketch(const Solution& solution) && {
    if (in_.node_count() <= kMostNodesDrawnWhole) {
      for (NodeId node = 0; node < in_.node_count(); ++node) chosen_.insert(node);
    } else {
      choose_around_seeds(solution);
    }
    const bool is_forest =
        solution.tree || (solution.structure != Structure::dag && solution.structure != Structure::cyclic);
    if (is_forest) {
      shape_ = detect_shape(in_.arcs());
      if (shape_.is_mixed_tree()) crossings_ = crossings_of(instance_, shape_);
      choose_junctions();
    }
    sketch_.nodes.assign(chosen_.begin(), chosen_.end());
    is_forest ? link_to_parents() : link_neighbours();
    return std::move(sketch_);
  }

 private:
  using Frontier = std::priority_queue<std::pair<double, NodeId>>;

  /// Half of the room is shared equally among the seeds, and half by their gains.
  void choose_around_seeds(const Solution& solution) {
    const std::size_t count = sketch_.centres = std::min(solution.seeds.size(), kMostCentres);
    if (count == 0) return grow_around(0, kNodesAroundSeeds);
    const auto first = solution.gains.begin();
    const double total = std::accumulate(first, first + count, 0.0);
    chosen_.insert(solution.seeds.begin(), solution.seeds.begin() + count);
    for (std::size_t i = 0; i < count; ++i) {
      const double share = 1.0 / count + (total > 0 ? std::clamp(first[i] / total, 0.0, 1.0) : 1.0 / count);
      grow_around(solution.seeds[i], static_cast<std::size_t>(share / 2 * kNodesAroundSeeds));
    }
  }

  /// Takes the nodes that `centre` most likely reaches, best first.
  void grow_around(NodeId centre, std::size_t room) {
    Frontier frontier;
    chosen_.insert(centre);
    offer_neighbours(centre, 1, room, frontier);
    while (room > 0 && !frontier.empty()) {
      const auto [appeal, node] = frontier.top();
      frontier.pop();
      if (chosen_.insert(node).second) offer_neighbours(node, appeal, --room, frontier);
    }
  }

  void offer_neighbours(NodeId node, double appeal, std::size_t room, Frontier& frontier) const {
    constexpr double kAgainstTheFlow = 0.1;
    constexpr double kEachFurtherNeighbour = 0.85;  // So that one hub does not fill the picture.
    std::vector<std::tuple<double, ArcId, NodeId>> offers;
    const auto offer = [&](NodeId next, double p) {
      if (!chosen_.contains(next)) offers.emplace_back(p, out_.arcs().degree(next), next);
    };
    out_.for_each_arc(node, offer);
    in_.for_each_arc(node, [&](NodeId next, double p) { offer(next, p * kAgainstTheFlow); });
    const auto last = offers.begin() + std::min(room, offers.size());
    std::partial_sort(offers.begin(), last, offers.end(), std::greater{});
    for (auto best = offers.begin(); best != last; ++best, appeal *= kEachFurtherNeighbour) {
      frontier.emplace(appeal * std::get<0>(*best), std::get<2>(*best));
    }
  }

  [[nodiscard]] const Graph& toward_root(NodeId node) const {
    const bool in_tree =
        shape_.structure == Structure::forest ? shape_.in_tree[node] : shape_.structure == Structure::in_forest;
    return in_tree ? out_ : in_;
  }

  [[nodiscard]] NodeId parent_of(NodeId node) const {
    if (shape_.is_mixed_tree()) return shape_.parents[node] == kNoNode ? node : shape_.parents[node];
    const auto next = toward_root(node).arcs().of(node);
    return next.empty() ? node : next[0];
  }

  [[nodiscard]] Crossing crossing_of(NodeId node) const {
    if (shape_.is_mixed_tree()) return crossings_[node];
    const Graph& graph = toward_root(node);
    const double p = graph.probability(node, graph.arcs().begin(node));
    return &graph == &out_ ? Crossing{0, p} : Crossing{p, 0};
  }

  /// Adds the roots, and the nodes at which the ways to them meet.
  void choose_junctions() {
    std::vector<bool> passed(in_.node_count());
    for (NodeId node : std::set(chosen_)) {
      for (; !passed[node]; node = parent_of(node)) passed[node] = true;
      chosen_.insert(node);
    }
  }

  [[nodiscard]] std::size_t place_of(NodeId node) const {
    return std::ranges::lower_bound(sketch_.nodes, node) - sketch_.nodes.begin();
  }

  void link_to_parents() {
    for (const NodeId node : sketch_.nodes) {
      NodeId above = parent_of(node);
      while (!chosen_.contains(above)) above = parent_of(above);
      sketch_.parents.push_back(place_of(above));
      if (above == node) continue;
      const auto [down, up] = crossing_of(node);
      // A longer path through a mixed tree may run either way, and gets no arrow.
      const bool indirect = above != parent_of(node);
      const bool mutual = (down > 0 && up > 0) || (indirect && shape_.is_mixed_tree());
      Sketch::Edge edge{place_of(above), place_of(node), std::max(down, up), mutual, indirect};
      if (down == 0) std::swap(edge.source, edge.target);
      sketch_.edges.push_back(edge);
    }
  }

  void link_neighbours() {
    std::map<std::pair<std::size_t, std::size_t>, Sketch::Edge> pairs;
    for (const NodeId node : sketch_.nodes) {
      in_.for_each_arc(node, [&](NodeId source, double p) {
        if (!chosen_.contains(source)) return;
        const Sketch::Edge edge{place_of(source), place_of(node), p};
        const auto [entry, added] = pairs.try_emplace(std::minmax(edge.source, edge.target), edge);
        entry->second.mutual = !added;
        entry->second.probability = std::max(entry->second.probability, p);
      });
    }
    for (const auto& entry : pairs) sketch_.edges.push_back(entry.second);
    if (sketch_.edges.size() > kMostEdgesDrawn) thin_edges();
  }

  /// Keeps each node's strongest edge, and then the strongest of the rest.
  void thin_edges() {
    std::ranges::stable_sort(sketch_.edges, std::greater{}, &Sketch::Edge::probability);
    std::vector<bool> linked(sketch_.nodes.size());
    std::vector<Sketch::Edge> kept;
    std::vector<Sketch::Edge> rest;
    for (const Sketch::Edge& edge : sketch_.edges) {
      (linked[edge.source] && linked[edge.target] ? rest : kept).push_back(edge);
      linked[edge.source] = linked[edge.target] = true;
    }
    kept.insert(kept.end(), rest.begin(), rest.begin() + (kMostEdgesDrawn - kept.size()));
    sketch_.edges = std::move(kept);
    sketch_.thinned = true;
  }

  const Instance& instance_;
  const Graph& in_;
  Graph out_;
  Shape shape_;
  BigVector<Crossing> crossings_;
  std::set<NodeId> chosen_;
  Sketch sketch_;
};

}  // namespace

Sketch sketch_network(const Instance& instance, const Solution& solution) {
  return Sketcher(instance).sketch(solution);
}

}  // namespace seedwise
