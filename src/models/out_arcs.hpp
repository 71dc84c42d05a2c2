#pragma once

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "models/cascade.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// Arcs are followed in stretches of about this many, so that their hits stay in the cache.
inline constexpr std::size_t kStretch = 2048;

/// What forward kernels share: each node's out-arcs, with all that a cascade reads about an arc side by side. An `Arc`
/// has a `target`, a `width`, which is its probability in units of 1 / kCoinRange, and `is_live(world, id)`.
template <class Arc>
struct OutArcs : ForwardKernel {
  /// `make(target, width)` is called for the in-arcs of one node after another.
  template <class Make>
  OutArcs(const Graph& in, Run& run, Make make)
      : offsets(std::size_t{in.node_count()} + 2, 0), arcs(in.arcs().arc_count()) {
    for (const NodeId source : in.arcs().neighbours)
      most_arcs = std::max(most_arcs, ++offsets[std::size_t{source} + 2]);
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for (NodeId node = 0; node < in.node_count(); ++node) {
      if (node % 4096 == 0 && run.should_stop()) return;
      in.for_each_arc(node, [&](NodeId source, double p) {
        arcs[offsets[source + 1]++] = make(node, static_cast<std::uint64_t>(p * static_cast<double>(kCoinRange)));
      });
    }
    offsets.pop_back();
  }

  /// Calls `use(is_live)` with a test of (arc, id) that is compiled for the kind of world.
  template <class Use>
  static auto with_test(World world, Use use) {
    if (world.kind == World::Kind::all_arcs) return use([](const Arc& /*arc*/, ArcId /*id*/) { return true; });
    if (world.kind == World::Kind::sure_arcs)
      return use([](const Arc& arc, ArcId /*id*/) { return arc.width == kCoinRange; });
    return use([name = world.name](const Arc& arc, ArcId id) { return arc.is_live(name, id); });
  }

  void follow(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits) const override {
    hits.clear();
    with_test(world, [&](auto is_live) {
      for (const auto [node, tag] : sources) {
        for (ArcId id = offsets[node], end = offsets[node + 1]; id < end; ++id) {
          if (is_live(arcs[id], id)) hits.push_back({arcs[id].target, tag});
        }
      }
    });
  }

  BigVector<ArcId> offsets;
  BigVector<Arc> arcs;
  ArcId most_arcs = 0;  ///< The greatest out-degree.
};

/// Breadth-first cascades over OutArcs. Coins cannot be predicted, so its loops write every item down and advance only
/// past those to be kept.
template <class Arc>
class ArcCascade : public Cascade {
 public:
  ArcCascade(const OutArcs<Arc>& out, std::optional<std::uint32_t> steps, Run& run)
      : out_(&out),
        hits_(kStretch + out.most_arcs),
        run_(&run),
        steps_(steps.value_or(kNoNode)),
        active_(out.offsets.size(), 0),
        reached_(out.offsets.size()) {}

  void clear() final {
    std::uint8_t* const active = active_.data();
    for (const NodeId node : std::span(reached_.data(), reached_count_)) active[node] = 0;
    reached_count_ = head_ = 0;
  }

  std::span<const NodeId> reach_further(std::span<const NodeId> seeds, World world) override {
    return OutArcs<Arc>::with_test(world,
                                   [&](auto is_live) { return spread(seeds, [&] { return follow_arcs(is_live); }); });
  }

 protected:
  /// `follow` takes the next stretch of the round, and returns how many `hits_` it wrote down.
  template <class Follow>
  std::span<const NodeId> spread(std::span<const NodeId> seeds, Follow follow) {
    activate(seeds);
    for (std::uint32_t round = 0; round < steps_ && head_ < reached_count_; ++round) {
      for (round_end_ = reached_count_; head_ < round_end_;) {
        if (work >= next_check_) {
          if (run_->should_stop()) return {};
          next_check_ = work + kWorkBetweenChecks;
        }
        activate({hits_.data(), follow()});
      }
    }
    return {reached_.data(), reached_count_};
  }

  /// Calls `visit(first arc, end)` for the next nodes of the round, having their part of `by_arc` fetched beforehand.
  template <class ByArc, class Visit>
  void visit_stretch(const ByArc* by_arc, Visit visit) {
    const ArcId* const offsets = out_->offsets.data();
    const NodeId* const reached = reached_.data();
    const std::size_t last = round_end_ - 1;
    std::size_t visited = 0;
    std::size_t next = head_;
    for (; next <= last && visited < kStretch; ++next) {
      __builtin_prefetch(offsets + reached[std::min(next + 16, last)]);
      __builtin_prefetch(by_arc + offsets[reached[std::min(next + 8, last)]]);
      const ArcId first = offsets[reached[next]];
      const ArcId end = offsets[reached[next] + 1];
      visit(first, end);
      visited += 1 + end - first;
    }
    head_ = next;
    work += visited;
  }

  const OutArcs<Arc>* out_;
  BigVector<NodeId> hits_;  ///< The targets of the live arcs just followed, some of which may be active already.

 private:
  static constexpr std::uint64_t kWorkBetweenChecks = 1 << 16;

  template <class IsLive>
  std::size_t follow_arcs(IsLive is_live) {
    const Arc* const arcs = out_->arcs.data();
    NodeId* hit = hits_.data();
    visit_stretch(arcs, [&](ArcId first, ArcId end) {
      for (ArcId id = first; id < end; ++id) {
        const Arc arc = arcs[id];
        *hit = arc.target;
        hit += is_live(arc, id);
      }
    });
    return hit - hits_.data();
  }

  void activate(std::span<const NodeId> nodes) {
    std::uint8_t* const active = active_.data();
    NodeId* const reached = reached_.data();
    std::size_t count = reached_count_;
    for (const NodeId node : nodes) {
      reached[count] = node;
      count += 1 - active[node];
      active[node] = 1;
    }
    reached_count_ = count;
  }

  Run* run_;
  std::uint32_t steps_;
  BigVector<std::uint8_t> active_;
  BigVector<NodeId> reached_;
  std::size_t reached_count_ = 0;
  std::size_t head_ = 0, round_end_ = 0;  ///< The part of `reached_` whose arcs this round has yet to follow.
  std::uint64_t next_check_ = 0;
};

template <class Kernel>
std::unique_ptr<ForwardKernel> make_forward(const Instance& instance, Run& run) {
  return std::make_unique<Kernel>(instance.in, run);
}

}  // namespace seedwise
