#include "methods/forest/plane_pass.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace seedwise::forest {
namespace {

/// The domain of ways that are only numbers.
constexpr std::array<Side, 1> kNothingOutside{};
/// Extents are differences of sums, so a domain is widened by this share of those.
constexpr double kRoomForRounding = 1e-9;
/// An envelope is sifted once it has had a change for every so many of its planes.
constexpr std::size_t kPlanesPerChange = 3;
/// Pairs are sifted whenever this many more have been listed.
constexpr std::size_t kPairsAtOnce = 1 << 16;

}  // namespace

std::optional<PlanePass::Ways> PlanePass::run(std::span<const Step> steps) {
  Sweep<PlanePass> sweep;
  State* const whole = sweep.run(*this, tree_, steps);
  if (whole == nullptr) return std::nullopt;
  sift_open(*whole, 0);
  if (!meter_.proceed()) return std::nullopt;
  for (Plane& plane : whole->open) plane.spread += task_.price.late * task_.price.scale.weight(plane.count, plane.cost);
  return Ways{std::move(whole->open), whole->loss};
}

void PlanePass::start(State& state) {
  state.open.assign(1, {});
  state.seeded.assign(1, {});
  state.extent = {};
  state.age = 0;
  state.loss = 0;
}

void PlanePass::move(State& state, NodeId by) {
  for (Planes* planes : {&state.open, &state.seeded}) {
    for (Plane& plane : *planes) plane.pointer = pointers_.moved(plane.pointer, by);
  }
  meter_.add(state.size());
}

/// A node that is not worth its price alone is not worth it beside other seeds.
bool PlanePass::may_be_seed(NodeId place) const {
  const Node& node = tree_.nodes[place];
  return tree_.links[place].seeded || (node.candidate && node.solo > task_.price.of(tree_, place) - task_.margin);
}

/// What the parent, with all but these children, may show to them if it is no seed.
std::array<Side, 4> PlanePass::domain_of(const State& state, NodeId parent) const {
  const Node& node = tree_.nodes[parent];
  const Extent all = tree_.extents[parent];
  const double worth = std::max(node.value, all.worth * (1 + kRoomForRounding) - state.extent.worth);
  const double more = std::max(0.0, all.chance * (1 + kRoomForRounding) - state.extent.chance);
  const double room = node.cascade ? 1 - state.extent.chance : 1;
  const double chance = more < room ? more / room : 1;
  const double miss = node.cascade ? 1 - chance : 1;
  return {{{worth, 0}, {miss * worth, chance}, {miss * node.value, chance}, {node.value, 0}}};
}

void PlanePass::join(State& state, State& other, NodeId parent) {
  const bool multiplies = state.open.size() > 1 && other.open.size() > 1;
  for (State* each : {&state, &other}) {
    if (multiplies && each->age > 0) sift_open(*each, parent);
  }
  const bool overlap = tree_.nodes[parent].cascade;
  const std::size_t sum = state.open.size() + other.open.size();
  state.extent = {state.extent.worth + other.extent.worth, either(state.extent.chance, other.extent.chance, overlap)};
  state.loss += other.loss + pair_up(state.seeded, other.seeded, kNothingOutside, overlap, true);
  state.age = std::max(state.age, other.age) + 1;
  const bool sifts = multiplies || kPlanesPerChange * state.age >= sum;
  state.loss += pair_up(state.open, other.open, domain_of(state, parent), overlap, sifts);
  if (sifts) state.age = 0;
  drop_beaten_by_seed(state, parent);
  state.growing = state.open.size() > std::max<std::size_t>(sum, 32);
}

/// Replaces `planes` by their joins with `others`, and returns what thinning lost.
double PlanePass::pair_up(Planes& planes, const Planes& others, Domain domain, bool overlap, bool sifts) {
  pairs_.clear();
  double loss = 0;
  std::size_t most = kPairsAtOnce;
  for (const Plane& one : planes) {
    for (const Plane& two : others) {
      const Plane pair{joined(one, two, overlap), one.cost + two.cost, one.count + two.count, one.pointer, two.pointer};
      if (task_.keep == Keep::best || task_.limits.admit(pair.count, pair.cost)) pairs_.emplace_back() = pair;
    }
    meter_.add(others.size());
    if (!meter_.proceed()) break;
    if (pairs_.size() < most) continue;
    loss += sift(pairs_, domain, {});
    most = 2 * pairs_.size() + kPairsAtOnce;
    if (!meter_.fits(2 * (most + others.size()) * sizeof(Plane))) break;
  }
  if (sifts) loss += sift(pairs_, domain, task_.thinning);
  for (Plane& pair : pairs_) pair.pointer = pointers_.joined(pair.pointer, std::exchange(pair.other, 0));
  planes.assign(pairs_.begin(), pairs_.end());
  return loss;
}

void PlanePass::close(State& state, NodeId place) {
  if (place == 0) return;
  const Node node = tree_.nodes[place];
  const Link link = tree_.links[place];
  Planes& planes = state.open;
  if (link.seeded) planes.clear();
  for (Plane& plane : planes) static_cast<Branch&>(plane) = lifted(plane, node, link);
  const std::size_t unseeded = planes.size();
  for (Plane way : may_be_seed(place) ? std::span<const Plane>(state.seeded) : std::span<const Plane>()) {
    static_cast<Branch&>(way) = lifted_seed(way.spread - (link.seeded ? 0 : task_.price.of(tree_, place)), node, link);
    if (!link.seeded) {
      way.cost += tree_.cost(place);
      ++way.count;
      if (task_.keep != Keep::best && !task_.limits.admit(way.count, way.cost)) continue;
      way.pointer = pointers_.with_seed(way.pointer, place);
    }
    planes.emplace_back() = way;
  }
  meter_.add(planes.size());
  state.extent = {link.from_above + link.down * (state.extent.worth + node.value), node.p};
  state.age += std::max<std::size_t>(1, planes.size() - unseeded);
  state.growing = false;
  state.seeded.clear();
  if (planes.empty()) return;

  // The best way below a seed becomes the level of 0, so that the numbers stay small. Below a node that cannot be one,
  // the worth may be far above any spread, and would round away the differences between ways.
  const bool under_seed = may_be_seed(node.parent);
  const auto below_seed = [&](const Plane& plane) { return plane.spread + (under_seed ? plane.side.worth : 0); };
  const Plane* best = planes.data();
  double level = below_seed(*best);
  for (const Plane& plane : planes) {
    best = below_seed(plane) > level ? &plane : best;
    level = std::max(level, below_seed(plane));
  }
  for (Plane& plane : planes) plane.spread -= level;
  if (under_seed) {
    for (const Plane& plane : task_.keep == Keep::best ? std::span(best, 1) : std::span<const Plane>(planes)) {
      if (task_.keep == Keep::near && below_seed(plane) < -task_.margin) continue;
      state.seeded.push_back({{below_seed(plane), {}}, plane.cost, plane.count, plane.pointer, 0});
    }
    state.loss += sift(state.seeded, kNothingOutside, {});
  }
  if (tree_.links[node.parent].seeded) planes.clear();
  if (kPlanesPerChange * state.age >= planes.size()) sift_open(state, node.parent);
}

void PlanePass::sift_open(State& state, NodeId parent) {
  state.loss += sift(state.open, domain_of(state, parent), task_.thinning);
  state.age = 0;
  drop_beaten_by_seed(state, parent);
}

/// Where a way would fall short by more than the parent's price even if that were active for free, seeding the parent
/// is better.
void PlanePass::drop_beaten_by_seed(State& state, NodeId parent) const {
  if (task_.keep == Keep::every_count || state.seeded.empty() || state.open.empty()) return;
  const double best = std::ranges::max(state.seeded, {}, &Plane::spread).spread;
  const double least = best - task_.price.of(tree_, parent) - task_.margin;
  std::erase_if(state.open, [&](const Plane& plane) { return plane.spread + plane.side.worth < least; });
}

std::size_t PlanePass::keep_marked(std::span<const Plane> planes, std::size_t first_mark, Plane* out) const {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    if (sieve_.is_marked(first_mark + i)) out[kept++] = planes[i];
  }
  return kept;
}

double PlanePass::sift(Planes& planes, Domain domain, const Thinning& thinning) {
  if (planes.size() < 2) return 0;
  if (task_.keep == Keep::every_count) return sift_each_total(planes, domain, thinning);
  double loss = 0;
  if (task_.keep == Keep::best) {
    loss = sieve_.mark_envelope(planes, domain, thinning);
  } else {
    sieve_.mark_near(planes, domain, task_.margin);
  }
  planes.resize(keep_marked(planes, 0, planes.data()));
  if (task_.keep == Keep::best) return loss;
  if (!task_.limits.has_budget() || !thinning.eager) return sift_each_total(planes, domain, thinning);
  Thinning half = thinning;
  half.tolerance /= 2;
  loss = sift_each_total(planes, domain, half);
  return loss + drop_matched_by_cheaper(planes, domain, half.tolerance);
}

/// There may be exponentially many costs, but few ways that beat every cheaper one by the tolerance. Needs the order
/// that `sift_each_total` leaves, and returns the loss.
double PlanePass::drop_matched_by_cheaper(Planes& planes, Domain domain, double tolerance) {
  const auto height = [&](const Plane& plane, Side corner) {
    return plane.at(corner) + task_.price.late * task_.price.scale.weight(plane.count, plane.cost);
  };
  const auto lead = [&](const Plane& plane, const Plane& other) {
    double most = 0;
    for (const Side corner : domain) most = std::max(most, height(plane, corner) - height(other, corner));
    return most;
  };
  double loss = 0;
  std::size_t kept = 0;
  std::vector<double> highest;  // Of those kept with this count: the greatest height so far at the first corner.
  for (const Plane& plane : planes) {
    if (kept > 0 && task_.limits.k_may_bind && plane.count != planes[kept - 1].count) highest.clear();
    const double own = height(plane, domain[0]);
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t back = 1; back <= highest.size() && least > tolerance; ++back) {
      if (highest[highest.size() - back] < own - tolerance) break;
      least = lead(plane, planes[kept - back]);
      meter_.add(1);
    }
    if (least <= tolerance) {
      loss = std::max(loss, least);
    } else {
      highest.push_back(highest.empty() ? own : std::max(own, highest.back()));
      planes[kept++] = plane;
    }
    if (!meter_.proceed()) break;
  }
  planes.resize(kept);
  return loss;
}

/// Leaves an envelope for each count and cost, in rising order.
double PlanePass::sift_each_total(Planes& planes, Domain domain, const Thinning& thinning) {
  const auto total = [&](const Plane& plane) {
    return std::pair(task_.limits.k_may_bind ? plane.count : 0, task_.limits.has_budget() ? plane.cost : 0);
  };
  std::ranges::sort(planes, {}, total);
  meter_.add(planes.size());
  lower_.clear();
  double loss = 0;
  std::size_t kept = 0;
  for (auto first = planes.begin(), last = first; first != planes.end(); first = last) {
    while (last != planes.end() && total(*last) == total(*first)) ++last;
    if (task_.keep == Keep::near) lower_.clear();
    const std::size_t lower = lower_.size();
    lower_.insert(lower_.end(), first, last);
    loss = std::max(loss, sieve_.mark_envelope(lower_, domain, thinning));
    kept += keep_marked(std::span(lower_).subspan(lower), lower, planes.data() + kept);
    lower_.resize(keep_marked(lower_, 0, lower_.data()));
  }
  planes.resize(kept);
  return loss;
}

}  // namespace seedwise::forest
