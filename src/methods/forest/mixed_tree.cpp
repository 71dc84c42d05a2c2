#include "methods/forest/mixed_tree.hpp"

#include <algorithm>
#include <utility>

namespace seedwise::forest {
namespace {

/// What a parent reaches in a subtree whose root is worth this much.
double worth_across(const Link& link, double worth) { return link.from_above + flushed(link.down * worth); }

/// Makes a node's link go on through its parent, which cannot be a seed and has no other child.
void bypass(Node& node, Link& link, const Node& parent, const Link& above) {
  const double shared = parent.cascade ? node.p * parent.value : 0;
  link.from_below += flushed(node.p * (parent.value + above.from_below));
  link.from_both = flushed(node.p * above.from_both + above.down * (link.from_both + shared));
  link.from_above = worth_across(above, link.from_above + parent.value);
  link.down = flushed(link.down * above.down);
  node.p = flushed(node.p * parent.p);
  node.parent = parent.parent;
}

void measure_extents(ContractedTree& tree) {
  BigVector<Extent>& extents = tree.extents = BigVector<Extent>(tree.size(), Extent{});
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const Node& node = tree.nodes[place];
    extents[place].worth += node.value;
    extents[node.parent].worth += worth_across(tree.links[place], extents[place].worth);
    extents[node.parent].chance = either(extents[node.parent].chance, node.p, node.cascade);
  }
  for (NodeId place = 1; place < tree.size(); ++place) {
    const Node& node = tree.nodes[place];
    const Link& link = tree.links[place];
    const double outside = extents[node.parent].worth - worth_across(link, extents[place].worth);
    extents[place].worth += link.from_below + flushed(node.p * outside);
    extents[place].chance = either(extents[place].chance, link.down, node.cascade);
  }
}

/// Each node's children are the leaves of a binary tree of joins, so that one can be changed, or left out, with no
/// division.
class MixedGains final : public Gains {
 public:
  explicit MixedGains(const ContractedTree& tree) : tree_(tree), slots_(tree.size(), Slots{}), is_seed_(tree.size()) {
    for (NodeId place = 1; place < tree.size(); ++place)
      slots_[place].among_siblings = slots_[tree.nodes[place].parent].children++;
    std::size_t size = 0;
    for (Slots& slots : slots_) slots.first = std::exchange(size, size + 2 * std::size_t{slots.children});
    joins_.resize(size);
    for (NodeId place = tree.size() - 1; place > 0; --place) {
      if (tree.links[place].seeded) is_seed_.add(place);
      for (std::size_t index = slots_[place].children; index-- > 1;) rejoin(place, index);
      at(tree.nodes[place].parent, index_of(place)) = seen_from_above(place);
    }
  }

  /// The changes to spread, worth and chance travel up until they meet a seed or fade.
  double gain(NodeId place) override {
    if (is_seed_.has(place)) return 0;
    const bool overlap = tree_.nodes[place].cascade;
    const Branch own = joined(children_of(place), {0, {tree_.nodes[place].value, 0}}, overlap);
    double total = overlap ? own.side.worth : own.side.worth - own.spread;
    double lost_worth = own.side.worth;
    double chance = 1 - std::min(own.side.chance, 1.0);
    const auto meet = [&](Side other) {
      total += other.worth * chance - lost_worth * other.chance;
      if (!overlap) return;
      lost_worth = lost_worth * (1 - other.chance) + other.worth * chance;
      chance *= 1 - other.chance;
    };
    while (true) {
      const Link& link = tree_.links[place];
      const NodeId parent = tree_.nodes[place].parent;
      total += link.from_below * chance;
      lost_worth = flushed(link.down * lost_worth + link.from_both * chance);
      chance = flushed(chance * tree_.nodes[place].p);
      if (is_seed_.has(parent)) return std::max(0.0, total - lost_worth);
      if (parent == 0 || lost_worth + chance * tree_.extents[parent].worth <= 1e-15 * total)
        return std::max(0.0, total);
      for (std::size_t index = index_of(place); index > 1; index /= 2) meet(at(parent, index ^ 1).side);
      meet({tree_.nodes[parent].value, 0});
      place = parent;
    }
  }

  double add(NodeId place) override {
    const double gained = gain(place);
    is_seed_.add(place);
    for (NodeId parent = tree_.nodes[place].parent; parent != 0 && !is_seed_.has(parent);
         parent = tree_.nodes[place = parent].parent) {
      const Branch now = seen_from_above(place);
      const Side before = std::exchange(at(parent, index_of(place)), now).side;
      for (std::size_t index = index_of(place) / 2; index > 0; index /= 2) rejoin(parent, index);
      const double change =
          before.worth - now.side.worth + (now.side.chance - before.chance) * tree_.extents[parent].worth;
      if (change <= 1e-18 * gained) break;
    }
    return gained;
  }

 private:
  struct Slots {
    std::size_t first;
    NodeId children, among_siblings;
  };

  Branch& at(NodeId place, std::size_t index) { return joins_[slots_[place].first + index]; }
  [[nodiscard]] std::size_t index_of(NodeId place) const {
    return std::size_t{slots_[tree_.nodes[place].parent].children} + slots_[place].among_siblings;
  }
  void rejoin(NodeId place, std::size_t index) {
    at(place, index) = joined(at(place, 2 * index), at(place, 2 * index + 1), tree_.nodes[place].cascade);
  }
  /// Its spread is only what the children's subtrees activate in each other.
  Branch children_of(NodeId place) { return slots_[place].children > 0 ? at(place, 1) : Branch{}; }
  Branch seen_from_above(NodeId place) {
    const Node& node = tree_.nodes[place];
    const Link& link = tree_.links[place];
    return {0, (is_seed_.has(place) ? lifted_seed(0, node, link) : lifted(children_of(place), node, link)).side};
  }

  const ContractedTree& tree_;
  BigVector<Slots> slots_;
  BigVector<Branch> joins_;
  Bits is_seed_;
};

}  // namespace

void contract_mixed(ContractedTree& tree) {
  // Parents come first, so a node still has its whole value when that is taken from its parent's.
  for (NodeId place = 1; place < tree.size(); ++place) {
    tree.nodes[tree.nodes[place].parent].value -= worth_across(tree.links[place], tree.nodes[place].value);
  }
  for (Node& node : tree.nodes) node.value = flushed(std::max(node.value, 0.0));
  recontract_mixed(tree);
}

void recontract_mixed(ContractedTree& tree) {
  // How many children have a possible seed at or below them, up to two. The others become part of the value.
  BigVector<std::uint8_t> branches(tree.size(), 0);
  const auto may_be_seed = [&](NodeId place) { return tree.nodes[place].candidate || tree.links[place].seeded; };
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const Node& node = tree.nodes[place];
    if (!may_be_seed(place) && branches[place] == 0) {
      tree.nodes[node.parent].value += worth_across(tree.links[place], node.value);
    } else if (branches[node.parent] < 2) {
      ++branches[node.parent];
    }
  }
  BigVector<NodeId> places(tree.size(), 0);  // For those that stay.
  NodeId size = 1;
  for (NodeId place = 1; place < tree.size(); ++place) {
    const NodeId parent = tree.nodes[place].parent;
    if (!may_be_seed(place) && branches[place] == 0) continue;
    if (parent != 0 && places[parent] == 0)
      bypass(tree.nodes[place], tree.links[place], tree.nodes[parent], tree.links[parent]);
    if (may_be_seed(place) || branches[place] > 1) places[place] = size++;
  }
  tree.candidates = 0;
  for (NodeId place = 1; place < tree.size(); ++place) {
    if (places[place] == 0) continue;
    Node& node = tree.nodes[places[place]] = tree.nodes[place];
    node.parent = places[node.parent];
    tree.links[places[place]] = tree.links[place];
    tree.ids[places[place]] = tree.ids[place];
    if (!tree.costs.empty()) tree.costs[places[place]] = tree.costs[place];
    tree.candidates += node.candidate ? 1 : 0;
  }
  tree.nodes.resize(size);
  tree.links.resize(size);
  tree.ids.resize(size);
  if (!tree.costs.empty()) tree.costs.resize(size);
  tree.cascade_joins = 4 * std::size_t{size};
  measure_extents(tree);
  if (std::ranges::any_of(tree.links, &Link::seeded)) tree.fixed.spread = -mixed_spread(tree, {});
}

double mixed_spread(const ContractedTree& tree, std::span<const NodeId> places) {
  const Bits is_seed = set_of(places, tree.size());
  const auto is_active = [&](NodeId place) { return is_seed.has(place) || tree.links[place].seeded; };
  BigVector<Side> children(tree.size(), Side{});
  Sum total;
  for (NodeId place = tree.size() - 1; place > 0; --place) {
    const Node& node = tree.nodes[place];
    const Link& link = tree.links[place];
    Branch own = is_active(place) ? lifted_seed(0, node, link) : lifted({0, children[place]}, node, link);
    if (is_active(node.parent)) {
      own.spread += own.side.worth;
    } else {
      own = joined(own, {0, children[node.parent]}, node.cascade);
      children[node.parent] = own.side;
    }
    total += own.spread;
  }
  return total.value();
}

std::unique_ptr<Gains> mixed_gains(const ContractedTree& tree) { return std::make_unique<MixedGains>(tree); }

}  // namespace seedwise::forest
