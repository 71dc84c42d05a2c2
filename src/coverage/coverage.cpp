#include "coverage/coverage.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>

#include "base/ranks.hpp"

namespace seedwise {
namespace {

/// A list shorter than this is walked sooner than another thread can be told of it.
constexpr std::size_t kSamplesWorthThreads = 256;
constexpr std::size_t kEntriesBetweenChecks = std::size_t{1} << 18;
/// A word of a shard and a place in its index; half a header and half a place in its list of samples.
constexpr std::uint64_t kBytesPerEntry = 14;

/// Maps nodes to slots. The bits fit in a near cache, and most nodes fail at them.
class SlotFinder {
 public:
  SlotFinder(const Shortlist& shortlist, NodeId node_count) : bits_(node_count / 64 + 1, 0), slots_(node_count) {
    for (Slot slot = 0; slot < shortlist.size(); ++slot) {
      const NodeId node = shortlist.nodes[slot];
      bits_[node / 64] |= std::uint64_t{1} << (node % 64);
      slots_[node] = slot;
    }
  }

  [[nodiscard]] std::size_t count(NodeId node) const { return (bits_[node / 64] >> (node % 64)) & 1; }
  [[nodiscard]] Slot operator[](NodeId node) const { return slots_[node]; }

 private:
  BigVector<std::uint64_t> bits_;
  BigVector<Slot> slots_;
};

/// Turns the interleaved samples of batches into runs of words.
class ShardBuilder {
 public:
  ShardBuilder(Shard& shard, const SlotFinder& slots, Slot slot_count, std::uint64_t most_entries)
      : shard_(&shard), slots_(&slots) {
    // Pages that are never touched cost nothing.
    shard.words.resize(2 * most_entries + kLanes + Shard::kHeader);
    shard.samples.resize(most_entries / 2 + 1);
    shard.starts.assign(std::size_t{slot_count} + 2, 0);
    shard.covered.assign(slot_count, 0);
  }

  void add(const Batch& batch) {
    if (kept_.size() < batch.size) kept_.resize(2 * batch.size);
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < batch.size; ++i) {
      kept_[count] = i;
      count += slots_->count(batch.nodes[i]);
    }
    std::array<std::uint32_t, kLanes> cursors{};
    std::uint64_t seen = 0;
    std::uint64_t shared = 0;
    for (const std::uint32_t i : std::span(kept_.data(), count)) {
      ++cursors[static_cast<std::size_t>(batch.lanes[i])];
      shared |= seen & bit_of(batch.lanes[i]);
      seen |= bit_of(batch.lanes[i]);
    }
    open_samples(shared, cursors);
    for (const std::uint32_t i : std::span(kept_.data(), count)) {
      const Slot slot = (*slots_)[batch.nodes[i]];
      shard_->words[cursors[static_cast<std::size_t>(batch.lanes[i])]++] = slot;
      shard_->starts[slot + 2] += (shared >> static_cast<unsigned>(batch.lanes[i])) & 1;
    }
  }

  void finish(Run& run) {
    Shard& shard = *shard_;
    shard.samples.resize(sample_count_);
    // Counting two places on makes starts[slot + 1] the cursor of the slot, which ends up as its end.
    std::partial_sum(shard.starts.begin(), shard.starts.end(), shard.starts.begin());
    shard.index.resize(shard.starts.back());
    std::size_t next_check = kEntriesBetweenChecks;
    for (const std::uint32_t sample : shard.samples) {
      for (const Slot slot : shard.members(sample)) shard.index[shard.starts[slot + 1]++] = sample;
      if (sample < next_check) continue;
      next_check = sample + kEntriesBetweenChecks;
      if (run.should_stop()) return;
    }
  }

 private:
  /// Turns the sizes of the `shared` lanes into places to write to. The other lanes write past the end.
  void open_samples(std::uint64_t shared, std::array<std::uint32_t, kLanes>& cursors) {
    const std::array<std::uint32_t, kLanes> sizes = cursors;
    std::uint32_t end = word_count_;
    for (std::uint64_t rest = shared; rest != 0; rest &= rest - 1) {
      end += Shard::kHeader + sizes[std::countr_zero(rest)];
    }
    cursors.fill(end);
    for (; shared != 0; shared &= shared - 1) {
      const int lane = std::countr_zero(shared);
      shard_->samples[sample_count_++] = word_count_;
      shard_->words[word_count_] = 0;
      shard_->words[word_count_ + 1] = sizes[lane];
      cursors[lane] = word_count_ + Shard::kHeader;
      word_count_ = cursors[lane] + sizes[lane];
    }
  }

  Shard* shard_;
  const SlotFinder* slots_;
  BigVector<std::uint32_t> kept_;
  std::uint32_t word_count_ = 0;
  std::size_t sample_count_ = 0;
};

}  // namespace

Coverage::Coverage(const SetStore& sets, Shortlist shortlist, Run& run)
    : shortlist_(std::move(shortlist)),
      run_(&run),
      is_seed_(shortlist_.size()),
      sentinel_(sets.sentinel() == kNoNode ? kNoNode : shortlist_.slot_of(sets.sentinel())),
      met_sentinel_(static_cast<double>(sets.met_sentinel())) {
  const std::uint64_t own_entries = shortlist_.entries / rank_count(run);
  if (own_entries > kEntriesBetweenChecks && !run.claim_memory(own_entries * kBytesPerEntry)) return;
  const SlotFinder slots(shortlist_, sets.elements().size());
  const auto pieces = sets.pieces();
  shards_.resize(pieces.size());
  run.workers().for_each(pieces.size(), [&](std::size_t piece, unsigned /*worker*/) {
    std::uint64_t entries = 0;
    for (const Batch& batch : pieces[piece]) entries += batch.size;
    ShardBuilder builder(shards_[piece], slots, shortlist_.size(), std::min(entries, shortlist_.entries));
    std::size_t unchecked = 0;
    for (const Batch& batch : pieces[piece]) {
      builder.add(batch);
      if ((unchecked += batch.size) < kEntriesBetweenChecks) continue;
      unchecked = 0;
      if (run.should_stop()) return;
    }
    builder.finish(run);
  });
}

template <class Change>
void Coverage::for_each_shard(Slot slot, Change change) {
  if (shards_.size() > 1 && shards_.front().samples_of(slot).size() >= kSamplesWorthThreads) {
    run_->workers().for_each(shards_.size(), [&](std::size_t shard, unsigned /*worker*/) { change(shards_[shard]); });
  } else {
    for (Shard& shard : shards_) change(shard);
  }
}

/// Counts one seed more or fewer in each sample of `slot`.
template <int kStep>
void Coverage::count_seed(Slot slot) {
  const auto for_each_change = [slot](Shard& shard, auto&& visit) {
    shard.for_each_sample_of(slot, [&](std::uint32_t sample) {
      if ((shard.words[sample] += kStep) != (kStep > 0 ? 1 : 0)) return;
      for (const Slot member : shard.members(sample)) visit(member);
    });
  };
  if (rank_count(*run_) == 1) {
    return for_each_shard(
        slot, [&](Shard& shard) { for_each_change(shard, [&](Slot member) { shard.covered[member] += kStep; }); });
  }
  for_each_shard(slot, [&](Shard& shard) {
    shard.changes.make_room(shortlist_.size());
    for_each_change(shard, [&](Slot member) { shard.changes.add(member); });
  });
  Shard& first = shards_.front();
  for (Shard& shard : std::span(shards_).subspan(1)) {
    shard.changes.drain([&](Slot member, std::uint32_t count) { first.changes.add(member, count); });
  }
  const std::uint32_t step = first.changes.sum_over_ranks(*run_) ? kStep : 0;
  first.changes.drain([&](Slot member, std::uint32_t count) { first.covered[member] += step * count; });
}

void Coverage::add(Slot slot) {
  assert(!is_seed_[slot]);
  score_ += gain(slot);
  exact_score_ += shortlist_.exact_scores[slot];
  is_seed_[slot] = true;
  count_seed<1>(slot);
}

void Coverage::remove(Slot slot) {
  assert(is_seed_[slot]);
  is_seed_[slot] = false;
  count_seed<-1>(slot);
  score_ -= gain(slot);
  exact_score_ -= shortlist_.exact_scores[slot];
}

void Coverage::clear() {
  score_ = exact_score_ = 0;
  is_seed_.assign(is_seed_.size(), false);
  run_->workers().for_each(shards_.size(), [&](std::size_t piece, unsigned /*worker*/) {
    Shard& shard = shards_[piece];
    for (const std::uint32_t sample : shard.samples) shard.words[sample] = 0;
    std::ranges::fill(shard.covered, 0);
  });
}

}  // namespace seedwise
