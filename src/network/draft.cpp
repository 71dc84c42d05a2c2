#include "network/draft.hpp"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "base/text.hpp"

namespace seedwise {
namespace {

std::uint64_t reverse_of(std::uint64_t edge) { return std::rotl(edge, 32); }

/// Visiting the targets in rising order meets each node's in-neighbours in rising order too, if all go both ways.
bool goes_both_ways(const Adjacency& in) {
  BigVector<ArcId> next = in.offsets;
  for (NodeId target = 0; target < in.node_count(); ++target) {
    for (const NodeId source : in.of(target)) {
      ArcId& arc = next[source];
      while (arc < in.end(source) && in.neighbours[arc] < target) ++arc;
      if (arc == in.end(source) || in.neighbours[arc] != target) return false;
    }
  }
  return true;
}

}  // namespace

std::optional<bool> NetworkDraft::weighted() const {
  return runs_.empty() || runs_[0].edges.empty() ? std::nullopt : std::optional(weighted_);
}

EdgeRun& NetworkDraft::run_with_room() {
  if (runs_.empty()) return runs_.emplace_back();
  if (runs_.back().edges.size() < EdgeRun::kCapacity) return runs_.back();
  EdgeRun& run = runs_.emplace_back();
  run.edges.reserve(EdgeRun::kCapacity);
  if (weighted_) run.weights.reserve(EdgeRun::kCapacity);
  return run;
}

void NetworkDraft::add_edge(NodeId source, NodeId target, std::optional<double> weight) {
  if (source == target) {
    ++loops_;
    return;
  }
  if (!weighted().has_value()) weighted_ = weight.has_value();
  EdgeRun& run = run_with_room();
  run.edges.push_back(EdgeRun::pack(source, target));
  if (weighted_) run.weights.push_back(weight.value_or(kFaultyWeight));
}

void NetworkDraft::add_edges(std::span<const NodeId> ends, std::span<const double> weights) {
  if (!weighted().has_value()) weighted_ = !weights.empty();
  for (std::size_t pair = 0; pair < ends.size() / 2;) {
    EdgeRun& run = run_with_room();
    std::size_t size = run.edges.size();
    const std::size_t count = std::min(ends.size() / 2 - pair, EdgeRun::kCapacity - size);
    run.edges.resize(size + count);
    if (weighted_) run.weights.resize(size + count);
    for (const std::size_t last = pair + count; pair < last; ++pair) {
      const NodeId source = ends[2 * pair];
      const NodeId target = ends[2 * pair + 1];
      if (source == kNoNode || target == kNoNode) continue;
      if (source == target) {
        ++loops_;
        continue;
      }
      if (weighted_) run.weights[size] = weights.empty() ? 0 : weights[pair];
      run.edges[size++] = EdgeRun::pack(source, target);
    }
    run.edges.resize(size);
    if (weighted_) run.weights.resize(size);
  }
}

void NetworkDraft::move_to_front(std::span<const NodeId> nodes) {
  Labels moved;
  for (const NodeId node : nodes) moved.intern(labels()[node]);
  BigVector<NodeId> renumbered(labels().size());
  for (NodeId node = 0; node < labels().size(); ++node) renumbered[node] = moved.intern(labels()[node]);
  for (EdgeRun& run : runs_) {
    for (std::uint64_t& edge : run.edges) {
      edge = EdgeRun::pack(renumbered[EdgeRun::source(edge)], renumbered[EdgeRun::target(edge)]);
    }
  }
  relabel(std::move(moved));
}

bool NetworkDraft::first_edge_has_reverse() const {
  const std::uint64_t wanted = reverse_of(runs_[0].edges[0]);
  return std::ranges::any_of(
      runs_, [&](const EdgeRun& run) { return std::ranges::find(run.edges, wanted) != run.edges.end(); });
}

void NetworkDraft::add_reverses() {
  for (std::size_t run = 0, count = runs_.size(); run < count; ++run) {
    EdgeRun reversed = runs_[run];
    for (std::uint64_t& edge : reversed.edges) edge = reverse_of(edge);
    runs_.push_back(std::move(reversed));
  }
}

/// A pair that is listed both ways is among the repeats now. Looks at the first of those, in the runs as listed.
void NetworkDraft::note_doubled_pairs(std::size_t listed_runs, Note::Level level) {
  constexpr std::size_t kMostNodes = 256;
  const Adjacency& in = *data_.in;
  if (data_.distinct_arcs == in.arc_count()) return;
  std::vector<bool> watched(in.node_count());
  for (NodeId node = 0, count = 0; node < in.node_count() && count < kMostNodes; ++node) {
    const auto sources = in.of(node);
    for (std::size_t i = 1; i < sources.size() && count < kMostNodes; ++i) {
      if (sources[i] != sources[i - 1] || (watched[node] && watched[sources[i]])) continue;
      watched[node] = watched[sources[i]] = true;
      ++count;
    }
  }
  std::unordered_set<std::uint64_t> seen;
  for (const EdgeRun& run : std::span(runs_).first(listed_runs)) {
    for (const std::uint64_t edge : run.edges) {
      if (!watched[EdgeRun::target(edge)] || !watched[EdgeRun::source(edge)]) continue;
      seen.insert(edge);
      if (!seen.contains(reverse_of(edge))) continue;
      return data_.notes.push_back(
          {level, "Some pairs are listed both ways and others once, so " + in_quotes(labels()[EdgeRun::target(edge)]) +
                      " and " + in_quotes(labels()[EdgeRun::source(edge)]) +
                      ", for one, get two chances each way. For one chance, list each pair once."});
    }
  }
}

NetworkData NetworkDraft::finish(bool undirected, Workers& workers, Note::Level doubled) && {
  if (loops_ > 0) data_.notes.push_back({Note::Level::info, "Dropped " + count_text(loops_, "self-loop") + "."});
  bool add = undirected && weighted().has_value();
  // Most undirected files list each edge once. The first edge shows that, and spares grouping twice.
  if (!add || first_edge_has_reverse()) group_by_target(runs_, data_, workers);
  if (add && data_.in && goes_both_ways(*data_.in)) {
    data_.notes.push_back({Note::Level::info, "Every edge is listed both ways already, so none was doubled."});
    add = false;
  }
  if (add) {
    const std::size_t listed_runs = runs_.size();
    add_reverses();
    group_by_target(runs_, data_, workers);
    note_doubled_pairs(listed_runs, doubled);
  }
  runs_.clear();
  return std::move(data_);
}

}  // namespace seedwise
