#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "coverage/shortlist.hpp"

namespace seedwise {

/// The sum of the k largest `loads`, where any number of further nodes have the load `ceiling`. Reorders `loads`.
inline double sum_of_largest(std::vector<double>& loads, std::size_t k, double ceiling) {
  const auto end = loads.begin() + static_cast<std::ptrdiff_t>(std::min(k, loads.size()));
  std::nth_element(loads.begin(), end, loads.end(), std::greater<>());
  double sum = ceiling * static_cast<double>(k - (end - loads.begin()));
  for (auto load = loads.begin(); load != end; ++load) sum += std::max(*load, ceiling);
  return sum;
}

/// Bounds the load of any seeds that the limits allow. Each shortlisted node is either kept or left out at a fixed
/// load.
class KnapsackBound {
 public:
  KnapsackBound(const Shortlist& shortlist, std::size_t k, std::span<double> by_count)
      : shortlist_(&shortlist),
        k_(k),
        by_count_(by_count),
        ceiling_(shortlist.ceiling),
        outsiders_(shortlist.outsiders) {}

  void keep(Slot slot) {
    if (shortlist_->has_budget()) costs_.push_back(shortlist_->costs[slot]);
  }
  void leave_out(Slot slot, double load) {
    ceiling_ = std::max(ceiling_, load);
    if (shortlist_->has_budget()) outsiders_.add(load, shortlist_->costs[slot]);
  }
  /// No candidate that is not kept has a higher load.
  [[nodiscard]] double ceiling() const { return ceiling_; }
  /// Of the kept shortlisted nodes, in their order.
  [[nodiscard]] double cost(std::size_t kept) const { return costs_.empty() ? 0 : costs_[kept]; }

  /// `base` plus the best load, given the `loads` of the kept shortlisted nodes.
  [[nodiscard]] double bound(double base, std::vector<double> loads) const {
    if (!by_count_.empty()) lower_all_counts(base, loads);
    if (!shortlist_->has_budget()) return base + sum_of_largest(loads, k_, ceiling_);
    return base + fill_knapsack(items_of(loads), k_).bound;
  }

  /// With a budget: the best load of whole nodes.
  [[nodiscard]] double bound_whole(std::span<const double> loads) const {
    return bound_whole_items(items_of(loads), k_);
  }

 private:
  [[nodiscard]] std::vector<Item> items_of(std::span<const double> loads) const {
    std::vector<Item> items(loads.size());
    for (std::size_t kept = 0; kept < loads.size(); ++kept) items[kept] = {std::max(loads[kept], 0.0), costs_[kept]};
    outsiders_.append_to(items);
    return items;
  }

  void lower_all_counts(double total, std::vector<double>& loads) const {
    const auto end = loads.begin() + static_cast<std::ptrdiff_t>(std::min(by_count_.size(), loads.size()));
    std::partial_sort(loads.begin(), end, loads.end(), std::greater<>());
    for (std::size_t i = 0; i < by_count_.size(); ++i) {
      total += i < loads.size() ? std::max(loads[i], ceiling_) : ceiling_;
      by_count_[i] = std::min(by_count_[i], total);
    }
  }

  const Shortlist* shortlist_;
  std::size_t k_;
  std::span<double> by_count_;
  double ceiling_;
  Outsiders outsiders_;
  std::vector<double> costs_;
};

}  // namespace seedwise
