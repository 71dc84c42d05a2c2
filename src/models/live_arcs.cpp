#include "models/live_arcs.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "models/model.hpp"
#include "network/spans.hpp"

namespace seedwise {
namespace {

/// Poisson laws of a higher mean are drawn as sums of smaller ones. Up to it, 1 - the chance to draw keeps 11 digits.
constexpr double kLargestRate = 12;

/// Inverts the distribution function. `none` is exp(-rate).
std::uint32_t poisson_count(double rate, double none, double uniform) {
  std::uint32_t count = 0;
  for (double term = none; uniform >= term && term > 0; term *= rate / ++count) uniform -= term;
  return count;
}

std::uint32_t to_limit(double chance) {
  return static_cast<std::uint32_t>(std::min(chance, 1.0) * DrawLaw::kRange + 0.5);
}

}  // namespace

std::uint32_t DrawLaw::slow_count(std::uint32_t bits, double draw_chance, Random& random) const {
  if (rate <= kLargestRate) return poisson_count(rate, 1 - draw_chance, (bits + 0.5) / kRange);
  const auto pieces = static_cast<std::uint32_t>(std::ceil(rate / kLargestRate));
  const double none = std::exp(-rate / pieces);
  std::uint32_t count = 0;
  for (std::uint32_t piece = 0; piece < pieces; ++piece) count += poisson_count(rate / pieces, none, random.unit());
  return count;
}

LiveArcs::LiveArcs(const Instance& instance, Run& run)
    : graph_(&instance.in),
      exclusive_(spreading_model(instance.model).in_arcs == InArcs::exclusive),
      no_round_(instance.steps == 0U),
      nodes_(instance.node_count()),
      laws_(nodes_.size()),
      draw_chances_(nodes_.size()) {
  bool even = true;
  for (NodeId node = 0; node < nodes_.size() && even && !graph_->by_node(); ++node) even = is_even(node);
  if (even) {
    share_laws(run);
  } else {
    build_aliases(run);
  }
}

void LiveArcs::first_arc_chances(NodeId node, std::vector<double>& chances) const {
  const Node& entry = nodes_[node];
  const double rate = laws_[entry.law].rate;
  chances.clear();
  if (entry.degree == 0 || std::isinf(rate) || no_round_) return;
  const double any = exclusive_ || rate <= kLargestRate ? draw_chances_[entry.law] : -std::expm1(-rate);
  if (aliases_.empty() || entry.degree == 1) return chances.assign(entry.degree, any / entry.degree);
  graph_->for_each_arc(node, [&](NodeId /*source*/, double p) { chances.push_back(any * (weight(p) / rate)); });
}

bool LiveArcs::is_even(NodeId node) const {
  const ArcId first = graph_->arcs().begin(node);
  for (ArcId arc = first + 1; arc < graph_->arcs().end(node); ++arc) {
    if (graph_->probability(node, arc) != graph_->probability(node, first)) return false;
  }
  return true;
}

double LiveArcs::weight(double probability) const { return exclusive_ ? probability : -std::log1p(-probability); }

double LiveArcs::total_weight(NodeId node) const {
  const Node& entry = nodes_[node];
  if (entry.degree == 0) return 0;
  if (entry.degree == 1) return graph_->probability(node, entry.first_arc);
  if (aliases_.empty()) return entry.degree * weight(graph_->probability(node, entry.first_arc));
  double total = 0;
  graph_->for_each_arc(node, [&](NodeId /*source*/, double p) { total += weight(p); });
  return total;
}

void LiveArcs::set_law(std::uint32_t law, NodeId node) {
  const double total = total_weight(node);
  const std::uint32_t degree = nodes_[node].degree;
  DrawLaw& made = laws_[law];
  made = {.limits = {}, .rate = total};
  draw_chances_[law] = 1;
  if (exclusive_ || degree <= 1) {
    draw_chances_[law] = std::min(total, 1.0);
    made.limits.fill(DrawLaw::kRange);
    made.limits[0] = to_limit(1 - draw_chances_[law]);
  } else if (total > std::max<double>(degree, 3)) {
    made.rate = std::numeric_limits<double>::infinity();
  } else if (total <= kLargestRate) {
    draw_chances_[law] = -std::expm1(-total);
    double term = std::exp(-total);
    double below = 0;
    for (std::uint32_t count = 0; count < DrawLaw::kQuick; term *= total / ++count) {
      made.limits[count] = to_limit(below += term);
    }
  }
}

/// Under `wc` or a constant, nodes of one degree have one law, so the laws fit in the nearest cache.
void LiveArcs::share_laws(Run& run) {
  struct Known {
    double probability = -1;
    std::uint32_t law = 0;
  };
  std::vector<std::vector<Known>> known_by_degree(run.workers().count());
  std::atomic<std::uint32_t> law_count = 0;
  const Adjacency& arcs = graph_->arcs();
  for_each_span(nodes_.size(), run, [&](NodeId first, NodeId last, unsigned worker) {
    if (run.should_stop()) return;
    std::vector<Known>& by_degree = known_by_degree[worker];
    for (NodeId node = first; node < last; ++node) {
      const auto degree = static_cast<std::uint32_t>(arcs.degree(node));
      const double probability = degree == 0 ? 0 : graph_->probability(node, arcs.begin(node));
      if (degree >= by_degree.size()) by_degree.resize(std::size_t{degree} + 1);
      Known& known = by_degree[degree];
      const bool is_new = known.probability != probability;
      if (is_new) known = {probability, law_count++};
      nodes_[node] = {arcs.begin(node), degree, known.law};
      if (is_new) set_law(known.law, node);
    }
  });
}

void LiveArcs::build_aliases(Run& run) {
  const Adjacency& arcs = graph_->arcs();
  if (!run.claim_memory(arcs.arc_count() * sizeof(Alias) + nodes_.size() * (sizeof(DrawLaw) + sizeof(double)))) return;
  aliases_.resize(arcs.arc_count());
  for_each_span(nodes_.size(), run, [&](NodeId first, NodeId last, unsigned /*worker*/) {
    if (run.should_stop()) return;
    std::vector<double> heights;
    std::vector<std::uint32_t> columns;
    for (NodeId node = first; node < last; ++node) {
      nodes_[node] = {arcs.begin(node), static_cast<std::uint32_t>(arcs.degree(node)), node};
      set_law(node, node);
      if (std::isfinite(laws_[node].rate)) fill_aliases(node, heights, columns);
    }
  });
}

/// Vose's method. `columns` holds the short columns from its front and the tall ones from its back.
void LiveArcs::fill_aliases(NodeId node, std::vector<double>& heights, std::vector<std::uint32_t>& columns) {
  const std::uint32_t degree = nodes_[node].degree;
  Alias* const table = aliases_.data() + nodes_[node].first_arc;
  heights.clear();
  columns.resize(degree);
  std::uint32_t shorts = 0;
  std::uint32_t talls = degree;
  graph_->for_each_arc(node, [&](NodeId source, double p) {
    const auto column = static_cast<std::uint32_t>(heights.size());
    table[column] = {0, {source, source}};
    heights.push_back(degree == 1 ? 1 : weight(p) / laws_[node].rate * degree);
    columns[heights.back() < 1 ? shorts++ : --talls] = column;
  });
  while (shorts > 0 && talls < degree) {
    const std::uint32_t low = columns[--shorts];
    const std::uint32_t high = columns[talls];
    table[low].keep = static_cast<std::uint32_t>(std::max(0.0, heights[low]) * 0x1p32);
    table[low].sources[1] = table[high].sources[0];
    heights[high] -= 1 - heights[low];
    if (heights[high] < 1) columns[shorts++] = columns[talls++];
  }
}

}  // namespace seedwise
