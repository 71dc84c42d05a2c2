#include <algorithm>
#include <numeric>

#include "base/sum.hpp"
#include "methods/common/ranking.hpp"
#include "methods/dag/search.hpp"

namespace seedwise {
namespace {

/// Where walks stop once they are no longer exact.
constexpr double kRoughMass = 0.01;
/// What is out of date is repaired once the walks have cost this many refreshes.
constexpr std::uint64_t kRefreshPeriod = 4;
/// A walk and a refresh round differently, which must not decide a tie.
constexpr double kTied = 1 - 1e-13;
/// Work that is still done after the run is ended: a few milliseconds, which often finish the job.
constexpr std::uint64_t kGraceWork = 1 << 20;

/// The affordable part of the pool by merits as last seen, which are upper bounds since gains only fall.
class MeritQueue {
 public:
  MeritQueue(const Seeding& seeding, std::span<const NodeId> pool, const GreedyPlan& plan)
      : seeding_(seeding), pool_(pool), plan_(plan), budget_(plan.budget - seeding.dag().cost_of(plan.start)) {
    rebuild();
  }

  void rebuild() {
    heap_.clear();
    for (const NodeId node : pool_) {
      if (seeding_.can_add(node) && affords(node)) heap_.push_back({merit(node), node});
    }
    std::ranges::make_heap(heap_, behind);
  }
  [[nodiscard]] double merit(NodeId node) const { return plan_.merit(seeding_.dag(), node, seeding_.margin(node)); }
  [[nodiscard]] double top_merit() const { return heap_.empty() ? 0 : heap_.front().merit; }
  NodeId pop() {
    std::ranges::pop_heap(heap_, behind);
    const NodeId node = heap_.back().node;
    heap_.pop_back();
    if (!heap_.empty() && !affords(heap_.front().node)) drop_dear_ones();
    return node;
  }
  void push(NodeId node) {
    heap_.push_back({merit(node), node});
    std::ranges::push_heap(heap_, behind);
  }
  void pay_for(NodeId node) {
    budget_ -= seeding_.dag().cost(node);
    if (!heap_.empty() && !affords(heap_.front().node)) drop_dear_ones();
  }

 private:
  [[nodiscard]] bool affords(NodeId node) const { return seeding_.dag().cost(node) <= budget_.value(); }
  void drop_dear_ones() {
    std::erase_if(heap_, [&](const Entry& entry) { return !affords(entry.node); });
    std::ranges::make_heap(heap_, behind);
  }

  struct Entry {
    double merit;
    NodeId node;
  };
  static constexpr auto behind = [](const Entry& a, const Entry& b) {
    return a.merit != b.merit ? a.merit < b.merit : a.node > b.node;
  };

  const Seeding& seeding_;
  std::span<const NodeId> pool_;
  const GreedyPlan& plan_;
  Sum budget_;
  std::vector<Entry> heap_;
};

/// Adds seeds until there are k, none gains anything, or the run is ended. Returns how many of the gains are exact.
std::size_t add_one_by_one(Seeding& seeding, std::span<const NodeId> pool, const GreedyPlan& plan,
                           std::uint64_t exact_work, Solution& found, Run& run) {
  constexpr std::uint64_t kQueueWork = 32;
  MeritQueue queue(seeding, pool, plan);
  const std::uint64_t start = seeding.work();
  std::uint64_t staleness = 0;
  std::size_t seeds_at_refresh = 0;
  std::size_t exact = 0;
  for (std::uint64_t pops = 1; found.seeds.size() < plan.k && queue.top_merit() > 0; ++pops) {
    const std::uint64_t before = seeding.work();
    if (before - start + pops * kQueueWork > kGraceWork && run.should_stop()) break;
    const bool rough = before - start > exact_work;
    const NodeId node = queue.pop();
    const double to_beat = queue.top_merit() * kTied;
    const bool best =
        queue.merit(node) >= to_beat &&
        plan.merit(seeding.dag(), node, seeding.examine(node, rough ? kRoughMass : kExactMass)) >= to_beat;
    if (best) {
      found.seeds.push_back(node);
      found.gains.push_back(seeding.margin(node));
      exact += rough ? 0 : 1;
      seeding.flip_examined();
      queue.pay_for(node);
    } else {
      queue.push(node);
    }
    if (rough || !best) staleness += seeding.work() - before + kQueueWork;
    // A refresh undoes what examinations found, so a second one before the next seed could repeat them for ever.
    if (staleness < kRefreshPeriod * seeding.refresh_work() || found.seeds.size() == seeds_at_refresh) continue;
    seeds_at_refresh = found.seeds.size();
    staleness = 0;
    seeding.refresh();
    queue.rebuild();
  }
  return queue.top_merit() == 0 && exact == found.seeds.size() ? plan.k : exact;
}

void add_the_rest_at_once(const Seeding& seeding, std::span<const NodeId> pool, const GreedyPlan& plan,
                          Solution& found) {
  std::vector<NodeId> rest;
  std::ranges::copy_if(pool, std::back_inserter(rest), [&](NodeId node) { return seeding.can_add(node); });
  for (const NodeId node : finish_at_once(seeding.dag(), plan, found.seeds, std::move(rest), seeding.gains())) {
    found.seeds.push_back(node);
    found.gains.push_back(seeding.margin(node));
  }
}

}  // namespace

Solution add_greedily(Seeding& seeding, std::span<const NodeId> pool, const GreedyPlan& plan, std::uint64_t exact_work,
                      Run& run) {
  const double spread_before = seeding.spread();
  Solution found{.seeds = plan.start, .gains = std::vector<double>(plan.start.size(), 0)};
  std::size_t exact = add_one_by_one(seeding, pool, plan, exact_work, found, run);
  if (found.seeds.size() < plan.k) add_the_rest_at_once(seeding, pool, plan, found);
  exact = std::min(exact, found.seeds.size());
  seeding.reset(found.seeds);
  found.spread = found.lower_bound = seeding.spread();
  const auto first_estimate = found.gains.begin() + static_cast<std::ptrdiff_t>(exact);
  share_gains(found, exact, found.spread - std::accumulate(found.gains.begin(), first_estimate, spread_before));
  return found;
}

}  // namespace seedwise
