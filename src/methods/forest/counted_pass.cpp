#include "methods/forest/counted_pass.hpp"

#include <algorithm>

#include "methods/forest/plane_pass.hpp"

namespace seedwise::forest {

namespace {

/// A limit on work is in steps for lines, and planes take more and cheaper ones.
constexpr double kPlaneWorkPerUnit = 10;
/// Marks a line whose own seed has no pointer yet.
constexpr BackPointer kPendingSeed = ~BackPointer{0};

std::optional<PlanePass::Ways> count_planes(const ContractedTree& tree, const CountedPass::Task& task,
                                            PlanePass::Keep keep, BackPointers& pointers, Meter& meter) {
  pointers.clear();
  meter.start(kPlaneWorkPerUnit * task.work_limit);
  const PlanePass::Task own{keep,
                            {task.scale, task.price, task.price},
                            task.thinning,
                            task.limits.widened(tree.candidates),
                            keep == PlanePass::Keep::near ? task.margin : 0};
  return PlanePass(tree, own, pointers, meter).run(schedule(tree, true));
}

}  // namespace

const CountedPass::State* CountedPass::sweep(const ContractedTree& tree, const Task& task, bool every_count) {
  tree_ = &tree;
  task_ = task;
  task_.limits = task.limits.widened(tree.candidates);
  every_count_ = every_count;
  pointers_.clear();
  meter_.start(task.work_limit);
  return sweep_.run(*this, tree, schedule(tree, true));
}

std::optional<Found> CountedPass::best(const ContractedTree& tree, const Task& task) {
  if (tree.is_mixed()) {
    const auto ways = count_planes(tree, task, PlanePass::Keep::near, pointers_, meter_);
    if (!ways) return std::nullopt;
    const auto way = std::ranges::max_element(ways->planes, {}, &Plane::spread);
    return Found{pointers_.seeds(way == ways->planes.end() ? 0 : way->pointer), ways->loss};
  }
  const State* whole = sweep(tree, task, false);
  if (whole == nullptr) return std::nullopt;
  const auto spread = [&](const auto& group) {
    return whole->of(group)[0].a + task.price * task.scale.weight(group.count, group.cost);
  };
  const auto group = std::ranges::max_element(whole->groups, {}, spread);
  return Found{pointers_.seeds(group == whole->groups.end() ? 0 : whole->of(*group)[0].pointer), whole->loss};
}

std::optional<CountedPass::ByCount> CountedPass::every_count(const ContractedTree& tree, const Task& task) {
  ByCount found{std::vector<BackPointer>(task.limits.k + 1), std::vector<double>(task.limits.k + 1)};
  if (tree.is_mixed()) {
    const auto ways = count_planes(tree, task, PlanePass::Keep::every_count, pointers_, meter_);
    if (!ways) return std::nullopt;
    found.loss = ways->loss;
    for (const Plane& way : ways->planes) {
      found.sets[way.count] = way.pointer;
      found.spreads[way.count] = way.spread - ways->planes[0].spread;
    }
    return found;
  }
  const State* whole = sweep(tree, task, true);
  if (whole == nullptr) return std::nullopt;
  found.loss = whole->loss;
  for (const auto& group : whole->groups) {
    const Line& line = whole->of(group)[0];  // The first line of all, with no seeds, is the level of 0.
    found.sets[group.count] = line.pointer;
    found.spreads[group.count] = line.a + task.price * static_cast<double>(group.count);
  }
  return found;
}

void CountedPass::start(State& state) {
  state.lines.assign(1, {});
  state.groups.assign(1, {0, 0, 1, 0, 0});
  state.candidates = 0;
  state.pruned_size = 1;
  state.loss = 0;
  state.growing = false;
}

void CountedPass::move(State& state, NodeId by) {
  for (Line& line : state.lines) line.pointer = pointers_.moved(line.pointer, by);
  meter_.add(state.size());
}

/// A subtree must leave no more seeds to the rest of the tree than that has candidates.
CountRange CountedPass::useful_counts(std::size_t candidates) const {
  const std::size_t k = task_.limits.k;
  return {every_count_ ? 0 : k - std::min(k, tree_->candidates - candidates), k};
}

void CountedPass::join(State& state, State& other, NodeId parent) {
  const Node& node = tree_->nodes[parent];
  state.candidates += other.candidates;
  state.loss += other.loss;
  next_.clear();
  if (task_.limits.has_budget()) {
    join_by_cost(state, other, node);
  } else if (state.size() > 0 && other.size() > 0) {
    CountRange range = useful_counts(state.candidates);
    range.least = std::max(range.least, state.groups.front().count + other.groups.front().count);
    range.most = std::min(range.most, state.groups.back().count + other.groups.back().count);
    const bool many_counts = std::min(state.groups.size(), other.groups.size()) > 3;
    if (range.least <= range.most && !node.cascade && many_counts && list_points(parent)) {
      join_at_points(state, other, node, range);
    } else {
      join_envelopes(state, other, node, range);
    }
  }
  seal(next_.lines, pointers_);
  adopt_next(state);
  prune(state, node.solo);
}

/// Lists what activating the node can be worth, one value for each nearest seed at or above it, unless those are many.
bool CountedPass::list_points(NodeId place) {
  constexpr std::size_t kMostPoints = 64;
  points_.clear();
  double worth = 0;
  for (double chance = 1; place != kNoNode; place = tree_->nodes[place].parent) {
    if (points_.size() == kMostPoints) return false;
    points_.push_back(worth);
    worth += chance * tree_->nodes[place].value;
    chance *= tree_->nodes[place].p;
  }
  return true;
}

void CountedPass::join_at_points(const State& state, const State& other, const Node& parent, const CountRange& range) {
  point_joiner_.start();
  for (const double y : points_) {
    point_joiner_.add_point(state, other, y, task_.margin, range, meter_);
    if (!meter_.proceed()) return;
  }
  point_joiner_.finish(parent.solo, next_);
}

void CountedPass::join_envelopes(State& state, const State& other, const Node& parent, const CountRange& range) {
  const bool fewer = state.groups.size() < other.groups.size();
  const CountedEnvelopes& outer = fewer ? state : other;
  const CountedEnvelopes& inner = fewer ? other : state;
  const std::size_t first = inner.groups.front().count;
  by_count_.assign(inner.groups.back().count - first + 1, nullptr);
  for (const auto& group : inner.groups) by_count_[group.count - first] = &group;
  double loss = 0;
  for (std::size_t count = range.least; count <= range.most && meter_.proceed(); ++count) {
    joiner_.start(parent);
    for (const auto& group : outer.groups) {
      const std::size_t index = count - group.count - first;  // Wraps round if it would be negative.
      const auto* partner = index < by_count_.size() ? by_count_[index] : nullptr;
      if (partner != nullptr && group.slack + partner->slack <= task_.margin)
        joiner_.add(outer.of(group), inner.of(*partner));
    }
    meter_.add(outer.groups.size());
    next_.add(count, joiner_.finish(task_.thinning));
    loss = std::max(loss, joiner_.loss());
    state.growing = state.growing || (joiner_.grew() && next_.lines.size() > 32);
  }
  state.loss += loss;
}

void CountedPass::close(State& state, NodeId place) {
  const Node& node = tree_->nodes[place];
  state.candidates += node.candidate ? 1 : 0;
  state.growing = false;
  next_.clear();
  task_.limits.has_budget() ? close_by_cost(state, place) : close_by_count(state, place);
  seal(next_.lines, pointers_);
  meter_.add(next_.lines.size());
  adopt_next(state);
  // Along a path, pruning only as the envelopes grow keeps its cost in proportion.
  const bool due =
      state.size() < 16 || state.size() > state.pruned_size + state.pruned_size / 4 || node.parent + 1 != place;
  if (place > 0 && due) prune(state, tree_->nodes[node.parent].solo);
}

void CountedPass::close_by_count(const State& state, NodeId place) {
  const bool candidate = tree_->nodes[place].candidate;
  for (std::size_t i = 0; i < state.groups.size(); ++i) {
    const auto& group = state.groups[i];
    const bool follows = candidate && i > 0 && state.groups[i - 1].count + 1 == group.count;
    close_count(group.count, state.of(group), follows ? state.of(state.groups[i - 1]) : Envelope{}, place);
    const bool followed = i + 1 < state.groups.size() && state.groups[i + 1].count == group.count + 1;
    if (candidate && !followed) close_count(group.count + 1, {}, state.of(group), place);
  }
}

/// Adds the envelope for `count` seeds at and below a node, from those below it for as many and for one fewer.
void CountedPass::close_count(std::size_t count, Envelope unseeded, Envelope one_fewer, NodeId place) {
  if (count > task_.limits.k || (place == 0 && count < task_.limits.k && !every_count_)) return;
  scratch_.assign(unseeded.begin(), unseeded.end());
  if (!one_fewer.empty()) scratch_.push_back(seed_line(one_fewer, place));
  lift(place);
  next_.add(count, scratch_);
}

Line CountedPass::seed_line(Envelope below, NodeId place) const {
  return {below[0].a - task_.price * task_.scale.weight(1, tree_->cost(place)), 1, below[0].pointer, kPendingSeed};
}

/// Turns the lines in `scratch_`, by rising slope in the node's worth, into their envelope in its parent's.
void CountedPass::lift(NodeId place) {
  const Node& node = tree_->nodes[place];
  keep_envelope(scratch_, node.value, node.solo);
  for (Line& line : scratch_) {
    const BackPointer pointer = line.other == kPendingSeed ? pointers_.with_seed(line.pointer, place) : line.pointer;
    line = {line.at(node.value), flushed(line.b * node.p), pointer, 0};
  }
}

void CountedPass::adopt_next(State& state) {
  state.lines.swap(next_.lines);
  state.groups.swap(next_.groups);
  meter_.fits(2 * state.size() * sizeof(Line));
}

void CountedPass::prune(State& state, double most) {
  every_count_ ? state.prune_by_lower_counts(most, scratch_) : state.prune(most, task_.margin, scratch_);
  state.pruned_size = state.size();
}

}  // namespace seedwise::forest
