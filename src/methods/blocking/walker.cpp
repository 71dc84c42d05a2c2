#include "methods/blocking/walker.hpp"

#include <algorithm>
#include <functional>
#include <ranges>

namespace seedwise::blocking {
namespace {

/// The search for dominators gives up after this many steps for each arc.
constexpr ArcId kDominatorSteps = 32;

using Heap = std::vector<std::pair<double, Place>>;

void push(Heap& heap, double key, Place place) {
  heap.emplace_back(key, place);
  std::ranges::push_heap(heap, std::greater<>());
}

std::pair<double, Place> pop(Heap& heap) {
  std::ranges::pop_heap(heap, std::greater<>());
  const auto least = heap.back();
  heap.pop_back();
  return least;
}

}  // namespace

void Walker::start(const Outbreak& outbreak) {
  times_.assign(outbreak.size(), kNever);
  times_[0] = 0;
  if (parents_.size() < outbreak.size()) parents_.resize(outbreak.size());
  order_.assign(1, 0);
}

double Walker::value_found(const Outbreak& outbreak) const {
  if (instance_->values.empty()) return static_cast<double>(order_.size() - 1);
  double value = 0;
  for (const Place place : std::span(order_).subspan(1)) value += instance_->values[outbreak.nodes[place]];
  return value;
}

double Walker::whole_value(const Outbreak& outbreak) {
  if (deadline_ != kNever && outbreak.delays != nullptr) return reach(outbreak, {});
  return instance_->value_of(outbreak.nodes.subspan(1));
}

/// Whether a target is new cannot be predicted, so each is written down, and kept only if it is.
double Walker::value_left(const Outbreak& outbreak, const Blocked& blocked) {
  if (deadline_ != kNever) return reach(outbreak, blocked);
  is_open_.resize(outbreak.size());
  std::uint8_t* const is_open = is_open_.data();
  Place open = 0;
  for (Place place = 1; place < outbreak.size(); ++place) open += is_open[place] = 1 - blocked[outbreak.nodes[place]];
  if (open + 1 == outbreak.size()) return whole_value(outbreak);
  order_.resize(std::size_t{outbreak.size()} + 1);
  Place* const order = order_.data();
  order[0] = 0;
  std::size_t count = 1;
  for (std::size_t head = 0; head < count; ++head) {
    for (ArcId arc = outbreak.starts[order[head]], end = outbreak.starts[order[head] + 1]; arc < end; ++arc) {
      const Place target = order[count] = outbreak.targets[arc];
      count += std::exchange(is_open[target], 0);
    }
  }
  order_.resize(count);
  return value_found(outbreak);
}

double Walker::reach(const Outbreak& outbreak, const Blocked& blocked) {
  start(outbreak);
  if (outbreak.delays != nullptr) reach_with_delays(outbreak, blocked);
  for (std::size_t head = 0; outbreak.delays == nullptr && head < order_.size() && times_[order_[head]] < deadline_;
       ++head) {
    const Place place = order_[head];
    outbreak.for_each_arc(place, [&](Place target, Time /*delay*/) {
      if (times_[target] != kNever || (!blocked.empty() && blocked[outbreak.nodes[target]] != 0)) return;
      times_[target] = times_[place] + 1;
      parents_[target] = place;
      order_.push_back(target);
    });
  }
  return value_found(outbreak);
}

void Walker::reach_with_delays(const Outbreak& outbreak, const Blocked& blocked) {
  order_.clear();
  push(heap_, 0, 0);
  while (!heap_.empty()) {
    const auto [time, place] = pop(heap_);
    if (time > static_cast<double>(times_[place])) continue;
    order_.push_back(place);
    outbreak.for_each_arc(place, [&](Place target, Time delay) {
      const Time arrival = times_[place] + delay;
      if (arrival > deadline_ || arrival >= times_[target]) return;
      if (!blocked.empty() && blocked[outbreak.nodes[target]] != 0) return;
      times_[target] = arrival;
      parents_[target] = place;
      push(heap_, static_cast<double>(arrival), target);
    });
  }
}

/// Cooper, Harvey and Kennedy's iteration, from the tree of the search.
void Walker::find_dominators(const Outbreak& outbreak) {
  if (ranks_.size() < outbreak.size()) ranks_.resize(outbreak.size());
  dominators_.assign(order_.size(), 0);
  for (Place rank = 0; rank < order_.size(); ++rank) {
    ranks_[order_[rank]] = rank;
    if (rank > 0) dominators_[rank] = ranks_[parents_[order_[rank]]];
  }
  ArcId steps = 0;
  const ArcId most_steps = kDominatorSteps * outbreak.arc_count();
  for (bool changed = outbreak.arc_count() >= outbreak.size(); std::exchange(changed, false);) {
    for (Place rank = 0; rank < order_.size() && steps < most_steps; ++rank) {
      outbreak.for_each_arc(order_[rank], [&](Place target, Time delay) {
        if (times_[target] == kNever || times_[order_[rank]] + delay > deadline_) return;
        Place& dominator = dominators_[ranks_[target]];
        Place first = dominator;
        ++steps;
        for (Place second = rank; first != second && first != 0; ++steps) {
          first > second ? first = dominators_[first] : second = dominators_[second];
        }
        changed = std::exchange(dominator, first) != first || changed;
      });
    }
  }
}

double Walker::savings(const Outbreak& outbreak, const Blocked& blocked, std::span<double> saved) {
  const double value = reach(outbreak, blocked);
  find_dominators(outbreak);
  std::ranges::fill(saved, 0);
  for (std::size_t rank = order_.size(); rank-- > 1;) {
    saved[order_[rank]] += instance_->value(outbreak.nodes[order_[rank]]);
    saved[order_[dominators_[rank]]] += saved[order_[rank]];
  }
  return value;
}

/// After `reach`: the latest time at which a node leaves its part of the search's tree in time.
void Walker::find_latest(const Outbreak& outbreak) {
  latest_.assign(outbreak.size(), deadline_);
  for (const Place place : std::views::reverse(std::span(order_).subspan(1))) {
    const Place parent = parents_[place];
    latest_[parent] = std::min(latest_[parent], latest_[place] - (times_[place] - times_[parent]));
  }
}

double Walker::cut(const Outbreak& outbreak, std::span<const float> lengths, std::vector<Load>& loads) {
  double pathless = 0;
  if (deadline_ != kNever) {
    pathless = reach(outbreak, {});
    find_latest(outbreak);
  }
  // Dijkstra's search. Lengths are on nodes, so the first path to one is its shortest; most are 0, and skip the heap.
  start(outbreak);
  double distance = 0;
  for (std::size_t head = 0; head < order_.size() || !heap_.empty(); ++head) {
    if (head == order_.size()) std::tie(distance, order_.emplace_back()) = pop(heap_);
    const Place place = order_[head];
    outbreak.for_each_arc(place, [&](Place target, Time delay) {
      if (times_[target] != kNever || (deadline_ != kNever && times_[place] + delay > latest_[target])) return;
      times_[target] = times_[place] + delay;
      parents_[target] = place;
      const double length = lengths[outbreak.nodes[target]];
      if (length == 0) order_.push_back(target);
      if (length > 0 && distance + length < 1) push(heap_, distance + length, target);
    });
  }

  sums_.assign(outbreak.size(), 0);
  for (const Place place : std::views::reverse(std::span(order_).subspan(1))) {
    sums_[place] += instance_->value(outbreak.nodes[place]);
    sums_[parents_[place]] += sums_[place];
    loads.push_back({outbreak.nodes[place], sums_[place]});
  }
  if (deadline_ == kNever) pathless = whole_value(outbreak);
  // Rounding in the difference must not lose a small value beside a large one.
  return instance_->values.empty() ? pathless - sums_[0] : std::max(pathless - sums_[0], 0.0) + 1e-12 * pathless;
}

}  // namespace seedwise::blocking
