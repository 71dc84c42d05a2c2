#pragma once

#include <array>

#include "methods/forest/limits.hpp"
#include "methods/forest/planes.hpp"
#include "methods/forest/priced_pass.hpp"

namespace seedwise::forest {

/// What the priced and the counted pass are for a mixed tree: one pass from the leaves, with an envelope of planes for
/// each subtree. The argument is in docs/forests.md.
class PlanePass {
 public:
  enum class Keep {
    best,         ///< The best ways at the price.
    near,         ///< The best for each count and cost, if they come within the margin of those.
    every_count,  ///< The best for each count, unless a lower count does as well at the price.
  };

  struct Task {
    Keep keep;
    SplitPrice price;
    Thinning thinning;
    Limits limits;  ///< Not for `best`.
    double margin = 0;
  };

  /// The meter must be started.
  PlanePass(const ContractedTree& tree, const Task& task, BackPointers& pointers, Meter& meter)
      : tree_(tree), task_(task), pointers_(pointers), meter_(meter), sieve_(meter) {}

  /// The ways to seed the whole tree, by rising count. Their spreads are before prices, and up to one constant.
  struct Ways {
    Planes planes;
    double loss = 0;
  };

  /// Empty if the meter ended it.
  std::optional<Ways> run(std::span<const Step> steps);

 private:
  friend class Sweep<PlanePass>;

  /// Of some children of a node.
  struct State {
    Planes open;          ///< For when the node is no seed.
    Planes seeded;        ///< For when it is one, and so cuts them off from all else; only their spreads count.
    Extent extent;        ///< The most that they can show to the node.
    std::size_t age = 0;  ///< The changes to `open` since it was sifted.
    double loss = 0;
    bool growing = false;

    [[nodiscard]] std::size_t size() const { return std::max<std::size_t>({open.size(), seeded.size(), 1}); }
  };

  bool proceed() { return meter_.proceed(); }
  static void start(State& state);
  void join(State& state, State& other, NodeId parent);
  void close(State& state, NodeId place);
  void move(State& state, NodeId by);

  [[nodiscard]] bool may_be_seed(NodeId place) const;
  [[nodiscard]] std::array<Side, 4> domain_of(const State& state, NodeId parent) const;
  double pair_up(Planes& planes, const Planes& others, Domain domain, bool overlap, bool sifts);
  void sift_open(State& state, NodeId parent);
  void drop_beaten_by_seed(State& state, NodeId parent) const;
  double sift(Planes& planes, Domain domain, const Thinning& thinning);
  double sift_each_total(Planes& planes, Domain domain, const Thinning& thinning);
  double drop_matched_by_cheaper(Planes& planes, Domain domain, double tolerance);
  std::size_t keep_marked(std::span<const Plane> planes, std::size_t first_mark, Plane* out) const;

  const ContractedTree& tree_;
  Task task_;
  BackPointers& pointers_;
  Meter& meter_;
  PlaneSieve sieve_;
  Planes pairs_, lower_;
};

}  // namespace seedwise::forest
