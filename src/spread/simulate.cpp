#include "spread/simulate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "models/attendance.hpp"
#include "models/model.hpp"
#include "spread/ceiling.hpp"
#include "spread/interval.hpp"

namespace seedwise {
namespace {

constexpr std::uint64_t kFirstRuns = 32;
/// A spread can be precise after so few runs that single nodes' chances are still mostly noise.
constexpr std::uint64_t kRunsForActivation = 1000;
/// Where the default precision, or any precision around an estimate of 0, is given up.
constexpr std::uint64_t kHopelessRuns = 200'000'000;
/// The certain ceiling is worth its cost once the runs have cost this many passes over the network.
constexpr std::uint64_t kPassesBeforeCeiling = 50;
constexpr double kWorkPerBlock = 1 << 15;
constexpr std::uint64_t kMostBlocks = 1 << 14;
constexpr std::uint64_t kSimulationStream = 0x73696d756c617465;  // "simulate": no sampler draws from it.

double value_of(const Instance& instance, std::span<const NodeId> nodes) {
  if (instance.values.empty()) return static_cast<double>(nodes.size());
  double total = 0;
  for (const NodeId node : nodes) total += instance.values[node];
  return total;
}

std::vector<NodeId> sure_attendees(const Instance& instance, std::span<const NodeId> active) {
  std::vector<NodeId> sure(active.begin(), active.end());
  std::erase_if(sure, [&](NodeId node) { return !takes_part(instance, node, kSureArcs); });
  return sure;
}

class Simulation {
 public:
  Simulation(const Instance& instance, std::span<const NodeId> active, const EvaluateOptions& options, Run& run)
      : instance_(instance),
        active_(active),
        options_(options),
        run_(run),
        delta_(run.options().delta),
        rng_(run.options().rng),
        surely_active_(sure_attendees(instance, active)),
        range_{value_of(instance, surely_active_), std::max(instance.total_value, value_of(instance, surely_active_))},
        tallies_(run.workers().count()) {}

  Evaluation evaluate() {
    if (!run_.claim_memory(bytes_needed())) return result(surely_active_);
    kernel_ = spreading_model(instance_.model).forward(instance_, run_);
    if (run_.should_stop()) return result(surely_active_);
    Cascade& cascade = *tally_of(0).cascade;
    std::vector<NodeId> room(starts_anywhere() ? instance_.node_count() : 0);
    std::iota(room.begin(), room.end(), 0);
    const auto maybe_active = starts_anywhere() ? room : attendees(instance_, active_, kAllArcs, room);
    const auto possible = cascade.reach(maybe_active, kAllArcs);
    const double most = value_of(instance_, possible);
    const auto sure = cascade.reach(surely_active_, kSureArcs);
    if (run_.stop_reason()) return result(surely_active_);
    range_ = {value_of(instance_, sure), std::max(most, value_of(instance_, sure))};
    certain_ = sure.size() == possible.size();
    if (certain_) return result(sure);
    for (std::uint64_t runs = runs_to_add(); runs > 0 && !run_.should_stop(); runs = runs_to_add()) {
      add_runs(runs);
      if (ceiling_is_due()) {
        const auto reachable = cascade.reach(maybe_active, kAllArcs);
        if (!reachable.empty()) ceiling_ = spread_ceiling(instance_, active_, reachable, run_);
      }
      run_.report(bounds().low, bounds().high);
    }
    return result(surely_active_);
  }

 private:
  /// What belongs to one thread.
  struct Tally {
    std::unique_ptr<Cascade> cascade;
    BigVector<std::uint64_t> times_reached;  ///< By node, if activation is asked for.
    std::uint64_t runs = 0;
  };
  struct Block {
    Moments seen;
    std::uint64_t work = 0;
  };

  [[nodiscard]] bool starts_anywhere() const { return active_.empty() && !options_.blocked.empty(); }

  [[nodiscard]] std::uint64_t bytes_needed() const {
    const std::uint64_t counts = options_.activation ? instance_.node_count() * tallies_.size() : 0;
    return simulation_bytes(instance_, run_.workers().count()) + counts * sizeof(std::uint64_t);
  }

  Tally& tally_of(unsigned worker) {
    if (!tallies_[worker]) {
      const NodeId counted = options_.activation ? instance_.node_count() : 0;
      tallies_[worker] = Tally{kernel_->cascade(instance_.steps, run_), BigVector<std::uint64_t>(counted, 0)};
    }
    return *tallies_[worker];
  }

  /// Maps [0, 1], where the observations are kept, to the range of a cascade's value.
  [[nodiscard]] double unscaled(double share) const { return std::lerp(range_.low, range_.high, share); }

  [[nodiscard]] Interval bounds() const {
    const Interval shares = confidence_sequence(seen_, delta_);
    const double ceiling = std::max(ceiling_.value_or(range_.high), unscaled(seen_.mean));
    return {unscaled(shares.low), std::min(unscaled(shares.high), ceiling)};
  }

  [[nodiscard]] bool ceiling_is_due() const {
    const std::uint64_t pass = instance_.node_count() + instance_.in.arcs().arc_count();
    return !ceiling_ && !starts_anywhere() && !options_.runs && work_ > kPassesBeforeCeiling * pass &&
           runs_wanted() > 0;
  }

  /// The runs still owed, or the interval's reach as a multiple of that allowed, decide; 0 when the goal is met.
  [[nodiscard]] std::uint64_t runs_wanted() const {
    if (options_.runs) return *options_.runs - seen_.count;
    const std::uint64_t least = options_.activation ? kRunsForActivation : kFirstRuns;
    if (seen_.count < least) return least - seen_.count;
    const double spread = unscaled(seen_.mean);
    const double reach = std::max(spread - bounds().low, bounds().high - spread);
    const double allowed = options_.precision.value_or(kDefaultPrecision) * spread;
    if (reach <= allowed) return 0;
    // The reach falls no faster than 1 / runs, so growing by this factor does not overshoot.
    return static_cast<std::uint64_t>(static_cast<double>(seen_.count) * std::clamp(reach / allowed - 1, 0.1, 3.0));
  }

  [[nodiscard]] std::uint64_t runs_to_add() const {
    const bool open_ended = !options_.runs && (!options_.precision || unscaled(seen_.mean) == 0);
    if (open_ended && seen_.count >= kHopelessRuns) return 0;
    return std::min(runs_wanted(), std::max(kFirstRuns, 3 * seen_.count));
  }

  /// Blocks are sized by the work seen so far, never by the clock or the threads, and are summed in order.
  void add_runs(std::uint64_t runs) {
    const double runs_per_work = static_cast<double>(seen_.count) / static_cast<double>(work_ + seen_.count + 1);
    const auto block_runs = 1 + static_cast<std::uint64_t>(kWorkPerBlock * runs_per_work);
    runs = std::min(runs, block_runs * kMostBlocks);
    const auto runs_in = [&](std::size_t block) { return std::min(block_runs, runs - block * block_runs); };
    std::vector<Block> blocks((runs + block_runs - 1) / block_runs);
    run_.workers().for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
      blocks[block] = run_block(seen_.count + block * block_runs, runs_in(block), tally_of(worker));
    });
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      seen_.merge(blocks[block].seen);
      work_ += blocks[block].work;
      // A run that was cut short is likelier to be a large one. Skipping it and keeping later ones would bias the mean.
      if (blocks[block].seen.count < runs_in(block)) break;
    }
  }

  Block run_block(std::uint64_t first_run, std::uint64_t runs, Tally& tally) const {
    Random worlds(rng_, kSimulationStream, first_run);
    const std::uint64_t work_before = tally.cascade->work;
    const double width = range_.high > range_.low ? range_.high - range_.low : 1;
    Moments seen;
    std::vector<NodeId> room;
    if (!instance_.attendance.empty() && run_.should_stop()) return {};
    while (seen.count < runs) {
      const World world{worlds.next()};
      if (starts_anywhere()) room.assign(1, static_cast<NodeId>(worlds.below(instance_.node_count())));
      const auto start = starts_anywhere() ? room : attendees(instance_, active_, world, room);
      const auto reached = tally.cascade->reach(start, world);
      if (reached.size() < start.size()) break;
      tally.cascade->work +=
          starts_anywhere() ? 0 : active_.size() - start.size();  // Seeds that stay away cost their coins.
      seen.add(std::clamp((value_of(instance_, reached) - range_.low) / width, 0.0, 1.0));
      if (!options_.activation) continue;
      for (const NodeId node : reached) ++tally.times_reached[node];
    }
    tally.runs += seen.count;
    return {seen, tally.cascade->work - work_before};
  }

  [[nodiscard]] std::vector<double> activation(std::span<const NodeId> sure) const {
    std::vector<double> chances(instance_.node_count(), 0);
    std::uint64_t runs = 0;
    for (const auto& tally : tallies_) {
      if (!tally) continue;
      runs += tally->runs;
      for (NodeId node = 0; node < chances.size(); ++node) chances[node] += tally->times_reached[node];
    }
    for (double& chance : chances) chance /= static_cast<double>(std::max<std::uint64_t>(runs, 1));
    for (const NodeId node : sure) chances[node] = 1;
    return chances;
  }

  [[nodiscard]] Evaluation result(std::span<const NodeId> sure) const {
    Evaluation found{.spread = unscaled(seen_.mean), .lower_bound = bounds().low, .upper_bound = bounds().high};
    if (options_.activation) found.activation = activation(sure);
    if (certain_) return found;
    found.exact = false;
    found.runs = seen_.count;
    if (seen_.count > 0) mark_sampled(found, delta_);
    const bool met = runs_wanted() == 0 && run_.stop_reason() != Status::interrupted;
    found.status = met ? Status::within_gap : run_.stop_reason().value_or(Status::bound_stalled);
    if (found.status == Status::bound_stalled) {
      found.notes.push_back({Note::Level::warning, "The precision was not reached in " + count_text(found.runs, "run") +
                                                       ": a rare cascade could be worth far more than the usual one. " +
                                                       "For more runs, use --runs."});
    }
    return found;
  }

  const Instance& instance_;
  std::span<const NodeId> active_;
  const EvaluateOptions& options_;
  Run& run_;
  double delta_;
  std::uint64_t rng_;
  std::vector<NodeId> surely_active_;
  Interval range_;        ///< Holds the value of every cascade.
  bool certain_ = false;  ///< Whether every cascade reaches the same nodes.
  std::optional<double> ceiling_;
  std::unique_ptr<ForwardKernel> kernel_;
  std::vector<std::optional<Tally>> tallies_;
  Moments seen_;
  std::uint64_t work_ = 0;
};

}  // namespace

Evaluation simulate(const Instance& instance, std::span<const NodeId> active, const EvaluateOptions& options,
                    Run& run) {
  return Simulation(instance, active, options, run).evaluate();
}

std::uint64_t simulation_bytes(const Instance& instance, unsigned threads) {
  const std::uint64_t per_arc = spreading_model(instance.model).forward_bytes_per_arc;
  return instance.in.arcs().arc_count() * per_arc + instance.node_count() * (16 + std::uint64_t{5} * threads);
}

}  // namespace seedwise
