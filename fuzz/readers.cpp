// Feeds arbitrary bytes to a reader. It must refuse them with an InputError that is safe to print, or else give a sound
// network, and the same one whatever the size of the blocks in which it reads.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <string>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/node_table.hpp"
#include "io/text/questions.hpp"
#include "learn/read_log.hpp"

namespace seedwise::fuzz {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "Broken: " << what << '\n';
  std::abort();
}

void require_printable(std::string message) {
  std::erase(message, '\n');
  require(printable(message) == message, "a message can steer a terminal");
}

io::Bytes bytes_of(const std::string& content, std::size_t block_bytes) {
  return io::Bytes::in_memory("fuzz", content,
                              {.label_bytes = 500,
                               .newick_depth = 200,
                               .markup_depth = 50,
                               .subgraph_depth = 20,
                               .unlisted_nodes = 300,
                               .implied_edges = 3000,
                               .unpacked_bytes = 1 << 14,
                               .unpacked_ratio = 2,
                               .members = 20,
                               .held_bytes = 1 << 16,
                               .block_bytes = block_bytes,
                               .sample_rows = 12});
}

void check_network(const NetworkData& network) {
  const Adjacency& in = *network.in;
  require(in.node_count() == network.labels.size() && in.offsets.back() == in.arc_count(), "the sizes disagree");
  require(network.weights.empty() || network.weights.size() == in.arc_count(), "some arcs have no weight");
  for (NodeId node = 0; node < in.node_count(); ++node) {
    require(!network.labels[node].empty() && network.labels.find(network.labels[node]) == node, "a label is lost");
    require(std::ranges::is_sorted(in.of(node)), "the arcs are out of order");
    for (const NodeId source : in.of(node)) require(source < in.node_count() && source != node, "an arc is invalid");
  }
  for (const double weight : network.weights) {
    require(std::isfinite(weight) && weight >= 0, "a weight is invalid");
    require(weight <= 1 || !network.weight_above_one.empty(), "a weight above 1 went unnoticed");
  }
  for (const Note& note : network.notes) require_printable(note.text);
  require_printable(network.invalid_weight + network.weight_above_one);
}

std::optional<Network> try_to_read(const std::string& content, const ReadOptions& options, std::size_t block_bytes) {
  try {
    Network network = io::read_network(bytes_of(content, block_bytes), options);
    check_network(network.data());
    return network;
  } catch (const InputError& error) {
    require_printable(error.what());
    return std::nullopt;
  }
}

/// The input's length picks the options, so that ordinary files serve as a corpus.
void fuzz_network(const std::string& target, const std::string& content) {
  const std::size_t choice = content.size();
  ReadOptions options{.format = target, .reverse = choice % 3 == 0, .undirected = choice % 5 == 0, .threads = 1};
  if (target == "archive" || target == "xlsx") {
    options.format = "";
    if (choice % 7 == 0) options.sheet = "2";
  }
  if (choice % 29 == 0) options.layer = "1";
  if (target == "table") {
    options.format = choice % 11 == 0 ? "nm" : choice % 13 == 0 ? "edgelist" : "";
    if (choice % 7 == 0) options.null = {"0"};
    if (choice % 17 == 0) options.source = choice % 2 == 0 ? "2" : "id";
    if (choice % 19 == 0) options.target = choice % 2 == 0 ? "3" : "to";
    if (choice % 23 == 0) options.prob_column = choice % 2 == 0 ? "3" : "p";
  }
  const std::optional<Network> whole = try_to_read(content, options, 4096);
  if (!whole) return;
  const std::optional<Network> pieces = try_to_read(content, options, 1 + choice % 29);
  require(pieces && pieces->data().in->offsets == whole->data().in->offsets &&
              pieces->data().in->neighbours == whole->data().in->neighbours &&
              pieces->data().weights == whole->data().weights,
          "the size of the blocks changes the network");
}

const Network& small_network() {
  static const Network network = [] {
    NetworkBuilder builder;
    for (const char* label : {"a", "b", "1", "2", "id", "=x", "#t", "a b", "a,b"}) builder.add_node(label);
    return builder.build();
  }();
  return network;
}

void fuzz_node_tables(const std::string& content) {
  const Network& network = small_network();
  for (const bool seeds : {false, true}) {
    std::vector<Note> notes;
    try {
      const std::size_t block_bytes = 1 + content.size() % 61;
      if (seeds) {
        require(io::read_seeds(bytes_of(content, block_bytes), network, notes).size() <= network.node_count(),
                "a seed repeats");
      } else {
        for (const double value : io::read_nodes(bytes_of(content, block_bytes), network, notes).value) {
          require(std::isfinite(value) && value >= 0, "a value is invalid");
        }
      }
    } catch (const InputError& error) {
      require_printable(error.what());
    }
    for (const Note& note : notes) require_printable(note.text);
  }
}

void fuzz_log(const std::string& content) {
  const std::size_t choice = content.size();
  const std::string columns = choice % 7 == 0 ? "1,2,3" : choice % 11 == 0 ? "user,time" : "";
  try {
    const AdoptionLog log = learning::read_log(bytes_of(content, 1 + choice % 61), small_network(), columns);
    for (const Adoption& adoption : log.adoptions) {
      require(adoption.user < small_network().node_count() && adoption.item < log.adoptions.size() &&
                  std::isfinite(adoption.time),
              "an adoption is invalid");
    }
    for (const Note& note : log.notes) require_printable(note.text);
  } catch (const InputError& error) {
    require_printable(error.what());
  }
}

void check_formula(const Formula& formula) {
  for (const std::vector<std::int32_t>& clause : formula.clauses) {
    require(!clause.empty(), "a clause is empty");
    for (const std::int32_t literal : clause) {
      require(literal != 0 && std::abs(literal) <= formula.variables, "a literal is out of range");
    }
  }
}

void check_sets(const std::vector<NamedSet>& sets) {
  for (const NamedSet& set : sets) {
    require(!set.name.empty() && std::ranges::count(sets, set.name, &NamedSet::name) == 1, "a name is lost");
    require(std::ranges::count(set.elements, std::string()) == 0, "an element is empty");
  }
}

void check_seeds(const std::vector<NodeId>& seeds) {
  for (const NodeId seed : seeds) {
    require(seed < small_network().node_count() && std::ranges::count(seeds, seed) == 1, "a seed is invalid");
  }
}

void fuzz_question(const std::string& target, const std::string& content) {
  std::vector<Note> notes;
  try {
    io::Bytes bytes = bytes_of(content, 1 + content.size() % 61);
    if (target == "cnf") {
      check_formula(io::read_formula(std::move(bytes), notes));
    } else if (target == "sets") {
      check_sets(io::read_sets(std::move(bytes), notes));
    } else {
      check_seeds(io::read_lp_solution(std::move(bytes), small_network()));
    }
  } catch (const InputError& error) {
    require_printable(error.what());
  }
  for (const Note& note : notes) require_printable(note.text);
}

void fuzz_target(const std::string& target, const std::string& content) {
  if (target == "nodes") return fuzz_node_tables(content);
  if (target == "log") return fuzz_log(content);
  if (target == "cnf" || target == "sets" || target == "lp-solution") return fuzz_question(target, content);
  fuzz_network(target, content);
}

}  // namespace
}  // namespace seedwise::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("SEEDWISE_FUZZ_TARGET");
  const std::string target = chosen != nullptr ? chosen : "table";
  const std::string content(data, data + size);
  seedwise::fuzz::fuzz_target(target, content);
  return 0;
}
