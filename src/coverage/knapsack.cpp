#include "coverage/knapsack.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>

#include "base/sum.hpp"

namespace seedwise {
namespace {

constexpr int kMostPrices = 60;

/// The total of the k nodes whose loads are furthest above `per_cost` times their cost. Sets `per_seed` to how far
/// above that the next one is.
Item fill_at(std::span<Item> items, std::size_t k, Price& price) {
  const auto surplus = [&](const Item& item) { return item.load - price.per_cost * item.cost; };
  items = {items.begin(), std::ranges::partition(items, [&](const Item& item) { return surplus(item) > 0; }).begin()};
  if (items.size() > k + 1) {
    std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(k), std::greater(), surplus);
    items = items.first(k + 1);
  }
  std::size_t count = 0;
  for (const Item& item : items) count += item.count;
  if (count > k) std::ranges::sort(items, std::greater(), surplus);
  Sum load;
  Sum cost;
  std::size_t places = k;
  for (const Item& item : items) {
    const std::size_t taken = std::min(item.count, places);
    load += static_cast<double>(taken) * item.load;
    cost += static_cast<double>(taken) * item.cost;
    places -= taken;
    if (taken < item.count) price.per_seed = std::max(price.per_seed, surplus(item));
  }
  return {load.value(), cost.value(), k - places};
}

}  // namespace

void Outsiders::add(double load, double cost) {
  if (load <= 0) return;
  if (classes_.empty()) classes_.assign(kClasses, {.count = 0});
  // The exponent and the top three bits of the mantissa.
  const std::uint64_t below = (std::bit_cast<std::uint64_t>(1.0) - std::bit_cast<std::uint64_t>(cost)) >> 49;
  Item& item = classes_[std::min<std::uint64_t>(below, kClasses - 1)];
  item = {std::max(item.load, load), std::min(item.cost, cost), item.count + 1};
}

void Outsiders::append_to(std::vector<Item>& items) const {
  for (const Item& item : classes_) {
    if (item.count > 0) items.push_back(item);
  }
}

FractionalSolution fill_knapsack(std::vector<Item> items, std::size_t k) {
  // Every price of cost gives a bound, which is convex in it. The tangents from a fill that overspends and one that
  // does not cross at the next price to try.
  FractionalSolution best;
  Item dear = fill_at(items, k, best.price);
  Item cheap{0, 0};
  best.bound = dear.load;
  for (int attempt = 0; attempt < kMostPrices && dear.cost > 1; ++attempt) {
    Price price{.per_cost = std::max(0.0, (dear.load - cheap.load) / (dear.cost - cheap.cost))};
    const auto bound_from = [&](const Item& fill) { return fill.load + price.per_cost * (1 - fill.cost); };
    const Item fill = fill_at(items, k, price);
    if (bound_from(fill) <= best.bound) best = {bound_from(fill), price};
    if (bound_from(fill) <= bound_from(cheap) * (1 + 1e-12)) break;
    (fill.cost > 1 ? dear : cheap) = fill;
    // After a fill that overspends, the price only rises.
    if (fill.cost > 1) std::erase_if(items, [&](const Item& item) { return item.load <= price.per_cost * item.cost; });
  }
  return best;
}

}  // namespace seedwise
