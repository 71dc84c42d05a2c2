#include "methods/forest/greedy_order.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>

#include "base/sum.hpp"
#include "methods/forest/mixed_tree.hpp"

namespace seedwise::forest {
namespace {

/// Each node's chance of staying inactive, as seeds are added.
class Misses final : public Gains {
 public:
  explicit Misses(const ContractedTree& tree) : nodes_(tree.nodes), misses_(tree.size(), 1) {}

  double gain(NodeId place) override { return pass_up<false>(place); }
  double add(NodeId place) override { return pass_up<true>(place); }

 private:
  /// What seeding `place` adds. The change travels up until it meets a seed or fades.
  template <bool kApply>
  double pass_up(NodeId place) {
    double total = 0;
    for (double change = misses_[place]; change > 0 && place > 0;) {
      const Node& node = nodes_[place];
      if (change * node.solo <= (kApply ? 1e-18 : 1e-15) * total) break;
      total += change * node.value;
      const double arc_fails = 1 - node.p + node.p * misses_[place];
      if (kApply) misses_[place] -= change;
      place = node.parent;
      change *= nodes_[place].cascade ? node.p * misses_[place] / arc_fails : node.p;
      change = std::min(change, misses_[place]);
    }
    return total;
  }

  const BigVector<Node>& nodes_;
  BigVector<double> misses_;
};

std::unique_ptr<Gains> gains_in(const ContractedTree& tree) {
  return tree.is_mixed() ? mixed_gains(tree) : std::make_unique<Misses>(tree);
}

struct Offer {
  double gain;  ///< When last computed; it can only have fallen since.
  NodeId id, place;

  bool operator<(const Offer& other) const { return gain != other.gain ? gain < other.gain : id > other.id; }
};

/// Greedy picks that recompute a gain only when it comes to the top.
class Picker {
 public:
  Picker(const ContractedTree& tree, Gains& gains, std::span<const NodeId> pool, const Scale& scale, Run& run)
      : tree_(tree), gains_(gains), scale_(scale), run_(run), patience_(4 * pool.size() + (1 << 16)) {
    offers_.reserve(pool.size());
    for (const NodeId place : pool)
      offers_.push_back({per_weight(tree.nodes[place].solo, place), tree.ids[place], place});
  }

  void pick(NodeId place) {
    cost_ += tree_.cost(place);
    ranking_.places.push_back(place);
    ranking_.gains.push_back(gains_.add(place));
  }
  void pick_up_to(const Limits& limits) { offers_.resize(pick_among(offers_, limits)); }

  /// Picks all that are left. Seeds cut the tree into parts that do not affect each other's gains, so each part is
  /// ordered on its own, within the cache, and the orders are merged.
  void pick_the_rest() {
    struct Entry {
      double rank, gain;
      NodeId place;
    };
    std::vector<Entry> entries;
    entries.reserve(offers_.size());
    const std::vector<NodeId> ends = group_by_part();
    Ranking whole = std::move(ranking_);
    NodeId begin = 0;
    for (const NodeId end : ends) {
      ranking_.places.clear();
      ranking_.gains.clear();
      pick_among(std::span(offers_).subspan(begin, end - begin), {end - begin});
      double rank = std::numeric_limits<double>::infinity();
      for (std::size_t i = 0; i < ranking_.places.size(); ++i) {
        rank = std::min(rank, ranking_.gains[i]);  // So that rounding cannot reorder a part.
        entries.push_back({rank, ranking_.gains[i], ranking_.places[i]});
      }
      begin = end;
    }
    std::ranges::stable_sort(entries, std::greater<>{}, &Entry::rank);
    ranking_ = std::move(whole);
    for (const Entry& entry : entries) {
      ranking_.places.push_back(entry.place);
      ranking_.gains.push_back(entry.gain);
    }
  }

  /// Whether the run was ended, and some picks were made without looking at the rest.
  [[nodiscard]] bool hurried() const { return hurried_; }
  Ranking take() { return std::move(ranking_); }

 private:
  static constexpr double kLoosest = 1e-6;
  static constexpr double kGraceSeconds = 0.3;

  [[nodiscard]] double per_weight(double gain, NodeId place) const {
    return gain / std::max(scale_.weight(1, tree_.cost(place)), 1e-190);
  }

  /// Returns how many offers are left, at the front.
  std::size_t pick_among(std::span<Offer> heap, const Limits& limits) {
    std::make_heap(heap.begin(), heap.end());
    while (ranking_.places.size() < limits.k && !heap.empty()) {
      // Among near ties every pick can make every offer stale, so the tolerance widens if recomputing gets out of hand.
      if (++tries_ == patience_) {
        tolerance_ = std::min(tolerance_ * 30, kLoosest);
        tries_ = 0;
      }
      if (tries_ % 64 == 0) hurried_ = run_.overdue() > kGraceSeconds;
      std::pop_heap(heap.begin(), heap.end());
      Offer& offer = heap.back();
      if (cost_.value() + tree_.cost(offer.place) <= limits.budget) {
        if (!hurried_ && heap.size() > 1) {
          offer.gain = per_weight(gains_.gain(offer.place), offer.place);
          if (offer.gain < heap[0].gain * (1 - tolerance_)) {
            std::push_heap(heap.begin(), heap.end());
            continue;
          }
        }
        pick(offer.place);
      }
      heap = heap.first(heap.size() - 1);
    }
    return heap.size();
  }

  /// Puts the offers of each part together, and returns where each part's end. A part starts below a seed or node 0.
  std::vector<NodeId> group_by_part() {
    Bits cuts = set_of(ranking_.places, tree_.size());
    cuts.add(0);
    BigVector<NodeId> parts(tree_.size());
    NodeId count = 0;
    for (NodeId place = 1; place < tree_.size(); ++place) {
      const NodeId parent = tree_.nodes[place].parent;
      parts[place] = cuts.has(parent) ? count++ : parts[parent];
    }
    std::vector<NodeId> next(count, 0);
    for (const Offer& offer : offers_) ++next[parts[offer.place]];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), NodeId{0});
    std::vector<Offer> grouped(offers_.size());
    for (const Offer& offer : offers_) grouped[next[parts[offer.place]]++] = offer;
    offers_ = std::move(grouped);
    return next;
  }

  const ContractedTree& tree_;
  Gains& gains_;
  Scale scale_;
  Run& run_;
  std::size_t patience_;
  std::size_t tries_ = 0;
  double tolerance_ = 1e-13;
  bool hurried_ = false;
  Sum cost_;
  std::vector<Offer> offers_;
  Ranking ranking_;
};

}  // namespace

std::vector<NodeId> fill_greedily(const ContractedTree& tree, const Bits& given, const Limits& limits,
                                  const Scale& scale, Run& run) {
  return fill_greedily(tree, *gains_in(tree), candidate_places(tree), given, limits, scale, run);
}

std::vector<NodeId> fill_greedily(const ContractedTree& tree, Gains& gains, std::vector<NodeId> pool, const Bits& given,
                                  const Limits& limits, const Scale& scale, Run& run) {
  const auto taken = std::ranges::stable_partition(pool, [&](NodeId place) { return !given.has(tree.ids[place]); });
  Picker picker(tree, gains, std::span(pool.begin(), taken.begin()), scale, run);
  for (const NodeId place : taken) picker.pick(place);
  picker.pick_up_to(limits);
  return picker.take().places;
}

Ranking best_first(const ContractedTree& tree, Run& run) {
  return best_first(tree, *gains_in(tree), candidate_places(tree), run);
}

Ranking best_first(const ContractedTree& tree, Gains& gains, std::span<const NodeId> places, Run& run) {
  Picker picker(tree, gains, places, {}, run);
  const std::size_t cuts = std::max<std::size_t>(places.size() / 32, 256);
  picker.pick_up_to({cuts});
  if (places.size() > cuts) picker.pick_the_rest();
  Ranking ranking = picker.take();
  if (!picker.hurried()) std::ranges::sort(ranking.gains, std::greater<>{});
  return ranking;
}

}  // namespace seedwise::forest
