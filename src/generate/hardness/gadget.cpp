#include "generate/hardness/gadget.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/network_data.hpp"

namespace seedwise {
namespace hardness {
namespace {

constexpr unsigned kCopies = 4;
/// Below this a seed on a vertex, worth 1, beats a seed in a gadget, worth 0.28 times the weight.
constexpr std::uint64_t kLeastDecidingWeight = 4;

NodeId add_middle_node(NetworkBuilder& builder, const std::string& label, std::uint64_t leaves) {
  const NodeId middle = builder.add_node(label);
  for (std::uint64_t leaf = 1; leaf <= leaves; ++leaf) {
    builder.add_edge(middle, builder.add_node(label + "." + std::to_string(leaf)), 1.0);
  }
  return middle;
}

Network gadget_network(const CoverQuestion& question, std::uint64_t leaves) {
  NetworkBuilder builder;
  for (const std::string& label : question.labels) builder.add_node(label);
  for (std::size_t edge = 0; edge < question.edges.size(); ++edge) {
    for (unsigned copy = 1; copy <= kCopies; ++copy) {
      const std::string stem = "e" + std::to_string(edge + 1) + "." + std::to_string(copy);
      const NodeId near_u = add_middle_node(builder, stem + "u", leaves);
      const NodeId near_v = add_middle_node(builder, stem + "v", leaves);
      builder.add_edge(question.edges[edge].first, near_u, 0.8);
      builder.add_edge(near_u, near_v, 0.4);
      builder.add_edge(question.edges[edge].second, near_v, 0.4);
    }
  }
  return builder.build();
}

CoverQuestion cover_question(const Network& graph, std::size_t size) {
  CoverQuestion question{.size = size};
  const Adjacency& in = *graph.data().in;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    question.labels.push_back(tagged_label("v", graph.label(node), node));
    for (const NodeId other : in.of(node)) question.edges.emplace_back(std::minmax(node, other));
  }
  std::ranges::sort(question.edges);
  question.edges.erase(std::unique(question.edges.begin(), question.edges.end()), question.edges.end());
  return question;
}

Witness cover_witness(const std::vector<bool>& cover, const Network& graph, std::size_t size) {
  Witness witness;
  for (NodeId node = 0; node < cover.size(); ++node) {
    if (!cover[node]) continue;
    witness.items.push_back(node);
    witness.labels.emplace_back(graph.label(node));
  }
  witness.valid = witness.items.size() <= size;
  witness.summary = "A vertex cover of " + count_text(witness.items.size(), "node") + ", where at most " +
                    std::to_string(size) + " may be used.";
  return witness;
}

}  // namespace

void check_gadget_room(double vertices, double edges, const GadgetOptions& options) {
  const double gadget_nodes = 2 * kCopies * edges * static_cast<double>(nodes_per_weight(options));
  check_room(vertices + gadget_nodes, gadget_nodes + kCopies * edges, size_advice(options));
}

HardInstance gadget_instance(const CoverQuestion& question, const GadgetOptions& options) {
  const auto edges = static_cast<double>(question.edges.size());
  const auto weight = static_cast<double>(options.weight);
  check_gadget_room(static_cast<double>(question.labels.size()), edges, options);
  HardInstance instance{.network = gadget_network(question, nodes_per_weight(options) - 1),
                        .options = {.model = Model::lt},
                        .k = question.size + kCopies * question.edges.size(),
                        .threshold = (5 * static_cast<double>(question.size) + 36 * edges * weight) / 5};
  if (options.compact) {
    instance.options.nodes.value.assign(question.labels.size(), 1);
    instance.options.nodes.value.resize(instance.network.node_count(), weight);
  }
  if (options.weight < kLeastDecidingWeight) {
    instance.notes.push_back(
        {Note::Level::warning, "With a --weight below 4, a no-instance may reach the threshold too."});
  }
  return instance;
}

std::vector<bool> cover_from_seeds(const CoverQuestion& question, std::span<const NodeId> seeds,
                                   const Network& network) {
  std::vector<bool> cover = seed_flags(seeds, network);
  cover.resize(question.labels.size());
  for (const auto& [u, v] : question.edges) {
    if (!cover[v]) cover[u] = true;
  }
  return cover;
}

}  // namespace hardness

HardInstance vertex_cover_instance(const Network& graph, std::size_t k, const GadgetOptions& options) {
  if (k > graph.node_count()) {
    throw InputError("-k is " + std::to_string(k) + ", but the graph has only " +
                     count_text(graph.node_count(), "node") + ".\nGive the k of the vertex cover to ask for.");
  }
  hardness::CoverQuestion question = hardness::cover_question(graph, k);
  HardInstance instance = hardness::gadget_instance(question, options);
  instance.question = "Does the graph, with " + count_text(question.edges.size(), "edge") +
                      ", have a vertex cover of " + count_text(k, "node") + "?";
  instance.decode = [question = std::move(question), graph, network = instance.network](std::span<const NodeId> seeds) {
    return hardness::cover_witness(hardness::cover_from_seeds(question, seeds, network), graph, question.size);
  };
  return instance;
}

}  // namespace seedwise
