#include "network/shape.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/bits.hpp"

namespace seedwise {
namespace {

/// The nodes with more than one out-arc, or only the first that is found.
std::vector<NodeId> splitting_nodes(const Adjacency& in, bool all) {
  Bits seen(in.node_count());
  std::vector<NodeId> nodes;
  for (const NodeId source : in.neighbours) {
    if (seen.add(source)) continue;
    nodes.push_back(source);
    if (!all) break;
  }
  return nodes;
}

/// Whether, by a sample, sources tend to have lower numbers than their targets.
bool runs_upward(const Adjacency& in) {
  int lead = 0;
  for (std::size_t node = 0; node < in.node_count(); node += in.node_count() / 256 | 1) {
    const auto sources = in.of(static_cast<NodeId>(node));
    if (!sources.empty()) lead += sources[0] < node ? 1 : -1;
  }
  return lead >= 0;
}

/// Orders the nodes by a depth-first search against the arcs, which ends at the first cycle. Scanning from the end of
/// the numbering where the sources are, it mostly finds a node's sources behind it, so that there is nothing to search
/// and the order follows the numbering and the cache.
template <bool kUpward>
class Sorter {
 public:
  explicit Sorter(const Adjacency& in)
      : in_(in), order_(in.node_count()), entered_(in.node_count()), placed_(in.node_count()) {}

  /// Empty if there is a cycle.
  BigVector<NodeId> sort() && {
    const NodeId n = in_.node_count();
    NodeId* next = order_.data();
    for (NodeId i = 0; i < n && next != nullptr; ++i) {
      const NodeId node = kUpward ? i : n - 1 - i;
      if (entered_.has(node)) continue;
      bool ready = true;
      for (const NodeId source : in_.of(node)) ready &= behind(source, node);
      if (ready) {
        *next++ = node;
      } else {
        next = search(node, next);
      }
    }
    return next == nullptr ? BigVector<NodeId>{} : std::move(order_);
  }

 private:
  static bool behind(NodeId node, NodeId scanned) { return kUpward ? node < scanned : node > scanned; }

  /// Lists `start` at `next`, after those that it waits for. Returns where the list then ends, or null at a cycle.
  NodeId* search(NodeId start, NodeId* next) {
    entered_.add(start);
    for (auto [node, arc] = std::pair(start, in_.begin(start));;) {
      while (arc < in_.end(node) && (behind(in_.neighbours[arc], start) || placed_.has(in_.neighbours[arc]))) ++arc;
      if (arc < in_.end(node)) {
        path_.emplace_back(node, arc);
        node = in_.neighbours[arc];
        if (!entered_.add(node)) return nullptr;
        arc = in_.begin(node);
        continue;
      }
      placed_.add(node);
      *next++ = node;
      if (path_.empty()) return next;
      std::tie(node, arc) = path_.back();
      path_.pop_back();
    }
  }

  const Adjacency& in_;
  BigVector<NodeId> order_;
  Bits entered_, placed_;
  std::vector<std::pair<NodeId, ArcId>> path_;
};

class Components {
 public:
  explicit Components(NodeId count) : leader_(count) { std::iota(leader_.begin(), leader_.end(), NodeId{0}); }

  NodeId find(NodeId node) {
    while (leader_[node] != node) node = leader_[node] = leader_[leader_[node]];
    return node;
  }
  /// False if the two were joined already.
  bool join(NodeId a, NodeId b) {
    a = find(a);
    b = find(b);
    leader_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  BigVector<NodeId> leader_;
};

/// Plucks leaves until nothing is left, or a cycle is. Sums over a node's arcs tell whether all go to one neighbour,
/// and to which, so no lists of out-arcs are needed.
void root_mixed_tree(const Adjacency& in, Shape& shape) {
  const NodeId n = in.node_count();
  if (in.arc_count() >= 2 * ArcId{n}) return;
  struct Ends {
    NodeId count, parity;
    std::uint64_t sum;

    void change(NodeId other, int arcs) {
      count += arcs;
      parity ^= arcs % 2 != 0 ? other : 0;
      sum += static_cast<std::uint64_t>(std::int64_t{other} * arcs);
    }
  };
  BigVector<Ends> ends(n, Ends{});
  for (NodeId node = 0; node < n; ++node) {
    for (const NodeId source : in.of(node)) {
      ends[node].change(source, 1);
      ends[source].change(node, 1);
    }
  }
  BigVector<NodeId> parents(n);
  BigVector<NodeId> upward;
  upward.reserve(n);
  for (NodeId start = n; start-- > 0;) {
    for (NodeId node = start; node >= start && node != kNoNode; node = parents[node]) {
      const Ends own = ends[node];
      if (own.count > 2 || (own.count == 2 && own.parity != 0)) break;
      parents[node] = own.count == 0 ? kNoNode : static_cast<NodeId>(own.sum >> (own.count - 1));
      upward.push_back(node);
      if (own.count > 0) ends[parents[node]].change(node, -static_cast<int>(own.count));
    }
  }
  if (upward.size() < n) return;
  shape.parents = std::move(parents);
  shape.upward = std::move(upward);
}

/// Tells apart the DAGs that have both a node with two in-arcs and a node with two out-arcs.
void classify_mixed(const Adjacency& in, Shape& shape) {
  const NodeId n = in.node_count();
  shape.structure = Structure::dag;
  if (in.arc_count() >= n) return;
  Components components(n);
  for (NodeId node = 0; node < n; ++node) {
    for (const NodeId source : in.of(node)) {
      if (!components.join(source, node)) return;
    }
  }
  shape.polytree = true;
  std::vector<bool> merges(n);
  for (NodeId node = 0; node < n; ++node) {
    if (in.degree(node) > 1) merges[components.find(node)] = true;
  }
  for (NodeId node = 0; node < n; ++node) merges[node] = merges[components.find(node)];
  if (std::ranges::any_of(splitting_nodes(in, true), [&](NodeId node) { return merges[node]; })) return;
  shape.structure = Structure::forest;
  shape.in_tree = std::move(merges);
}

}  // namespace

Shape detect_shape(const Adjacency& in) {
  Shape shape;
  shape.order = runs_upward(in) ? Sorter<true>(in).sort() : Sorter<false>(in).sort();
  if (shape.order.size() < in.node_count()) {
    root_mixed_tree(in, shape);
    return shape;
  }

  const auto several = [](ArcId begin, ArcId end) { return end - begin > 1; };
  const bool merges = std::ranges::adjacent_find(in.offsets, several) != in.offsets.end();
  if (merges && !splitting_nodes(in, false).empty()) {
    classify_mixed(in, shape);
    if (shape.polytree && !shape.is_forest()) root_mixed_tree(in, shape);
  } else {
    shape.structure = merges ? Structure::in_forest : Structure::out_forest;
    shape.polytree = true;
  }
  return shape;
}

}  // namespace seedwise
