#include "methods/dag/path_weights.hpp"

#include <algorithm>

#include "methods/dag/sources.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

constexpr NodeId kNodesBetweenChecks = 16384;

/// Denormal numbers would make a long path a hundred times slower.
double flushed(double x) { return x < 1e-290 ? 0 : x; }

/// The greatest factor in [0, 1] that keeps `load` within `room`.
double fitting(double load, double room) { return load <= room ? 1 : room > 0 ? room / load : 0; }

}  // namespace

PathWeights::PathWeights(const Instance& dag, std::span<const NodeId> seeds)
    : dag_(dag),
      is_seed_(dag.node_count(), 0),
      factors_(dag.node_count()),
      behind_(dag.node_count()),
      ahead_(dag.node_count(), Ahead{}),
      loads_(dag.node_count()) {
  for (const NodeId seed : seeds) is_seed_[seed] = 1;
  // Whatever is chosen, a path with an already-seeded node is reached: it gets weight 0.
  for (const NodeId node : dag.seeded) factors_[node] = {0, 0};
}

bool PathWeights::tune(Price price, Run& run) {
  for (NodeId node = 0; node < dag_.node_count(); ++node) {
    if (node % kNodesBetweenChecks == 0 && run.should_stop()) return false;
    // What lies ahead depends only on later nodes' factors, so the load is known exactly at this point.
    const Behind in = gather(node);
    if (!dag_.is_seeded(node)) retune(node, in, price.of(dag_.cost(node)));
    behind_[node] = extend(node, in);
    loads_[node] = behind_[node].rest;  // Parked here to be summed.
    ahead_[node] = {dag_.value(node), 0, dag_.value(node)};
  }
  unweighted_ = spread_of(dag_, loads_);
  for (NodeId node = dag_.node_count(); node-- > 0;) {
    if (node % kNodesBetweenChecks == 0 && run.should_stop()) return false;
    pass_back(node);
  }
  return true;
}

/// The sums for the part of the path that lies before `node`, which is empty if no in-arc is live.
PathWeights::Behind PathWeights::gather(NodeId node) const {
  Behind in{};
  double live = 0;
  for_each_source<Direction::forward>(dag_.in, node, behind_.data(), [&](const Behind& before, double weight) {
    in = {in.open + weight * before.open, in.seedless + weight * before.seedless, in.covered + weight * before.covered,
          in.rest + weight * before.rest};
    live += weight;
  });
  const double none = std::max(1 - live, 0.0);
  return {flushed(in.open + none), flushed(in.seedless + none), flushed(in.covered), flushed(in.rest)};
}

void PathWeights::retune(NodeId node, const Behind& in, double price) {
  const Ahead& ahead = ahead_[node];
  if (is_seed_[node] != 0) {
    factors_[node].covered = fitting(in.seedless * ahead.covered, price);
    return;
  }
  // Weight taken from an open path always raises the bound. That from a covered one is free while its seed has spare.
  const double open_load = in.open * ahead.open;
  const double covered_load = in.seedless * ahead.seedless + in.covered * ahead.covered;
  factors_[node] = {fitting(open_load, price), fitting(covered_load, price - open_load)};
}

PathWeights::Behind PathWeights::extend(NodeId node, const Behind& in) const {
  const auto [open, covered] = factors_[node];
  if (is_seed_[node] != 0) return {0, 0, covered * in.seedless, std::max(1 - covered * in.seedless, 0.0)};
  return {open * in.open, covered * in.seedless, covered * in.covered,
          in.rest + (1 - open) * in.open + (1 - covered) * in.covered};
}

void PathWeights::pass_back(NodeId node) {
  const Ahead ahead = ahead_[node];
  const Behind& behind = behind_[node];
  loads_[node] = ahead.open * behind.open + ahead.seedless * behind.seedless + ahead.covered * behind.covered;
  const auto [open, covered] = factors_[node];
  const Ahead passed = is_seed_[node] != 0
                           ? Ahead{0, covered * ahead.covered, 0}
                           : Ahead{open * ahead.open, covered * ahead.seedless, covered * ahead.covered};
  const Ahead out{flushed(passed.open), flushed(passed.seedless), flushed(passed.covered)};
  for_each_source<Direction::backward>(dag_.in, node, ahead_.data(), [&](Ahead& sum, double weight) {
    sum = {sum.open + weight * out.open, sum.seedless + weight * out.seedless, sum.covered + weight * out.covered};
  });
}

}  // namespace seedwise
