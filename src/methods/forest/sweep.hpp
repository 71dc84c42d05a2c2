#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "methods/forest/back_pointers.hpp"
#include "methods/forest/contracted_tree.hpp"

namespace seedwise::forest {

/// A node to work on, whose subtree is followed by `twins` identical siblings, each `size` places earlier.
struct Step {
  NodeId place, twins, size;
};

/// Children before parents, leaving out the subtrees that are twins if `skip_twins`. With one probability on every
/// edge, twins are common. Takes O(n log n) at worst, and mostly linear time.
BigVector<Step> schedule(const ContractedTree& tree, bool skip_twins);

/// Such a tree is quick as it is, and would lose its twins if some subtrees were fixed.
inline bool mostly_twins(const ContractedTree& tree, const BigVector<Step>& steps) {
  return steps.size() <= tree.size() / 2;
}

/// The sizes of the subtrees that are worth handing to a thread.
struct PartSizes {
  NodeId least = 128;
  NodeId most = 8192;
};

/// The steps of each largest subtree of such a size, in the order of `steps`. None has a twin, or lies in one.
std::vector<std::span<const Step>> split_off(std::span<const Step> steps, PartSizes sizes);

/// How far envelopes may be thinned where children are joined under IC.
struct Thinning {
  double rounding = 0;   ///< Always allowed: all such losses together are below what counts as optimal.
  double tolerance = 0;  ///< Allowed once an envelope grows by more than the sum of its parts, past `lines` lines.
  std::size_t lines = 0;
  bool eager = false;  ///< Allows `tolerance` past `lines` lines whether the envelope grows or not.
};

/// What a pass over the tree found.
struct Found {
  std::vector<NodeId> places;
  double loss = 0;  ///< Thinning has cost at most this much spread.
};

/// Drives a dynamic program from the leaves to node 0, without recursion. `Program` gives a `State` for a subtree, or
/// for a group of sibling subtrees, with `size()` and `growing`, and the operations used below.
///
/// Siblings are joined in balanced pairs, which keeps a wide node near linear time. Once joins multiply sizes instead
/// of adding them, small parts are cheaper to take on one by one.
template <class Program>
class Sweep {
 public:
  using State = typename Program::State;

  /// The state of the whole tree; null if the program gave up.
  State* run(Program& program, const ContractedTree& tree, std::span<const Step> steps) {
    depth_ = 0;
    for (const Step& step : steps) {
      if (!program.proceed()) return nullptr;
      if (depth_ == 0 || top().parent != step.place) program.start(push(step.place));
      while (has_sibling()) join(program);
      program.close(top().state, step.place);
      top().parent = tree.nodes[step.place].parent;
      if (step.twins > 0) twin_ = top().state;
      settle(program);
      for (NodeId twin = 1; twin <= step.twins && program.proceed(); ++twin) {
        program.move(push(top().parent) = twin_, twin * step.size);
        settle(program);
      }
    }
    return program.proceed() ? &top().state : nullptr;
  }

 private:
  struct Frame {
    State state;
    NodeId parent = kNoNode;
  };

  Frame& top() { return frames_[depth_ - 1]; }
  [[nodiscard]] bool has_sibling() const {
    return depth_ > 1 && frames_[depth_ - 2].parent == frames_[depth_ - 1].parent;
  }

  /// Frames are reused, and so is their memory.
  State& push(NodeId parent) {
    if (depth_++ == frames_.size()) frames_.emplace_back();
    top().parent = parent;
    return top().state;
  }

  void join(Program& program) {
    --depth_;
    program.join(top().state, frames_[depth_].state, top().parent);
  }

  void settle(Program& program) {
    while (has_sibling()) {
      const State& earlier = frames_[depth_ - 2].state;
      const std::size_t size = top().state.size();
      if (size > 1 && !earlier.growing && earlier.size() >= 2 * size) return;
      join(program);
    }
  }

  std::vector<Frame> frames_;
  std::size_t depth_ = 0;
  State twin_;
};

/// Counts a pass's work, and every so often asks the run whether to go on.
class Meter {
 public:
  Meter(Run& run, const BackPointers& pointers) : run_(run), pointers_(pointers) {}

  /// Starts a pass that gives up after `limit` units of work.
  void start(double limit);
  void add(std::size_t work) { unchecked_ += work; }
  bool proceed() { return ++unchecked_ < kStride ? !ended_ : check(); }
  void give_up() { ended_ = true; }
  /// Whether `bytes` more fit in memory. If not, ends the pass and the run.
  bool fits(std::uint64_t bytes);

 private:
  static constexpr std::size_t kStride = 1 << 14;
  bool check();

  Run& run_;
  const BackPointers& pointers_;
  std::size_t unchecked_ = 0;
  double left_ = 0;
  bool ended_ = false;
};

}  // namespace seedwise::forest
