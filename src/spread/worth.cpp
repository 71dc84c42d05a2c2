#include "spread/worth.hpp"

#include <algorithm>

#include "models/agenda.hpp"
#include "models/attendance.hpp"
#include "models/model.hpp"
#include "spread/interval.hpp"

namespace seedwise {
namespace {

/// A spread can be precise after so few runs that single seeds' shares are still mostly noise.
constexpr std::uint64_t kLeastRunsForWorth = 1000;
constexpr std::uint64_t kBlocksInAWave = 32;
constexpr std::uint64_t kWorthStream = 0x776f727468;  // "worth"

/// One thread's cascade in which each node remembers which seed reached it, until a second one does.
class alignas(64) Attribution {
 public:
  Attribution(const Instance& instance, const ForwardKernel& out, std::span<const NodeId> seeds)
      : instance_(&instance), out_(&out), seeds_(seeds), owners_(instance.node_count(), kNobody) {}

  /// By seed, the value that it alone reaches in time. Empty if the run is ended.
  std::span<const double> losses(World world, Run& run) {
    for (const Arrival& arrival : arrivals_) owners_[arrival.node] = kNobody;
    arrivals_.clear();
    live_arcs_ = 0;
    for (const NodeId node : instance_->seeded) arrive(node, kShared);
    for (NodeId i = 0; i < seeds_.size(); ++i) {
      if (takes_part(*instance_, seeds_[i], world)) arrive(seeds_[i], i);
    }
    agenda_.clear();
    std::size_t next = 0;
    for (std::uint64_t round = 0; round < deadline() && (next < arrivals_.size() || !agenda_.empty());) {
      for (const std::size_t round_end = arrivals_.size(); next < round_end;) {
        if (++stretches_ % 16 == 0 && run.should_stop()) return {};
        const std::size_t count = std::min(round_end - next, kArrivalsAtOnce);
        pass_on(std::span(arrivals_).subspan(next, count), world, round);
        live_arcs_ += hits_.size();
        next += count;
      }
      round = agenda_.empty() ? round + 1 : agenda_.take_round([&](Arrival due) { arrive(due.node, due.tag); });
    }
    losses_.assign(seeds_.size(), 0);
    for (const auto [node, owner] : arrivals_) {
      if (owners_[node] != kShared) losses_[owner] += instance_->value(node);
    }
    return losses_;
  }

  /// Those that the last cascade followed.
  [[nodiscard]] std::uint64_t live_arcs() const { return live_arcs_; }

  /// The value of the nodes that the last cascade reached and that are not sure to be active at the start.
  [[nodiscard]] double value_beyond_start() const {
    std::vector<bool> seen(owners_.size());
    for (const NodeId seed : seeds_) seen[seed] = instance_->attends(seed) == 1;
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
  using Arrival = ForwardKernel::Tagged;
  static constexpr std::size_t kArrivalsAtOnce = 256;

  [[nodiscard]] std::uint64_t deadline() const { return instance_->steps.value_or(kNoNode); }

  void pass_on(std::span<const Arrival> sources, World world, std::uint64_t round) {
    if (!instance_->has_delays()) {
      out_->follow(sources, world, hits_);
      for (const auto [node, owner] : hits_) arrive(node, owner);
      return;
    }
    out_->follow_in_time(sources, world, hits_, delays_);
    for (std::size_t i = 0; i < hits_.size(); ++i) {
      if (round + delays_[i] <= deadline()) agenda_.add(round + delays_[i], hits_[i]);
    }
  }

  void arrive(NodeId node, NodeId owner) {
    NodeId& present = owners_[node];
    if (present == owner || present == kShared) return;
    present = present == kNobody ? owner : kShared;
    arrivals_.push_back({node, present});
  }

  const Instance* instance_;
  const ForwardKernel* out_;
  std::span<const NodeId> seeds_;
  BigVector<NodeId> owners_;
  std::vector<Arrival> arrivals_;
  std::vector<double> losses_;
  BigVector<Arrival> hits_;
  BigVector<std::uint32_t> delays_;
  Agenda<Arrival> agenda_;
  std::uint64_t live_arcs_ = 0;
  std::uint32_t stretches_ = 0;
};

/// What the runs showed of each seed's loss, as a share of the most that it can be.
struct LossRecord {
  std::vector<double> most;
  std::vector<Moments> seen;
  bool certain = false;  ///< Whether every run must show the same.
};

/// Blocks are summed in order, and none after one that was cut short, since that would favour small cascades.
void record_runs(std::vector<Attribution>& threads, std::uint64_t runs, LossRecord& record, Run& run) {
  const std::uint64_t block_runs = std::clamp<std::uint64_t>(runs / (8 * kBlocksInAWave), 1, 1024);
  for (std::uint64_t done = 0; done < runs && !run.should_stop(); done += kBlocksInAWave * block_runs) {
    const auto runs_in = [&](std::size_t block) { return std::min(block_runs, runs - done - block * block_runs); };
    std::vector<std::vector<Moments>> blocks(std::min(kBlocksInAWave, (runs - done - 1) / block_runs + 1));
    run.workers().for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
      Random worlds(run.options().rng, kWorthStream, done + block * block_runs);
      std::vector<Moments>& seen = blocks[block] = std::vector<Moments>(record.most.size());
      while (seen[0].count < runs_in(block)) {
        const auto losses = threads[worker].losses({worlds.next()}, run);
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

LossRecord record_losses(const Instance& instance, std::span<const NodeId> seeds, std::uint64_t runs, Run& run) {
  LossRecord record{std::vector(seeds.size(), instance.total_value), std::vector<Moments>(seeds.size())};
  const std::uint64_t bytes = instance.in.arcs().arc_count() * spreading_model(instance.model).forward_bytes_per_arc +
                              instance.node_count() * (8 + 20 * std::uint64_t{run.workers().count()}) +
                              seeds.size() * kBlocksInAWave * sizeof(Moments);
  if (run.should_stop() || !run.claim_memory(bytes)) return record;
  const auto kernel = spreading_model(instance.model).forward(instance, run);
  if (run.should_stop()) return record;
  std::vector threads(run.workers().count(), Attribution(instance, *kernel, seeds));
  if (threads[0].losses(kSureArcs, run).empty()) return record;
  const std::uint64_t sure_arcs = threads[0].live_arcs();
  if (threads[0].losses(kAllArcs, run).empty()) return record;
  const auto is_settled = [&](NodeId seed) { return instance.attends(seed) == 0 || instance.attends(seed) == 1; };
  const bool certain = threads[0].live_arcs() == sure_arcs && std::ranges::all_of(seeds, is_settled);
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
  const LossRecord record = record_losses(instance, seeds, runs, run);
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
