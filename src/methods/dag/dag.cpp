#include "methods/dag/dag.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "methods/common/ranking.hpp"
#include "methods/dag/prefix_curve.hpp"
#include "methods/dag/prove.hpp"
#include "methods/dag/renumber.hpp"
#include "methods/dag/search.hpp"
#include "methods/sampling/sampling.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// A curve solves for k, k / 2, k / 4 and so on, and then for up to this many points that still miss the gap.
constexpr int kMostExtraSolves = 2;
constexpr std::uint64_t kSearchBytesPerNode = 100;
constexpr std::uint64_t kSearchBytesPerArc = 28;

void check_applies(const Instance& instance, const Shape& shape) {
  if (shape.structure == Structure::cyclic) {
    throw InputError(
        "--method dag needs a network without cycles, and this one has some.\n"
        "Run `seedwise inspect` to see one, or leave out --method.");
  }
  if (!is_linear(instance, shape)) {
    throw InputError("--method dag is for the LT model.\nUse --model lt, or leave out --method.");
  }
}

bool has_room_to_search(const Instance& instance, Run& run) {
  const auto bytes = instance.node_count() * kSearchBytesPerNode + instance.in.arcs().arc_count() * kSearchBytesPerArc;
  return !run.should_stop() && run.claim_memory(bytes);
}

/// The nodes that spread furthest alone: an answer for when there is no time or room for a search.
Solution without_search(const Instance& instance, const Shape& shape, const Request& request) {
  const auto [before, gains] = exact_margins(instance, shape, {});
  Solution found{.seeds = take_at_once(instance, greedy_plans(instance, gains, request).back(), gains)};
  for (const NodeId seed : found.seeds) found.gains.push_back(gains[seed]);
  found.spread = found.lower_bound = spread_of(instance, exact_activation(instance, shape, found.seeds));
  const double bound = before + best_knapsack(instance, gains, request).bound;
  found.upper_bound = std::max(found.spread, std::min(instance.total_value, bound));
  share_gains(found, 0, found.spread - before);
  return found;
}

void add_sampled_bound(const Instance& instance, const Request& request, Solution& found, Run& run) {
  const double sampled = sampled_upper_bound(instance, request, found.seeds, found.spread, run);
  if (sampled >= found.upper_bound) return;
  found.notes.push_back({Note::Level::info, "The certain upper bound, " + number_text(found.upper_bound) +
                                                ", leaves more than the gap asked for, so a sampled one is given."});
  found.upper_bound = sampled;
  found.certain = false;
}

}  // namespace

bool is_linear(const Instance& instance, const Shape& shape) {
  if (instance.steps) return false;
  return instance.in_arcs == InArcs::exclusive ? shape.structure != Structure::cyclic
                                               : shape.structure == Structure::out_forest;
}

Solution list_linear_seeds(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds, Run& run) {
  std::vector<bool> is_seed(instance.node_count());
  for (const NodeId seed : seeds) is_seed[seed] = true;
  std::vector<NodeId> places;
  for (NodeId place = 0; place < instance.node_count(); ++place) {
    if (is_seed[shape.order[place]]) places.push_back(place);
  }
  const Instance dag = renumbered(instance, shape.order);
  Seeding seeding(dag);
  Solution listed = list_best_first(seeding, std::move(places), run);
  for (NodeId& seed : listed.seeds) seed = shape.order[seed];
  return listed;
}

Solution solve_dag(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  check_applies(instance, shape);
  if (!has_room_to_search(instance, run)) return without_search(instance, shape, request);
  const double gap = request.gap.value_or(kDefaultGap);
  Solution found = [&] {
    const Instance dag = renumbered(instance, shape.order);
    Seeding seeding(dag);
    return search_and_prove(seeding, request, {}, run);
  }();
  for (NodeId& seed : found.seeds) seed = shape.order[seed];
  // No number of samples proves a gap of 0.
  if (gap > kOptimalGap && request.gap_of(found.spread, found.upper_bound) > gap && !run.should_stop()) {
    add_sampled_bound(instance, request, found, run);
  }
  return found;
}

std::optional<Curve> curve_dag(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  check_applies(instance, shape);
  PrefixCurve prefixes(instance, shape, request.k);
  if (!has_room_to_search(instance, run)) {
    prefixes.offer(without_search(instance, shape, request), run);
    return prefixes.curve();
  }
  const Instance dag = renumbered(instance, shape.order);
  Seeding seeding(dag);
  const auto solve_for = [&](std::size_t k) {
    Solution found = search_and_prove(seeding, request.with_k(k), prefixes.ceilings(), run);
    for (NodeId& seed : found.seeds) seed = shape.order[seed];
    prefixes.offer(std::move(found), run);
  };
  for (std::size_t k = request.k; k > 0 && (k == request.k || !run.should_stop()); k /= 2) solve_for(k);
  for (int extra = 0; extra < kMostExtraSolves && !run.should_stop(); ++extra) {
    const std::size_t k =
        prefixes.weakest_unsolved(std::max(request.gap.value_or(kDefaultGap), kOptimalGap), request.base);
    if (k > 0) solve_for(k);
  }
  return prefixes.curve();
}

}  // namespace seedwise
