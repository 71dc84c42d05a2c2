#include <algorithm>
#include <functional>
#include <queue>

#include "coverage/knapsack.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostBranches = 200'000;
/// Costs are added up as the search goes, so it must not lose an affordable set to rounding.
constexpr double kRoomyBudget = 1 + 1e-12;

/// Single items, without those for which k others are no dearer and no lighter.
std::vector<Item> undominated(std::vector<Item> items, std::size_t k) {
  std::ranges::sort(items, {}, [](const Item& item) { return std::pair(item.cost, -item.load); });
  std::priority_queue<double, std::vector<double>, std::greater<>> heaviest;
  std::vector<Item> kept;
  for (const Item& item : items) {
    for (std::size_t copy = 0; copy < item.count && (heaviest.size() < k || item.load > heaviest.top()); ++copy) {
      kept.push_back({item.load, item.cost});
      heaviest.push(item.load);
      if (heaviest.size() > k) heaviest.pop();
    }
  }
  return kept;
}

/// Depth first, by falling surplus of load over the price of cost. No completion beats the price of the budget that is
/// left plus the next surpluses.
struct WholeSearch {
  void branch(std::size_t next, std::size_t places, double load, double left) {
    best = std::max(best, load);
    for (; places > 0 && next < items.size() && ++branches <= kMostBranches; ++next) {
      const double surplus = surplus_before[std::min(next + places, items.size())] - surplus_before[next];
      // One item must be taken here, even at a loss.
      const double loss = std::min(0.0, items[next].load - price * items[next].cost);
      if (load + price * left + surplus + loss <= best) return;
      if (items[next].cost <= left) branch(next + 1, places - 1, load + items[next].load, left - items[next].cost);
    }
  }

  std::vector<Item> items;
  double price = 0;
  std::vector<double> surplus_before{0};  ///< Running sums of the surpluses above 0.
  double best = 0;
  std::size_t branches = 0;
};

}  // namespace

double bound_whole_items(std::vector<Item> items, std::size_t k) {
  if (k == 0) return 0;
  WholeSearch search{undominated(std::move(items), k)};
  const FractionalSolution fractional = fill_knapsack(search.items, k);
  search.price = fractional.price.per_cost;
  const auto surplus = [&](const Item& item) { return item.load - search.price * item.cost; };
  std::ranges::stable_sort(search.items, std::greater(), surplus);
  for (const Item& item : search.items)
    search.surplus_before.push_back(search.surplus_before.back() + std::max(0.0, surplus(item)));
  search.branch(0, k, 0, kRoomyBudget);
  return search.branches > kMostBranches ? fractional.bound : std::min(search.best, fractional.bound);
}

}  // namespace seedwise
