#include "spread/exact.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "spread/mixed_tree.hpp"

namespace seedwise {
namespace {

/// 1 for the nodes that are active in round 0, and 0 for the rest.
template <class T>
BigVector<T> marks_at_start(const Instance& instance, std::span<const NodeId> seeds) {
  BigVector<T> marks(instance.node_count(), 0);
  for (const NodeId seed : seeds) marks[seed] = 1;
  for (const NodeId seed : instance.seeded) marks[seed] = 1;
  return marks;
}

/// Each node's chance of being active by a given round. A round costs in proportion to what changes in it.
class Timeline {
 public:
  /// Plays up to the deadline. Only if `reversible` can the rounds be taken back.
  Timeline(const Instance& instance, std::span<const NodeId> seeds, bool reversible, Pace& pace)
      : activation_(marks_at_start<double>(instance, seeds)) {
    const Graph out = instance.in.transposed();
    std::vector<Change> changes;
    for (NodeId node = 0; node < activation_.size(); ++node) {
      if (activation_[node] == 1) changes.push_back({node, 0});
    }
    BigVector<std::uint32_t> last_seen(activation_.size(), 0);
    for (std::uint32_t round = 1; round <= instance.steps && !changes.empty(); ++round) {
      for (const Change& before : std::exchange(changes, {})) {
        for (const NodeId node : out.arcs().of(before.node)) {
          if (activation_[node] == 1 || std::exchange(last_seen[node], round) == round) continue;
          pace.add(instance.in.arcs().degree(node));
          const double chance = chance_from_sources(instance, node, activation_);
          if (chance != activation_[node]) changes.push_back({node, chance});
        }
      }
      apply(changes);
      if (!reversible) continue;
      round_starts_.push_back(history_.size());
      history_.insert(history_.end(), changes.begin(), changes.end());
    }
  }

  [[nodiscard]] BigVector<double>& activation() { return activation_; }

  void take_back_to(std::uint32_t round) {
    for (; round_starts_.size() > round; round_starts_.pop_back()) {
      apply(std::span(history_).subspan(round_starts_.back()));
      history_.resize(round_starts_.back());
    }
  }

 private:
  struct Change {
    NodeId node;
    double chance;
  };

  /// Leaves in `changes` what undoes them.
  void apply(std::span<Change> changes) {
    for (Change& change : changes) std::swap(activation_[change.node], change.chance);
  }

  BigVector<double> activation_;
  BigVector<Change> history_;
  std::vector<std::size_t> round_starts_;
};

/// Calls `visit(source, slope)` with how fast the chance of `node` rises with that of each in-neighbour, times `worth`.
template <class Visit>
void pass_worth_back(const Instance& instance, NodeId node, double worth, std::span<const double> activation,
                     Visit visit) {
  if (worth < 1e-290) return;
  if (instance.in_arcs == InArcs::exclusive || instance.in.arcs().degree(node) == 1) {
    instance.in.for_each_arc(node, [&](NodeId source, double p) { visit(source, p * worth); });
    return;
  }
  // Under IC an arc matters only if all others fail. Those that cannot fail are counted, since 0 cannot be divided out.
  double rest_fail = 1;
  int certain = 0;
  instance.in.for_each_arc(node, [&](NodeId source, double p) {
    const double fails = 1 - p * activation[source];
    certain += fails == 0;
    if (fails > 0) rest_fail *= fails;
  });
  instance.in.for_each_arc(node, [&](NodeId source, double p) {
    const double fails = 1 - p * activation[source];
    if (certain == (fails == 0 ? 1 : 0)) visit(source, p * worth * (fails == 0 ? rest_fail : rest_fail / fails));
  });
}

// The spread is linear in each node's activation. Its slope is the node's worth, and the difference that seeding the
// node makes is (1 - the chance that its in-neighbours activate it) * worth. The next two functions give that for every
// node: as the gain of one that is no seed, and as the loss of one that is.

Margins differences_at_rest(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds) {
  const auto is_seed = marks_at_start<std::uint8_t>(instance, seeds);
  if (shape.structure == Structure::cyclic) {
    TreeSpread tree = spread_on_mixed_tree(instance, shape, is_seed);
    return {spread_of(instance, tree.activation), std::move(tree.differences)};
  }
  const BigVector<double> activation = exact_activation(instance, shape, seeds);
  Margins found{spread_of(instance, activation), BigVector<double>(instance.node_count(), 0)};
  for (std::size_t i = shape.order.size(); i-- > 0;) {
    const NodeId node = shape.order[i];
    const double worth = found.gains[node] + instance.value(node);
    const double inflow = is_seed[node] != 0 ? chance_from_sources(instance, node, activation) : activation[node];
    found.gains[node] = (1 - inflow) * worth;
    if (is_seed[node] != 0) continue;
    pass_worth_back(instance, node, worth, activation,
                    [&](NodeId source, double part) { found.gains[source] += part; });
  }
  return found;
}

/// With a deadline a node has a worth for each round: that of the nodes which it would reach just in time.
Margins differences_by_round(const Instance& instance, std::span<const NodeId> seeds, Run* run) {
  Pace pace(run);
  const auto is_seed = marks_at_start<std::uint8_t>(instance, seeds);
  Timeline timeline(instance, seeds, true, pace);
  const BigVector<double>& activation = timeline.activation();
  Margins found{spread_of(instance, activation), BigVector<double>(instance.node_count(), 0)};
  BigVector<double> worth(instance.node_count());
  BigVector<double> earlier_worth(instance.node_count(), 0);
  std::vector<NodeId> nodes(instance.node_count());
  std::iota(nodes.begin(), nodes.end(), NodeId{0});
  for (const NodeId node : nodes) worth[node] = instance.value(node);
  for (std::uint32_t round = instance.steps.value_or(0); round > 0 && !nodes.empty(); --round) {
    timeline.take_back_to(round - 1);
    for (const NodeId node : std::exchange(nodes, {})) {
      pace.add(1 + instance.in.arcs().degree(node));
      const double own = std::exchange(worth[node], 0);
      found.gains[node] += (1 - chance_from_sources(instance, node, activation)) * own;
      if (is_seed[node] != 0) continue;
      pass_worth_back(instance, node, own, activation, [&](NodeId source, double part) {
        if (earlier_worth[source] == 0 && part > 0) nodes.push_back(source);
        earlier_worth[source] += part;
      });
    }
    std::swap(worth, earlier_worth);
  }
  for (const NodeId node : nodes) found.gains[node] += worth[node];
  return found;
}

/// Plays the rounds again without each seed. Nothing if going back through the rounds once is less work.
std::optional<std::vector<double>> losses_by_replay(const Instance& instance, std::span<const NodeId> seeds, Run* run) {
  Pace pace(run);
  const BigVector<double> with = std::move(Timeline(instance, seeds, false, pace).activation());
  const auto pass = static_cast<double>(instance.node_count() + instance.in.arcs().arc_count());
  const double replays = static_cast<double>(seeds.size()) * (static_cast<double>(pace.work()) + pass);
  if (4 * replays > instance.steps.value_or(0) * pass) return std::nullopt;
  std::vector<double> losses;
  for (const NodeId seed : seeds) {
    std::vector<NodeId> others(seeds.begin(), seeds.end());
    std::erase(others, seed);
    BigVector<double> lost = std::move(Timeline(instance, others, false, pace).activation());
    for (NodeId node = 0; node < lost.size(); ++node) lost[node] = std::max(0.0, with[node] - lost[node]);
    losses.push_back(spread_of(instance, lost));
    pace.add(lost.size());
  }
  return losses;
}

Margins differences(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds, Run* run) {
  Margins found =
      instance.steps ? differences_by_round(instance, seeds, run) : differences_at_rest(instance, shape, seeds);
  for (const NodeId node : instance.seeded) found.gains[node] = 0;
  return found;
}

}  // namespace

bool has_exact_spread(const Instance& instance, const Shape& shape) {
  if (instance.in_arcs == InArcs::other) return false;
  if (instance.steps && *instance.steps <= 1) return true;
  if (shape.structure == Structure::cyclic) return shape.is_tree() && !instance.steps;
  return instance.in_arcs == InArcs::exclusive || shape.polytree;
}

BigVector<double> exact_activation(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                                   Run* run) {
  if (Pace pace(run); instance.steps) return std::move(Timeline(instance, seeds, false, pace).activation());
  if (shape.structure == Structure::cyclic)
    return spread_on_mixed_tree(instance, shape, marks_at_start<std::uint8_t>(instance, seeds)).activation;
  BigVector<double> activation = marks_at_start<double>(instance, seeds);
  for (const NodeId node : shape.order) {
    if (activation[node] != 1) activation[node] = chance_from_sources(instance, node, activation);
  }
  return activation;
}

double spread_of(const Instance& instance, std::span<const double> activation) {
  Sum total;
  for (NodeId node = 0; node < activation.size(); ++node) total += instance.value(node) * activation[node];
  return total.value();
}

Margins exact_margins(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds, Run* run) {
  Margins found = differences(instance, shape, seeds, run);
  for (const NodeId seed : seeds) found.gains[seed] = 0;
  return found;
}

std::vector<double> exact_losses(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                                 Run* run) {
  if (instance.steps) {
    if (auto replayed = losses_by_replay(instance, seeds, run)) return *std::move(replayed);
  }
  const Margins found = differences(instance, shape, seeds, run);
  std::vector<double> losses;
  for (const NodeId seed : seeds) losses.push_back(found.gains[seed]);
  return losses;
}

}  // namespace seedwise
