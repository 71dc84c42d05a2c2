// The part of CountedPass for budgets. Its envelopes are by cost, and by count only if k may bind. Costs need not be
// whole numbers, so there is no range to run through: the combinations that occur are listed and sorted.

#include <algorithm>

#include "methods/forest/counted_pass.hpp"

namespace seedwise::forest {

/// Calls `make(first, last)` for each run of `combinations_` with the same count and cost.
template <class Make>
void CountedPass::for_each_total(Make&& make) {
  std::ranges::sort(combinations_, {}, [](const Combination& each) { return std::pair(each.count, each.cost); });
  meter_.add(2 * combinations_.size());
  const double rounding = 1e-15 * task_.limits.budget;
  for (auto first = combinations_.begin(); first != combinations_.end() && meter_.proceed();) {
    const auto differs = [&](const Combination& each) {
      return each.count != first->count || each.cost > first->cost + rounding;
    };
    const auto last = std::find_if(first, combinations_.end(), differs);
    make(std::span(first, last));
    first = last;
  }
}

void CountedPass::join_by_cost(State& state, const State& other, const Node& parent) {
  constexpr std::size_t kMost = std::size_t{1} << 22;  // More could not be sorted, or given up on, within a second.
  combinations_.clear();
  for (const auto& one : state.groups) {
    for (const auto& two : other.groups) {
      const Combination both{one.count + two.count, one.cost + two.cost, &one, &two};
      if (one.slack + two.slack <= task_.margin && task_.limits.admit(both.count, both.cost))
        combinations_.push_back(both);
    }
    meter_.add(other.groups.size() / 4);
    if (combinations_.size() > kMost) meter_.give_up();
    if (!meter_.proceed()) return;
  }
  double loss = 0;
  for_each_total([&](std::span<const Combination> same) {
    joiner_.start(parent);
    for (const Combination& each : same) joiner_.add(state.of(*each.first), other.of(*each.second));
    next_.add(same[0].count, joiner_.finish(task_.thinning), same[0].cost);
    loss = std::max(loss, joiner_.loss());
  });
  state.loss += loss;
  state.growing = next_.groups.size() > state.groups.size() + other.groups.size();
}

void CountedPass::close_by_cost(const State& state, NodeId place) {
  combinations_.clear();
  for (const auto& group : state.groups) {
    combinations_.push_back({group.count, group.cost, &group, nullptr});
    const Combination seeded{group.count + (task_.limits.k_may_bind ? 1 : 0), group.cost + tree_->cost(place), nullptr,
                             &group};
    if (tree_->nodes[place].candidate && task_.limits.admit(seeded.count, seeded.cost)) combinations_.push_back(seeded);
  }
  for_each_total([&](std::span<const Combination> same) {
    scratch_.clear();
    for (const Combination& each : same) {
      if (each.first != nullptr)
        scratch_.insert(scratch_.end(), state.of(*each.first).begin(), state.of(*each.first).end());
      if (each.second != nullptr) scratch_.push_back(seed_line(state.of(*each.second), place));
    }
    sort_by_slope(scratch_);
    lift(place);
    next_.add(same[0].count, scratch_, same[0].cost);
  });
}

}  // namespace seedwise::forest
