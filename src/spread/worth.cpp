#include "spread/worth.hpp"

#include <algorithm>

#include "models/model.hpp"
#include "spread/attribution.hpp"
#include "spread/interval.hpp"

namespace seedwise {
namespace {

/// A spread can be precise after so few runs that single seeds' shares are still mostly noise.
constexpr std::uint64_t kLeastRunsForWorth = 1000;
constexpr std::uint64_t kBlocksInAWave = 32;
constexpr std::uint64_t kWorthStream = 0x776f727468;  // "worth"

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
                              instance.node_count() * (8 + 24 * std::uint64_t{run.workers().count()}) +
                              seeds.size() * kBlocksInAWave * sizeof(Moments);
  if (run.should_stop() || !run.claim_memory(bytes)) return record;
  const auto kernel = spreading_model(instance.model).forward(instance, run);
  if (run.should_stop()) return record;
  std::vector threads(run.workers().count(), Attribution(instance, *kernel, seeds));
  if (threads[0].losses(kSureArcs, run).empty()) return record;
  const std::uint64_t sure_arcs = threads[0].cascade().live_arcs();
  if (threads[0].losses(kAllArcs, run).empty()) return record;
  const auto is_settled = [&](NodeId seed) { return instance.attends(seed) == 0 || instance.attends(seed) == 1; };
  const bool certain = threads[0].cascade().live_arcs() == sure_arcs && std::ranges::all_of(seeds, is_settled);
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
