#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>

#include "base/part_sums.hpp"
#include "coverage/clusters.hpp"
#include "coverage/dual.hpp"
#include "coverage/knapsack_bound.hpp"

namespace seedwise {

/// Solves the linear relaxation by Chambolle and Pock's primal-dual method, with diagonal step sizes: each column has a
/// share of being a seed, and shares and weights take turns to answer each other.
class Relaxation {
 public:
  /// Unusable if the run is ended meanwhile.
  Relaxation(const Coverage& coverage, std::size_t k, Price price, KnapsackBound knapsack, const DualEffort& effort,
             Run& run)
      : most_seeds_(effort.thorough ? 2 : 1),
        column_share_(effort.thorough ? kThoroughColumnShare : kColumnShare),
        discount_(effort.discount),
        least_columns_(effort.least_columns),
        k_(k),
        price_(price),
        has_budget_(coverage.shortlist().has_budget()),
        knapsack_(std::move(knapsack)),
        run_(&run),
        parts_(coverage.shards().size()) {
    for_each_part([&](std::size_t i) { count_dropped(coverage.shards()[i], parts_[i]); });
    sum_into_first(parts_, run, &Weights::taken);
    std::array<std::int64_t, 1> dropped{};
    for (const Weights& part : parts_) dropped[0] += part.dropped;
    sum_over_ranks(dropped, run);
    dropped_ = static_cast<double>(dropped[0]);
    column_of_ = choose_columns(coverage);
    if (effort.start != nullptr && !effort.start->shares.empty()) resume(*effort.start, coverage);
    for_each_part([&](std::size_t i) { collect(coverage.shards()[i], column_of_, parts_[i]); });
    sum_into_first(parts_, run, &Weights::taken);
    for (Slot column = 0; column < fixed_.size(); ++column) {
      const double samples = taken(column);
      fixed_[column] -= samples;
      step_cost_ += kCostPerColumn + kCostPerEntry * samples;
      rates_.push_back(1 / kWeightPace / std::max(1.0, samples));
    }
    loads_.resize(fixed_.size());
    mean_loads_.resize(fixed_.size());
  }

  [[nodiscard]] double step_cost() const { return step_cost_; }

  /// Returns the bound from the new weights, on top of the samples that are `covered` for free.
  double step(bool first, double covered) {
    if (!first) move_shares();
    for_each_part([&](std::size_t i) { parts_[i].step(leads_.data(), first ? 0.0F : kWeightPace); });
    if (!sum_into_first(parts_, *run_, &Weights::loads)) return std::numeric_limits<double>::infinity();
    const auto& sums = parts_.front().loads;
    for (Slot column = 0; column < fixed_.size(); ++column) {
      loads_[column] = fixed_[column] + static_cast<double>(sums[column]) / kOne;
    }
    const double spare = covered + static_cast<double>(sums.back()) / kOne;
    // Any mean of weights is as good a choice as they are, and loads that swing about the price cancel in it.
    const double newest = std::max(kNewestShare, 3 / (3.0 + steps_++));
    mean_spare_ += newest * (spare - mean_spare_);
    for (Slot column = 0; column < fixed_.size(); ++column)
      mean_loads_[column] += newest * (loads_[column] - mean_loads_[column]);
    return steps_ % 2 == 0 ? knapsack_.bound(mean_spare_, mean_loads_) : knapsack_.bound(spare, loads_);
  }

  /// After a step: a bound that knows that seeds are whole, from its weights and from some between those and 1. Columns
  /// with which no seeds can pass `level` may be set aside, and the bound is then no lower than what they allow.
  [[nodiscard]] double bound_whole_seeds(const Coverage& coverage, double covered, double level) const {
    // Among ranks, a step that was ended leaves sums of only one.
    if (run_->should_stop()) return std::numeric_limits<double>::infinity();
    if (has_budget_)
      return least_over_moves(covered, [&](auto& loads, double) { return knapsack_.bound_whole(loads); });
    // Seeds with a column score at most its mean load, the k - 1 largest and the spare weight.
    std::vector<double> sorted = mean_loads_;
    const double rest = mean_spare_ + sum_of_largest(sorted, k_ - 1, knapsack_.ceiling());
    std::ranges::sort(sorted, std::greater());
    const auto aside =
        std::ranges::find_if(sorted.begin() + std::min<std::ptrdiff_t>(least_columns_, std::ssize(sorted)),
                             sorted.end(), [&](double load) { return rest + load <= level; });
    const double most_aside = aside == sorted.end() ? -std::numeric_limits<double>::infinity() : *aside;
    std::vector<Slot> column_of = column_of_;
    for (Slot& column : column_of) column = column != kNoNode && mean_loads_[column] > most_aside ? column : kNoNode;
    const Clusters clusters(coverage, column_of, price_.per_seed, parts_, *run_);
    if (run_->should_stop()) return std::numeric_limits<double>::infinity();
    return std::max(rest + most_aside, least_over_moves(covered, [&](std::vector<double>& loads, double move) {
                      for (Slot column = 0; column < loads.size(); ++column)
                        loads[column] = mean_loads_[column] > most_aside ? loads[column] : 0;
                      return clusters.bound(loads, move, k_, knapsack_.ceiling());
                    }));
  }

  void save(DualStart& start, double score) const {
    start = {.price = price_.over(score)};
    for (Slot column = 0; column < shares_.size(); ++column) {
      if (shares_[column] > 0) start.shares[nodes_[column]] = shares_[column];
    }
  }

 private:
  /// Nodes that cannot reach this share of the price are left out, in quick and in thorough work.
  static constexpr double kColumnShare = 0.9;
  static constexpr double kThoroughColumnShare = 0.6;
  /// What a step costs for each entry of a sample, and for each column.
  static constexpr double kCostPerEntry = 0.25;
  static constexpr double kCostPerColumn = 3;
  /// How often in a step the prices of cost and of a seed answer each other.
  static constexpr int kPriceTurns = 4;
  /// The least weight of the last step in the running mean.
  static constexpr double kNewestShare = 0.12;
  /// Weights take steps this many times the usual size, and shares as many times smaller.
  static constexpr float kWeightPace = 3;
  /// A first weight is this, plus the next times what its members' shares lack of one seed.
  static constexpr double kFirstWeight = 0.25;
  static constexpr double kFirstWeightSlope = 3;
  /// The bounds for whole seeds are tried with the weights moved these shares of the way to 1.
  static constexpr std::array kMoves{0.0, 0.2, 0.5, 0.8, 1.0};

  void for_each_part(const std::function<void(std::size_t)>& task) {
    run_->workers().for_each(parts_.size(), [&](std::size_t part, unsigned /*worker*/) { task(part); });
  }

  [[nodiscard]] double taken(Slot slot) const { return parts_.front().taken[slot]; }

  template <class Bound>
  [[nodiscard]] double least_over_moves(double covered, Bound bound_of) const {
    const auto spare = static_cast<double>(parts_.front().loads.back()) / kOne;
    double best = std::numeric_limits<double>::infinity();
    for (const double move : kMoves) {
      std::vector<double> loads = loads_;
      for (Slot column = 0; column < loads.size(); ++column)
        loads[column] += move * (fixed_[column] + taken(column) - loads[column]);
      best = std::min(best, covered + spare - move * (spare - dropped_) + bound_of(loads, move));
    }
    return best;
  }

  void count_dropped(const Shard& shard, Weights& part) const {
    part.taken.assign(shard.covered.size(), 0);
    for (const std::uint32_t sample : shard.samples) {
      if (shard.seeds_in(sample) <= most_seeds_) continue;
      ++part.dropped;
      for (const Slot member : shard.members(sample)) ++part.taken[member];
    }
  }

  std::vector<Slot> choose_columns(const Coverage& coverage) {
    const Shortlist& shortlist = coverage.shortlist();
    std::vector<Slot> column_of(shortlist.size(), kNoNode);
    for (Slot slot = 0; slot < shortlist.size(); ++slot) {
      const double most = shortlist.scores[slot] - discount_ * shortlist.exact_scores[slot] - taken(slot);
      if (most <= column_share_ * price_.of(shortlist.cost(slot)) && !coverage.is_seed(slot)) {
        knapsack_.leave_out(slot, most);
        continue;
      }
      knapsack_.keep(slot);
      column_of[slot] = static_cast<Slot>(fixed_.size());
      fixed_.push_back(most);
      nodes_.push_back(shortlist.nodes[slot]);
      shares_.push_back(coverage.is_seed(slot) ? 1 : 0);
      leads_.push_back(coverage.is_seed(slot) ? kOne : 0);
    }
    return column_of;
  }

  void resume(const DualStart& start, const Coverage& coverage) {
    price_ = start.price.times(coverage.score());
    for (Slot column = 0; column < shares_.size(); ++column) {
      const auto found = start.shares.find(nodes_[column]);
      shares_[column] = found == start.shares.end() ? 0 : found->second;
      leads_[column] = static_cast<std::int32_t>(shares_[column] * kOne);
    }
  }

  /// A sample with at most one column keeps the weight 1.
  void collect(const Shard& shard, std::span<const Slot> column_of, Weights& part) const {
    part.taken.assign(fixed_.size(), 0);
    part.loads.resize(fixed_.size() + 1);
    BigVector<Slot> columns(fixed_.size() + 1);
    for (const std::uint32_t sample : shard.samples) {
      if (shard.seeds_in(sample) > most_seeds_) continue;
      std::size_t count = 0;
      for (const Slot member : shard.members(sample)) {
        columns[count] = column_of[member];
        count += column_of[member] != kNoNode ? 1 : 0;
      }
      if (count < 2) continue;
      std::int64_t lack = kOne;
      for (std::size_t i = 0; i < count; ++i) {
        ++part.taken[columns[i]];
        lack -= leads_[columns[i]];
      }
      // Whole if its members' shares fall well short of one seed, and none if they are well above.
      part.add({columns.data(), count},
               static_cast<std::int32_t>(std::clamp<std::int64_t>(
                   static_cast<std::int64_t>(kFirstWeight * kOne + kFirstWeightSlope * static_cast<double>(lack)), 0,
                   kOne)));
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

  std::uint32_t most_seeds_;  ///< A sample that holds more keeps the weight 0.
  double column_share_;
  double discount_;
  std::ptrdiff_t least_columns_;
  double step_cost_ = 0;
  std::size_t k_;
  Price price_;
  bool has_budget_;
  KnapsackBound knapsack_;
  Run* run_;
  std::vector<Weights> parts_;
  std::vector<Slot> column_of_;  ///< By slot.
  // By column:
  std::vector<double> fixed_;  ///< The part of its load that cannot change.
  std::vector<double> rates_;
  std::vector<double> shares_;
  std::vector<std::int32_t> leads_;  ///< Its share, carried on by its last move.
  std::vector<double> loads_, mean_loads_;
  std::vector<NodeId> nodes_;
  double dropped_ = 0;
  double mean_spare_ = 0;
  int steps_ = 0;
};

}  // namespace seedwise
