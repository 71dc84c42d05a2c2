#include "coverage/set_store.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/ranks.hpp"
#include "base/text.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kSmallestChunk = std::size_t{1} << 12;
/// Whole huge pages, for both the nodes and the lanes.
constexpr std::size_t kLargestChunk = std::size_t{1} << 21;
constexpr std::size_t kEntriesPerPiece = std::size_t{1} << 28;
/// A piece is indexed with 32 bits, at up to two words an entry, and a batch is never split.
constexpr std::size_t kMostEntriesInBatch = std::size_t{3} << 29;

}  // namespace

void SetStore::add(const Batch& batch, std::uint64_t dropped, unsigned worker) {
  Part& part = parts_[worker];
  if (part.counts.empty()) part.counts.assign(count_places(), 0);
  part.store(batch, dropped, kept_.empty() ? nullptr : kept_.data());
}

void SetStore::add_counted(std::span<const NodeId> nodes, unsigned worker) {
  std::uint32_t* const counted = parts_[worker].counts.data() + elements_.size();
  for (const NodeId node : nodes) {
    if (node != kNoNode) ++counted[node];
  }
}

void SetStore::forget_below(double score, std::span<const NodeId> wanted) {
  if (!(score > 1)) return;
  if (kept_.empty()) kept_.assign(elements_.size(), 1);
  std::vector<NodeId> spared(wanted.begin(), wanted.end());
  if (sentinel_.node != kNoNode) spared.push_back(sentinel_.node);
  std::erase_if(spared, [&](NodeId node) { return is_forgotten(node); });
  for (NodeId node = 0; node < elements_.size(); ++node) {
    if (!elements_.is_candidate(node) || own_score(node) + count(node) < score) kept_[node] = 0;
  }
  for (const NodeId node : spared) kept_[node] = 1;
}

bool SetStore::close(double unit, Sentinel sentinel) {
  per_value_ = 1 / unit;
  sentinel_ = sentinel;
  std::array<std::int64_t, 1> entries{};
  counts_.clear();
  for (const Part& part : parts_) {
    entries[0] += static_cast<std::int64_t>(part.entries);
    if (!part.counts.empty()) counts_.push_back(part.counts.data());
  }
  if (!sum_over_ranks(entries, *run_)) return false;
  entries_ = entries[0];
  if (rank_count(*run_) == 1) return true;
  counts_of_all_ranks_.resize(count_places());
  for (std::size_t place = 0; place < count_places(); ++place) counts_of_all_ranks_[place] = sum_at(place);
  counts_ = {counts_of_all_ranks_.data()};
  return sum_over_ranks(counts_of_all_ranks_, *run_);
}

void SetStore::Part::store(const Batch& batch, std::uint64_t dropped, const std::uint8_t* is_kept) {
  if (batch.size > kMostEntriesInBatch) {
    throw InputError("A batch of samples holds " + count_text(batch.size, "node") + ", but the most is " +
                     count_text(kMostEntriesInBatch, "node") + ".\nLimit the cascades with --steps or a lower --prob.");
  }
  if (nodes.empty() || used + batch.size > nodes.back().size()) {
    const std::size_t usual = std::clamp<std::size_t>(std::bit_ceil(2 * entries), kSmallestChunk, kLargestChunk);
    nodes.emplace_back(std::max(usual, batch.size));
    lanes.emplace_back(nodes.back().size());
    used = 0;
  }
  NodeId* const kept_nodes = nodes.back().data() + used;
  Lane* const kept_lanes = lanes.back().data() + used;
  std::size_t kept = 0;
  if (is_kept != nullptr) {
    std::uint32_t* const all_counts = counts.data();
    for (std::size_t i = 0; i < batch.size; ++i) {
      const NodeId node = batch.nodes[i];
      const std::uint32_t counted = ~dropped >> static_cast<unsigned>(batch.lanes[i]) & 1;
      all_counts[node] += counted;
      kept_nodes[kept] = node;
      kept_lanes[kept] = batch.lanes[i];
      kept += counted & is_kept[node];
    }
  } else if (dropped == 0) {
    kept = batch.size;
    std::copy_n(batch.nodes, kept, kept_nodes);
    std::copy_n(batch.lanes, kept, kept_lanes);
  } else {
    for (std::size_t i = 0; i < batch.size; ++i) {
      kept_nodes[kept] = batch.nodes[i];
      kept_lanes[kept] = batch.lanes[i];
      kept += (dropped & bit_of(batch.lanes[i])) == 0 ? 1 : 0;
    }
  }
  for (std::size_t i = 0; i < kept && is_kept == nullptr; ++i) ++counts[kept_nodes[i]];
  if (kept > 0) batches.push_back({kept_nodes, kept_lanes, kept});
  used += kept;
  entries += kept;
}

std::vector<std::span<const Batch>> SetStore::pieces() const {
  std::vector<std::span<const Batch>> pieces;
  for (const Part& part : parts_) {
    for (std::size_t first = 0, last = 0; first < part.batches.size(); first = last) {
      for (std::size_t entries = 0; last < part.batches.size() && entries < kEntriesPerPiece; ++last) {
        entries += part.batches[last].size;
      }
      pieces.push_back(std::span(part.batches).subspan(first, last - first));
    }
  }
  if (pieces.empty()) pieces.emplace_back();
  return pieces;
}

}  // namespace seedwise
