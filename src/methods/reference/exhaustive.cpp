#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "methods/common/ranking.hpp"
#include "methods/reference/effort.hpp"
#include "methods/reference/greedy.hpp"
#include "spread/exact.hpp"
#include "spread/outcomes.hpp"

namespace seedwise {
namespace {

constexpr double kMostVisits = 1e10;
/// What scoring a seed set costs however small the network is, in visits to a node or edge.
constexpr double kVisitsPerSet = 50;

double binomial(std::size_t n, std::size_t k) {
  double ways = 1;
  for (std::size_t i = 0; i < std::min(k, n - k); ++i) ways *= static_cast<double>(n - i) / static_cast<double>(i + 1);
  return ways;
}

/// Steps to the next rising sequence of numbers below `limit`; false after the last.
bool next_combination(std::vector<std::size_t>& places, std::size_t limit) {
  for (std::size_t i = places.size(); i-- > 0;) {
    if (places[i] + (places.size() - i) == limit) continue;
    std::iota(places.begin() + static_cast<std::ptrdiff_t>(i), places.end(), places[i] + 1);
    return true;
  }
  return false;
}

/// The best k candidates, or the best seen if the run is ended. The gains of k - 1 seeds score every choice of the
/// last.
std::vector<NodeId> best_set(const std::vector<NodeId>& candidates, const MarginsOf& margins_of, const Solution& start,
                             Run& run) {
  std::vector<NodeId> best = start.seeds;
  if (best.empty()) return best;
  double best_spread = start.spread;
  std::vector<std::size_t> places(best.size() - 1);
  std::iota(places.begin(), places.end(), 0);
  std::vector<NodeId> seeds(places.size());
  for (bool more = true; more && !run.should_stop(); more = next_combination(places, candidates.size() - 1)) {
    std::ranges::transform(places, seeds.begin(), [&](std::size_t place) { return candidates[place]; });
    const Margins margins = margins_of(seeds);
    for (std::size_t last = places.empty() ? 0 : places.back() + 1; last < candidates.size(); ++last) {
      if (margins.spread + margins.gains[candidates[last]] <= best_spread) continue;
      best_spread = margins.spread + margins.gains[candidates[last]];
      best = seeds;
      best.push_back(candidates[last]);
      run.report(best_spread, start.upper_bound);
    }
  }
  return best;
}

/// Calls `visit(seeds, rest)` for each allowed set to which any one of `rest`, which all come later among the
/// candidates and are never none, can be added. `by_cost` holds the candidates, cheapest first. Ends when `visit`
/// returns false.
template <class Visit>
void for_each_open_set(const Instance& instance, std::span<const NodeId> by_cost, const Request& request, Visit visit) {
  std::vector<NodeId> seeds;
  std::vector<std::size_t> places;
  for (std::size_t next = 0;; ++next) {
    const double budget = request.spending_limit() - instance.cost_of(seeds);
    const auto end = std::ranges::upper_bound(by_cost, budget, {}, [&](NodeId node) { return instance.cost(node); });
    const auto first = by_cost.begin() + static_cast<std::ptrdiff_t>(next);
    const bool open = seeds.size() < request.k && first < end;
    const bool is_new = next == (places.empty() ? 0 : places.back() + 1);
    if (open && is_new && !visit(seeds, std::span(first, end))) return;
    if (open && seeds.size() + 1 < request.k) {
      places.push_back(next);
      seeds.push_back(by_cost[next]);
      continue;
    }
    if (places.empty()) return;
    next = places.back();
    places.pop_back();
    seeds.pop_back();
  }
}

std::vector<NodeId> best_affordable_set(const Instance& instance, std::span<const NodeId> by_cost,
                                        const MarginsOf& margins_of, const Request& request, const Solution& start,
                                        Run& run) {
  std::vector<NodeId> best = start.seeds;
  double best_spread = start.spread;
  for_each_open_set(instance, by_cost, request, [&](std::span<const NodeId> seeds, std::span<const NodeId> rest) {
    const Margins margins = margins_of(seeds);
    const NodeId last = std::ranges::max(rest, {}, [&](NodeId node) { return margins.gains[node]; });
    if (margins.spread + margins.gains[last] > best_spread) {
      best_spread = margins.spread + margins.gains[last];
      best.assign(seeds.begin(), seeds.end());
      best.push_back(last);
      run.report(best_spread, start.upper_bound);
    }
    return !run.should_stop();
  });
  return best;
}

/// The sets that will be scored, counted up to just above `most`. Sorts the candidates by cost if there is a budget.
double count_sets(const Instance& instance, std::vector<NodeId>& candidates, const Request& request, double most,
                  Run& run) {
  const auto k = static_cast<double>(request.k);
  if (!request.budget) return request.k == 0 ? 1 : binomial(candidates.size() - 1, request.k - 1) + 2 * k;
  std::ranges::stable_sort(candidates, {}, [&](NodeId node) { return instance.cost(node); });
  std::uint64_t sets = 0;
  for_each_open_set(instance, candidates, request, [&](std::span<const NodeId> seeds, auto /*rest*/) {
    // Every part of a set is open too.
    if (seeds.size() > 40) sets = std::uint64_t{1} << 40;
    return static_cast<double>(++sets) <= most && (sets % 4096 != 0 || !run.should_stop());
  });
  return static_cast<double>(sets);
}

Solution try_every_set(const Instance& instance, const MarginsOf& margins_of, double size, const Request& request,
                       Run& run) {
  std::vector<NodeId> candidates = candidates_of(instance);
  const double per_set = size + kVisitsPerSet;
  const double sets = count_sets(instance, candidates, request, kMostVisits / per_set, run);
  refuse_if_too_long("--method exhaustive", sets * per_set, kMostVisits, "step");
  Solution greedy = greedy_within(instance, margins_of, request, run);
  const std::vector<NodeId> best = request.budget
                                       ? best_affordable_set(instance, candidates, margins_of, request, greedy, run)
                                       : best_set(candidates, margins_of, greedy, run);
  const bool finished = !run.stop_reason();
  const double upper_bound = greedy.upper_bound;
  Solution solution =
      best == greedy.seeds ? std::move(greedy) : greedy_among(instance, margins_of, best, best.size(), run);
  solution.upper_bound = finished ? solution.spread : std::max(upper_bound, solution.spread);
  return solution;
}

}  // namespace

bool is_exhaustive_quick(const Instance& instance, const Shape& shape, std::size_t k) {
  constexpr double kQuickSteps = 1e7;
  const double nodes = instance.node_count();
  double pass = (nodes + static_cast<double>(instance.in.arcs().arc_count())) * (1.0 + instance.steps.value_or(0));
  if (!has_exact_spread(instance, shape)) {
    if (!Outcomes::are_few(instance)) return false;
    pass = std::min(Outcomes::count(instance) * nodes, std::exp2(nodes)) + nodes;
  }
  // One pass gives every last seed for a set of fewer.
  double sets = 1;
  double steps = pass;
  for (std::size_t size = 1; size < k && steps <= kQuickSteps; ++size) {
    sets *= static_cast<double>(instance.candidate_count + 1 - size) / static_cast<double>(size);
    steps += sets * pass;
  }
  return steps <= kQuickSteps;
}

Solution solve_exhaustive(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  if (has_exact_spread(instance, shape)) {
    const auto size = static_cast<double>(instance.node_count() + instance.in.arcs().arc_count()) *
                      (1.0 + instance.steps.value_or(0));
    return try_every_set(instance, margins_by_formula(instance, shape, run), size, request, run);
  }
  if (instance.node_count() > Outcomes::kMostNodes) {
    throw InputError("--method exhaustive takes at most 64 nodes where it must enumerate the live edges, but this " +
                     ("network has " + count_text(instance.node_count(), "node")) + ".\nLeave out --method.");
  }
  refuse_if_too_long("--method exhaustive", Outcomes::count(instance), 1 << 22, "live-edge outcome");
  const Outcomes outcomes(instance, run);
  const auto margins_of = [&](std::span<const NodeId> seeds) { return outcomes.margins(seeds); };
  Solution solution = try_every_set(instance, margins_of, static_cast<double>(outcomes.size()), request, run);
  if (outcomes.unseen() > 0) {
    solution.exact = false;
    solution.upper_bound =
        std::min(solution.upper_bound + outcomes.unseen() * instance.total_value, instance.total_value);
    solution.notes.push_back({Note::Level::warning,
                              "The run ended before every outcome of the live edges was counted, so the spread and "
                              "the gains are too low."});
  }
  return solution;
}

}  // namespace seedwise
