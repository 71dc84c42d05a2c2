#include <algorithm>
#include <tuple>

#include "methods/forest/deadline.hpp"
#include "methods/forest/price_bracket.hpp"

namespace seedwise::forest {
namespace {

/// One pass from the leaves. For each distance to the seed above, it keeps the best way to seed a subtree at a price
/// or, given a margin, the best way for each count and cost that comes within that margin of it.
class DistancePass {
 public:
  DistancePass(const DeadlineForest& forest, const Incumbent& incumbent, const LagrangianBound& lagrangian,
               std::optional<double> margin)
      : forest_(forest),
        limits_(incumbent.limits().widened(forest.tree().size())),
        lagrangian_(lagrangian),
        margin_(margin),
        meter_(incumbent.run(), pointers_) {
    meter_.start(margin ? incumbent.work_limit(forest.tree()) * 10 : std::numeric_limits<double>::infinity());
  }

  /// The best set at the price or, given a margin, the one that spreads furthest. Nothing if the pass gave up.
  std::optional<Choice> run(const BigVector<Step>& steps) {
    const State* whole = sweep_.run(*this, forest_.tree(), steps);
    if (whole == nullptr) return std::nullopt;
    const auto spread = [&](const Way& way) {
      return way.value + lagrangian_.price * lagrangian_.scale.weight(way.count, way.cost);
    };
    const auto best = std::ranges::max_element(whole->ways, {}, spread);
    return forest_.choice_of(pointers_.seeds(best == whole->ways.end() ? 0 : best->pointer));
  }

 private:
  friend class Sweep<DistancePass>;

  struct Way {
    double value, cost;  ///< The value is after prices.
    std::uint32_t count;
    BackPointer pointer, other;  ///< As in a Line; `other` is kOwnSeed for the node itself.
  };
  static constexpr BackPointer kOwnSeed = ~BackPointer{0};
  using Recipe = std::tuple<BackPointer, BackPointer, NodeId>;

  /// Ways by distance, which counts from the subtrees' own roots. The last distance stands for all beyond.
  struct State {
    std::vector<Way> ways;
    std::vector<std::size_t> ends;
    bool growing = false;

    [[nodiscard]] std::size_t size() const {
      return ends.empty() ? 1 : std::max<std::size_t>(1, ways.size() / ends.size());
    }
    [[nodiscard]] std::span<const Way> at(std::size_t index) const {
      index = std::min(index, ends.size() - 1);
      return {ways.data() + (index == 0 ? 0 : ends[index - 1]), ways.data() + ends[index]};
    }
  };

  bool proceed() { return meter_.proceed(); }
  static void start(State& state) {
    state.ways.assign(1, {});
    state.ends.assign(1, 1);
  }
  static void move(State& /*state*/, NodeId /*by*/) {}  // No twins are skipped.

  void join(State& state, const State& other, NodeId /*parent*/) {
    for (std::size_t index = 0; index < std::max(state.ends.size(), other.ends.size()); ++index) {
      const std::size_t pairs = state.at(index).size() * other.at(index).size();
      if (pairs > std::size_t{1} << 24) meter_.give_up();
      if (pairs > 1 && !meter_.proceed()) return adopt_next(state);
      for (const Way& one : state.at(index)) {
        for (const Way& two : other.at(index)) {
          consider({one.value + two.value, one.cost + two.cost, one.count + two.count, one.pointer, two.pointer});
        }
      }
      end_distance(0);
    }
    adopt_next(state);
  }

  void close(State& state, NodeId place) {
    if (place == 0) return;
    const Node& node = forest_.tree().nodes[place];
    const bool free = forest_.is_free(place);
    const double cost = free ? 0 : forest_.tree().cost(place);
    const double price = free ? 0 : lagrangian_.price * lagrangian_.scale.weight(1, cost);
    const bool seedable =
        free || (node.candidate && node.solo > std::max(0.0, price - margin_.value_or(0)) && cost <= limits_.budget);
    forest_.earnings(place, forest_.distances(place), seeded_, unseeded_);
    for (std::size_t index = 0; index < seeded_.size(); ++index) {
      // With no seed in range of this node, there is none in range of its children.
      for (Way way : free ? std::span<const Way>{} : state.at(index + 1)) {
        way.value += unseeded_[index];
        consider(way);
      }
      for (const Way& way : seedable ? state.at(0) : std::span<const Way>{}) {
        consider({way.value + seeded_[index] - price, way.cost + cost, way.count + (free ? 0 : 1), way.pointer,
                  free ? 0 : kOwnSeed});
      }
      end_distance(place);
    }
    adopt_next(state);
  }

  void consider(const Way& way) {
    if (!margin_ && !pending_.empty()) {
      if (way.value > pending_[0].value) pending_[0] = way;
    } else if (!margin_ || (limits_.admit(way.count, way.cost) && way.value >= top_ - *margin_)) {
      top_ = std::max(top_, way.value);
      pending_.push_back(way);
    }
  }

  /// Keeps, of the ways considered, the best for each count and cost.
  void end_distance(NodeId place) {
    const auto key = [&](const Way& way) { return std::pair(limits_.k_may_bind ? way.count : 0, way.cost); };
    if (pending_.size() > 1) {
      std::erase_if(pending_, [&](const Way& way) { return way.value < top_ - *margin_; });
      std::ranges::sort(pending_, {}, [&](const Way& way) { return std::pair(key(way), -way.value); });
      meter_.add(pending_.size());
      pending_.erase(std::ranges::unique(pending_, {}, key).begin(), pending_.end());
    }
    for (const Way& way : pending_) {
      // Neighbouring distances mostly have the same best set, and one pointer serves them all.
      if (const Recipe recipe{way.pointer, way.other, place}; recipe != last_recipe_) {
        last_recipe_ = recipe;
        last_pointer_ =
            way.other == kOwnSeed ? pointers_.with_seed(way.pointer, place) : pointers_.joined(way.pointer, way.other);
      }
      next_.ways.push_back({way.value, way.cost, way.count, last_pointer_, 0});
    }
    next_.ends.push_back(next_.ways.size());
    pending_.clear();
    top_ = -std::numeric_limits<double>::infinity();
  }

  void adopt_next(State& state) {
    if (next_.ends.empty()) next_.ends.push_back(0);
    meter_.add(next_.ways.size());
    std::swap(state, next_);
    next_.ways.clear();
    next_.ends.clear();
  }

  const DeadlineForest& forest_;
  Limits limits_;
  LagrangianBound lagrangian_;
  std::optional<double> margin_;
  BackPointers pointers_;
  Meter meter_;
  Sweep<DistancePass> sweep_;
  State next_;
  Recipe last_recipe_;
  BackPointer last_pointer_ = 0;
  std::vector<Way> pending_;
  double top_ = -std::numeric_limits<double>::infinity();
  std::vector<double> seeded_, unseeded_;
};

/// Searches for the price of one scale, starting from the seeds that weigh nothing and from all.
void search_distances(const Scale& scale, const DeadlineForest& forest, const BigVector<Step>& steps,
                      Incumbent& incumbent) {
  const ContractedTree& tree = forest.tree();
  std::vector<NodeId> all;
  std::vector<NodeId> weightless;
  double top_price = 0;
  for (const NodeId place : candidate_places(tree)) {
    if (tree.cost(place) > incumbent.limits().budget) continue;
    all.push_back(place);
    const double weight = scale.weight(1, tree.cost(place));
    if (weight == 0) weightless.push_back(place);
    if (weight > 0) top_price = std::max(top_price, tree.nodes[place].solo / weight);
  }
  PriceBracket bracket(scale, incumbent);
  bracket.fewer = {forest.choice_of(weightless)};
  bracket.start_at(top_price);
  bracket.enter({forest.choice_of(all)});
  bracket.narrow([&](double price) -> std::optional<double> {
    std::optional<Choice> found = DistancePass(forest, incumbent, {scale, price}, std::nullopt).run(steps);
    if (!found) return std::nullopt;
    return bracket.enter({*std::move(found), price});
  });
  if (incumbent.within(kExactGap)) return;
  incumbent.offer(forest.fill_greedily(incumbent.seeds_of(bracket.fewer, bracket.more),
                                       incumbent.start_from(bracket.fewer), incumbent.limits(), scale,
                                       incumbent.run()));
}

}  // namespace

void search(const DeadlineForest& forest, Incumbent& incumbent) {
  const Limits& limits = incumbent.limits();
  if (limits.k == 0) return;
  const BigVector<Step> steps = schedule(forest.tree(), false);
  if (limits.has_budget()) search_distances({0, 1}, forest, steps, incumbent);
  if (limits.k_may_bind && !incumbent.done()) search_distances({1, 0}, forest, steps, incumbent);
  incumbent.close_gap([&](double margin) -> std::optional<Counted> {
    const double rounding = kExactGap / 10 * (forest.base() + incumbent.upper_bound());
    const std::optional<Choice> found =
        DistancePass(forest, incumbent, incumbent.lagrangian(), margin + rounding).run(steps);
    if (!found) return std::nullopt;
    return Counted{*found};
  });
}

}  // namespace seedwise::forest
