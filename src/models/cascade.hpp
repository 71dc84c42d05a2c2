#pragma once

#include <memory>
#include <optional>
#include <span>

#include "base/big_vector.hpp"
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

/// One thread's scratch space. A cascade costs time in proportion to the nodes that it reaches and their out-arcs.
class alignas(64) Cascade {
 public:
  virtual ~Cascade() = default;
  /// The nodes that distinct `seeds` reach, in order of rounds and valid until the next call. Empty if the run is
  /// ended.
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
};

}  // namespace seedwise
