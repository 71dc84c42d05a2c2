#include "sampling/sampling.hpp"

#include <algorithm>
#include <functional>

#include "base/ranks.hpp"
#include "base/sum.hpp"
#include "base/text.hpp"
#include "reference/outcomes.hpp"
#include "sampling/baseline.hpp"
#include "sampling/first_guess.hpp"
#include "sampling/prefixes.hpp"
#include "spread/exact.hpp"
#include "spread/ranking.hpp"

namespace seedwise {
namespace {

using namespace sampling;

/// The tables by node, and each thread's marks and counts.
constexpr std::uint64_t kBytesPerNode = 28;
constexpr std::uint64_t kBytesPerNodeAndThread = 12;
/// Exact gains take a pass over the network for each seed: about a second for this many nodes and arcs in all.
constexpr double kMostWorkForExactGains = 1e8;

Brief brief_for(const Instance& instance, const Request& request) {
  Brief brief{.k = request.k, .gap = request.gap.value_or(kDefaultGap), .exact_base = request.base};
  if (request.budget) brief.k = most_affordable(instance, request.k, request.spending_limit());
  if (request.budget && brief.k > 0) brief.money = request.spending_limit();
  return brief;
}

/// The greatest value of a candidate; 0 if none may be chosen.
double best_value(const Instance& instance, const Brief& brief) {
  double best = 0;
  for (NodeId node = 0; node < instance.node_count() && brief.k > 0; ++node) {
    if (brief.money && instance.cost(node) > *brief.money) continue;
    if (instance.is_candidate(node)) best = std::max(best, instance.value(node));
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
bool has_negligible_mass(const Sampler& sampler, const Brief& brief) {
  const double doubt = sampler.mass() * static_cast<double>(brief.k + 1);
  return doubt <= 1e-10 * best_value(sampler.instance(), brief) || doubt < 1e-280;
}

/// Whether the seeds are chosen, and must be shown to add enough to nodes that are seeded already.
bool needs_baseline(const Instance& instance, const Brief& brief) {
  if (brief.bounds_only && brief.exact_base == 0) return false;
  return !instance.seeded.empty() && brief.k > 0 && (brief.money || brief.k < instance.candidate_count);
}

/// If no round is played, the seeds are left empty and the upper bound is certain.
Standing play_rounds(const Instance& instance, const Brief& brief, Run& run) {
  const Standing unplayed{.upper_bound = instance.total_value};
  if (brief.k == 0 && instance.seeded.empty()) return {.upper_bound = 0};
  if (!has_room_to_sample(instance, run)) return unplayed;
  Sampler sampler(instance, run);
  if (run.stop_reason()) return unplayed;
  if (!has_negligible_mass(sampler, brief)) {
    return needs_baseline(instance, brief) ? play_beside_seeded(sampler, brief, run)
                                           : Rounds(sampler, brief, run).play();
  }
  const double most_base = certain_spread(instance, {}) + sampler.mass();
  if (brief.money)
    return {.upper_bound = most_base + most_value(instance, brief.k, *brief.money), .most_base = most_base};
  // The first guess misses the most valuable candidates by at most the mass for each seed.
  const double doubt = sampler.mass() * static_cast<double>(brief.k + 1);
  return {.upper_bound = certain_spread(instance, first_guess(instance, brief.k)) + doubt, .most_base = most_base};
}

void guess_seeds(Standing& standing, const Instance& instance, const Brief& brief) {
  standing.seeds = first_guess(instance, brief.k, brief.money);
  for (const NodeId seed : standing.seeds) standing.gains.each.push_back(instance.value(seed));
  standing.gains.base = certain_spread(instance, {});
  standing.spread = standing.lower_bound =
      brief.exact_spread ? brief.exact_spread(standing.seeds) : certain_spread(instance, standing.seeds);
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

bool is_pinned(double lower, double upper) { return gap_between(lower, upper) <= kPinningGap; }

std::vector<CurvePoint> guess_points(const Instance& instance, std::size_t k) {
  std::vector<CurvePoint> points;
  Sum certain;
  certain += certain_spread(instance, {});
  for (const NodeId seed : first_guess(instance, k)) {
    certain += instance.value(seed);
    points.push_back({points.size() + 1, certain.value(), certain.value(), instance.total_value, {seed}});
  }
  return points;
}

/// No seeds reach more than their own value and the whole mass.
void cap_points(Curve& curve, const Sampler& sampler) {
  std::vector<CurvePoint>& points = curve.points;
  const Instance& instance = sampler.instance();
  std::vector<NodeId> best = candidates_of(instance);
  if (!instance.values.empty()) best = highest(std::move(best), instance.values, points.size());
  const double most_base = certain_spread(instance, {}) + sampler.mass();
  Sum most(most_base);
  curve.added_gap = 0;
  for (CurvePoint& point : points) {
    most += instance.value(best[point.k - 1]);
    point.upper_bound = std::min(point.upper_bound, most.value());
    curve.added_gap = std::max(curve.added_gap, gap_above(most_base, point.lower_bound, point.upper_bound));
  }
}

/// Improves the curve's points, and sets its certainty, its notes and the gap on what seeds add.
void sample_points(Curve& curve, Sampler& sampler, const Brief& brief, Run& run) {
  const Instance& instance = sampler.instance();
  std::optional<Baseline> baseline;
  Brief final_brief = brief;
  std::vector<CurvePoint> points = curve.points;
  if (!instance.seeded.empty()) {
    // One seed adds the least, so what serves it serves all counts.
    final_brief.k = 1;
    final_brief = baseline.emplace(sampler, final_brief, run).final_brief();
    final_brief.k = brief.k;
  }
  if (final_brief.measure == Measure::addition) {
    for (CurvePoint& point : points) {
      point.spread = point.lower_bound = 0;
      point.upper_bound = std::max(0.0, point.upper_bound - final_brief.base.low);
    }
  }
  PrefixRounds rounds(sampler, final_brief, points, run);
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
  Brief brief = brief_for(instance, request);
  const bool exact = has_exact_spread(instance, shape);
  if (exact) {
    brief.exact_spread = [&](auto seeds) { return exact_spread(instance, shape, seeds, &run); };
  }
  // With no choice to make and no spread to estimate, there is nothing to sample for.
  const bool settled = exact && !brief.money && (brief.k == 0 || brief.k == instance.candidate_count);
  Standing standing = settled ? Standing{.upper_bound = 0} : play_rounds(instance, brief, run);
  if (standing.rounds == 0) guess_seeds(standing, instance, brief);

  Solution solution{.seeds = std::move(standing.seeds), .gains = std::move(standing.gains.each)};
  solution.lower_bound = standing.lower_bound;
  solution.upper_bound = std::max(standing.upper_bound, standing.lower_bound);
  const bool firm = exact || standing.firm || is_pinned(solution.lower_bound, solution.upper_bound);
  solution.spread = std::clamp(firm ? standing.spread : 0, solution.lower_bound, solution.upper_bound);
  solution.added_gap = standing.rounds > 0 ? standing.added_gap
                                           : gap_above(standing.most_base, solution.lower_bound, solution.upper_bound);
  const bool certain_lower = exact || solution.lower_bound <= certain_spread(instance, solution.seeds);
  const bool certain_upper = standing.rounds == 0 || standing.upper_bound >= instance.total_value;
  const bool certain_base = exact || standing.rounds == 0 || !needs_baseline(instance, brief);
  if (!certain_lower || !certain_upper || !certain_base) mark_sampled(solution, run.options().delta);
  solution.exact =
      exact || (solution.certain && gap_between(solution.lower_bound, solution.upper_bound) <= kOptimalGap);
  bool ordered = false;
  if (solution.exact) run.attempt([&] { ordered = order_exactly(solution, instance, shape, run); });
  if (!ordered) {
    // The pool flatters the seeds that it chose.
    share_gains(solution, 0, solution.spread - (exact ? request.base : standing.gains.base));
    if (!solution.exact) solution.notes.clear();  // Gains of an estimated spread are estimates, and need no note.
  }
  if (standing.rounds > 0) {
    solution.notes.push_back({Note::Level::info, "The seeds were chosen from " +
                                                     count_text(standing.samples, "sample") + ", drawn in " +
                                                     count_text(standing.rounds, "round") + "."});
  } else if (!solution.exact) {
    solution.notes.push_back(unsampled_note());
  }
  if (!firm) solution.notes.push_back(unfirm_note());
  if (standing.capped) solution.notes.push_back(capped_note(instance));
  return solution;
}

Solution guess_solution(const Instance& instance, const Request& request) {
  const Brief brief = brief_for(instance, request);
  Standing standing;
  guess_seeds(standing, instance, brief);
  return {.seeds = std::move(standing.seeds),
          .gains = std::move(standing.gains.each),
          .spread = standing.spread,
          .exact = false,
          .lower_bound = standing.spread,
          .upper_bound = std::max(standing.spread, instance.total_value),
          .notes = {unsampled_note()},
          .added_gap = 1};
}

double sampled_upper_bound(const Instance& instance, const Request& request, std::span<const NodeId> seeds,
                           double spread, Run& run) {
  Brief brief = brief_for(instance, request);
  brief.exact_spread = [spread](auto /*seeds*/) { return spread; };
  brief.bounds_only = true;
  if (brief.money ? seeds.size() <= brief.k && instance.cost_of(seeds) <= *brief.money : seeds.size() == brief.k) {
    brief.start = seeds;
  }
  return std::max(spread, play_rounds(instance, brief, run).upper_bound);
}

Curve curve_by_sampling(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  const Brief brief = brief_for(instance, request);
  Curve curve{.points = guess_points(instance, brief.k), .added_gap = 1};
  if (brief.k > 0 && has_room_to_sample(instance, run)) {
    Sampler sampler(instance, run);
    if (!run.stop_reason()) cap_points(curve, sampler);
    if (!run.stop_reason() && !has_negligible_mass(sampler, brief)) sample_points(curve, sampler, brief, run);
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
