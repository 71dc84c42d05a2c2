#include "spread/packing.hpp"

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
Lot fill_at(std::span<Lot> lots, std::size_t k, Price& price) {
  const auto surplus = [&](const Lot& lot) { return lot.load - price.per_cost * lot.cost; };
  lots = {lots.begin(), std::ranges::partition(lots, [&](const Lot& lot) { return surplus(lot) > 0; }).begin()};
  if (lots.size() > k + 1) {
    std::ranges::nth_element(lots, lots.begin() + static_cast<std::ptrdiff_t>(k), std::greater(), surplus);
    lots = lots.first(k + 1);
  }
  std::size_t count = 0;
  for (const Lot& lot : lots) count += lot.count;
  if (count > k) std::ranges::sort(lots, std::greater(), surplus);
  Sum load;
  Sum cost;
  std::size_t places = k;
  for (const Lot& lot : lots) {
    const std::size_t taken = std::min(lot.count, places);
    load += static_cast<double>(taken) * lot.load;
    cost += static_cast<double>(taken) * lot.cost;
    places -= taken;
    if (taken < lot.count) price.per_seed = std::max(price.per_seed, surplus(lot));
  }
  return {load.value(), cost.value(), k - places};
}

}  // namespace

void Outsiders::add(double load, double cost) {
  if (load <= 0) return;
  if (classes_.empty()) classes_.assign(kClasses, {.count = 0});
  // The exponent and the top three bits of the mantissa.
  const std::uint64_t below = (std::bit_cast<std::uint64_t>(1.0) - std::bit_cast<std::uint64_t>(cost)) >> 49;
  Lot& lot = classes_[std::min<std::uint64_t>(below, kClasses - 1)];
  lot = {std::max(lot.load, load), std::min(lot.cost, cost), lot.count + 1};
}

void Outsiders::append_to(std::vector<Lot>& lots) const {
  for (const Lot& lot : classes_) {
    if (lot.count > 0) lots.push_back(lot);
  }
}

Pack pack(std::vector<Lot> lots, std::size_t k) {
  // Every price of cost gives a bound, which is convex in it. The tangents from a fill that overspends and one that
  // does not cross at the next price to try.
  Pack best;
  Lot dear = fill_at(lots, k, best.price);
  Lot cheap{0, 0};
  best.bound = dear.load;
  for (int attempt = 0; attempt < kMostPrices && dear.cost > 1; ++attempt) {
    Price price{.per_cost = std::max(0.0, (dear.load - cheap.load) / (dear.cost - cheap.cost))};
    const auto bound_from = [&](const Lot& fill) { return fill.load + price.per_cost * (1 - fill.cost); };
    const Lot fill = fill_at(lots, k, price);
    if (bound_from(fill) <= best.bound) best = {bound_from(fill), price};
    if (bound_from(fill) <= bound_from(cheap) * (1 + 1e-12)) break;
    (fill.cost > 1 ? dear : cheap) = fill;
    // After a fill that overspends, the price only rises.
    if (fill.cost > 1) std::erase_if(lots, [&](const Lot& lot) { return lot.load <= price.per_cost * lot.cost; });
  }
  return best;
}

}  // namespace seedwise
