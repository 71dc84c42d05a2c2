#include "coverage/least_whole.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "coverage/knapsack.hpp"

namespace seedwise {
namespace {

constexpr int kLevelHalvings = 6;
/// The steps that tune the objectives' weights before the first item is chosen, and after each.
constexpr int kRootTunings = 48;
constexpr int kBranchTunings = 2;
constexpr double kTuningPace = 0.6;
constexpr std::size_t kDeepestBranch = 64;
/// Rounding must not refute a level that is just reached.
constexpr double kLevelSlack = 1e-9;

/// The choices that are left once some items are in and others out.
struct Branch {
  std::vector<double> needs;    ///< By objective: what it lacks of the level.
  std::vector<double> weights;  ///< By objective.
  std::vector<std::size_t> items;
  std::size_t places = 0;
  double room = 1;
};

class LevelRefuter {
 public:
  explicit LevelRefuter(const LinearObjectives& objectives) : objectives_(&objectives) {}

  /// Whether no choice brings every objective to the level. False also if that takes more than `work` to show.
  bool refutes(double level, std::size_t k, std::vector<double>& weights, double work) {
    Branch root{objectives_->bases, weights, std::vector<std::size_t>(objectives_->costs.size()), k};
    for (double& need : root.needs) need = level * (1 - kLevelSlack) - need;
    std::iota(root.items.begin(), root.items.end(), 0);
    work_left_ = work;
    const bool is_refuted = refutes(root, 0);
    weights = root.weights;
    return is_refuted;
  }

 private:
  /// The share of an objective's need that an item meets. What goes beyond the need is of no use.
  [[nodiscard]] double part(const Branch& branch, std::size_t item, std::size_t objective) const {
    const double need = branch.needs[objective];
    return need > 0 ? std::min(objectives_->loads_of(item)[objective] / need, 1.0) : 0;
  }

  // NOLINTNEXTLINE(misc-no-recursion): at most kDeepestBranch deep.
  bool refutes(Branch& branch, std::size_t depth) {
    if (std::ranges::max(branch.needs) <= 0) return false;
    std::erase_if(branch.items, [&](std::size_t item) { return objectives_->costs[item] > branch.room + kLevelSlack; });
    if (branch.places == 0 || branch.items.empty()) return true;
    if (work_left_ <= 0 || depth == kDeepestBranch) return false;
    if (weights_refute(branch, depth == 0 ? kRootTunings : kBranchTunings)) return true;

    // Each child has another item as the one that does the most for this objective.
    const std::size_t objective = hardest(branch);
    const auto part_of = [&](std::size_t item) { return part(branch, item, objective); };
    std::ranges::sort(branch.items, {}, [&](std::size_t item) { return std::pair(part_of(item), item); });
    while (!branch.items.empty()) {
      double most = 0;
      for (const std::size_t item : std::span(branch.items).last(std::min(branch.places, branch.items.size())))
        most += part_of(item);
      if (most < 1 - kLevelSlack) return true;
      Branch child = take_last(branch);
      if (!refutes(child, depth + 1)) return false;
    }
    return true;
  }

  /// The branch with that item in. This one goes on without it.
  Branch take_last(Branch& branch) {
    const std::size_t item = branch.items.back();
    branch.items.pop_back();
    Branch child = branch;
    for (std::size_t i = 0; i < child.needs.size(); ++i) child.needs[i] -= objectives_->loads_of(item)[i];
    child.room -= objectives_->costs[item];
    --child.places;
    work_left_ -= static_cast<double>(child.items.size() + child.needs.size());
    return child;
  }

  /// The objective with the fewest items that could do the most for it.
  [[nodiscard]] std::size_t hardest(const Branch& branch) const {
    std::vector<std::size_t> counts(branch.needs.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const auto could_lead = [&](std::size_t item) {
        return objectives_->loads_of(item)[i] * static_cast<double>(branch.places) >= branch.needs[i];
      };
      counts[i] = branch.needs[i] > 0 ? std::ranges::count_if(branch.items, could_lead) : SIZE_MAX;
    }
    return std::ranges::min_element(counts) - counts.begin();
  }

  /// Any weighted mean of the objectives' parts must come to 1. Drops the items with which it cannot.
  bool weights_refute(Branch& branch, int tunings) {
    std::vector<double> parts;
    for (const std::size_t item : branch.items) {
      for (std::size_t i = 0; i < branch.needs.size(); ++i) parts.push_back(part(branch, item, i));
    }
    std::vector<double> most_with(branch.items.size(), HUGE_VAL);
    for (int step = 0; step < tunings && (step == 0 || work_left_ > 0); ++step) {
      if (tune(branch, parts, kTuningPace / std::sqrt(1.0 + step), most_with) < 1 - kLevelSlack) return true;
      work_left_ -= static_cast<double>(parts.size() + 16 * branch.items.size());
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < most_with.size(); ++i) {
      if (most_with[i] >= 1 - kLevelSlack) branch.items[kept++] = branch.items[i];
    }
    branch.items.resize(kept);
    return false;
  }

  /// Bounds the weighted mean, also with each item forced in, and then moves weight to the objectives that fell short.
  double tune(Branch& branch, std::span<const double> parts, double pace, std::span<double> most_with) const {
    const std::size_t count = branch.needs.size();
    std::vector<double> weights(count);
    for (std::size_t i = 0; i < count; ++i) weights[i] = branch.needs[i] > 0 ? branch.weights[i] : 0;
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::vector<Item> items;
    for (std::size_t i = 0; i < branch.items.size(); ++i) {
      items.push_back({std::inner_product(weights.begin(), weights.end(), &parts[i * count], 0.0) / total,
                       objectives_->costs[branch.items[i]] / (std::max(branch.room, 0.0) + kLevelSlack)});
    }
    const Price price = fill_knapsack(items, branch.places).price;
    double bound = price.per_seed * static_cast<double>(branch.places) + price.per_cost;
    std::vector<double> met(count);
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i].load <= price.of(items[i].cost)) continue;
      bound += items[i].load - price.of(items[i].cost);
      for (std::size_t j = 0; j < count; ++j) met[j] += parts[i * count + j];
    }
    for (std::size_t i = 0; i < items.size(); ++i)
      most_with[i] = std::min(most_with[i], bound + std::min(items[i].load - price.of(items[i].cost), 0.0));
    for (std::size_t j = 0; j < count; ++j)
      branch.weights[j] = std::max(weights[j] / total * std::exp(pace * std::max(1 - met[j], -1.0)), 1e-4);
    return bound;
  }

  const LinearObjectives* objectives_;
  double work_left_ = 0;
};

}  // namespace

double bound_least_of_whole(const LinearObjectives& objectives, std::size_t k, std::span<const double> weights,
                            const LevelSearch& search) {
  assert(std::ranges::none_of(objectives.loads, [](double load) { return load < 0; }));
  LevelRefuter refuter(objectives);
  std::vector<double> tuned(weights.begin(), weights.end());
  double low = search.lowest;
  double high = search.highest;
  for (int i = 0; i < kLevelHalvings && high > 1.002 * low; ++i) {
    const double level = (low + high) / 2;
    (refuter.refutes(level, k, tuned, search.work / kLevelHalvings) ? high : low) = level;
    if (i == 1 && high == search.highest) break;
  }
  return high;
}

}  // namespace seedwise
