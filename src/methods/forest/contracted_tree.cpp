#include "methods/forest/contracted_tree.hpp"

#include <algorithm>

#include "base/sum.hpp"
#include "methods/forest/mixed_tree.hpp"

namespace seedwise::forest {
namespace {

/// Some nodes and their ancestors, by rising number, each with its parent among them.
struct Closure {
  BigVector<NodeId> ids, parents;
};

Closure close_upwards(const Forest& forest, const Bits& kept) {
  Bits members = kept;
  const auto seeded = forest.is_mixed() ? forest.seeded() : std::span<const NodeId>();
  for (const NodeId node : seeded) members.add(node);
  // A level at a time, so that the cache misses overlap.
  std::vector<NodeId> queue;
  const auto add_parent = [&](std::size_t node) {
    const NodeId parent = forest.parent(static_cast<NodeId>(node));
    if (parent != kNoNode && members.add(parent)) queue.push_back(parent);
  };
  kept.for_each(add_parent);
  std::ranges::for_each(seeded, add_parent);
  for (std::size_t i = 0; i < queue.size(); ++i) add_parent(queue[i]);  // NOLINT(modernize-loop-convert): it grows.

  Closure closure;
  const std::size_t size = members.count_ranks();
  closure.ids.reserve(size);
  closure.parents.reserve(size);
  members.for_each([&](std::size_t node) {
    const NodeId parent = forest.parent(static_cast<NodeId>(node));
    closure.ids.push_back(static_cast<NodeId>(node));
    closure.parents.push_back(parent == kNoNode ? static_cast<NodeId>(size) : members.rank(parent));
  });
  return closure;
}

/// Without their spread.
Choice seeds_at(const ContractedTree& tree, std::span<const NodeId> places) {
  Choice choice;
  choice.seeds.resize(tree.fixed.seeds.size() + places.size());
  std::ranges::transform(places, std::ranges::copy(tree.fixed.seeds, choice.seeds.begin()).out,
                         [&](NodeId place) { return tree.ids[place]; });
  Sum cost(tree.fixed.cost);
  for (const NodeId place : places) cost += tree.cost(place);
  choice.cost = cost.value();
  return choice;
}

}  // namespace

BigVector<NodeId> preorder_places(const BigVector<NodeId>& parents) {
  const auto top = static_cast<NodeId>(parents.size());
  BigVector<NodeId> order;
  order.reserve(top);
  Bits listed(top + 1);
  listed.add(top);
  for (NodeId start = 0; start < top; ++start) {
    const auto from = static_cast<std::ptrdiff_t>(order.size());
    for (NodeId node = start; listed.add(node); node = parents[node]) order.push_back(node);
    std::reverse(order.begin() + from, order.end());
  }
  // First each subtree's size and its offset within its parent's, then the sum of the offsets above it.
  BigVector<NodeId> sizes(top + 1, 1);
  BigVector<NodeId> places(top + 1);
  for (std::size_t i = top; i-- > 0;) {
    places[order[i]] = sizes[parents[order[i]]];
    sizes[parents[order[i]]] += sizes[order[i]];
  }
  places[top] = 0;
  for (const NodeId node : order) places[node] += places[parents[node]];
  return places;
}

ContractedTree contract(const Forest& forest, const Bits& is_kept, Workers& workers) {
  const Closure closure = close_upwards(forest, is_kept);
  const BigVector<NodeId> places = preorder_places(closure.parents);
  ContractedTree tree{BigVector<Node>(places.size()), BigVector<NodeId>(places.size())};
  tree.nodes[0] = {0, 0, 0, kNoNode, false, false};
  tree.ids[0] = kNoNode;
  if (forest.has_costs()) tree.costs.assign(places.size(), 0);
  if (forest.is_mixed()) tree.links.assign(places.size(), {0});
  constexpr std::size_t kBlock = 1 << 14;
  workers.for_each(closure.ids.size() / kBlock + 1, [&](std::size_t block, unsigned) {
    const std::size_t end = std::min(closure.ids.size(), (block + 1) * kBlock);
    for (std::size_t i = block * kBlock; i < end; ++i) {
      if (i + 16 < end) __builtin_prefetch(&tree.nodes[places[i + 16]], 1);
      Node& node = tree.nodes[places[i]] = forest[closure.ids[i]];
      node.parent = places[closure.parents[i]];
      node.candidate = is_kept.has(closure.ids[i]);
      tree.ids[places[i]] = closure.ids[i];
      if (forest.has_costs()) tree.costs[places[i]] = forest.cost(closure.ids[i]);
      if (forest.is_mixed()) tree.links[places[i]] = forest.link(closure.ids[i]);
    }
  });
  tree.is_mixed() ? contract_mixed(tree) : recontract(tree);
  return tree;
}

void recontract(ContractedTree& tree) {
  if (tree.is_mixed()) return recontract_mixed(tree);
  // How many children have a candidate at or below them, up to two.
  BigVector<std::uint8_t> branches(tree.size(), 0);
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const Node& node = tree.nodes[place];
    if ((node.candidate || branches[place] > 0) && branches[node.parent] < 2) ++branches[node.parent];
  }
  /// A node on the way down, and what its activation passes through on the way up to the nearest node that stays.
  struct Way {
    NodeId place, anchor;
    double value, p;
  };
  std::vector<Way> ways{{0, 0, 0, 0}};
  NodeId size = 1;
  tree.candidates = tree.cascade_joins = 0;
  for (NodeId place = 1; place < tree.size(); ++place) {
    const Node node = tree.nodes[place];
    if (!node.candidate && branches[place] == 0) continue;
    while (ways.back().place != node.parent) ways.pop_back();
    const Way above = ways.back();
    if (node.parent > 0 && branches[node.parent] == 1) ways.pop_back();
    Way way{place, above.anchor, flushed(node.value + node.p * above.value), flushed(node.p * above.p)};
    // Chances that add pass through a node one by one, but those that overlap need it to stay.
    if (node.candidate || (node.cascade && branches[place] > 1)) {
      const Node& anchor = tree.nodes[way.anchor];
      tree.cascade_joins += anchor.cascade && way.anchor + 1 < size ? 1 : 0;
      tree.candidates += node.candidate ? 1 : 0;
      tree.nodes[size] = {way.value,  way.p,          flushed(way.value + way.p * anchor.solo),
                          way.anchor, node.candidate, node.cascade};
      tree.ids[size] = tree.ids[place];
      if (!tree.costs.empty()) tree.costs[size] = tree.costs[place];
      way = {place, size++, 0, 1};
    }
    if (branches[place] > 0) ways.push_back(way);
  }
  tree.nodes.resize(size);
  tree.ids.resize(size);
  if (!tree.costs.empty()) tree.costs.resize(size);
}

std::vector<NodeId> candidate_places(const ContractedTree& tree) {
  std::vector<NodeId> places;
  places.reserve(tree.candidates);
  for (NodeId place = 1; place < tree.size(); ++place) {
    if (tree.nodes[place].candidate) places.push_back(place);
  }
  return places;
}

BigVector<double> activation_from(const ContractedTree& tree, std::span<const NodeId> places) {
  BigVector<double> active(tree.size(), 0);
  for (const NodeId place : places) active[place] = 1;
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const Node& node = tree.nodes[place];
    const double chance = active[place] = std::min(active[place], 1.0);
    active[node.parent] = either(active[node.parent], flushed(node.p * chance), node.cascade);
  }
  return active;
}

Choice choice_of(const ContractedTree& tree, std::span<const NodeId> places) {
  if (!tree.is_mixed()) return choice_of(tree, places, activation_from(tree, places));
  Choice choice = seeds_at(tree, places);
  choice.spread = places.empty() ? 0 : std::max(0.0, tree.fixed.spread + mixed_spread(tree, places));
  return choice;
}

Choice choice_of(const ContractedTree& tree, std::span<const NodeId> places, const BigVector<double>& active) {
  Choice choice = seeds_at(tree, places);
  Sum spread(tree.fixed.spread);
  for (NodeId place = 1; place < tree.size(); ++place) spread += tree.nodes[place].value * active[place];
  choice.spread = spread.value();
  return choice;
}

Bits set_of(std::span<const NodeId> nodes, std::size_t size) {
  Bits set(size);
  for (const NodeId node : nodes) set.add(node);
  return set;
}

}  // namespace seedwise::forest
