#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "base/batch.hpp"
#include "base/big_vector.hpp"
#include "base/run.hpp"
#include "network/adjacency.hpp"

namespace seedwise {

/// What may be chosen to cover sets.
struct Elements {
  /// By node: what choosing it earns beside the sets that it covers. Negative if it may not be chosen.
  std::span<const double> own_values;
  std::span<const double> costs;  ///< By node; empty if every cost is 1.
  NodeId candidate_count = 0;
  /// Whether the own values also stand for some of the sets, which `SetStore::add_counted` names.
  bool stand_for_sets = false;

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(own_values.size()); }
  [[nodiscard]] bool is_candidate(NodeId node) const { return own_values[node] >= 0; }
  [[nodiscard]] double cost(NodeId node) const { return costs.empty() ? 1 : costs[node]; }
};

/// The sets of a maximum coverage problem, here called samples, at five bytes for each member. Each is worth 1.
///
/// Each rank stores its own share, and which thread holds which sample is left to chance, so whatever is computed from
/// `pieces` must be a sum of integers over all samples. All else here is of the whole store.
class SetStore {
 public:
  /// Samples that are only counted, since they are known to hold `node`.
  struct Sentinel {
    NodeId node = kNoNode;
    std::uint64_t samples = 0;
  };

  SetStore(Elements elements, Run& run) : elements_(elements), run_(&run), parts_(run.workers().count()) {}

  /// From any thread: stores the samples of a batch, but for the lanes `dropped`.
  void add(const Batch& batch, std::uint64_t dropped, unsigned worker);
  /// After `add`: each of these nodes, unless it is kNoNode, covers one sample that its own value stands for.
  void add_counted(std::span<const NodeId> nodes, unsigned worker);
  /// After adding: a sample is now worth `unit` of an own value. False if the run was ended instead.
  bool close(double unit, Sentinel sentinel);

  /// Leaves no sentinel, and returns the number of its samples.
  std::uint64_t release_sentinel() { return std::exchange(sentinel_, {}).samples; }

  /// From now on, the nodes that score less, but for those `wanted`, are only counted. They can no longer be chosen,
  /// but their counts still bound what they could cover.
  void forget_below(double score, std::span<const NodeId> wanted);
  [[nodiscard]] bool is_forgotten(NodeId node) const { return !kept_.empty() && kept_[node] == 0; }

  [[nodiscard]] const Elements& elements() const { return elements_; }
  /// The total size of the stored samples.
  [[nodiscard]] std::uint64_t entries() const { return entries_; }
  [[nodiscard]] NodeId sentinel() const { return sentinel_.node; }
  [[nodiscard]] std::uint64_t met_sentinel() const { return sentinel_.samples; }
  /// The node's own value, in samples.
  [[nodiscard]] double exact_score(NodeId node) const { return elements_.own_values[node] * per_value_; }
  /// What it scores beside the samples that it covers: that, less those of them that it stands for. This may be
  /// negative, but not its sum with `count`.
  [[nodiscard]] double own_score(NodeId node) const {
    if (!elements_.stand_for_sets) return exact_score(node);
    return std::max(exact_score(node) - sum_at(std::size_t{elements_.size()} + node),
                    -static_cast<double>(count(node)));
  }
  /// The samples, of those not dropped, that hold the node.
  [[nodiscard]] std::uint32_t count(NodeId node) const { return sum_at(node); }
  /// This rank's samples, in about one piece for each thread and at least one. A piece has fewer than 2^31 entries.
  [[nodiscard]] std::vector<std::span<const Batch>> pieces() const;

 private:
  /// What one thread has stored.
  struct alignas(64) Part {
    void store(const Batch& batch, std::uint64_t dropped, const std::uint8_t* is_kept);

    std::vector<Batch> batches;
    std::vector<BigVector<NodeId>> nodes;  ///< Chunks, which never move.
    std::vector<BigVector<Lane>> lanes;
    std::size_t used = 0;             ///< Of the last chunk.
    BigVector<std::uint32_t> counts;  ///< By node; then, if any are, the counted samples by node.
    std::uint64_t entries = 0;
  };

  [[nodiscard]] std::size_t count_places() const {
    return std::size_t{elements_.size()} * (elements_.stand_for_sets ? 2 : 1);
  }
  [[nodiscard]] std::uint32_t sum_at(std::size_t place) const {
    std::uint32_t sum = 0;
    for (const std::uint32_t* counts : counts_) sum += counts[place];
    return sum;
  }

  Elements elements_;
  Run* run_;
  std::vector<Part> parts_;
  std::vector<const std::uint32_t*> counts_;  ///< Of the parts in use or, among ranks, only the next.
  BigVector<std::uint32_t> counts_of_all_ranks_;
  std::uint64_t entries_ = 0;
  double per_value_ = 0;
  Sentinel sentinel_;
  BigVector<std::uint8_t> kept_;  ///< By node; empty while all are.
};

}  // namespace seedwise
