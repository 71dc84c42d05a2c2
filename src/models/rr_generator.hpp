#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/batch.hpp"
#include "base/big_vector.hpp"
#include "base/random.hpp"
#include "base/run.hpp"

namespace seedwise {

/// A sample ends as soon as it holds one node of `singles`, or two of `pairs`.
struct Cutoff {
  std::vector<NodeId> singles;
  std::vector<NodeId> pairs;
};

/// Generates reverse-reachable (RR) sets, or samples: the nodes from which a path of live arcs leads to a root. One
/// thread's scratch. A model derives from it to say which arcs are live.
///
/// A batch advances breadth first, one bit of a node's mark for each sample. The loops then have no branch that depends
/// on a coin, and their cache misses overlap. The cost is in proportion to the size of the samples.
class alignas(64) RrGenerator {
 public:
  /// Given `steps`, which is at least 1, only paths of that many arcs or fewer count.
  RrGenerator(NodeId nodes, std::optional<std::uint32_t> steps, Run& run);
  virtual ~RrGenerator() = default;

  /// Applies to all later batches.
  void stop_at(const Cutoff& cutoff);

  /// From now on a node is a member of a sample, and can end it, only with its chance here. Paths still lead through
  /// the others. Empty means that every chance is 1.
  void set_attendance(std::span<const double> chances) { attendance_ = chances; }

  /// Traces one sample from each root, given that the root draws an arc. False if the run was ended meanwhile.
  bool trace(std::span<const NodeId> roots, Random& random);

  // These describe the last batch.
  [[nodiscard]] Batch batch() const { return {nodes_.data(), lanes_.data(), size_}; }
  /// The nodes that were traced, members or not.
  [[nodiscard]] std::size_t traced() const { return traced_; }
  /// By lane, the root; kNoNode where that is no member.
  [[nodiscard]] std::span<const NodeId> roots() const { return roots_; }
  /// By lane, the source of the first arc that its root drew; kNoNode if there is none, or the model names none.
  [[nodiscard]] std::span<const NodeId> first_sources() const { return {first_sources_.data(), roots_.size()}; }
  /// The lanes that were cut off.
  [[nodiscard]] std::uint64_t stopped() const { return met_single_ | met_pair_; }
  [[nodiscard]] std::uint64_t met_single() const { return met_single_; }
  [[nodiscard]] std::uint64_t lanes_holding(NodeId node) const { return marks_[node] & ~kStops; }

 protected:
  /// What `trace` does, but for attendance. It calls `start` first.
  virtual bool walk(std::span<const NodeId> roots, Random& random) = 0;

  // The top bits of a mark.
  static constexpr std::uint64_t kSingle = std::uint64_t{1} << kLanes;
  static constexpr std::uint64_t kHalfOfPair = kSingle << 1;
  static constexpr std::uint64_t kStops = kSingle | kHalfOfPair;

  /// The nodes expanded in one go: enough to overlap cache misses, few enough that what is fetched stays near.
  static constexpr std::size_t kStride = 256;
  static constexpr std::size_t kNodesBetweenChecks = std::size_t{1} << 14;

  /// A node and a sample: first the node that draws an arc, then that arc's source.
  using Draw = std::uint64_t;
  static Draw draw_of(NodeId node, Lane lane) { return Draw{node} << 32 | static_cast<Draw>(lane); }
  static NodeId node_of(Draw draw) { return static_cast<NodeId>(draw >> 32); }
  static Lane lane_of(Draw draw) { return static_cast<Lane>(draw); }

  /// Calls `expand(first, last, are_roots)` for stretches of the batch, which must `admit` their live in-arcs' sources.
  template <class Expand>
  bool traverse(std::span<const NodeId> roots, Expand expand) {
    start(roots);
    expand(0, roots.size(), true);
    // With a deadline no stride goes past `level_end`, where the nodes that are `depth` arcs from their roots end.
    std::size_t level_end = steps_ ? roots.size() : std::numeric_limits<std::size_t>::max();
    std::uint32_t depth = 0;
    for (std::size_t head = roots.size(), next_check = kNodesBetweenChecks; head < size_;) {
      if (head == level_end) {
        if (++depth == steps_) break;
        level_end = size_;
      }
      const std::size_t last = std::min({size_, head + kStride, level_end});
      expand(head, last, false);
      head = last;
      if (head < next_check) continue;
      next_check += kNodesBetweenChecks;
      if (run_->should_stop()) return false;
    }
    return true;
  }

  void start(std::span<const NodeId> roots);
  void meet_stop(std::uint64_t mark, Draw draw);
  void admit(std::span<const Draw> found);

  std::optional<std::uint32_t> steps_;
  Run* run_;
  BigVector<std::uint64_t> marks_;
  std::vector<NodeId> stops_;
  BigVector<NodeId> nodes_;
  BigVector<Lane> lanes_;
  std::size_t size_ = 0;
  std::uint64_t met_single_ = 0;
  std::uint64_t met_half_ = 0;
  std::uint64_t met_pair_ = 0;
  std::array<NodeId, kLanes> first_sources_{};

 private:
  [[nodiscard]] bool is_member(Draw draw) const;
  void drop_absent();

  std::span<const double> attendance_;
  std::uint64_t attendance_name_ = 0;  ///< Of the batch's coins.
  std::vector<NodeId> roots_;
  std::size_t traced_ = 0;
};

/// A model's tables for one problem, which its generators share.
class ReverseKernel {
 public:
  virtual ~ReverseKernel() = default;
  /// The chance that the node has a live in-arc, on which a root is conditioned; or 1, and then it is not. 0 if the
  /// deadline leaves no round.
  [[nodiscard]] virtual double draw_chance(NodeId node) const = 0;
  /// Sets `chances`, for each of the node's in-arcs, to the chance that it is live and the first that the node draws as
  /// a root, with no condition. Leaves it empty if its generators name no first arc there.
  virtual void first_arc_chances(NodeId /*node*/, std::vector<double>& chances) const { chances.clear(); }
  [[nodiscard]] virtual std::unique_ptr<RrGenerator> generator(std::optional<std::uint32_t> steps, Run& run) const = 0;
};

}  // namespace seedwise
