#include "methods/forest/deadline.hpp"

#include <algorithm>

#include "base/sum.hpp"

namespace seedwise::forest {

/// Gains by walking up and down from the node, no further than T or the next seed.
class DeadlineForest::Walker final : public Gains {
 public:
  explicit Walker(const DeadlineForest& forest)
      : forest_(forest), nodes_(forest.tree_.nodes), seeds_(forest.free_), pace_(forest.run_) {}

  double gain(NodeId place) override {
    std::size_t distance = 1;
    double from_above = nodes_[place].p;
    for (NodeId above = nodes_[place].parent; distance < forest_.distances(place) && !seeds_.has(above); ++distance) {
      from_above = flushed(from_above * nodes_[above].p);
      above = nodes_[above].parent;
    }
    if (distance == forest_.distances(place)) from_above = 0;
    forest_.earnings(place, distance, seeded_, unseeded_);
    pace_.add(distance);
    double total = seeded_[distance - 1] - unseeded_[distance - 1];

    // Those below, down to the next seeds, now count from here. In an out-tree each is reached from here in place of
    // the seed above; in an in-tree a seed no longer gets what lies beyond this node.
    const bool inward = forest_.inward_.has(place);
    const std::size_t steps = forest_.steps_;
    chances_.assign(1, 1);
    for (NodeId below = place + 1; below < forest_.ends_[place]; pace_.add(1)) {
      const std::size_t depth = forest_.depths_[below] - forest_.depths_[place];
      const bool seed = seeds_.has(below);
      chances_.resize(depth + 1);
      const double chance = chances_[depth] = flushed(chances_[depth - 1] * nodes_[below].p);
      if (depth <= steps && seed && inward) total -= chance * seeded_[std::min(distance, steps + 1 - depth) - 1];
      if (depth <= steps && !seed && !inward) {
        total += chance * nodes_[below].value * (1 - (depth + distance <= steps ? from_above : 0));
      }
      below = seed || depth >= steps ? forest_.ends_[below] : below + 1;
    }
    return std::max(total, 0.0);
  }

  double add(NodeId place) override {
    const double total = gain(place);
    seeds_.add(place);
    return total;
  }

 private:
  const DeadlineForest& forest_;
  const BigVector<Node>& nodes_;
  Bits seeds_;
  Pace pace_;
  std::vector<double> seeded_, unseeded_;
  std::vector<double> chances_;  ///< By depth below the node in question.
};

DeadlineForest::DeadlineForest(const Instance& instance, const Shape& shape, bool with_costs, Run& run)
    : steps_(instance.steps.value()), run_(&run), inward_(instance.node_count() + 1), free_(instance.node_count() + 1) {
  const NodeId n = instance.node_count();
  const auto inward = [&](NodeId node) {
    return shape.structure == Structure::forest ? shape.in_tree[node] : shape.structure == Structure::in_forest;
  };
  BigVector<NodeId> parents(n, n);
  BigVector<double> probabilities(n, 0);
  for (NodeId node = 0; node < n; ++node) {
    instance.in.for_each_arc(node, [&](NodeId source, double p) {
      parents[inward(node) ? source : node] = inward(node) ? node : source;
      probabilities[inward(node) ? source : node] = p;
    });
  }
  places_ = preorder_places(parents);
  tree_.nodes.assign(n + 1, {0, 0, 0, kNoNode, false, false});
  tree_.ids.assign(n + 1, kNoNode);
  if (with_costs) tree_.costs.assign(n + 1, 0);
  for (NodeId node = 0; node < n; ++node) {
    const NodeId place = places_[node];
    tree_.nodes[place] = {instance.value(node),   probabilities[node],         0,
                          places_[parents[node]], instance.is_candidate(node), false};
    tree_.ids[place] = node;
    if (with_costs) tree_.costs[place] = instance.cost(node);
    if (inward(node)) inward_.add(place);
    if (instance.is_seeded(node)) free_.add(place);
  }
  depths_.assign(n + 1, 0);
  ends_.assign(n + 1, 0);
  for (NodeId place = 1; place <= n; ++place) {
    if (tree_.nodes[place].parent > 0) depths_[place] = depths_[tree_.nodes[place].parent] + 1;
  }
  for (NodeId place = n; place > 0; --place) {
    ends_[place] = std::max(ends_[place], place + 1);
    ends_[tree_.nodes[place].parent] = std::max(ends_[tree_.nodes[place].parent], ends_[place]);
  }
  bound_solo_gains();
  base_ = choice_of({}).spread;
}

/// Each node's spread as the only seed, with no node seeded already.
void DeadlineForest::bound_solo_gains() {
  Pace pace(run_);
  for (NodeId place = 1; place < tree_.size(); ++place) {
    pace.add(distances(place));
    double chance = 1;
    for (NodeId above = place, step = 0; step < distances(place) && chance > 0;
         ++step, above = tree_.nodes[above].parent) {
      const bool inward = inward_.has(place);
      tree_.nodes[inward ? place : above].solo += chance * tree_.nodes[inward ? above : place].value;
      chance = flushed(chance * tree_.nodes[above].p);
    }
  }
}

void DeadlineForest::earnings(NodeId place, std::size_t size, std::vector<double>& seeded,
                              std::vector<double>& unseeded) const {
  const std::size_t out_of_range = distances(place);
  seeded.resize(size);
  unseeded.resize(size);
  const double value = tree_.nodes[place].value;
  const bool inward = inward_.has(place);
  // In an out-tree a node is reached from the seed above; in an in-tree a seed reaches the nodes up to that one.
  double chance = 1;
  double reached = 0;
  for (std::size_t i = 0; i < size; ++i, place = tree_.nodes[place].parent) {
    reached += chance * tree_.nodes[place].value;
    chance = flushed(chance * tree_.nodes[place].p);
    seeded[i] = inward ? reached : value;
    unseeded[i] = inward || i + 1 == out_of_range ? 0 : chance * value;
  }
}

Choice DeadlineForest::choice_of(std::span<const NodeId> places) const {
  Choice choice;
  Sum cost;
  Bits seeds = free_;
  for (const NodeId place : places) {
    seeds.add(place);
    choice.seeds.push_back(tree_.ids[place]);
    cost += tree_.cost(place);
  }
  choice.cost = cost.value();
  Sum spread(-base_);
  Pace pace(run_);
  seeds.for_each([&](std::size_t item) {
    const auto seed = static_cast<NodeId>(item);
    if (inward_.has(seed)) {
      double chance = 1;
      for (NodeId above = seed, step = 0; step < distances(seed) && (step == 0 || !seeds.has(above));
           ++step, above = tree_.nodes[above].parent) {
        pace.add(1);
        spread += chance * tree_.nodes[above].value;
        chance = flushed(chance * tree_.nodes[above].p);
      }
      return;
    }
    std::vector<double> chances{1};
    spread += tree_.nodes[seed].value;
    for (NodeId below = seed + 1; below < ends_[seed];) {
      const std::size_t depth = depths_[below] - depths_[seed];
      if (depth > steps_ || seeds.has(below)) {
        below = ends_[below];
        continue;
      }
      chances.resize(depth + 1);
      chances[depth] = flushed(chances[depth - 1] * tree_.nodes[below].p);
      spread += chances[depth] * tree_.nodes[below++].value;
    }
  });
  choice.spread = std::max(0.0, spread.value());
  return choice;
}

std::vector<NodeId> DeadlineForest::places_of(const Bits& nodes) const {
  std::vector<NodeId> places;
  nodes.for_each([&](std::size_t node) { places.push_back(places_[node]); });
  return places;
}

Choice DeadlineForest::fill_greedily(const Bits& pool, const Bits& given, const Limits& limits, const Scale& scale,
                                     Run& run) const {
  Walker walker(*this);
  return choice_of(forest::fill_greedily(tree_, walker, places_of(pool), given, limits, scale, run));
}

Ranking DeadlineForest::best_first(std::span<const NodeId> seeds, Run& run) const {
  Walker walker(*this);
  return forest::best_first(tree_, walker, places_of(set_of(seeds, tree_.size())), run);
}

}  // namespace seedwise::forest
