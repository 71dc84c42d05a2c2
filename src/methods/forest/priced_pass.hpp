#pragma once

#include <optional>

#include "methods/forest/joiner.hpp"
#include "methods/forest/limits.hpp"

namespace seedwise::forest {

/// What a unit of weight costs: `early` before the place `split`, and `late` from there on. Two prices break ties.
struct SplitPrice {
  Scale scale;
  double early = 0;
  double late = 0;
  NodeId split = 0;
  const Bits* handicapped = nullptr;  ///< If given, these forest nodes cost `handicap` more, and all others that less.
  double handicap = 0;
  double margin = 0;  ///< In a mixed tree, a node may be seeded if its solo gain is above its price less this.

  [[nodiscard]] double of(const ContractedTree& tree, NodeId place) const {
    const double price = (place < split ? early : late) * scale.weight(1, tree.cost(place));
    if (handicapped == nullptr || place == 0) return price;
    return handicapped->has(tree.ids[place]) ? price + handicap : price - handicap;
  }
};

/// Finds the seeds, of any number, whose spread less their prices is greatest: one envelope a subtree.
///
/// A node with one child takes amortised constant time, however long the envelope; a join takes the length of both.
/// Subtrees of a large tree are solved on all threads first, which changes no result.
class PricedPass {
 public:
  explicit PricedPass(Run& run, PartSizes sizes = {})
      : run_(run), sizes_(sizes), meter_(run, pointers_), joiner_(meter_) {}

  /// Empty if the run was ended. With two prices, `steps` must not skip twins. If given `settled`, adds to it forest
  /// nodes whose subtree has one best solution whatever happens above.
  std::optional<Found> run(const ContractedTree& tree, const BigVector<Step>& steps, const SplitPrice& price,
                           const Thinning& thinning, Bits* settled = nullptr);

 private:
  friend class Sweep<PricedPass>;

  /// An envelope whose lines are transformed lazily: a stored (a, b) stands for (a + shift * b, base + scale * b).
  struct State {
    Lines lines;            ///< Empty if one way is best for every y; its chance is then `base`.
    std::size_t first = 0;  ///< Lines before this one are dropped.
    double shift = 0, scale = 1, base = 0;
    std::size_t age = 0;     ///< Nodes since the lines were last written out.
    BackPointer common = 0;  ///< Seeds that all the lines have.
    double loss = 0;
    bool growing = false;

    [[nodiscard]] std::size_t size() const { return lines.empty() ? 1 : lines.size() - first; }
  };

  /// A subtree that is solved apart from the rest.
  struct Part {
    std::span<const Step> steps;
    std::optional<State> state;  ///< Empty if it turned out hard, and is left to the whole pass.
    std::vector<NodeId> common;  ///< The state's common seeds, which every solution of the whole tree has.
    BackPointers pointers;       ///< Of the state's lines.
  };

  // In priced_parts.cpp.
  void solve_parts(std::span<const Step> steps);
  void solve(Part& part) const;
  [[nodiscard]] BigVector<Step> steps_left(std::span<const Step> steps) const;
  void take_over(State& state, Part& part);

  bool proceed() { return meter_.proceed(); }
  static void start(State& state);
  void join(State& state, State& other, NodeId parent);
  void close(State& state, NodeId place);
  void move(State& state, NodeId by);

  void close_envelope(State& state, NodeId place, double price);
  void close_single(State& state, NodeId place, double price);
  void offer_seed(State& state, NodeId place, double price);
  void write_out(State& state, double most);
  void simplify(State& state);

  Run& run_;
  PartSizes sizes_;
  BackPointers pointers_;
  Meter meter_;
  Joiner joiner_;
  Sweep<PricedPass> sweep_;
  const ContractedTree* tree_ = nullptr;
  std::span<std::uint8_t> settled_;  ///< By place; empty if not asked for.
  SplitPrice price_;
  Thinning thinning_;
  std::vector<Part> parts_;
  std::size_t next_part_ = 0;
};

}  // namespace seedwise::forest
