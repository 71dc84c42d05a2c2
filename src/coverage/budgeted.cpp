#include "coverage/budgeted.hpp"

#include <algorithm>
#include <queue>

#include "base/sum.hpp"

namespace seedwise {
namespace {

std::vector<Item> items_of(const Coverage& coverage, const Picks& picks) {
  const Shortlist& shortlist = coverage.shortlist();
  std::vector<Item> items(shortlist.size());
  for (Slot slot = 0; slot < shortlist.size(); ++slot) items[slot] = {coverage.gain(slot), shortlist.costs[slot]};
  for (std::size_t i = 0; i < picks.seeds.size(); ++i) items[picks.seeds[i]].load = picks.gains[i];
  return items;
}

}  // namespace

namespace {

/// Bisections of the price on cost.
constexpr int kPriceTrials = 7;

/// Adds the affordable node of the highest `merit(gain, cost)` for as long as one adds anything. `ran_short` tells
/// whether the best was ever too dear.
template <class Merit>
void add_by_merit(Coverage& coverage, Picks& picks, std::size_t k, Merit merit, Run& run, bool* ran_short = nullptr) {
  const Shortlist& shortlist = coverage.shortlist();
  const auto offer_of = [&](Slot slot) { return Offer{merit(coverage.gain(slot), shortlist.costs[slot]), slot}; };
  Sum left(shortlist.left_after(picks.seeds));
  std::vector<Offer> offers;
  for (Slot slot = 0; slot < shortlist.size(); ++slot) {
    if (!coverage.is_seed(slot) && shortlist.costs[slot] <= left.value()) offers.push_back(offer_of(slot));
  }
  std::priority_queue queue(std::less<>(), std::move(offers));
  for (std::size_t step = 1; picks.seeds.size() < k && !queue.empty(); ++step) {
    const Offer top = queue.top();
    queue.pop();
    if (step % 4096 == 0 && run.should_stop()) return;
    if (const Offer now = offer_of(top.slot); now < top) {
      queue.push(now);
      continue;
    }
    if (shortlist.costs[top.slot] > left.value()) {
      if (ran_short != nullptr) *ran_short = true;
      continue;
    }
    if (coverage.gain(top.slot) <= 0 && !picks.seeds.empty()) continue;
    if (run.should_stop()) return;
    picks.seeds.push_back(top.slot);
    picks.gains.push_back(coverage.gain(top.slot));
    coverage.add(top.slot);
    left -= shortlist.costs[top.slot];
  }
}

}  // namespace

void spend_the_rest(Coverage& coverage, Picks& picks, std::size_t k, Price price, Run& run) {
  // Free nodes come first, by their gains.
  add_by_merit(
      coverage, picks, k, [&](double gain, double cost) { return gain / std::max(price.of(cost), 1e-100); }, run);
}

Picks buy_seeds(Coverage& coverage, std::span<const Slot> start, std::size_t k, Run& run) {
  std::vector<Item> singles = items_of(coverage, {});
  const auto strongest = static_cast<Slot>(std::ranges::max_element(singles, {}, &Item::load) - singles.begin());
  Picks best;
  double best_score = -1;
  const auto keep_if_better = [&](Picks picks) {
    if (coverage.score() <= best_score) return;
    best_score = coverage.score();
    best = std::move(picks);
  };
  const auto attempt = [&](std::span<const Slot> first, Price price) {
    if (best_score >= 0) coverage.clear();
    Picks picks = pick_greedily(coverage, first, first.size(), run);
    spend_the_rest(coverage, picks, k, price, run);
    keep_if_better(std::move(picks));
  };
  attempt(start, kByCost);
  if (!start.empty()) return best;
  Price price = kByCost;
  if (best.seeds.size() == k) {
    attempt({}, kByCount);
    if (const Price both = fill_knapsack(std::move(singles), k).price; both.of(1) > 0) price = both;
    if (price.per_seed > 0 && price.per_cost > 0) attempt({}, price);
    // Greedy on gain less a price on cost. At too low a price the budget ends before k does.
    double low = 0;
    double high = 2 * price.per_cost;
    for (int trial = 0; trial < kPriceTrials && price.per_seed > 0 && high > 0 && !run.should_stop(); ++trial) {
      const double charge = (low + high) / 2;
      coverage.clear();
      Picks picks;
      bool ran_short = false;
      add_by_merit(coverage, picks, k, [&](double gain, double cost) { return gain - charge * cost; }, run, &ran_short);
      improve_by_swaps(coverage, picks.seeds, coverage.score(), run);
      (ran_short ? low : high) = charge;
      keep_if_better(std::move(picks));
    }
  }
  if (std::ranges::count(best.seeds, strongest) == 0) attempt({&strongest, 1}, price);
  coverage.clear();
  return pick_greedily(coverage, best.seeds, best.seeds.size(), run);
}

Appraisal appraise(const Coverage& coverage, const Picks& picks, std::size_t k) {
  std::vector<Item> items = items_of(coverage, picks);
  const FractionalSolution among_shortlist = fill_knapsack(items, k);
  coverage.shortlist().outsiders.append_to(items);
  return {among_shortlist.price, fill_knapsack(std::move(items), k).bound - among_shortlist.bound};
}

}  // namespace seedwise
