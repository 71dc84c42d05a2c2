#include "support/cases.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <sstream>

namespace seedwise::testing {
namespace {

void add_trees(Case& made, Random& random, Kind kind) {
  const std::uint64_t reach = std::array<std::uint64_t, 4>{1, 2, 4, made.nodes}[random.below(4)];
  const bool bushy = random.chance(0.2);
  const double new_root = kind == Kind::mixed_forest ? 0.25 : random.chance(0.3) ? 0.1 : 0;
  bool inward = kind == Kind::in_forest;
  for (NodeId node = 1, root = 0; node < made.nodes; ++node) {
    if (random.chance(new_root)) {
      root = node;
      if (kind == Kind::mixed_forest) inward = !inward;
      continue;
    }
    const auto step = static_cast<NodeId>(random.below(std::min<std::uint64_t>(reach, node - root)));
    const NodeId parent = bushy ? root + step : node - 1 - step;
    if (kind == Kind::polytree || kind == Kind::cyclic) inward = random.chance(0.5);
    made.edges.push_back(inward ? Case::Edge{node, parent, 0} : Case::Edge{parent, node, 0});
  }
}

void add_extra_edges(Case& made, Random& random, Kind kind, unsigned count) {
  for (unsigned i = 0; i < count; ++i) {
    const auto a = static_cast<NodeId>(random.below(made.nodes));
    const auto b = static_cast<NodeId>(random.below(made.nodes));
    if (kind == Kind::dag && a != b) made.edges.push_back({std::min(a, b), std::max(a, b), 0});
    if (kind != Kind::cyclic || made.edges.empty()) continue;
    const Case::Edge old = made.edges[random.below(made.edges.size())];
    made.edges.push_back(a != b && random.chance(0.6) ? Case::Edge{a, b, 0} : Case::Edge{old.target, old.source, 0});
  }
}

void draw_probabilities(Case& made, Random& random) {
  const std::uint64_t style = random.below(5);
  const double constant = std::array{0.25, 0.5, 0.8, 0.9, 1.0}[random.below(5)];
  std::vector<double> sums(made.nodes, 0);
  for (Case::Edge& edge : made.edges) {
    const double coarse = static_cast<double>(random.below(5)) / 4;
    edge.p = std::array{constant, coarse, random.unit(), random.unit(), 1 - 0.3 * random.unit()}[style];
    sums[edge.target] += edge.p;
  }
  if (made.model == Model::ic) return;
  for (Case::Edge& edge : made.edges) edge.p /= std::max(1.0, sums[edge.target]);
}

void draw_attributes(Case& made, Random& random) {
  const bool values = random.chance(0.4);
  const bool whole_values = random.chance(0.5);
  const bool candidates = random.chance(0.3);
  const bool seeded = random.chance(0.3);
  for (NodeId node = 0; node < made.nodes; ++node) {
    if (values)
      made.attributes.value.push_back(whole_values ? static_cast<double>(random.below(4)) : 5 * random.unit());
    if (candidates) made.attributes.candidate.push_back(random.chance(0.7));
    if (seeded) made.attributes.seeded.push_back(random.chance(0.15));
  }
}

void shuffle_nodes(Case& made, Random& random) {
  std::vector<NodeId> name(made.nodes);
  std::iota(name.begin(), name.end(), NodeId{0});
  for (NodeId i = made.nodes; i > 1; --i) std::swap(name[i - 1], name[random.below(i)]);
  for (Case::Edge& edge : made.edges) edge = {name[edge.source], name[edge.target], edge.p};
}

}  // namespace

Network network_of(std::string_view text, bool undirected) {
  NetworkBuilder builder;
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line, ';');) {
    std::istringstream words(line);
    std::string source;
    std::string target;
    double p = 0;
    if (words >> source) builder.add_node(source);
    if (words >> target) builder.add_edge(source, target, words >> p ? std::optional(p) : std::nullopt);
  }
  return builder.build(undirected);
}

Problem problem_of(std::string_view text, Model model, const std::string& prob) {
  return Problem(network_of(text), {.model = model, .prob = prob});
}

std::vector<NodeId> nodes_of(const Problem& problem, std::string_view labels) {
  std::vector<NodeId> nodes;
  std::istringstream words{std::string(labels)};
  for (std::string label; words >> label;) nodes.push_back(problem.network().find(label).value());
  return nodes;
}

std::string labels_of(const Problem& problem, const std::vector<NodeId>& nodes) {
  std::string text;
  for (const NodeId node : nodes) text.append(text.empty() ? "" : " ").append(problem.network().label(node));
  return text;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

Problem Case::problem() const {
  NetworkBuilder builder;
  for (NodeId node = 0; node < nodes; ++node) builder.add_node(std::to_string(node));
  for (const Edge& edge : edges) builder.add_edge(edge.source, edge.target, edge.p);
  return Problem(
      builder.build(),
      {.model = model, .nodes = attributes, .steps = steps, .recovery = recovery, .rate = continuous ? "weights" : ""});
}

std::vector<NodeId> Case::candidates() const {
  std::vector<NodeId> result;
  for (NodeId node = 0; node < nodes; ++node) {
    const bool allowed = attributes.candidate.empty() || attributes.candidate[node];
    if (allowed && (attributes.seeded.empty() || !attributes.seeded[node])) result.push_back(node);
  }
  return result;
}

std::string Case::text() const {
  std::ostringstream out;
  out.precision(17);
  out << to_string(model) << ", " << nodes << " nodes:";
  for (const Edge& edge : edges) out << ' ' << edge.source << ' ' << edge.target << ' ' << edge.p << ';';
  const auto list = [&](const char* name, const auto& items) {
    if (!items.empty()) out << '\n' << name;
    for (const auto item : items) out << ' ' << item;
  };
  list("value", attributes.value);
  list("cost", attributes.cost);
  if (steps) out << "\nsteps " << *steps;
  list("candidate", attributes.candidate);
  list("seeded", attributes.seeded);
  list("attend", attributes.attend);
  if (recovery) out << "\nrecovery " << *recovery << (continuous ? ", with rates" : "");
  return out.str();
}

void draw_epidemic(Case& made, Random& random) {
  made.model = Model::sir;
  made.continuous = random.chance(0.4);
  made.recovery = std::array{0.1, 0.3, 0.6, 1.0}[random.below(4)];
  const double scale = std::array{0.2, 0.5, made.continuous ? 4.0 : 1.0}[random.below(3)];
  for (Case::Edge& edge : made.edges) edge.p *= scale;
  if (!made.continuous && made.edges.size() <= 7 && random.chance(0.5)) made.steps = random.below(4);
}

void draw_attendance(Case& made, Random& random) {
  const std::uint64_t style = random.below(3);
  const double constant = 0.1 + 0.8 * random.unit();
  for (NodeId node = 0; node < made.nodes; ++node) {
    made.attributes.attend.push_back(
        std::array{constant, random.unit(), static_cast<double>(random.below(4)) / 3}[style]);
  }
}

void draw_costs(Case& made, Random& random) {
  const std::uint64_t style = random.below(4);
  for (NodeId node = 0; node < made.nodes; ++node) {
    const auto whole = static_cast<double>(1 + random.below(10));
    made.attributes.cost.push_back(std::array{whole, whole / 10, 5 * random.unit(), std::floor(whole / 3)}[style]);
  }
}

Case random_case(Random& random, Kind kind, Model model, NodeId nodes, unsigned extra_edges) {
  Case made{.nodes = nodes, .model = model};
  add_trees(made, random, kind);
  if (kind == Kind::dag || kind == Kind::cyclic) add_extra_edges(made, random, kind, extra_edges);
  draw_probabilities(made, random);
  draw_attributes(made, random);
  shuffle_nodes(made, random);
  return made;
}

}  // namespace seedwise::testing
