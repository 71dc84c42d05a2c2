#include "spread/worth.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "spread/cascade.hpp"
#include "spread/interval.hpp"

namespace seedwise {
namespace {

/// A spread can be precise after so few runs that single seeds' shares are still mostly noise.
constexpr std::uint64_t kLeastRunsForWorth = 1000;
constexpr std::uint64_t kBlocksInAWave = 32;
constexpr std::uint64_t kWorthStream = 0x776f727468;  // "worth"

/// One thread's cascade in which each node remembers which seed reached it, until a second one does.
template <class Arc>
class alignas(64) Attribution {
 public:
  Attribution(const Instance& instance, const OutArcs<Arc>& out, std::span<const NodeId> seeds)
      : instance_(&instance), out_(&out), seeds_(seeds), owners_(instance.node_count(), kNobody) {}

  /// By seed, the value that it alone reaches in time. Empty if the run is ended.
  template <class IsLive>
  std::span<const double> losses(IsLive is_live, Run& run) {
    for (const Arrival& arrival : arrivals_) owners_[arrival.node] = kNobody;
    arrivals_.clear();
    for (const NodeId node : instance_->seeded) arrive(node, kShared);
    for (NodeId i = 0; i < seeds_.size(); ++i) arrive(seeds_[i], i);
    std::size_t next = 0;
    for (std::uint32_t round = 0; round < instance_->steps.value_or(kNoNode) && next < arrivals_.size(); ++round) {
      for (const std::size_t round_end = arrivals_.size(); next < round_end; ++next) {
        if (++followed_ % 4096 == 0 && run.should_stop()) return {};
        const auto [node, owner] = arrivals_[next];
        for (ArcId id = out_->offsets[node]; id < out_->offsets[node + 1]; ++id) {
          if (is_live(out_->arcs[id], id)) arrive(out_->arcs[id].target, owner);
        }
      }
    }
    losses_.assign(seeds_.size(), 0);
    for (const auto [node, owner] : arrivals_) {
      if (owners_[node] != kShared) losses_[owner] += instance_->value(node);
    }
    return losses_;
  }

  /// The value of the nodes that the last cascade reached and that were not active at its start.
  [[nodiscard]] double value_beyond_start() const {
    std::vector<bool> seen(owners_.size());
    for (const NodeId seed : seeds_) seen[seed] = true;
    double total = 0;
    for (const auto [node, owner] : arrivals_) {
      if (!seen[node] && !instance_->is_seeded(node)) total += instance_->value(node);
      seen[node] = true;
    }
    return total;
  }

 private:
  static constexpr NodeId kNobody = kNoNode;
  static constexpr NodeId kShared = kNoNode - 1;
  /// From this round on, the node passes on the influence of one seed, or influence that no one seed's loss would end.
  struct Arrival {
    NodeId node, owner;
  };

  void arrive(NodeId node, NodeId owner) {
    NodeId& present = owners_[node];
    if (present == owner || present == kShared) return;
    present = present == kNobody ? owner : kShared;
    arrivals_.push_back({node, present});
  }

  const Instance* instance_;
  const OutArcs<Arc>* out_;
  std::span<const NodeId> seeds_;
  BigVector<NodeId> owners_;
  std::vector<Arrival> arrivals_;
  std::vector<double> losses_;
  std::uint32_t followed_ = 0;
};

bool is_live_in(std::uint64_t world, const IcArc& arc, ArcId id) { return coin_of(world, id) < arc.width; }
bool is_live_in(std::uint64_t world, const LtArc& arc, ArcId /*id*/) { return arc.is_live(world); }

/// What the runs showed of each seed's loss, as a share of the most that it can be.
struct LossRecord {
  std::vector<double> most;
  std::vector<Moments> seen;
  bool certain = false;  ///< Whether every run must show the same.
};

/// Blocks are summed in order, and none after one that was cut short, since that would favour small cascades.
template <class Arc>
void record_runs(std::vector<Attribution<Arc>>& threads, std::uint64_t runs, LossRecord& record, Run& run) {
  const std::uint64_t block_runs = std::clamp<std::uint64_t>(runs / (8 * kBlocksInAWave), 1, 1024);
  for (std::uint64_t done = 0; done < runs && !run.should_stop(); done += kBlocksInAWave * block_runs) {
    const auto runs_in = [&](std::size_t block) { return std::min(block_runs, runs - done - block * block_runs); };
    std::vector<std::vector<Moments>> blocks(std::min(kBlocksInAWave, (runs - done - 1) / block_runs + 1));
    run.workers().for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
      Random worlds(run.options().rng, kWorthStream, done + block * block_runs);
      std::vector<Moments>& seen = blocks[block] = std::vector<Moments>(record.most.size());
      while (seen[0].count < runs_in(block)) {
        const auto losses = threads[worker].losses(
            [world = worlds.next()](const Arc& arc, ArcId id) { return is_live_in(world, arc, id); }, run);
        if (losses.empty()) return;
        for (std::size_t i = 0; i < seen.size(); ++i) {
          seen[i].add(losses[i] > 0 ? std::min(losses[i] / record.most[i], 1.0) : 0);
        }
      }
    });
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      for (std::size_t i = 0; i < record.seen.size(); ++i) record.seen[i].merge(blocks[block][i]);
      if (blocks[block][0].count < runs_in(block)) return;
    }
  }
}

template <class Arc>
LossRecord record_losses(const Instance& instance, std::span<const NodeId> seeds, std::uint64_t runs, Run& run) {
  LossRecord record{std::vector(seeds.size(), instance.total_value), std::vector<Moments>(seeds.size())};
  const std::uint64_t bytes = instance.in.arcs().arc_count() * (sizeof(Arc) + 1) +
                              instance.node_count() * (8 + 20 * std::uint64_t{run.workers().count()}) +
                              seeds.size() * kBlocksInAWave * sizeof(Moments);
  if (run.should_stop() || !run.claim_memory(bytes)) return record;
  const OutArcs<Arc> out(instance.in, run);
  if (run.should_stop()) return record;
  std::vector threads(run.workers().count(), Attribution<Arc>(instance, out, seeds));
  bool certain = true;
  const auto always = [&](const Arc& arc, ArcId /*id*/) {
    certain = certain && arc.width == kCoinRange;
    return true;
  };
  if (threads[0].losses(always, run).empty()) return record;
  const double beyond = threads[0].value_beyond_start();
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    record.most[i] = instance.is_seeded(seeds[i]) ? 0 : beyond + instance.value(seeds[i]);
  }
  record_runs(threads, certain ? 1 : runs, record, run);
  record.certain = certain && record.seen[0].count > 0;
  return record;
}

}  // namespace

void add_simulated_worth(const Instance& instance, std::span<const NodeId> seeds, const EvaluateOptions& options,
                         Evaluation& found, Run& run) {
  const std::uint64_t runs = options.runs.value_or(std::max(found.runs, kLeastRunsForWorth));
  const LossRecord record = instance.model == Model::ic ? record_losses<IcArc>(instance, seeds, runs, run)
                                                        : record_losses<LtArc>(instance, seeds, runs, run);
  const double delta = run.options().delta / static_cast<double>(seeds.size());
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    const double mean = record.seen[i].mean;
    const Interval shares = record.certain ? Interval{mean, mean} : confidence_sequence(record.seen[i], delta);
    const double most = record.most[i];
    const double ceiling = std::max(found.upper_bound, most * mean);
    found.worth.push_back({seeds[i], most * mean, most * shares.low, std::min(most * shares.high, ceiling)});
  }
  if (record.certain) return;
  mark_sampled(found, run.options().delta);
  if (found.status == Status::optimal) found.status = Status::within_gap;
  if (record.seen[0].count < runs) found.status = run.stop_reason().value_or(found.status);
}

}  // namespace seedwise
