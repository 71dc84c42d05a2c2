#include "spread/outcomes.hpp"

#include <array>
#include <bit>
#include <memory_resource>
#include <unordered_map>

namespace seedwise {
namespace {

/// Outcomes times the square of the nodes.
constexpr double kQuickWork = 1 << 25;

constexpr std::uint64_t bit(NodeId node) { return std::uint64_t{1} << node; }

/// One random event: under IC an arc's coin, under LT a node's choice of one in-arc or none.
struct Event {
  struct Way {
    std::uint64_t live_sources;
    double chance;
  };

  NodeId target;
  std::vector<Way> ways;
};

std::vector<Event> events_of(const Instance& instance) {
  std::vector<Event> events;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_seeded(node)) continue;
    instance.in.for_each_arc(node, [&](NodeId source, double p) {
      if (instance.in_arcs == InArcs::independent || events.empty() || events.back().target != node)
        events.push_back({node, {}});
      events.back().ways.push_back({bit(source), p});
    });
  }
  for (Event& event : events) {
    double rest = 1;
    for (const Event::Way& way : event.ways) rest -= way.chance;
    // Weights such as three thirds leave a trace of rounding, which is no outcome.
    if (rest > (event.ways.size() > 1 ? 1e-15 : 0)) event.ways.push_back({0, rest});
  }
  return events;
}

/// Turns each node's live in-neighbours into the set of nodes that reach it (Warshall's algorithm).
void close_transitively(std::span<std::uint64_t> sources) {
  for (NodeId node = 0; node < sources.size(); ++node) sources[node] |= bit(node);
  for (NodeId via = 0; via < sources.size(); ++via) {
    const std::uint64_t further = sources[via];
    for (std::uint64_t& set : sources) set |= further & (0 - (set >> via & 1));
  }
}

/// The same along paths of at most `steps` arcs.
void close_within(std::span<std::uint64_t> sources, std::uint32_t steps) {
  std::array<std::uint64_t, Outcomes::kMostNodes> direct{};
  std::ranges::copy(sources, direct.begin());
  for (NodeId node = 0; node < sources.size(); ++node) {
    std::uint64_t newest = sources[node] = bit(node);
    for (std::uint32_t step = 0; step < steps && newest != 0; ++step) {
      std::uint64_t further = 0;
      for (; newest != 0; newest &= newest - 1) further |= direct[std::countr_zero(newest)];
      newest = further & ~sources[node];
      sources[node] |= further;
    }
  }
}

}  // namespace

double Outcomes::count(const Instance& instance) {
  double outcomes = 1;
  for (const Event& event : events_of(instance)) outcomes *= static_cast<double>(event.ways.size());
  return outcomes;
}

bool Outcomes::are_few(const Instance& instance) {
  const double nodes = std::max(instance.node_count(), NodeId{4});
  return nodes <= kMostNodes && instance.in_arcs != InArcs::other && count(instance) * nodes * nodes <= kQuickWork;
}

Outcomes::Outcomes(const Instance& instance, Run& run) : instance_(instance) {
  const std::vector<Event> events = events_of(instance);
  const double outcomes = count(instance);

  std::pmr::monotonic_buffer_resource arena;
  std::pmr::unordered_map<std::uint64_t, double> values(&arena);
  double seen = 0;
  std::uint32_t outcome = 0;
  for (; outcome < outcomes && (outcome % 256 != 255 || !run.should_stop()); ++outcome) {
    std::array<std::uint64_t, kMostNodes> sources{};
    double chance = 1;
    std::uint32_t digits = outcome;
    for (const Event& event : events) {
      const auto base = static_cast<std::uint32_t>(event.ways.size());
      sources[event.target] |= event.ways[digits % base].live_sources;
      chance *= event.ways[digits % base].chance;
      digits /= base;
    }
    const std::span<std::uint64_t> sets(sources.data(), instance.node_count());
    instance.steps ? close_within(sets, *instance.steps) : close_transitively(sets);
    for (NodeId node = 0; node < instance.node_count(); ++node) values[sources[node]] += chance * instance.value(node);
    seen += chance;
  }
  if (outcome < outcomes) unseen_ = std::max(1 - seen, 1e-15);
  for (const auto& [sources, value] : values) reaches_.push_back({sources, value});
}

Margins Outcomes::margins(std::span<const NodeId> seeds) const {
  std::uint64_t active = 0;
  for (const NodeId seed : seeds) active |= bit(seed);
  for (const NodeId seed : instance_.seeded) active |= bit(seed);
  Margins found{0, BigVector<double>(instance_.node_count(), 0)};
  for (const Reach& reach : reaches_) {
    if ((reach.sources & active) != 0) {
      found.spread += reach.value;
      continue;
    }
    for (std::uint64_t rest = reach.sources; rest != 0; rest &= rest - 1) {
      found.gains[std::countr_zero(rest)] += reach.value;
    }
  }
  return found;
}

}  // namespace seedwise
