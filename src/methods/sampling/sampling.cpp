#include "methods/sampling/sampling.hpp"

#include <algorithm>
#include <functional>

#include "base/ranks.hpp"
#include "base/sum.hpp"
#include "base/text.hpp"
#include "methods/common/ranking.hpp"
#include "methods/sampling/baseline.hpp"
#include "methods/sampling/curve_rounds.hpp"
#include "methods/sampling/first_guess.hpp"
#include "spread/exact.hpp"
#include "spread/outcomes.hpp"

namespace seedwise {
namespace {

using namespace sampling;

/// The tables by node, and each thread's marks and counts.
constexpr std::uint64_t kBytesPerNode = 36;
constexpr std::uint64_t kBytesPerNodeAndThread = 12;
/// Exact gains take a pass over the network for each seed: about a second for this many nodes and arcs in all.
constexpr double kMostWorkForExactGains = 1e8;

Parameters parameters_for(const Instance& instance, const Request& request) {
  Parameters parameters{.k = request.k, .gap = request.gap.value_or(kDefaultGap), .exact_base = request.base};
  if (request.budget) parameters.k = most_affordable(instance, request.k, request.spending_limit());
  if (request.budget && parameters.k > 0) parameters.budget = request.spending_limit();
  return parameters;
}

/// The greatest value of a candidate; 0 if none may be chosen.
double best_value(const Instance& instance, const Parameters& parameters) {
  double best = 0;
  for (NodeId node = 0; node < instance.node_count() && parameters.k > 0; ++node) {
    if (parameters.budget && instance.cost(node) > *parameters.budget) continue;
    if (instance.is_candidate(node)) best = std::max(best, instance.seed_value(node));
    if (best > 0 && instance.values.empty()) break;
  }
  return best;
}

bool has_room_to_sample(const Instance& instance, Run& run) {
  const std::uint64_t per_node = kBytesPerNode + (rank_count(run) > 1 ? sizeof(std::uint32_t) : 0);
  const std::uint64_t bytes = instance.node_count() * (per_node + kBytesPerNodeAndThread * run.workers().count());
  return !run.should_stop() && (bytes <= (1 << 20) || run.claim_memory(bytes));
}

/// Whether samples could not move the bounds. Their unit would then be too small to compute with.
bool has_negligible_mass(const Sampler& sampler, const Parameters& parameters) {
  const double doubt = sampler.mass() * static_cast<double>(parameters.k + 1);
  return doubt <= 1e-10 * best_value(sampler.instance(), parameters) || doubt < 1e-280;
}

/// Whether the seeds are chosen, and must be shown to add enough to nodes that are seeded already.
bool needs_baseline(const Instance& instance, const Parameters& parameters) {
  if (parameters.bounds_only && parameters.exact_base == 0) return false;
  return !instance.seeded.empty() && parameters.k > 0 && (parameters.budget || parameters.k < instance.candidate_count);
}

/// If no round is completed, the seeds are left empty and the upper bound is certain.
Incumbent run_rounds(const Instance& instance, const Parameters& parameters, Run& run) {
  const Incumbent unsampled{.upper_bound = instance.total_value};
  if (parameters.k == 0 && instance.seeded.empty()) return {.upper_bound = 0};
  if (!has_room_to_sample(instance, run)) return unsampled;
  Sampler sampler(instance, run);
  if (run.stop_reason()) return unsampled;
  if (!has_negligible_mass(sampler, parameters)) {
    return needs_baseline(instance, parameters) ? run_beside_seeded(sampler, parameters, run)
                                                : SolveRounds(sampler, parameters, run).solve();
  }
  const double most_base = certain_spread(instance, {}) + sampler.mass();
  if (parameters.budget)
    return {.upper_bound = most_base + most_value(instance, parameters.k, *parameters.budget), .most_base = most_base};
  // The first guess misses the most valuable candidates by at most the mass for each seed.
  const double doubt = sampler.mass() * static_cast<double>(parameters.k + 1);
  return {.upper_bound = certain_spread(instance, first_guess(instance, parameters.k)) + doubt, .most_base = most_base};
}

void guess_seeds(Incumbent& incumbent, const Instance& instance, const Parameters& parameters) {
  incumbent.seeds = first_guess(instance, parameters.k, parameters.budget);
  for (const NodeId seed : incumbent.seeds) incumbent.gains.each.push_back(instance.seed_value(seed));
  incumbent.gains.base = certain_spread(instance, {});
  incumbent.spread = incumbent.lower_bound =
      parameters.exact_spread ? parameters.exact_spread(incumbent.seeds) : certain_spread(instance, incumbent.seeds);
}

bool has_time_for_passes(const Instance& instance, std::size_t passes, Run& run) {
  const double rounds = std::clamp(instance.steps.value_or(1), 1U, std::max(instance.node_count(), 1U));
  const double pass = rounds * static_cast<double>(instance.node_count() + instance.in.arcs().arc_count());
  return pass * static_cast<double>(passes) <= kMostWorkForExactGains / (run.should_stop() ? 20 : 1);
}

/// Puts the seeds in greedy order. False, with nothing changed, if `margins_of` gives up.
bool order_by(Solution& solution, const std::function<std::optional<Margins>(std::span<const NodeId>)>& margins_of) {
  std::vector<NodeId> seeds = solution.seeds;
  std::vector<double> gains;
  for (auto next = seeds.begin(); next != seeds.end(); ++next) {
    const std::optional<Margins> margins = margins_of({seeds.begin(), next});
    if (!margins) return false;
    const BigVector<double>& all = margins->gains;
    std::iter_swap(next, std::max_element(next, seeds.end(), [&](NodeId a, NodeId b) { return all[a] < all[b]; }));
    gains.push_back(gains.empty() ? all[*next] : std::min(gains.back(), all[*next]));
  }
  solution.seeds = std::move(seeds);
  solution.gains = std::move(gains);
  return true;
}

/// Gives exact gains to an exact spread. False, with nothing changed, if that would take too long.
bool order_exactly(Solution& solution, const Instance& instance, const Shape& shape, Run& run) {
  if (has_exact_spread(instance, shape)) {
    return order_by(solution, [&](std::span<const NodeId> before) -> std::optional<Margins> {
      if (!has_time_for_passes(instance, solution.seeds.size() - before.size(), run)) return std::nullopt;
      return exact_margins(instance, shape, before, &run);
    });
  }
  if (!Outcomes::are_few(instance)) return false;
  const Outcomes outcomes(instance, run);
  return outcomes.unseen() == 0 && order_by(solution, [&](auto before) { return outcomes.margins(before); });
}

Note unsampled_note() {
  return {Note::Level::warning,
          "No samples were scored. The seeds are those that reach the most in one step, and the spread counts only the "
          "seeds themselves."};
}

Note unfirm_note() {
  return {Note::Level::warning,
          "Too few samples were scored to estimate a spread, so its lower bound stands in for it. The true spread may "
          "be far higher.\nRun again with more time or memory, or a smaller --gap."};
}

Note capped_note(const Instance& instance) {
  if (instance.seeded.empty()) {
    return {Note::Level::warning,
            "Sampling ended at its cap: the seeds reach too small a share of the total value for samples to measure it "
            "to the gap asked for."};
  }
  return {Note::Level::warning,
          "Sampling ended at its cap: further seeds add too little to the already-seeded nodes for samples to measure "
          "it to the gap asked for.\nWith --time-limit, it goes on for that long."};
}

Solution conclude(Incumbent incumbent, const Instance& instance, const Shape& shape, const Request& request,
                  const Parameters& parameters, Run& run) {
  const bool exact = has_exact_spread(instance, shape);
  Solution solution{.seeds = std::move(incumbent.seeds), .gains = std::move(incumbent.gains.each)};
  solution.lower_bound = std::max(incumbent.lower_bound, exact ? 0 : certain_spread(instance, solution.seeds));
  solution.upper_bound = std::max(incumbent.upper_bound, solution.lower_bound);
  const bool firm = exact || incumbent.firm || is_pinned(solution.lower_bound, solution.upper_bound);
  solution.spread = std::clamp(firm ? incumbent.spread : 0, solution.lower_bound, solution.upper_bound);
  solution.added_gap = incumbent.rounds > 0
                           ? incumbent.added_gap
                           : gap_above(incumbent.most_base, solution.lower_bound, solution.upper_bound);
  const bool certain_lower = exact || solution.lower_bound <= certain_spread(instance, solution.seeds);
  const bool certain_upper = incumbent.rounds == 0 || incumbent.upper_bound >= instance.total_value;
  const bool certain_base = exact || incumbent.rounds == 0 || !needs_baseline(instance, parameters);
  if (!certain_lower || !certain_upper || !certain_base) mark_sampled(solution, run.options().delta);
  solution.exact =
      exact || (solution.certain && gap_between(solution.lower_bound, solution.upper_bound) <= kOptimalGap);
  bool ordered = false;
  if (solution.exact) run.attempt([&] { ordered = order_exactly(solution, instance, shape, run); });
  if (!ordered) {
    // The pool flatters the seeds that it chose.
    share_gains(solution, 0, solution.spread - (exact ? request.base : incumbent.gains.base));
    if (!solution.exact) solution.notes.clear();  // Gains of an estimated spread are estimates, and need no note.
  }
  if (incumbent.rounds > 0) {
    solution.notes.push_back({Note::Level::info, "The seeds were chosen from " +
                                                     count_text(incumbent.samples, "sample") + ", drawn in " +
                                                     count_text(incumbent.rounds, "round") + "."});
  } else if (!solution.exact) {
    solution.notes.push_back(unsampled_note());
  }
  if (!firm) solution.notes.push_back(unfirm_note());
  if (incumbent.capped) solution.notes.push_back(capped_note(instance));
  return solution;
}

std::vector<CurvePoint> guess_points(const Instance& instance, std::size_t k) {
  std::vector<CurvePoint> points;
  Sum certain;
  certain += certain_spread(instance, {});
  for (const NodeId seed : first_guess(instance, k)) {
    certain += instance.seed_value(seed);
    points.push_back({points.size() + 1, certain.value(), certain.value(), instance.total_value, {seed}});
  }
  return points;
}

/// No seeds reach more than their own value and the whole mass.
void cap_points(Curve& curve, const Sampler& sampler) {
  std::vector<CurvePoint>& points = curve.points;
  const Instance& instance = sampler.instance();
  std::vector<NodeId> best = candidates_of(instance);
  if (!instance.values.empty() || !instance.attendance.empty()) {
    best = highest(std::move(best), seed_values(instance), points.size());
  }
  const double most_base = certain_spread(instance, {}) + sampler.mass();
  Sum most(most_base);
  curve.added_gap = 0;
  for (CurvePoint& point : points) {
    most += instance.seed_value(best[point.k - 1]);
    point.upper_bound = std::min(point.upper_bound, most.value());
    curve.added_gap = std::max(curve.added_gap, gap_above(most_base, point.lower_bound, point.upper_bound));
  }
}

/// Improves the curve's points, and sets its certainty, its notes and the gap on what seeds add.
void sample_points(Curve& curve, Sampler& sampler, const Parameters& parameters, Run& run) {
  const Instance& instance = sampler.instance();
  std::optional<Baseline> baseline;
  Parameters final_parameters = parameters;
  std::vector<CurvePoint> points = curve.points;
  if (!instance.seeded.empty()) {
    // One seed adds the least, so what serves it serves all counts.
    final_parameters.k = 1;
    final_parameters = baseline.emplace(sampler, final_parameters, run).final_parameters();
    final_parameters.k = parameters.k;
  }
  if (final_parameters.measure == Measure::addition) {
    for (CurvePoint& point : points) {
      point.spread = point.lower_bound = 0;
      point.upper_bound = std::max(0.0, point.upper_bound - final_parameters.base.low);
    }
  }
  final_parameters.cutting = Cutting::repaying;
  CurveRounds rounds(sampler, final_parameters, points, run);
  if (run.stop_reason() || !rounds.improve()) return;
  mark_sampled(curve, run.options().delta);
  curve.added_gap = 0;
  for (std::size_t i = 0; baseline && i < points.size(); ++i) {
    curve.added_gap = std::max(curve.added_gap, baseline->complete(points[i]));
    points[i].upper_bound = std::min(points[i].upper_bound, curve.points[i].upper_bound);
  }
  curve.points = std::move(points);
  if (rounds.is_capped()) curve.notes.push_back(capped_note(instance));
}

/// False if the shape or the time does not allow it for every point.
bool score_exactly(std::vector<CurvePoint>& points, const Instance& instance, const Shape& shape, Run& run) {
  if (!has_exact_spread(instance, shape)) return false;
  std::vector<NodeId> seeds;
  for (CurvePoint& point : points) {
    if (!has_time_for_passes(instance, points.size() - seeds.size(), run)) return false;
    seeds.push_back(point.added.front());
    point.spread = point.lower_bound = exact_spread(instance, shape, seeds, &run);
  }
  return true;
}

}  // namespace

Solution solve_by_sampling(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  Parameters parameters = parameters_for(instance, request);
  const bool exact = has_exact_spread(instance, shape);
  if (exact) {
    parameters.exact_spread = [&](auto seeds) { return exact_spread(instance, shape, seeds, &run); };
  }
  // With no choice to make and no spread to estimate, there is nothing to sample for.
  const bool settled = exact && !parameters.budget && (parameters.k == 0 || parameters.k == instance.candidate_count);
  Incumbent incumbent = settled ? Incumbent{.upper_bound = 0} : run_rounds(instance, parameters, run);
  if (incumbent.rounds == 0) guess_seeds(incumbent, instance, parameters);

  return conclude(std::move(incumbent), instance, shape, request, parameters, run);
}

std::optional<Solution> reach_by_sampling(const Instance& instance, const Shape& shape, const Request& request,
                                          double target, Run& run) {
  if (!instance.costs.empty() || !instance.seeded.empty() || has_exact_spread(instance, shape)) return std::nullopt;
  Parameters parameters = parameters_for(instance, request);
  // Near the total value, no margin is left for a proof from samples.
  if (target > (1 - std::max(parameters.gap, kDefaultGap)) * instance.total_value) return std::nullopt;
  parameters.target = target;
  Incumbent incumbent = run_rounds(instance, parameters, run);
  const auto fewest = static_cast<double>(incumbent.fewest_seeds);
  if (incumbent.rounds == 0) return Solution{.upper_bound = instance.total_value, .least_cost = 0};
  Solution solution = conclude(std::move(incumbent), instance, shape, request, parameters, run);
  solution.least_cost = fewest;
  mark_sampled(solution, run.options().delta);
  return solution;
}

Solution guess_solution(const Instance& instance, const Request& request) {
  const Parameters parameters = parameters_for(instance, request);
  Incumbent incumbent;
  guess_seeds(incumbent, instance, parameters);
  return {.seeds = std::move(incumbent.seeds),
          .gains = std::move(incumbent.gains.each),
          .spread = incumbent.spread,
          .exact = false,
          .lower_bound = incumbent.spread,
          .upper_bound = std::max(incumbent.spread, instance.total_value),
          .notes = {unsampled_note()},
          .added_gap = 1};
}

double sampled_upper_bound(const Instance& instance, const Request& request, std::span<const NodeId> seeds,
                           double spread, Run& run) {
  Parameters parameters = parameters_for(instance, request);
  parameters.exact_spread = [spread](auto /*seeds*/) { return spread; };
  parameters.bounds_only = true;
  if (parameters.budget ? seeds.size() <= parameters.k && instance.cost_of(seeds) <= *parameters.budget
                        : seeds.size() == parameters.k) {
    parameters.start = seeds;
  }
  return std::max(spread, run_rounds(instance, parameters, run).upper_bound);
}

std::optional<Curve> curve_by_sampling(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  const Parameters parameters = parameters_for(instance, request);
  Curve curve{.points = guess_points(instance, parameters.k), .added_gap = 1};
  if (parameters.k > 0 && has_room_to_sample(instance, run)) {
    Sampler sampler(instance, run);
    if (!run.stop_reason()) cap_points(curve, sampler);
    if (!run.stop_reason() && !has_negligible_mass(sampler, parameters)) sample_points(curve, sampler, parameters, run);
  }
  const auto is_settled = [](const CurvePoint& point) {
    return gap_between(point.lower_bound, point.upper_bound) <= kOptimalGap;
  };
  curve.exact = score_exactly(curve.points, instance, shape, run) ||
                (curve.certain && std::ranges::all_of(curve.points, is_settled));
  for (CurvePoint& point : curve.points) {
    point.upper_bound = std::max(point.upper_bound, point.lower_bound);
    point.spread = std::clamp(point.spread, point.lower_bound, point.upper_bound);
  }
  const auto is_unfirm = [](const CurvePoint& point) {
    return point.spread == point.lower_bound && !is_pinned(point.lower_bound, point.upper_bound);
  };
  if (curve.exact) return curve;
  if (curve.certain) {
    curve.notes.push_back(unsampled_note());
  } else if (std::ranges::any_of(curve.points, is_unfirm)) {
    curve.notes.push_back(unfirm_note());
  }
  return curve;
}

}  // namespace seedwise
