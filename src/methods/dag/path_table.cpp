#include "methods/dag/path_table.hpp"

#include <algorithm>
#include <array>

#include "methods/dag/renumber.hpp"
#include "methods/dag/sources.hpp"

namespace seedwise {
namespace {

/// One pass serves this many members, which spreads the cost of finding each arc's source.
constexpr std::size_t kLanes = 16;
using TwoLanes [[gnu::vector_size(16)]] = double;  // Every x86-64 and ARM64 processor has these.
using Lanes = std::array<TwoLanes, kLanes / 2>;

/// The members and the nodes on paths between them, in rising order.
std::vector<NodeId> nodes_between(const Instance& dag, std::span<const NodeId> members) {
  constexpr std::uint8_t kAbove = 1;
  constexpr std::uint8_t kBelow = 2;
  BigVector<std::uint8_t> marks(dag.node_count(), 0);
  for (const NodeId member : members) marks[member] = kAbove | kBelow;
  for (NodeId node = members.back(); node > members.front(); --node) {
    if (marks[node] == 0 || dag.is_seeded(node)) continue;
    for (const NodeId source : dag.in.arcs().of(node)) marks[source] |= kAbove;
  }
  std::vector<NodeId> between;
  for (NodeId node = members.front(); node <= members.back(); ++node) {
    if (marks[node] == 0 || dag.is_seeded(node)) continue;
    for (const NodeId source : dag.in.arcs().of(node)) marks[node] |= marks[source] & kBelow;
    if (marks[node] == (kAbove | kBelow)) between.push_back(node);
  }
  return between;
}

/// Sets reach[v][lane] to the weight of the paths from starts[lane] to v, for every v from the first start on.
/// The entries before that must be 0.
void weigh_paths(const Graph& core, std::span<const NodeId> starts, std::span<Lanes> reach, Run& run) {
  std::size_t lane = 0;
  for (NodeId node = starts.front(); node < core.node_count(); ++node) {
    if (node % 16384 == 0 && run.should_stop()) return;
    // The sum starts too high to be denormal, and too low to matter.
    Lanes sum;
    sum.fill(TwoLanes{1e-200, 1e-200});
    for_each_source<Direction::forward>(core, node, reach.data(), [&](const Lanes& source, double weight) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * source[i];
    });
    reach[node] = sum;
    if (lane == starts.size() || starts[lane] != node) continue;
    reach[node][lane / 2][lane % 2] = 1;
    ++lane;
  }
}

}  // namespace

std::optional<PathTable> PathTable::of(const Instance& dag, std::span<const NodeId> members, double most_work,
                                       Run& run) {
  if (members.empty() || run.should_stop()) return std::nullopt;
  const std::vector<NodeId> between = nodes_between(dag, members);
  const Graph core = renumbered(dag.in, between);
  const std::size_t passes = (members.size() + kLanes - 1) / kLanes;
  const std::size_t bytes = between.size() * sizeof(Lanes) * std::min<std::size_t>(passes, run.workers().count()) +
                            members.size() * members.size() * sizeof(double) / 2;
  if (static_cast<double>(passes * core.arcs().arc_count()) > most_work || bytes > run.free_memory()) return {};

  std::vector<NodeId> places;
  for (const NodeId member : members) places.push_back(std::ranges::lower_bound(between, member) - between.begin());
  PathTable table(members.size());
  std::vector<BigVector<Lanes>> scratch(run.workers().count());
  run.workers().for_each(passes, [&](std::size_t pass, unsigned worker) {
    BigVector<Lanes>& reach = scratch[worker];
    reach.resize(between.size());
    const std::size_t first = pass * kLanes;
    const std::size_t end = std::min(first + kLanes, places.size());
    std::fill_n(reach.begin(), places[first], Lanes{});
    if (!run.should_stop()) weigh_paths(core, std::span(places).subspan(first, end - first), reach, run);
    if (run.stop_reason()) return;
    for (std::size_t from = first; from < end; ++from) {
      const std::span<double> row = table.row(from);
      for (std::size_t i = 0; i < row.size(); ++i) row[i] = reach[places[from + 1 + i]][from % kLanes / 2][from % 2];
    }
  });
  return run.stop_reason() ? std::nullopt : std::optional(std::move(table));
}

}  // namespace seedwise
