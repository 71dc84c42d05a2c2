#include "spread/groups.hpp"

#include <algorithm>

#include "models/attendance.hpp"
#include "models/model.hpp"
#include "spread/exact.hpp"
#include "spread/interval.hpp"
#include "spread/simulate.hpp"

namespace seedwise {
namespace {

constexpr std::uint64_t kGroupStream = 0x67726f7570730000;  // "groups"
constexpr std::size_t kGroupBlocks = 16;
constexpr double kMostGroupWork = 4e8;
constexpr double kMostWorkPerWave = 4e7;

/// Adds the value of `nodes` to their groups' sums.
void add_by_group(const Instance& instance, std::span<const NodeId> nodes, std::span<double> sums) {
  for (const NodeId node : nodes) {
    if (instance.groups[node] != kNoNode) sums[instance.groups[node]] += instance.value(node);
  }
}

void set_reach(GroupReach& group, double spread, Interval bounds) {
  group.lower_bound = std::min(bounds.low, spread);
  group.upper_bound = std::max(bounds.high, spread);
  group.spread = spread;
  group.share = group.size > 0 ? std::min(spread / group.size, 1.0) : 0;
}

class GroupSimulation {
 public:
  GroupSimulation(const Instance& instance, std::span<const NodeId> seeds, const GroupGoal& goal, Run& run)
      : instance_(&instance),
        goal_(&goal),
        run_(&run),
        active_(instance.seeded),
        cascades_(run.workers().count()),
        seen_(instance.group_names.size()),
        least_(seen_.size()),
        most_(group_sizes(instance)) {
    std::ranges::copy_if(seeds, std::back_inserter(active_), [&](NodeId seed) { return !instance.is_seeded(seed); });
    std::ranges::sort(active_);
    std::vector<NodeId> room;
    add_by_group(instance, attendees(instance, active_, kSureArcs, room), least_);
  }

  void score(GroupScores& scores) {
    const bool goes_on = find_ranges();
    const auto most_runs = static_cast<double>(goal_->most_runs);
    fill_in(scores);
    while (goes_on && least_ != most_ && work_ < goal_->most_work && runs_ < most_runs && !goal_->is_met(scores)) {
      const double each = std::clamp(runs_ / 4, 32.0, std::max(32.0, kMostWorkPerWave * runs_ / (work_ + 1)));
      if (!add_runs(static_cast<std::uint64_t>(std::min(each, most_runs - runs_)))) break;
      fill_in(scores);
    }
    scores.runs = runs_;
    scores.certain = runs_ == 0;
    if (least_ != most_ && runs_ < 32 && run_->stop_reason()) {
      scores.notes.push_back(
          {Note::Level::warning,
           "There was no time to simulate the groups, so only what is sure to be reached of each is counted."});
    }
  }

 private:
  /// What the sure arcs reach, and what all arcs do. False if the run was ended.
  bool find_ranges() {
    if (run_->should_stop() || !run_->claim_memory(simulation_bytes(*instance_, run_->workers().count()))) return false;
    kernel_ = spreading_model(instance_->model).forward(*instance_, *run_);
    std::vector<NodeId> room;
    for (const auto& [world, range] : {std::pair(kSureArcs, &least_), std::pair(kAllArcs, &most_)}) {
      if (run_->should_stop()) return false;
      std::vector<double> sums(seen_.size());
      add_by_group(*instance_, cascade_of(0).reach(attendees(*instance_, active_, world, room), world), sums);
      if (run_->stop_reason()) return false;
      *range = std::move(sums);
    }
    return true;
  }

  Cascade& cascade_of(unsigned worker) {
    if (!cascades_[worker]) cascades_[worker] = kernel_->cascade(instance_->steps, *run_);
    return *cascades_[worker];
  }

  /// A wave that the end of the run cuts off is thrown away whole. Blocks are summed in order.
  bool add_runs(std::uint64_t runs) {
    std::vector blocks(kGroupBlocks, std::vector<Moments>(seen_.size()));
    std::vector<std::uint64_t> work(kGroupBlocks);
    run_->workers().for_each(kGroupBlocks, [&](std::size_t block, unsigned worker) {
      Cascade& cascade = cascade_of(worker);
      Random worlds(run_->options().rng, kGroupStream + goal_->stream, static_cast<std::uint64_t>(runs_) + block);
      std::vector<NodeId> room;
      std::vector<double> sums(seen_.size());
      const std::uint64_t before = cascade.work;
      for (std::uint64_t done = block; done < runs; done += kGroupBlocks) {
        if (done / kGroupBlocks % 64 == 0 && run_->should_stop()) return;
        const World world{worlds.next()};
        std::ranges::fill(sums, 0);
        add_by_group(*instance_, cascade.reach(attendees(*instance_, active_, world, room), world), sums);
        for (std::size_t i = 0; i < sums.size(); ++i) {
          const double width = most_[i] - least_[i];
          blocks[block][i].add(width > 0 ? std::clamp((sums[i] - least_[i]) / width, 0.0, 1.0) : 0);
        }
        cascade.work += 4 * sums.size() + active_.size();
      }
      work[block] = cascade.work - before;
    });
    if (run_->stop_reason()) return false;
    for (std::size_t block = 0; block < kGroupBlocks; ++block) {
      for (std::size_t i = 0; i < seen_.size(); ++i) seen_[i].merge(blocks[block][i]);
      work_ += static_cast<double>(work[block]);
    }
    runs_ += static_cast<double>(runs);
    return true;
  }

  void fill_in(GroupScores& scores) const {
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      const auto unscaled = [&](double share) { return std::lerp(least_[i], most_[i], share); };
      const Interval shares = confidence_sequence(seen_[i], goal_->delta / static_cast<double>(seen_.size()));
      set_reach(scores.groups[i], unscaled(seen_[i].mean), {unscaled(shares.low), unscaled(shares.high)});
    }
  }

  const Instance* instance_;
  const GroupGoal* goal_;
  Run* run_;
  std::vector<NodeId> active_;
  std::unique_ptr<ForwardKernel> kernel_;
  std::vector<std::unique_ptr<Cascade>> cascades_;  ///< By worker.
  std::vector<Moments> seen_;                       ///< By group, between its least and its most.
  std::vector<double> least_, most_;
  double runs_ = 0, work_ = 0;
};

GroupScores unscored_groups(const Instance& instance) {
  GroupScores scores;
  const std::vector<double> sizes = group_sizes(instance);
  for (std::size_t i = 0; i < sizes.size(); ++i) scores.groups.push_back({instance.group_names[i], sizes[i]});
  return scores;
}

}  // namespace

bool are_precise(std::span<const GroupReach> groups, double precision) {
  double spread = 0;
  double size = 0;
  for (const GroupReach& group : groups) {
    spread += group.spread;
    size += group.size;
  }
  return std::ranges::all_of(groups, [&](const GroupReach& group) {
    const double allowed = precision * std::max(group.spread, group.size * (spread / size));
    return std::max(group.upper_bound - group.spread, group.spread - group.lower_bound) <= allowed;
  });
}

GroupScores simulate_groups(const Instance& instance, std::span<const NodeId> seeds, const GroupGoal& goal, Run& run) {
  GroupScores scores = unscored_groups(instance);
  GroupSimulation(instance, seeds, goal, run).score(scores);
  return scores;
}

std::vector<double> group_sizes(const Instance& instance) {
  std::vector<double> sizes(instance.group_names.size());
  for (NodeId node = 0; node < instance.groups.size(); ++node) add_by_group(instance, {&node, 1}, sizes);
  return sizes;
}

GroupScores score_groups(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                         const EvaluateOptions& options, Run& run) {
  GroupScores exact = unscored_groups(instance);
  const auto score_exactly = [&] {
    const BigVector<double> activation = exact_activation(instance, shape, seeds, &run);
    std::vector<Sum> spreads(exact.groups.size());
    for (NodeId node = 0; node < instance.node_count(); ++node) {
      if (instance.groups[node] != kNoNode) spreads[instance.groups[node]] += activation[node] * instance.value(node);
    }
    for (std::size_t i = 0; i < spreads.size(); ++i)
      set_reach(exact.groups[i], spreads[i].value(), {spreads[i].value(), spreads[i].value()});
  };
  if (!options.simulate && has_exact_spread(instance, shape) && run.attempt(score_exactly)) return exact;
  const auto is_met = [&](const GroupScores& scores) {
    return !options.runs && are_precise(scores.groups, options.precision.value_or(kDefaultPrecision));
  };
  return simulate_groups(instance, seeds,
                         {.delta = run.options().delta,
                          .most_work = options.runs ? HUGE_VAL : kMostGroupWork,
                          .is_met = is_met,
                          .most_runs = options.runs.value_or(UINT64_MAX)},
                         run);
}

}  // namespace seedwise
