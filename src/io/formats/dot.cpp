// Graphviz's DOT. Subgraphs are flattened; as an end of an edge, one stands for all its nodes.

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/text.hpp"
#include "io/formats/dot_tokens.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"

namespace seedwise::io {
namespace {

class DotReader {
 public:
  explicit DotReader(Reading& reading)
      : reading_(reading), source_(reading.source), tokens_(source_), named_(reading), attributes_(reading) {}

  void read() {
    strict_ = tokens_.is_keyword("strict") && tokens_.accept(DotTokens::kKeyword);
    directed_ = tokens_.is_keyword("digraph");
    if (!directed_ && !tokens_.is_keyword("graph")) tokens_.refuse("\"graph\" or \"digraph\"");
    tokens_.advance();
    tokens_.accept(DotTokens::kId);
    read_block({}, 0);
    tokens_.accept(';');
    if (tokens_.kind() != Scanner::kEnd)
      source_.fail(tokens_.line(), "more follows the graph.\nSave each graph in a file of its own.");
    for (const Edge& edge : held_) add_edge(edge);
    if (ids_are_numbers_) named_.apply_names(name_key_);
    attributes_.finish();
    if (redrawn_ > 0) {
      reading_.warn(redrawn_,
                    "some edges are drawn with another \"dir\", or not at all, but were read as they are "
                    "written. Remove those that only shape the drawing; --reverse turns all round.");
    }
    reading_.describe("Graphviz DOT", "tail", "head");
  }

 private:
  using Attributes = std::map<std::string, std::string>;
  using Nodes = std::vector<NodeId>;

  struct Edge {
    NodeId tail, head;
    std::string weight;
    bool both_ways;
    std::uint64_t line;
  };

  /// `{ statements }`, and the nodes in it. Defaults for edges last until its end.
  Nodes read_block(Attributes defaults, std::size_t depth) {
    const std::size_t limit = std::min(source_.limits().markup_depth, source_.limits().subgraph_depth);
    if (depth > limit)
      source_.fail(tokens_.line(), "the subgraphs are past the limit of " + count_text(limit, "level") + ".");
    tokens_.expect('{', "{");
    Nodes inside;
    while (!tokens_.accept('}')) {
      if (tokens_.accept(';')) continue;
      if (tokens_.kind() == DotTokens::kKeyword && !tokens_.is_keyword("subgraph")) {
        const bool of_edges = tokens_.is_keyword("edge");
        tokens_.advance();
        if (tokens_.kind() != '[') tokens_.refuse("[");
        Attributes others;
        read_attributes(of_edges ? defaults : others);
        continue;
      }
      read_statement(defaults, depth, inside);
      if (depth == 0) inside.clear();
    }
    return inside;
  }

  /// Nodes, or a chain of edges, or `name = value`.
  void read_statement(const Attributes& defaults, std::size_t depth, Nodes& inside) {
    const std::uint64_t line = tokens_.line();
    std::vector<Nodes> chain;
    do {
      if (!chain.empty()) {
        if ((tokens_.text() == "->") != directed_) tokens_.refuse(directed_ ? "-> in a digraph" : "-- in a graph");
        tokens_.advance();
      }
      std::optional<Nodes> nodes = read_end(defaults, depth, chain.empty());
      if (!nodes) return;
      inside.insert(inside.end(), nodes->begin(), nodes->end());
      chain.push_back(std::move(*nodes));
    } while (tokens_.kind() == DotTokens::kArrow);
    Attributes given;
    read_attributes(given);
    if (chain.size() == 1) return describe_nodes(chain[0], given, line);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const std::uint64_t pairs = std::uint64_t{chain[i - 1].size()} * chain[i].size();
      if (pairs > 1) reading_.count_implied(pairs, line);
      for (const NodeId tail : chain[i - 1]) {
        for (const NodeId head : chain[i]) state_edge(tail, head, defaults, given, line);
      }
    }
  }

  std::optional<Nodes> read_end(const Attributes& defaults, std::size_t depth, bool first) {
    if (tokens_.kind() == '{' || tokens_.is_keyword("subgraph")) return read_subgraph(defaults, depth);
    Nodes nodes;
    do {
      const std::uint64_t line = tokens_.line();
      const std::string id = tokens_.expect(DotTokens::kId, "a node");
      if (first && nodes.empty() && tokens_.accept('=')) {
        tokens_.expect(DotTokens::kId, "a value");
        return std::nullopt;
      }
      while (tokens_.accept(':')) tokens_.expect(DotTokens::kId, "a port");
      if (id.empty()) source_.fail(line, "a node has no name.\nGive it one.");
      ids_are_numbers_ &=
          is_digit(id.back()) && lower_case(id).find_first_not_of("0123456789node_xabcdfv") == std::string::npos;
      nodes.push_back(named_.refer(id, line));
    } while (tokens_.accept(','));
    return nodes;
  }

  /// One that is opened again under the same name keeps its nodes.
  Nodes read_subgraph(const Attributes& defaults, std::size_t depth) {
    const bool named = tokens_.accept(DotTokens::kKeyword) && tokens_.kind() == DotTokens::kId;
    const std::string name = named ? tokens_.expect(DotTokens::kId, "a name") : "";
    Nodes nodes = named && tokens_.kind() != '{' ? Nodes() : read_block(defaults, depth + 1);
    if (named) {
      reading_.count_implied(subgraphs_[name].size(), tokens_.line());
      nodes.insert(nodes.end(), subgraphs_[name].begin(), subgraphs_[name].end());
    }
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    if (named) subgraphs_[name] = nodes;
    return nodes;
  }

  void read_attributes(Attributes& attributes) {
    constexpr std::size_t kMostKept = 32;
    constexpr std::size_t kLongestKept = 1000;
    while (tokens_.accept('[')) {
      while (!tokens_.accept(']')) {
        const std::string name = tokens_.expect(DotTokens::kId, "an attribute or ]");
        std::string value = tokens_.accept('=') ? tokens_.expect(DotTokens::kId, "a value") : "true";
        const bool drawing =
            is_among(name, "penwidth fontsize arrowsize len minlen labelfontsize labeldistance labelangle");
        const bool fits =
            attributes.size() < kMostKept || attributes.contains(name) || is_among(name, "p prob probability weight");
        if (!drawing && fits && name.size() + value.size() <= kLongestKept) attributes[name] = std::move(value);
        if (!tokens_.accept(',')) tokens_.accept(';');
      }
    }
  }

  void describe_nodes(const Nodes& nodes, const Attributes& given, std::uint64_t line) {
    for (const auto& [name, value] : given) {
      named_.see_attribute(name, value);
      // igraph writes "name". A label with markup or an escape in it is a drawing.
      if (!is_among(name, "label name") || nodes.size() > 1 || value.find_first_of("\\<|") != std::string::npos)
        continue;
      if (name_key_.empty()) name_key_ = name;
      if (name == name_key_ && !nodes.empty()) named_.set_name(nodes[0], value, line);
    }
  }

  /// A strict graph has each edge once. A repeat changes the attributes that it gives itself.
  void state_edge(NodeId tail, NodeId head, const Attributes& defaults, const Attributes& given, std::uint64_t line) {
    Edge fresh{tail, head, "", !directed_, line};
    if (strict_) {
      const auto pair = directed_ || tail < head ? EdgeRun::pack(tail, head) : EdgeRun::pack(head, tail);
      const auto [place, is_new] = places_.emplace(pair, held_.size());
      if (!is_new) return set_attributes(held_[place->second], {}, given);
    }
    set_attributes(fresh, defaults, given);
    strict_ ? held_.push_back(std::move(fresh)) : add_edge(fresh);
  }

  void set_attributes(Edge& edge, Attributes attributes, const Attributes& given) {
    for (const auto& [name, value] : given) attributes[name] = value;
    for (const auto& [name, value] : attributes) {
      attributes_.offer(name, trimmed(value));
      if (name == "dir") edge.both_ways = !directed_ || value == "both";
      const bool turned = name == "dir" && value != "both" && value != (directed_ ? "forward" : "none");
      if (redrawn_ == 0 && (turned || (name == "style" && value.starts_with("invis")))) redrawn_ = edge.line;
    }
    if (std::string weight = attributes_.take(); !weight.empty()) edge.weight = std::move(weight);
  }

  void add_edge(const Edge& edge) {
    edge.both_ways ? reading_.add_both_ways(edge.tail, edge.head, edge.weight, edge.line)
                   : reading_.add_edge(edge.tail, edge.head, edge.weight, edge.line);
  }

  Reading& reading_;
  TextSource& source_;
  DotTokens tokens_;
  NamedNodes named_;
  EdgeAttributes attributes_;
  std::map<std::string, Nodes> subgraphs_;
  std::vector<Edge> held_;                                 // Those of a strict graph.
  std::unordered_map<std::uint64_t, std::size_t> places_;  // In `held_`, by the two ends.
  std::string name_key_;
  std::uint64_t redrawn_ = 0;  // The first line with such an edge.
  bool strict_ = false, directed_ = false;
  bool ids_are_numbers_ = true;  // Such as `7` and `n7`, which say less than the nodes' labels do.
};

}  // namespace

bool looks_like_dot(std::string_view start) {
  for (start = trimmed(start); start.starts_with("/*") || start.starts_with("//") || start.starts_with('#');
       start = trimmed(start)) {
    const std::size_t end = start.starts_with("/*") ? start.find("*/", 2) : start.find('\n');
    if (end == std::string_view::npos) return false;
    start.remove_prefix(end + (start[end] == '*' ? 2 : 1));
  }
  const std::size_t brace = start.find('{');
  if (brace == std::string_view::npos || start.substr(brace).starts_with("{'")) return false;
  std::string opening = lower_case(start.substr(0, std::min(brace, start.find('"'))));
  std::ranges::replace(opening, '\n', ' ');
  std::vector<std::string_view> words = words_of(opening);
  if (!words.empty() && words[0] == "strict") words.erase(words.begin());
  // The rest could be an edge from a node called "graph", with no attributes.
  return !words.empty() && words.size() <= 2 && is_among(words[0], "graph digraph") &&
         !start.substr(brace).starts_with("{}\n");
}

NetworkData read_dot(Reading& reading) {
  reading.refuse_columns("Graphviz DOT", false);
  DotReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
