#include "coverage/dual.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <functional>
#include <limits>

#include "base/part_sums.hpp"
#include "coverage/knapsack_bound.hpp"

namespace seedwise {
namespace {

/// Weights and shares are multiples of 1 / kOne, so that their sums do not depend on the order of the samples.
constexpr std::int32_t kOne = 1 << 12;
/// A sample that holds more seeds than this keeps the weight 0.
constexpr std::uint32_t kMostSeedsInSample = 1;
/// Nodes that cannot reach this share of the price are left out.
constexpr double kColumnShare = 0.75;
/// How often in a step the prices of cost and of a seed answer each other.
constexpr int kPriceTurns = 4;
constexpr int kMostSteps = 400;
constexpr int kStepsBetweenReviews = 12;
/// Samples with up to this many members are kept apart by size, so that their loops unroll.
constexpr std::size_t kSmall = 6;

/// The samples of a shard whose weights can change, cut down to the columns.
struct alignas(64) Weights {
  void add(std::span<const Slot> members, std::int32_t weight) {
    const std::size_t group = members.size() <= kSmall ? members.size() : 0;
    groups[group].push_back(static_cast<std::uint32_t>(weight));
    if (group == 0) groups[group].push_back(static_cast<std::uint32_t>(members.size()));
    for (const Slot member : members) groups[group].push_back(member);
  }

  /// Raises the weight of each sample whose members' shares sum to less than 1, lowers the others, and sums the loads.
  template <std::size_t kSize>
  void step_group(const std::int32_t* shares, float rate) {
    std::int64_t* const sums = loads.data();
    std::int64_t spare = 0;
    for (std::uint32_t *word = groups[kSize].data(), *end = word + groups[kSize].size(); word < end;) {
      std::uint32_t& stored = *word++;
      const std::size_t size = kSize > 0 ? kSize : *word++;
      std::int64_t lack = kOne;
      for (std::size_t i = 0; i < size; ++i) lack -= shares[word[i]];
      const auto change = static_cast<std::int32_t>(static_cast<float>(lack) * (rate / static_cast<float>(size)));
      const std::int32_t weight = std::clamp(static_cast<std::int32_t>(stored) + change, 0, kOne);
      stored = static_cast<std::uint32_t>(weight);
      spare += kOne - weight;
      for (std::size_t i = 0; i < size; ++i) sums[word[i]] += weight;
      word += size;
    }
    loads.back() += spare;
    if constexpr (kSize < kSmall) step_group<kSize + 1>(shares, rate);
  }

  void step(const std::int32_t* shares, float rate) {
    std::ranges::fill(loads, 0);
    loads.back() = dropped * kOne;
    step_group<0>(shares, rate);
  }

  /// By size, each sample's weight and members. Group 0 has the large samples, with a size after the weight.
  std::array<BigVector<std::uint32_t>, kSmall + 1> groups;
  BigVector<std::int64_t> loads;   ///< By column; last, the sum of 1 - weight.
  BigVector<std::uint32_t> taken;  ///< By slot at first, then by column: samples that are not a fixed part of its load.
  std::int64_t dropped = 0;        ///< Samples that keep the weight 0.
};

/// Solves the linear relaxation by Chambolle and Pock's primal-dual method, with diagonal step sizes: each column has a
/// share of being a seed, and shares and weights take turns to answer each other.
class Relaxation {
 public:
  /// Unusable if the run is ended meanwhile.
  Relaxation(const Coverage& coverage, std::size_t k, Price price, KnapsackBound knapsack, Run& run)
      : k_(k),
        price_(price),
        has_budget_(coverage.shortlist().has_budget()),
        knapsack_(std::move(knapsack)),
        run_(&run),
        parts_(coverage.shards().size()) {
    for_each_part([&](std::size_t i) { count_dropped(coverage.shards()[i], parts_[i]); });
    sum_into_first(parts_, run, &Weights::taken);
    const std::vector<Slot> column_of = choose_columns(coverage);
    for_each_part([&](std::size_t i) { collect(coverage.shards()[i], column_of, parts_[i]); });
    sum_into_first(parts_, run, &Weights::taken);
    for (Slot column = 0; column < fixed_.size(); ++column) {
      const double samples = taken(column);
      fixed_[column] -= samples;
      rates_.push_back(1 / std::max(1.0, samples));
    }
    loads_.resize(fixed_.size());
  }

  /// Returns the bound from the new weights, on top of the samples that are `covered` for free.
  double step(bool first, double covered) {
    if (!first) move_shares();
    for_each_part([&](std::size_t i) { parts_[i].step(leads_.data(), first ? 0.0F : 1.0F); });
    if (!sum_into_first(parts_, *run_, &Weights::loads)) return std::numeric_limits<double>::infinity();
    const auto& sums = parts_.front().loads;
    for (Slot column = 0; column < fixed_.size(); ++column) {
      loads_[column] = fixed_[column] + static_cast<double>(sums[column]) / kOne;
    }
    return knapsack_.bound(covered + static_cast<double>(sums.back()) / kOne, loads_);
  }

 private:
  void for_each_part(const std::function<void(std::size_t)>& task) {
    run_->workers().for_each(parts_.size(), [&](std::size_t part, unsigned /*worker*/) { task(part); });
  }

  [[nodiscard]] double taken(Slot slot) const { return parts_.front().taken[slot]; }

  static void count_dropped(const Shard& shard, Weights& part) {
    part.taken.assign(shard.covered.size(), 0);
    for (const std::uint32_t sample : shard.samples) {
      if (shard.seeds_in(sample) <= kMostSeedsInSample) continue;
      ++part.dropped;
      for (const Slot member : shard.members(sample)) ++part.taken[member];
    }
  }

  std::vector<Slot> choose_columns(const Coverage& coverage) {
    const Shortlist& shortlist = coverage.shortlist();
    std::vector<Slot> column_of(shortlist.size(), kNoNode);
    for (Slot slot = 0; slot < shortlist.size(); ++slot) {
      const double most = shortlist.scores[slot] - taken(slot);
      if (most <= kColumnShare * price_.of(shortlist.cost(slot)) && !coverage.is_seed(slot)) {
        knapsack_.leave_out(slot, most);
        continue;
      }
      knapsack_.keep(slot);
      column_of[slot] = static_cast<Slot>(fixed_.size());
      fixed_.push_back(most);
      shares_.push_back(coverage.is_seed(slot) ? 1 : 0);
      leads_.push_back(coverage.is_seed(slot) ? kOne : 0);
    }
    return column_of;
  }

  /// A sample with at most one column keeps the weight 1.
  void collect(const Shard& shard, std::span<const Slot> column_of, Weights& part) const {
    part.taken.assign(fixed_.size(), 0);
    part.loads.resize(fixed_.size() + 1);
    BigVector<Slot> columns(fixed_.size() + 1);
    for (const std::uint32_t sample : shard.samples) {
      const std::uint32_t seeds = shard.seeds_in(sample);
      if (seeds > kMostSeedsInSample) continue;
      std::size_t count = 0;
      for (const Slot member : shard.members(sample)) {
        columns[count] = column_of[member];
        count += column_of[member] != kNoNode ? 1 : 0;
      }
      if (count < 2) continue;
      for (std::size_t i = 0; i < count; ++i) ++part.taken[columns[i]];
      part.add({columns.data(), count}, seeds == 0 ? kOne : 0);
    }
  }

  [[nodiscard]] double moved_share(Slot column) const {
    return std::clamp(shares_[column] + rates_[column] * (loads_[column] - price_.of(knapsack_.cost(column))), 0.0,
                      1.0);
  }

  /// Finds the `price` at which the moved shares, each times its `size`, sum to about `room`, by Newton's method within
  /// a shrinking bracket. With a budget either limit may have room to spare, and its price is then 0.
  template <class Size>
  void settle(double& price, double room, Size size) {
    double low = has_budget_ ? 0 : knapsack_.ceiling();
    bool may_be_free = has_budget_;
    double high = std::numeric_limits<double>::infinity();
    for (int attempt = 0; attempt < 30; ++attempt) {
      double excess = -room;
      double slope = 0;
      for (Slot column = 0; column < shares_.size(); ++column) {
        const double share = moved_share(column);
        excess += size(column) * share;
        slope += share > 0 && share < 1 ? size(column) * size(column) * rates_[column] : 0;
      }
      if (std::abs(excess) < 1e-3 * room || high - low < 1e-3) return;
      if (has_budget_ && price == 0 && excess < 0) return;
      (excess > 0 ? low : high) = price;
      may_be_free = may_be_free && excess < 0;
      const double aim = slope > 0 ? price + excess / slope : low;
      price = aim > low && aim < high ? aim : may_be_free ? 0 : std::min((low + high) / 2, 2 * low + 1);
    }
  }

  void move_shares() {
    for (int turn = 0; turn < (has_budget_ ? kPriceTurns : 1); ++turn) {
      if (has_budget_) settle(price_.per_cost, 1, [&](Slot column) { return knapsack_.cost(column); });
      const double before = price_.per_seed;
      settle(price_.per_seed, static_cast<double>(k_), [](Slot /*column*/) { return 1.0; });
      if (price_.per_seed == before) break;
    }
    for (Slot column = 0; column < shares_.size(); ++column) {
      const double share = moved_share(column);
      leads_[column] = static_cast<std::int32_t>((2 * share - shares_[column]) * kOne);
      shares_[column] = share;
    }
  }

  std::size_t k_;
  Price price_;
  bool has_budget_;
  KnapsackBound knapsack_;
  Run* run_;
  std::vector<Weights> parts_;
  // By column:
  std::vector<double> fixed_;  ///< The part of its load that cannot change.
  std::vector<double> rates_;
  std::vector<double> shares_;
  std::vector<std::int32_t> leads_;  ///< Its share, carried on by its last move.
  std::vector<double> loads_;
};

/// The better of two choices that cost no pass over the samples: every weight 1, and weight 0 where covered.
double quick_bound(const Coverage& coverage, const SetStore& sets, KnapsackBound knapsack) {
  const Shortlist& shortlist = coverage.shortlist();
  KnapsackBound all = knapsack;
  for (Slot slot = 0; slot < shortlist.size(); ++slot) all.keep(slot);
  const double all_weighted = all.bound(static_cast<double>(sets.met_sentinel()), shortlist.scores);
  if (sets.met_sentinel() > 0 && !coverage.is_seed(shortlist.slot_of(sets.sentinel()))) return all_weighted;
  std::vector<double> loads;
  for (Slot slot = 0; slot < shortlist.size(); ++slot) {
    if (coverage.is_seed(slot)) continue;
    knapsack.keep(slot);
    loads.push_back(coverage.gain(slot));
  }
  return std::min(all_weighted, knapsack.bound(coverage.score(), std::move(loads)));
}

}  // namespace

DualBound bound_coverage(const Coverage& coverage, const SetStore& sets, std::size_t k, Price price, double good_enough,
                         Run& run, std::span<double> by_count) {
  const KnapsackBound knapsack(coverage.shortlist(), k, by_count);
  double best = quick_bound(coverage, sets, knapsack);
  if (best <= good_enough || run.should_stop()) return {best, false};
  Relaxation relaxation(coverage, k, price, knapsack, run);
  double lowest = std::numeric_limits<double>::infinity();
  double reviewed = lowest;
  for (int step = 0; step < kMostSteps; ++step) {
    if (run.should_stop()) return {best, false};
    lowest = std::min(lowest, relaxation.step(step == 0, static_cast<double>(sets.met_sentinel())));
    best = std::min(best, lowest);
    if (best <= good_enough) return {best, false};
    if (step % kStepsBetweenReviews != 0) continue;
    if (reviewed - lowest < 0.1 * (lowest - good_enough)) break;
    reviewed = lowest;
  }
  assert(best >= coverage.score() * (1 - 1e-9));  // Weak duality: no bound is below a solution.
  return {best, true};
}

}  // namespace seedwise
