#pragma once

#include <limits>
#include <optional>

#include "methods/forest/counted_envelopes.hpp"
#include "methods/forest/joiner.hpp"
#include "methods/forest/limits.hpp"

namespace seedwise::forest {

/// Finds the best k seeds with an envelope for each number of seeds, but only among the sets that are nearly best at
/// a price. That keeps the numbers of interest few.
class CountedPass {
 public:
  struct Task {
    Limits limits;
    Scale scale;
    double price = 0;
    /// Sets whose spread less their prices is more than this below the best such sum may be overlooked.
    double margin = std::numeric_limits<double>::infinity();
    Thinning thinning;
    double work_limit = std::numeric_limits<double>::infinity();
  };

  struct ByCount {
    std::vector<BackPointer> sets;  ///< In `pointers`; the empty set where all were overlooked.
    std::vector<double> spreads;
    double loss = 0;
  };

  explicit CountedPass(Run& run) : meter_(run, pointers_), joiner_(meter_) {}

  /// The best set of exactly k or, with a budget, within the limits. Has no places if every such set was overlooked.
  /// Empty if the run was ended or the work limit reached.
  std::optional<Found> best(const ContractedTree& tree, const Task& task);

  /// The best set and its spread for each count from 0 to k, where the margin is ignored, and instead a set may be
  /// overlooked if one with fewer seeds has no less spread after paying the price.
  std::optional<ByCount> every_count(const ContractedTree& tree, const Task& task);
  [[nodiscard]] const BackPointers& pointers() const { return pointers_; }

 private:
  friend class Sweep<CountedPass>;

  struct State : CountedEnvelopes {
    std::size_t candidates = 0;
    std::size_t pruned_size = 0;
    double loss = 0;
    bool growing = false;

    [[nodiscard]] std::size_t size() const { return lines.size(); }
  };

  /// Two groups joined, or one group below a node that is no seed (`first`) or is one (`second`).
  struct Combination {
    std::size_t count;
    double cost;
    const CountedEnvelopes::Group *first, *second;
  };

  const State* sweep(const ContractedTree& tree, const Task& task, bool every_count);
  bool proceed() { return meter_.proceed(); }
  static void start(State& state);
  void join(State& state, State& other, NodeId parent);
  void close(State& state, NodeId place);
  void move(State& state, NodeId by);

  [[nodiscard]] CountRange useful_counts(std::size_t candidates) const;
  bool list_points(NodeId place);
  void join_at_points(const State& state, const State& other, const Node& parent, const CountRange& range);
  void join_envelopes(State& state, const State& other, const Node& parent, const CountRange& range);
  void close_count(std::size_t count, Envelope unseeded, Envelope one_fewer, NodeId place);
  void close_by_count(const State& state, NodeId place);
  void join_by_cost(State& state, const State& other, const Node& parent);
  void close_by_cost(const State& state, NodeId place);
  template <class Make>
  void for_each_total(Make&& make);
  [[nodiscard]] Line seed_line(Envelope below, NodeId place) const;
  void lift(NodeId place);
  void adopt_next(State& state);
  void prune(State& state, double most);

  BackPointers pointers_;
  Meter meter_;
  Joiner joiner_;
  PointJoiner point_joiner_;
  Sweep<CountedPass> sweep_;
  const ContractedTree* tree_ = nullptr;
  Task task_;
  bool every_count_ = false;
  std::vector<Combination> combinations_;
  CountedEnvelopes next_;
  Lines scratch_;
  std::vector<double> points_;
  std::vector<const CountedEnvelopes::Group*> by_count_;
};

}  // namespace seedwise::forest
