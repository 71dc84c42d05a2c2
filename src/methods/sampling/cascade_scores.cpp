#include "methods/sampling/cascade_scores.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/ranks.hpp"
#include "methods/sampling/schedule.hpp"
#include "models/attendance.hpp"
#include "spread/simulate.hpp"

namespace seedwise::sampling {
namespace {

constexpr std::uint64_t kCascadeStream = 0x63617363616465;  // "cascade"
/// A cascade costs as much for a node as a reverse sample does, and this much for each of its arcs.
constexpr double kCostPerArc = 0.15;
/// Building the tables costs about 1 for each arc and node, and must be small beside the pool.
constexpr double kLeastCostOverTables = 5;
/// However little they vary, a bound within a few percent takes twice this many cascades.
constexpr double kCascadesForAnyBound = 150;
/// These show what a cascade costs.
constexpr double kFirstCascades = 8;
constexpr double kCostPerBlock = 1 << 13;
constexpr double kMostCascadeBlocks = 256;
/// Fewer cascades say too little of their own variance.
constexpr std::uint64_t kLeastCascades = 32;

}  // namespace

Estimate CascadeScore::estimate() const {
  const auto runs = static_cast<double>(beyond.count);
  return {sure + beyond.mean, beyond.count < kLeastCascades ? sure + beyond.mean : std::sqrt(beyond.scatter) / runs};
}

double CascadeScore::lower_bound_after(double total_cost, double delta) const {
  const double growth = total_cost / cost;
  const auto runs = static_cast<std::uint64_t>(static_cast<double>(beyond.count) * growth);
  const Moments seen{runs, beyond.mean, beyond.scatter * growth};
  return sure + (odds ? least_expectation_at(seen, delta, *odds) : least_expectation(seen, delta));
}

CascadeScore CascadeScore::anew(double width) const {
  if (beyond.count < kLeastCascades || !(beyond.mean > 0)) return {};
  return {.odds = odds_for(beyond, width * (sure + beyond.mean) / beyond.mean)};
}

bool CascadeScorer::is_of_use(double spread, double pool_cost) {
  if (instance_->mirrored) return false;
  if (kCascadesForAnyBound * spread / instance_->total_value * instance_->node_count() > pool_cost) return false;
  if (kernel_) return true;
  const auto size = static_cast<double>(instance_->node_count() + instance_->in.arcs().arc_count());
  if (pool_cost < kLeastCostOverTables * size) return false;
  const bool fits = run_->free_memory() / 2 > simulation_bytes(*instance_, run_->workers().count());
  if (least_over_ranks(fits ? 1 : 0, *run_) == 0) return false;
  kernel_ = spreading_model(instance_->model).forward(*instance_, *run_);
  cascades_.resize(run_->workers().count());
  return true;
}

bool CascadeScorer::extend(std::span<const NodeId> seeds, std::span<CascadeScore> scores, double cost) {
  const std::span<const NodeId> later = seeds.last(scores.size() - 1);
  std::vector<NodeId> start = instance_->seeded;
  start.insert(start.end(), seeds.begin(), later.begin());
  Sum sure(instance_->seed_value_of(start));
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (i > 0) sure += instance_->seed_value(later[i - 1]);
    scores[i].sure = sure.value();
  }
  const CascadeScore& all = scores.back();
  const double end = all.cost + cost;
  if (all.beyond.count == 0 && !add_runs(start, later, scores, kFirstCascades)) return false;
  // The first cascades may have been untypically short, so a wave is never far longer than all before it.
  while (all.cost < end - 0.05 * cost) {
    const double growth = std::min((end - all.cost) / all.cost, 16.0);
    if (!add_runs(start, later, scores, std::ceil(growth * static_cast<double>(all.beyond.count)))) return false;
  }
  return true;
}

/// A wave that the end of the run cuts off is thrown away whole. Blocks are summed in order.
bool CascadeScorer::add_runs(std::span<const NodeId> start, std::span<const NodeId> later,
                             std::span<CascadeScore> scores, double runs) {
  const CascadeScore& all = scores.back();
  const double cost = all.beyond.count == 0 ? 0 : runs * all.cost / static_cast<double>(all.beyond.count);
  const auto blocks = static_cast<std::size_t>(std::clamp(cost / kCostPerBlock, 2.0, kMostCascadeBlocks));
  const std::uint64_t runs_each = to_count(runs / static_cast<double>(blocks));
  const std::uint64_t wave = sampler_->next_wave();
  // For each block and score: its mean, scatter and cost. Other ranks leave them 0, so their bits can be summed.
  std::vector<std::int64_t> results(blocks * scores.size() * 3);
  run_->workers().for_each(blocks, [&](std::size_t block, unsigned worker) {
    if ((block + wave) % rank_count(*run_) != rank_of(*run_) || run_->should_stop()) return;
    if (!cascades_[worker]) cascades_[worker] = kernel_->cascade(instance_->steps, *run_);
    Cascade& cascade = *cascades_[worker];
    Random worlds(run_->options().rng, kCascadeStream + wave, block);
    std::vector<CascadeScore> seen(scores.size());
    std::vector<NodeId> room;
    for (std::uint64_t done = 0; done < runs_each; ++done) {
      const World world{worlds.next()};
      const std::uint64_t work_before = cascade.work;
      double value = 0;
      double at_start = 0;
      std::size_t counted = 0;
      cascade.clear();
      for (std::size_t i = 0; i < seen.size(); ++i) {
        const auto present = attendees(*instance_, i == 0 ? start : later.subspan(i - 1, 1), world, room);
        const auto reached = cascade.reach_further(present, world);
        if (reached.size() < std::max(counted, present.size())) return;
        at_start = instance_->attendance.empty() ? scores[i].sure : at_start + instance_->value_of(present);
        value += instance_->value_of(reached.subspan(std::exchange(counted, reached.size())));
        seen[i].beyond.add(std::max(0.0, value - at_start));
        seen[i].cost +=
            static_cast<double>(counted + i + 1) + kCostPerArc * static_cast<double>(cascade.work - work_before);
      }
    }
    std::int64_t* result = &results[block * scores.size() * 3];
    for (const CascadeScore& each : seen) {
      for (const double number : {each.beyond.mean, each.beyond.scatter, each.cost})
        *result++ = std::bit_cast<std::int64_t>(number);
    }
  });
  if (!sum_over_ranks(results, *run_) || run_->stop_reason()) return false;
  for (std::size_t i = 0; i < results.size(); i += 3) {
    CascadeScore& score = scores[i / 3 % scores.size()];
    score.beyond.merge({runs_each, std::bit_cast<double>(results[i]), std::bit_cast<double>(results[i + 1])});
    score.cost += std::bit_cast<double>(results[i + 2]);
  }
  return true;
}

}  // namespace seedwise::sampling
