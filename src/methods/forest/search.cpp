#include "methods/forest/search.hpp"

#include <algorithm>

#include "methods/forest/margin_search.hpp"
#include "methods/forest/price_search.hpp"

namespace seedwise::forest {
namespace {

/// Returns the cost of the seeds that fill the scale's capacity.
double search_on(const Scale& scale, const Forest& forest, Incumbent& incumbent) {
  PriceSearch prices(forest, scale, incumbent);
  prices.find_price();
  if (!incumbent.done()) prices.mix_ties();
  if (!incumbent.within(kExactGap)) prices.fill_up();
  return prices.cost_at_capacity();
}

/// With both limits, looks for the blend of number and cost at which both are just met.
void search_blends(const Forest& forest, Incumbent& incumbent) {
  constexpr int kRounds = 7;
  const Limits& limits = incumbent.limits();
  if (search_on({1, 0}, forest, incumbent) <= limits.budget || limits.budget == 0) return;
  double low = 0;
  double high = 1;
  for (int round = 0; round < kRounds && !incumbent.done(); ++round) {
    const double share = (low + high) / 2;
    const Scale blend{(1 - share) / static_cast<double>(limits.k), share / limits.budget};
    (search_on(blend, forest, incumbent) > limits.budget ? low : high) = share;
  }
}

/// By gain for its cost, a cheap node would crowd out one that takes the whole budget and is worth far more.
void offer_best_single(const Forest& forest, Incumbent& incumbent) {
  Choice single;
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (forest.solo(node) <= single.spread || !forest.is_candidate(node)) continue;
    if (incumbent.limits().admit(1, forest.cost(node))) single = {{node}, forest.solo(node), forest.cost(node)};
  }
  incumbent.offer(single);
}

}  // namespace

void search(const Forest& forest, Incumbent& incumbent) {
  const Limits& limits = incumbent.limits();
  if (limits.k == 0) return;
  if (forest.is_mixed() && !limits.has_budget()) {
    PriceSearch(forest, {}, incumbent).try_plateau();
    if (incumbent.done()) return;
  }
  search_on(limits.has_budget() ? Scale{0, 1} : Scale{1, 0}, forest, incumbent);
  if (limits.has_budget() && limits.k_may_bind && !incumbent.done()) search_blends(forest, incumbent);
  if (limits.has_budget() && !incumbent.within(1e-3)) offer_best_single(forest, incumbent);

  MarginSearch margins(forest, incumbent);
  // Thinning loses far less than its proof allows, so coarse passes often find a set that the bound already suits.
  for (const double coarseness : {1e4, 1e2}) {
    if (!incumbent.thinned() || incumbent.done() || incumbent.allowed_loss(coarseness) > incumbent.best().spread / 50)
      continue;
    const auto found = margins.best_within(incumbent.lagrangian().bound - incumbent.best().spread, coarseness);
    if (found) incumbent.offer(found->choice);
  }
  incumbent.close_gap([&](double margin) { return margins.best_within(margin); });
}

}  // namespace seedwise::forest
