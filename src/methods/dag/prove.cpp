#include "methods/dag/prove.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "methods/common/ranking.hpp"
#include "methods/dag/path_weights.hpp"

namespace seedwise {
namespace {

/// The first greedy walks exactly for this much work plus one refresh's, which covers small networks and the first,
/// most valuable seeds of large ones.
constexpr std::uint64_t kExactSearchWork = 100'000;
constexpr int kMostTunings = 30;
/// Once the gap is met, narrowing it by a tenth of this is not worth another two passes.
constexpr double kSlightGap = 0.01;

class Proof {
 public:
  Proof(Seeding& seeding, const Request& request, std::span<double> ceilings, Run& run)
      : seeding_(seeding),
        dag_(seeding.dag()),
        request_(request),
        ceilings_(ceilings),
        run_(run),
        upper_bound_(dag_.total_value) {}

  Solution find() {
    hold({});
    bound_by_gains();
    Solution found = best_of_greedy();
    bound_by_gains();
    const bool optimal = is_within(kOptimalGap);
    const bool swapped = !optimal && improve_by_swaps(seeding_, found.seeds, request_.spending_limit(), run_);
    if (swapped && request_.budget) found = run_greedy({request_.k, request_.spending_limit(), {1, 0}, found.seeds});
    if (swapped || request_.budget || (!found.exact_gains && !run_.should_stop())) {
      found = list_best_first(seeding_, found.seeds, run_);
    }
    bound_by_gains();
    if (!optimal) bound_by_paths(found.seeds);
    found.upper_bound = std::max(upper_bound_, found.spread);
    return found;
  }

 private:
  void hold(std::span<const NodeId> seeds) {
    if (!seeding_.holds(seeds)) seeding_.reset(seeds);
  }

  Solution run_greedy(const GreedyPlan& plan) {
    hold(plan.start);
    return add_greedily(seeding_, candidates_of(dag_), plan, kExactSearchWork + seeding_.refresh_work(), run_);
  }

  Solution best_of_greedy() {
    const std::vector<GreedyPlan> plans = greedy_plans(dag_, seeding_.gains(), request_);
    Solution best = run_greedy(plans.front());
    for (const GreedyPlan& plan : std::span(plans).subspan(1)) {
      if (!plan.start.empty() && std::ranges::count(best.seeds, plan.start.front()) > 0) continue;
      if (Solution other = run_greedy(plan); other.spread > best.spread) best = std::move(other);
    }
    hold(best.seeds);
    return best;
  }

  [[nodiscard]] bool is_within(double gap) const { return request_.gap_of(seeding_.spread(), upper_bound_) <= gap; }

  /// Takes in that no seeds spread more than `base` plus their `scores`, and returns the bound that this gives.
  double offer(double base, std::span<const double> scores) {
    const double bound = base + best_knapsack(dag_, scores, request_).bound;
    upper_bound_ = std::min(upper_bound_, bound);
    run_.report(seeding_.spread(), upper_bound_);
    std::vector<double> top = top_scores(dag_, scores, ceilings_.size());
    std::ranges::sort(top, std::greater());
    top.resize(ceilings_.size(), 0);
    for (std::size_t i = 0; i < top.size(); ++i) ceilings_[i] = std::min(ceilings_[i], base += top[i]);
    return bound;
  }

  /// By submodularity, no nodes add more to any seeds than the sum of their gains.
  void bound_by_gains() { offer(seeding_.spread(), seeding_.gains()); }

  /// Between what the best outsider would add and what the worst seed does.
  [[nodiscard]] Price fair_price(std::span<const NodeId> seeds) const {
    BigVector<double> margins = seeding_.gains();
    if (request_.budget) {
      for (const NodeId seed : seeds) margins[seed] = seeding_.margin(seed);
      return best_knapsack(dag_, margins, request_).price;
    }
    double least_loss = dag_.total_value;
    for (const NodeId seed : seeds) least_loss = std::min(least_loss, seeding_.margin(seed));
    return {.per_seed = (least_loss + top_sum(dag_, margins, 1)) / 2};
  }

  /// Tunes at one price until the bound settles; while the gap is not met, more patiently and at nearby ones too.
  void bound_by_paths(std::span<const NodeId> seeds) {
    if (run_.should_stop() || !run_.claim_memory(dag_.node_count() * PathWeights::kBytesPerNode)) return;
    const Price fair = fair_price(seeds);
    const double spread = seeding_.spread();
    const double gap = request_.gap.value_or(kDefaultGap);
    PathWeights weights(dag_, seeds);
    for (const double scale : {1.0, 1.05, 0.95, 1.15, 0.85}) {
      double previous = std::numeric_limits<double>::infinity();
      for (int tuning = 0; tuning < kMostTunings && !is_within(kOptimalGap / 100); ++tuning) {
        if (!weights.tune(fair.times(scale), run_)) return;
        const double bound = offer(weights.unweighted(), weights.loads());
        const double slack = std::max(bound - spread, kSlightGap * spread);
        if (previous - bound < (is_within(gap) ? 0.1 * slack : 0.01 * (bound - spread))) break;
        previous = bound;
      }
      if (is_within(gap)) return;
    }
  }

  Seeding& seeding_;
  const Instance& dag_;
  const Request& request_;
  std::span<double> ceilings_;
  Run& run_;
  double upper_bound_;
};

}  // namespace

Solution search_and_prove(Seeding& seeding, const Request& request, std::span<double> ceilings, Run& run) {
  return Proof(seeding, request, ceilings, run).find();
}

}  // namespace seedwise
