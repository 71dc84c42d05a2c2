#include "methods/sampling/prefix_cascades.hpp"

#include <cmath>

#include "base/ranks.hpp"
#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// The first seed may visit this many nodes and arcs for each node of the pool's samples, in less than their time.
constexpr double kVisitsPerEntry = 6;
constexpr double kShareForProbe = 0.02;
constexpr double kLongestOverrun = 2;
/// A simulation starts with a few passes over the network, which must be small beside its runs.
constexpr double kLeastPasses = 10;
constexpr std::uint64_t kCascadeStream = 0x63617363616465;  // "cascade"

}  // namespace

void PrefixCascades::probe(NodeId first_seed) {
  effort_ = std::numeric_limits<double>::infinity();
  const Instance& instance = sets_->instance();
  if (work_for(1) < kLeastPasses * static_cast<double>(instance.node_count() + instance.in.arcs().arc_count())) return;
  const bool fits = run_->free_memory() / 2 > simulation_bytes(instance, run_->workers().count());
  if (least_over_ranks(fits ? 1 : 0, *run_) == 0) return;
  const double work = kShareForProbe * work_for(1);
  const SimulatedProof found = simulate({&first_seed, 1}, {0, work, work}, run_->options().delta / 64);
  effort_ = std::pow(log_ratio(found.spread, found.lower_bound), 2) * found.work;
}

double PrefixCascades::width(std::size_t count) const { return std::sqrt(effort_ / work_for(count)); }

SimulatedProof PrefixCascades::prove(std::span<const NodeId> seeds, double lower_bound, double delta) {
  const double work = work_for(seeds.size());
  return simulate(seeds, {lower_bound, kShareForProbe * work, kLongestOverrun * work}, delta);
}

double PrefixCascades::work_for(std::size_t count) const {
  return kVisitsPerEntry * sets_->work() / static_cast<double>(count);
}

SimulatedProof PrefixCascades::simulate(std::span<const NodeId> seeds, const ProofGoal& goal, double delta) {
  const Instance& instance = sets_->instance();
  std::vector<NodeId> active = instance.seeded;
  active.insert(active.end(), seeds.begin(), seeds.end());
  const std::uint64_t rng = Random(run_->options().rng, kCascadeStream, ++simulations_).next();
  return prove_by_simulation(instance, active, goal, delta, rng, *run_);
}

}  // namespace seedwise::sampling
