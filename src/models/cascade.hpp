#pragma once

#include <memory>
#include <optional>
#include <span>

#include "base/big_vector.hpp"
#include "base/random.hpp"
#include "base/run.hpp"
#include "network/adjacency.hpp"

namespace seedwise {

/// Which arcs are live in a forward cascade.
///
/// A drawn world is named by 64 bits, and whether an arc is live in it is a pure function of the name and the arc. So a
/// cascade keeps no thresholds, flips only the coins that it meets, and can be replayed from other seeds.
struct World {
  enum class Kind { drawn, sure_arcs, all_arcs };

  std::uint64_t name = 0;
  Kind kind = Kind::drawn;
};

inline constexpr World kSureArcs{.kind = World::Kind::sure_arcs};
inline constexpr World kAllArcs{.kind = World::Kind::all_arcs};

/// Coins are uniform below this, so that a probability of 1 can be written down.
inline constexpr std::uint64_t kCoinRange = std::uint64_t{1} << 63;

/// The `index`th output of SplitMix64 started at `world`.
inline std::uint64_t coin_of(std::uint64_t world, std::uint64_t index) {
  return mix(world + index * 0x9e3779b97f4a7c15) >> 1;
}
/// The same coin, in [0, 1).
inline double unit_coin_of(std::uint64_t world, std::uint64_t index) { return to_unit(coin_of(world, index) << 1); }

/// One thread's scratch space. A cascade costs time in proportion to the nodes that it reaches and their out-arcs.
class alignas(64) Cascade {
 public:
  virtual ~Cascade() = default;
  /// The nodes that distinct `seeds` reach, in order of rounds and valid until the next call. Empty if the run is
  /// ended. Every seed takes part: see attendance.hpp.
  std::span<const NodeId> reach(std::span<const NodeId> seeds, World world) {
    clear();
    return reach_further(seeds, world);
  }
  /// The same, with the last call's seeds too. Only in its world, and with no deadline.
  virtual std::span<const NodeId> reach_further(std::span<const NodeId> seeds, World world) = 0;
  virtual void clear() = 0;

  std::uint64_t work = 0;  ///< The nodes and arcs visited in all cascades so far.
};

/// A model's tables for one problem, which its cascades share.
class ForwardKernel {
 public:
  struct Tagged {
    NodeId node, tag;
  };

  virtual ~ForwardKernel() = default;
  /// Its cascades end after `steps` rounds, if that is given.
  [[nodiscard]] virtual std::unique_ptr<Cascade> cascade(std::optional<std::uint32_t> steps, Run& run) const = 0;
  /// For a caller with a traversal of its own: sets `hits` to the targets of the live arcs out of `sources`, in order
  /// and with their sources' tags. A world's name need not mean the same arcs as in a cascade.
  virtual void follow(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits) const = 0;
  /// The same, with the rounds that each hit takes in `delays`. They are all 1 unless `Instance::has_delays`.
  virtual void follow_in_time(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits,
                              BigVector<std::uint32_t>& delays) const {
    follow(sources, world, hits);
    delays.assign(hits.size(), 1);
  }
};

}  // namespace seedwise
