// The least of several values is at most any weighted mean of them, and that is a weighted coverage with the usual
// dual. The weights of the samples, the fractions of the seeds and the weights of the objectives answer each other in
// turn, as in dual.cpp.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/part_sums.hpp"
#include "coverage/knapsack_bound.hpp"
#include "coverage/least_coverage.hpp"
#include "coverage/least_whole.hpp"
#include "coverage/weights.hpp"

namespace seedwise {
namespace {

/// Samples' weights take steps this many times the usual size, and fractions as many times smaller.
constexpr float kSamplePace = 3;
/// An objective that is a share below the mean gains this many times that share in weight.
constexpr double kObjectivePace = 0.7;
/// The least weight of the last step in the running mean.
constexpr double kNewestPart = 0.06;
/// Work ends once so many steps lower the bound by less than this share.
constexpr int kStepsToImprove = 16;
constexpr double kLeastFall = 0.001;
/// Branching is tried where fractions are this much better than the seeds. It looks at so many loads for each entry of
/// the samples, within limits.
constexpr double kWorthBranching = 1.08;
constexpr double kBranchingPerEntry = 64;
constexpr double kLeastBranching = 1 << 21;
constexpr double kMostBranching = 1 << 26;
constexpr std::size_t kFewOutsiders = 3;  ///< Times the shortlist.

/// No seeds have a least value above `base` plus their loads. The load of a node off the shortlist is its scores times
/// `scales`. A mean of two such functions is another.
struct Majorant {
  double base = 0;
  std::vector<double> loads;   ///< By slot.
  std::vector<double> scales;  ///< By store.
  std::vector<double> mix;     ///< By objective: its weight in the mean that this bounds.

  void move_toward(const Majorant& other, double part) {
    base = std::lerp(base, other.base, part);
    for (std::size_t i = 0; i < loads.size(); ++i) loads[i] = std::lerp(loads[i], other.loads[i], part);
    for (std::size_t i = 0; i < scales.size(); ++i) scales[i] = std::lerp(scales[i], other.scales[i], part);
    for (std::size_t i = 0; i < mix.size(); ++i) mix[i] = std::lerp(mix[i], other.mix[i], part);
  }
};

/// One store's samples with their weights.
struct WeightedStore {
  std::vector<Weights> parts;
  std::vector<double> fixed;  ///< By slot: the part of its load that cannot change.
};

}  // namespace

class LeastCoverage::Relaxation {
 public:
  /// Unusable if the run is ended meanwhile.
  Relaxation(LeastCoverage& owner, const Objectives& objectives)
      : owner_(&owner),
        objectives_(&objectives),
        fractions_(owner.fractions_),
        leads_(owner.size()),
        mix_(objectives.offsets.size(), 1.0 / static_cast<double>(objectives.offsets.size())),
        stores_(owner.stores_.size()) {
    for (Slot slot = 0; slot < owner.size(); ++slot) leads_[slot] = static_cast<std::int32_t>(fractions_[slot] * kOne);
    for (std::size_t store = 0; store < stores_.size(); ++store) {
      if (objectives.terms[store].scale > 0) collect(owner.coverages_[store], stores_[store]);
    }
  }

  /// Moves all weights, and returns what they prove; nothing if the run was ended.
  std::optional<Majorant> step() {
    Majorant found{std::inner_product(mix_.begin(), mix_.end(), objectives_->offsets.begin(), 0.0),
                   std::vector<double>(owner_->size()), std::vector<double>(stores_.size()), mix_};
    std::vector<double> values = objectives_->offsets;
    std::vector<double> inertia(owner_->size());
    for (std::size_t store = 0; store < stores_.size(); ++store) {
      auto& [parts, fixed] = stores_[store];
      if (parts.empty()) continue;
      owner_->run_->workers().for_each(parts.size(), [&, &all = parts](std::size_t part, unsigned /*worker*/) {
        all[part].step(leads_.data(), kSamplePace);
      });
      if (owner_->run_->should_stop() || !sum_into_first(parts, *owner_->run_, &Weights::loads)) return std::nullopt;
      const auto [objective, scale] = objectives_->terms[store];
      const double weight = found.scales[store] = mix_[objective] * scale;
      const double stiffness = kSamplePace * scale * (mix_[objective] + 0.2 / static_cast<double>(mix_.size()));
      const auto& sums = parts.front().loads;
      double score = static_cast<double>(sums.back()) / kOne;
      found.base += weight * score;
      for (Slot slot = 0; slot < owner_->size(); ++slot) {
        const double load = fixed[slot] + static_cast<double>(sums[slot]) / kOne;
        found.loads[slot] += weight * load;
        score += load * leads_[slot] / kOne;
        inertia[slot] += stiffness * (parts.front().taken[slot] + fixed[slot] / 2);
      }
      values[objective] += scale * score;
    }
    move_fractions(found.loads, inertia);
    move_mix(values);
    return found;
  }

  /// The most that seeds within the limits have, on the shortlist or else among all candidates.
  [[nodiscard]] double greatest(const Majorant& function, bool of_all) const {
    std::vector<Item> items;
    for (Slot slot = 0; slot < owner_->size(); ++slot) items.push_back({function.loads[slot], owner_->costs_[slot]});
    const auto add_outsider = [&](NodeId node) {
      Item& item = items.emplace_back(Item{0, owner_->cost_of(node)});
      for (std::size_t store = 0; store < stores_.size(); ++store)
        item.load += function.scales[store] * score_of(node, store);
    };
    if (of_all) for_each_outsider(add_outsider);
    const std::size_t k = owner_->limits_.k;
    if (!of_all || !owner_->limits_.budget) return function.base + fill_knapsack(std::move(items), k).bound;
    return function.base + bound_whole_items(std::move(items), k);
  }

  /// Each objective on its own: at the samples' weights of the last step, which must have been finished, or else at 1.
  [[nodiscard]] LinearObjectives linear(bool is_tuned) const {
    const std::size_t count = mix_.size();
    LinearObjectives made{objectives_->offsets, std::vector<double>(owner_->size() * count), owner_->costs_};
    for (std::size_t store = 0; store < stores_.size(); ++store) {
      const auto& [parts, fixed] = stores_[store];
      if (parts.empty()) continue;
      const auto [objective, scale] = objectives_->terms[store];
      const auto& sums = parts.front().loads;
      if (is_tuned) made.bases[objective] += scale * static_cast<double>(sums.back()) / kOne;
      for (Slot slot = 0; slot < owner_->size(); ++slot) {
        made.loads[slot * count + objective] += scale * (is_tuned ? fixed[slot] + static_cast<double>(sums[slot]) / kOne
                                                                  : score_of(owner_->nodes_[slot], store));
      }
    }
    add_outsiders(made);
    return made;
  }

 private:
  [[nodiscard]] double score_of(NodeId node, std::size_t store) const {
    return owner_->stores_[store]->own_score(node) + owner_->stores_[store]->count(node);
  }

  /// Calls `visit(node)` for the candidates off the shortlist.
  template <class Visit>
  void for_each_outsider(Visit visit) const {
    auto listed = owner_->nodes_.begin();
    for (NodeId node = 0; node < owner_->stores_.front()->elements().size(); ++node) {
      const bool is_listed = listed != owner_->nodes_.end() && *listed == node;
      listed += is_listed ? 1 : 0;
      if (!is_listed && owner_->may_choose(node)) visit(node);
    }
  }

  /// Unless they are few, those that do the most for one objective become copies of an item that is as good as any of
  /// them in every way.
  void add_outsiders(LinearObjectives& linear) const {
    std::vector<std::vector<double>> ceilings(mix_.size(), std::vector<double>(mix_.size()));
    std::vector<Item> classes(mix_.size(), {.count = 0});
    std::vector<double> loads(mix_.size());
    const bool are_few = owner_->stores_.front()->elements().candidate_count <= kFewOutsiders * owner_->size();
    for_each_outsider([&](NodeId node) {
      std::ranges::fill(loads, 0);
      for (std::size_t store = 0; store < stores_.size(); ++store)
        loads[objectives_->terms[store].objective] += objectives_->terms[store].scale * score_of(node, store);
      if (are_few) {
        linear.loads.insert(linear.loads.end(), loads.begin(), loads.end());
        linear.costs.push_back(owner_->cost_of(node));
        return;
      }
      const auto best = static_cast<std::size_t>(std::ranges::max_element(loads) - loads.begin());
      for (std::size_t i = 0; i < loads.size(); ++i) ceilings[best][i] = std::max(ceilings[best][i], loads[i]);
      classes[best] = {0, std::min(classes[best].cost, owner_->cost_of(node)), classes[best].count + 1};
    });
    for (std::size_t i = 0; i < classes.size(); ++i) {
      for (std::size_t copy = 0; copy < std::min(classes[i].count, owner_->limits_.k); ++copy) {
        linear.loads.insert(linear.loads.end(), ceilings[i].begin(), ceilings[i].end());
        linear.costs.push_back(classes[i].cost);
      }
    }
  }

  void collect(const Coverage& coverage, WeightedStore& store) const {
    store.parts.resize(coverage.shards().size());
    owner_->run_->workers().for_each(store.parts.size(), [&](std::size_t part, unsigned /*worker*/) {
      const Shard& shard = coverage.shards()[part];
      Weights& weights = store.parts[part];
      weights.taken.assign(owner_->size(), 0);
      weights.loads.resize(owner_->size() + 1);
      for (const std::uint32_t sample : shard.samples) {
        for (const Slot member : shard.members(sample)) ++weights.taken[member];
        const std::uint32_t seeds = shard.seeds_in(sample);
        weights.add(shard.members(sample), seeds == 0 ? kOne : seeds == 1 ? kOne / 4 : 0);
      }
    });
    sum_into_first(store.parts, *owner_->run_, &Weights::taken);
    store.fixed = coverage.shortlist().scores;
    for (Slot slot = 0; slot < owner_->size(); ++slot) store.fixed[slot] -= store.parts.front().taken[slot];
  }

  /// Each fraction moves by its load less a price, which is bisected so that the fractions keep to the limits.
  void move_fractions(std::span<const double> loads, std::span<const double> inertia) {
    const std::vector<double>& costs = owner_->costs_;
    const auto moved = [&](Slot slot) {
      if (inertia[slot] <= 0) return 0.0;
      return std::clamp(fractions_[slot] + (loads[slot] - price_.of(costs[slot])) / inertia[slot], 0.0, 1.0);
    };
    const auto settle = [&](double& price, double room, auto size_of) {
      const auto is_over = [&](double tried) {
        price = tried;
        double used = 0;
        for (Slot slot = 0; slot < costs.size(); ++slot) used += size_of(slot) * moved(slot);
        return used > room;
      };
      double high = std::max(2 * price, 1e-3 * std::ranges::max(loads));
      double low = 0;
      if (!is_over(0)) return;
      for (int i = 0; i < 100 && is_over(high); ++i) low = std::exchange(high, 4 * high);
      for (int i = 0; i < 14; ++i) (is_over((low + high) / 2) ? low : high) = (low + high) / 2;
    };
    for (int turn = 0; turn < (owner_->limits_.budget ? 2 : 1); ++turn) {
      if (owner_->limits_.budget) settle(price_.per_cost, 1, [&](Slot slot) { return costs[slot]; });
      settle(price_.per_seed, static_cast<double>(owner_->limits_.k), [](Slot /*slot*/) { return 1.0; });
    }
    for (Slot slot = 0; slot < costs.size(); ++slot) {
      const double fraction = moved(slot);
      leads_[slot] = static_cast<std::int32_t>((2 * fraction - fractions_[slot]) * kOne);
      fractions_[slot] = fraction;
    }
  }

  void move_mix(std::span<const double> values) {
    const double mean = std::inner_product(mix_.begin(), mix_.end(), values.begin(), 0.0);
    if (!(mean > 0)) return;
    for (std::size_t i = 0; i < mix_.size(); ++i) {
      mix_[i] = std::max(mix_[i] * std::exp(kObjectivePace * std::clamp(1 - values[i] / mean, -1.0, 1.0)), 1e-5);
    }
    const double total = std::accumulate(mix_.begin(), mix_.end(), 0.0);
    for (double& weight : mix_) weight /= total;
  }

  LeastCoverage* owner_;
  const Objectives* objectives_;
  std::span<double> fractions_;
  std::vector<std::int32_t> leads_;  ///< By slot: its fraction, carried on by its last move.
  std::vector<double> mix_;          ///< By objective; they sum to 1.
  std::vector<WeightedStore> stores_;
  Price price_;
};

LeastBound LeastCoverage::bound(const Objectives& objectives, std::span<const NodeId> seeds, double good_enough,
                                int steps) {
  if (nodes_.empty()) return {std::ranges::min(objectives.offsets), std::ranges::min(objectives.offsets)};
  std::uint64_t entries = 0;
  for (const Coverage& coverage : coverages_) entries += coverage.shortlist().entries;
  double lowest = std::numeric_limits<double>::infinity();
  if (entries > 1 << 18 && !run_->claim_memory(3 * sizeof(Slot) * entries / rank_count(*run_))) return {};
  const std::vector<Slot> slots = slots_of(seeds);
  hold(slots);
  fractions_.assign(size(), 0);
  for (const Slot slot : slots) fractions_[slot] = 1;
  Relaxation relaxation(*this, objectives);
  std::optional<Majorant> mean;
  std::optional<Majorant> best;
  double reviewed = lowest;
  for (int step = 1; step <= steps && lowest > good_enough; ++step) {
    const std::optional<Majorant> newest = relaxation.step();
    if (!newest) break;
    if (!mean) mean = newest;
    mean->move_toward(*newest, std::max(kNewestPart, 3.0 / (2 + step)));
    for (const Majorant* function : std::array<const Majorant*, 2>{&*newest, &*mean}) {
      const double greatest = relaxation.greatest(*function, false);
      if (greatest < lowest) best = *function;
      lowest = std::min(lowest, greatest);
    }
    if (step % kStepsToImprove == 0 && lowest > (1 - kLeastFall) * std::exchange(reviewed, lowest)) break;
  }
  if (!best) return {};
  const double fractional = relaxation.greatest(*best, true);
  const double reached = std::ranges::min(held_values(objectives));
  const double work = std::clamp(kBranchingPerEntry * static_cast<double>(entries), kLeastBranching, kMostBranching);
  const auto count = static_cast<double>(objectives.offsets.size());
  const bool fits = (size() + count * static_cast<double>(limits_.k)) * count < work / 16;
  if (fractional <= std::max(good_enough, kWorthBranching * reached) || !fits || run_->should_stop())
    return {fractional, fractional, best->mix};
  double whole = bound_least_of_whole(relaxation.linear(true), limits_.k, best->mix, {reached, fractional, work});
  // Few seeds seldom share a sample, as their fractions do.
  if (limits_.k <= 2 * objectives.offsets.size() && whole > good_enough && !run_->should_stop())
    whole = bound_least_of_whole(relaxation.linear(false), limits_.k, best->mix, {reached, whole, work});
  return {whole, fractional, best->mix};
}

}  // namespace seedwise
