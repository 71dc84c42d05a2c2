#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "spread/attribution.hpp"

namespace seedwise {

/// How long to simulate for an estimate that comes with no proof: as many runs as fit in `work`, in nodes and arcs
/// visited, but between the two limits. The clock plays no part, so the answer is the same on any machine.
struct Allowance {
  std::uint64_t least_runs, most_runs, work;
};

/// Simulates campaigns on all threads, for callers that follow each one in their own way.
class Campaigns {
 public:
  /// Takes linear time. Check `run.should_stop()` before using it: an ended run leaves it unfinished.
  Campaigns(const Instance& instance, Run& run);

  [[nodiscard]] const ForwardKernel& kernel() const { return *kernel_; }
  [[nodiscard]] std::uint64_t work_of(const TaggedCascade& cascade) const;

  /// Calls `play(world, worker, block)`, which returns its work or nothing if the run is ended, and then `merge(block)`
  /// for one block after another. A wave of blocks that is cut short is dropped whole, since what was finished of it
  /// would favour small cascades. Returns the number of runs that were merged.
  template <class Block, class Play, class Merge>
  std::uint64_t simulate(const Allowance& allowance, std::uint64_t stream, Run& run, Play play, Merge merge) const {
    std::uint64_t runs = 0;
    std::uint64_t work = 0;
    while (runs < allowance.most_runs && (runs < allowance.least_runs || work < allowance.work)) {
      const std::uint64_t block_runs = std::clamp<std::uint64_t>(
          std::min({kWorkPerBlock * runs / (work + 1), runs / kBlocks, (allowance.most_runs - runs) / kBlocks}), 1,
          256);
      std::vector<Block> blocks(kBlocks);
      std::vector<std::uint64_t> works(kBlocks, 0);
      run.workers().for_each(kBlocks, [&](std::size_t block, unsigned worker) {
        Random worlds(run.options().rng, stream, runs + block * block_runs);
        for (std::uint64_t i = 0; i < block_runs && !run.should_stop(); ++i) {
          works[block] += play(World{worlds.next()}, worker, blocks[block]).value_or(0);
        }
      });
      if (run.should_stop()) break;
      for (Block& block : blocks) merge(block);
      for (const std::uint64_t each : works) work += each;
      runs += kBlocks * block_runs;
    }
    return runs;
  }

  static constexpr std::uint64_t kBlocks = 10;

 private:
  static constexpr std::uint64_t kWorkPerBlock = 1 << 19;

  std::unique_ptr<ForwardKernel> kernel_;
  BigVector<NodeId> out_degrees_;
};

}  // namespace seedwise
