#pragma once

#include <cstddef>
#include <vector>

namespace seedwise {

/// A cost as a share of the budget, from 0 to 1, which is how items are priced. The budget must afford it.
inline double share_of_budget(double cost, double budget) { return cost > 0 ? cost / budget : 0; }

/// What a seed must add to be worth its place among the k, and its cost.
struct Price {
  double per_seed = 0;
  double per_cost = 0;

  [[nodiscard]] double of(double cost) const { return per_seed + per_cost * cost; }
  [[nodiscard]] Price times(double factor) const { return {factor * per_seed, factor * per_cost}; }
  [[nodiscard]] Price over(double unit) const { return {per_seed / unit, per_cost / unit}; }
};

inline constexpr Price kByCount{.per_seed = 1};
inline constexpr Price kByCost{.per_cost = 1};

/// `count` nodes, each with at most this load and at least this cost.
struct Item {
  double load = 0;
  double cost = 1;
  std::size_t count = 1;
};

/// The nodes that a search leaves out, as one item for each class of costs within an eighth of each other.
class Outsiders {
 public:
  void add(double load, double cost);
  void append_to(std::vector<Item>& items) const;

 private:
  static constexpr std::size_t kClasses = 256;

  std::vector<Item> classes_;
};

struct FractionalSolution {
  double bound = 0;
  Price price;  ///< The items whose loads are above it just about fill the limits.
};

/// Bounds the load of at most k nodes that cost at most 1, by the best fractional choice. Takes a few linear passes.
FractionalSolution fill_knapsack(std::vector<Item> items, std::size_t k);

/// The best load of at most k whole nodes that cost at most 1, by branch and bound; the fractional bound if that would
/// take more than a moment.
double bound_whole_items(std::vector<Item> items, std::size_t k);

}  // namespace seedwise
