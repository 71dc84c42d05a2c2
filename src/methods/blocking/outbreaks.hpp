#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/run.hpp"
#include "models/cascade.hpp"
#include "network/instance.hpp"

namespace seedwise::blocking {

/// A node's number within one outbreak. Place 0 is the root, which stands for all given sources. An outbreak from a
/// random node has one arc from the root, to that node.
using Place = std::uint32_t;
using Time = std::uint64_t;
inline constexpr Time kNever = std::numeric_limits<Time>::max();

/// The live arcs among the nodes that one cascade can reach. A view.
struct Outbreak {
  std::span<const NodeId> nodes;  ///< By place; kNoNode for the root.
  const ArcId* starts;            ///< By place, with one more: where its arcs are in `targets`.
  const Place* targets;
  const std::uint32_t* delays;  ///< By arc, in rounds; null if all are 1.

  [[nodiscard]] Place size() const { return static_cast<Place>(nodes.size()); }
  [[nodiscard]] ArcId arc_count() const { return starts[size()] - starts[0]; }

  /// Calls `visit(target, delay)`.
  template <class Visit>
  void for_each_arc(Place place, Visit visit) const {
    for (ArcId arc = starts[place]; arc < starts[place + 1]; ++arc)
      visit(targets[arc], Time{delays != nullptr ? delays[arc] : 1});
  }
};

/// Some outbreaks, end to end. What one thread draws and works on at a time.
struct Bundle {
  std::vector<std::size_t> firsts{0};  ///< By outbreak, with one more: where its nodes are.
  std::vector<NodeId> nodes;
  std::vector<ArcId> starts{0};
  std::vector<Place> targets;
  std::vector<std::uint32_t> delays;
  std::uint64_t work = 0;  ///< The nodes and arcs that were tried.

  [[nodiscard]] std::size_t size() const { return firsts.size() - 1; }
  [[nodiscard]] Outbreak operator[](std::size_t i) const {
    return {std::span(nodes).subspan(firsts[i], firsts[i + 1] - firsts[i]), starts.data() + firsts[i], targets.data(),
            delays.empty() ? nullptr : delays.data()};
  }
};

using Wave = std::vector<Bundle>;

/// Draws independent outbreaks on all threads, the same on any number of them.
class Outbreaks {
 public:
  /// With no `sources`, each starts at a random node. Linear time. Unusable if the run is ended meanwhile.
  Outbreaks(const Instance& instance, std::span<const NodeId> sources, Run& run);

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  /// The last round that counts, from the root; kNever if there is no deadline.
  [[nodiscard]] Time deadline() const { return deadline_; }
  /// The nodes and live arcs of an outbreak, in the mean of those so far.
  [[nodiscard]] double mean_size() const { return (entries_ + 1) / (drawn_ + 1); }

  /// About `count` fresh outbreaks, in at least `least_bundles`. Empty if the run was ended.
  Wave draw(double count, std::size_t least_bundles);
  /// The one outbreak in which every arc is live, or only the sure ones. It has all sources that can be drawn.
  Bundle extreme(World world);

 private:
  struct alignas(64) Scratch {
    std::vector<Place> places;  ///< By node; kNoNode outside the outbreak in hand.
    std::vector<ForwardKernel::Tagged> front;
    BigVector<ForwardKernel::Tagged> hits;
    BigVector<std::uint32_t> delays;
  };

  void add(Bundle& bundle, std::span<const NodeId> first, World world, Scratch& scratch);
  void add_arc(Bundle& bundle, NodeId target, std::uint32_t delay, Scratch& scratch) const;
  void expand(Bundle& bundle, World world, Scratch& scratch) const;

  const Instance* instance_;
  std::span<const NodeId> sources_;
  Run* run_;
  Time deadline_;
  std::unique_ptr<ForwardKernel> kernel_;
  std::vector<NodeId> out_degrees_;
  std::vector<Scratch> scratch_;  ///< By worker.
  std::uint64_t waves_ = 0;
  double drawn_ = 0, entries_ = 0;
};

/// By node, its number of out-arcs.
std::vector<NodeId> out_degrees(const Instance& instance);

}  // namespace seedwise::blocking
