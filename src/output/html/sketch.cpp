#include "output/html/sketch.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "network/shape.hpp"
#include "spread/mixed_tree.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kLeastNodesPerCentre = 8;
constexpr std::size_t kHubsAsCentres = 10;
constexpr std::size_t kMostEdgesPerNode = 5;
constexpr std::size_t kEdgesAlwaysDrawn = 1500;
constexpr std::size_t kMostTriangleWork = 300'000'000;

/// Ties within a group are close, and those between groups are not. Without triangles, hubs' ties count as loose.
void measure_closeness(Sketch& sketch) {
  std::vector<std::vector<std::size_t>> neighbours(sketch.nodes.size());
  for (const Sketch::Edge& edge : sketch.edges) {
    neighbours[edge.source].push_back(edge.target);
    neighbours[edge.target].push_back(edge.source);
  }
  std::size_t work = 0;
  for (const auto& each : neighbours) work += each.size() * each.size();
  std::vector<std::size_t> marks(sketch.nodes.size(), SIZE_MAX);
  std::size_t marked = SIZE_MAX;
  for (Sketch::Edge& edge : sketch.edges) {
    const auto [low, high] = std::minmax(edge.source, edge.target);
    double common = 1;
    if (work <= kMostTriangleWork) {
      if (std::exchange(marked, low) != low) std::ranges::for_each(neighbours[low], [&](auto v) { marks[v] = marked; });
      for (const std::size_t other : neighbours[high]) common += marks[other] == low ? 1 : 0;
    }
    edge.closeness = common / static_cast<double>(std::min(neighbours[low].size(), neighbours[high].size()));
  }
}

/// Keeps each node's strongest edge, then each one's second strongest, and so on.
void thin_edges(Sketch& sketch, std::size_t most) {
  const auto strength = [](const Sketch::Edge& edge) { return edge.probability * edge.closeness; };
  std::ranges::stable_sort(sketch.edges, std::greater{}, strength);
  std::vector<std::size_t> seen(sketch.nodes.size(), 0);
  std::vector<std::pair<std::size_t, std::size_t>> turns;
  for (const Sketch::Edge& edge : sketch.edges)
    turns.emplace_back(std::min(seen[edge.source]++, seen[edge.target]++), turns.size());
  std::ranges::sort(turns);
  std::vector<Sketch::Edge> kept;
  for (std::size_t i = 0; i < most; ++i) kept.push_back(sketch.edges[turns[i].second]);
  sketch.edges = std::move(kept);
  sketch.thinned = true;
}

class Sketcher {
 public:
  Sketcher(const Instance& instance, std::span<const double> chance)
      : instance_(instance),
        in_(instance.in),
        out_(instance.in.transposed()),
        chance_(chance),
        shape_(detect_shape(in_.arcs())),
        places_(in_.node_count(), kNoNode) {}

  Sketch sketch(std::span<const NodeId> centres, std::size_t most_nodes) && {
    if (in_.node_count() <= most_nodes) {
      for (NodeId node = 0; node < in_.node_count(); ++node) choose(node);
    } else {
      sketch_.centres = std::min(centres.size(), 1 + most_nodes / kLeastNodesPerCentre);
      centres.empty() ? grow_around(hubs(), most_nodes) : grow_around(centres.first(sketch_.centres), most_nodes);
    }
    if (shape_.is_mixed_tree()) crossings_ = crossings_of(instance_, shape_);
    if (shape_.is_tree()) choose_junctions();
    std::ranges::sort(sketch_.nodes);
    for (NodeId place = 0; place < sketch_.nodes.size(); ++place) places_[sketch_.nodes[place]] = place;
    shape_.is_tree() ? link_to_parents() : link_neighbours();
    return std::move(sketch_);
  }

 private:
  /// Nodes by their appeal, with the chance of the path that led to each.
  using Frontier = std::priority_queue<std::tuple<double, double, NodeId>>;

  [[nodiscard]] bool is_chosen(NodeId node) const { return places_[node] != kNoNode; }
  bool choose(NodeId node) {
    if (is_chosen(node)) return false;
    places_[sketch_.nodes.emplace_back(node)] = 0;
    return true;
  }

  [[nodiscard]] std::vector<NodeId> hubs() const {
    std::vector<NodeId> found(std::min<std::size_t>(kHubsAsCentres, in_.node_count()));
    std::vector<NodeId> all(in_.node_count());
    std::iota(all.begin(), all.end(), 0);
    const auto rank = [&](NodeId node) { return std::pair(out_.arcs().degree(node), kNoNode - node); };
    std::ranges::partial_sort_copy(all, found, std::greater{}, rank, rank);
    return found;
  }

  /// Half of the room is shared equally among the centres, and the rest goes to the likeliest nodes near any.
  void grow_around(std::span<const NodeId> centres, std::size_t most_nodes) {
    const std::size_t junctions = shape_.is_tree() ? 2 * centres.size() : 0;
    const std::size_t room = most_nodes - std::min(most_nodes, junctions);
    for (const NodeId centre : centres) choose(centre);
    Frontier rest;
    for (const NodeId centre : centres) {
      Frontier own;
      offer_neighbours(centre, 1, room, own);
      grow(own, std::min(room, sketch_.nodes.size() + room / 2 / centres.size()));
      for (; !own.empty(); own.pop()) rest.push(own.top());
    }
    grow(rest, room);
  }

  void grow(Frontier& frontier, std::size_t until) {
    while (sketch_.nodes.size() < until && !frontier.empty()) {
      const auto [appeal, path, node] = frontier.top();
      frontier.pop();
      if (choose(node)) offer_neighbours(node, path, until - sketch_.nodes.size(), frontier);
    }
  }

  void offer_neighbours(NodeId node, double path, std::size_t room, Frontier& frontier) const {
    constexpr double kAgainstTheFlow = 0.1;
    constexpr double kNeighboursThatHalve = 25;  // So that one hub does not fill the picture.
    constexpr double kPathBesideChance = 1e-3;
    std::vector<std::tuple<double, ArcId, NodeId, double>> offers;
    const auto offer = [&](NodeId next, double p) {
      const double appeal = path * p * kPathBesideChance + (chance_.empty() ? 0 : chance_[next]);
      if (!is_chosen(next)) offers.emplace_back(appeal, out_.arcs().degree(next), next, path * p);
    };
    out_.for_each_arc(node, offer);
    in_.for_each_arc(node, [&](NodeId next, double p) { offer(next, p * kAgainstTheFlow); });
    const std::size_t count = std::min(room, offers.size());
    std::partial_sort(offers.begin(), offers.begin() + count, offers.end(), std::greater{});
    for (std::size_t i = 0; i < count; ++i) {
      const auto [appeal, degree, next, further] = offers[i];
      frontier.emplace(appeal / (1 + i / kNeighboursThatHalve), further, next);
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
    for (NodeId node : std::vector(sketch_.nodes)) {
      for (; !passed[node]; node = parent_of(node)) passed[node] = true;
      choose(node);
    }
  }

  void link_to_parents() {
    for (const NodeId node : sketch_.nodes) {
      NodeId above = parent_of(node);
      while (!is_chosen(above)) above = parent_of(above);
      sketch_.parents.push_back(places_[above]);
      if (above == node) continue;
      const auto [down, up] = crossing_of(node);
      // A longer path through a mixed tree may run either way, and gets no arrow.
      const bool indirect = above != parent_of(node);
      const bool mutual = (down > 0 && up > 0) || (indirect && shape_.is_mixed_tree());
      Sketch::Edge edge{places_[above], places_[node], std::max(down, up), mutual, indirect};
      if (down == 0) std::swap(edge.source, edge.target);
      sketch_.edges.push_back(edge);
    }
  }

  void link_neighbours() {
    std::vector<Sketch::Edge> arcs;
    for (const NodeId node : sketch_.nodes) {
      in_.for_each_arc(node, [&](NodeId source, double p) {
        if (is_chosen(source)) arcs.push_back({places_[source], places_[node], p});
      });
    }
    const auto ends = [](const Sketch::Edge& edge) { return std::minmax(edge.source, edge.target); };
    std::ranges::stable_sort(arcs, {}, ends);
    for (const Sketch::Edge& arc : arcs) {
      const bool mutual = !sketch_.edges.empty() && ends(sketch_.edges.back()) == ends(arc);
      Sketch::Edge& edge = mutual ? sketch_.edges.back() : sketch_.edges.emplace_back(arc);
      edge.mutual = mutual;
      edge.probability = std::max(edge.probability, arc.probability);
    }
    measure_closeness(sketch_);
    const std::size_t most = std::max(kEdgesAlwaysDrawn, kMostEdgesPerNode * sketch_.nodes.size());
    if (sketch_.edges.size() > most) thin_edges(sketch_, most);
  }

  const Instance& instance_;
  const Graph& in_;
  Graph out_;
  std::span<const double> chance_;
  Shape shape_;
  BigVector<Crossing> crossings_;
  BigVector<NodeId> places_;  ///< By node; kNoNode for one that is not drawn.
  Sketch sketch_;
};

}  // namespace

Sketch sketch_network(const Instance& instance, std::span<const NodeId> centres, std::span<const double> chance,
                      std::size_t most_nodes) {
  return Sketcher(instance, chance).sketch(centres, most_nodes);
}

}  // namespace seedwise
