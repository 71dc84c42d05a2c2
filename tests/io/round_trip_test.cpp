// Random networks are written in every format and dialect by code that shares nothing with the readers.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "base/random.hpp"
#include "base/text.hpp"
#include "io/texts.hpp"
#include "network/network_data.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

using std::string;
using std::to_string;

struct Drawn {
  struct Edge {
    std::size_t source, target;
    int percent;
  };

  std::vector<string> labels;
  std::vector<Edge> edges;
  bool weighted = false;
  bool undirected = false;

  [[nodiscard]] string weight(const Edge& edge, const string& before, const string& after = "") const {
    return weighted ? before + number_text(edge.percent / 100.0) + after : "";
  }
  /// For the formats that number nodes from 1.
  [[nodiscard]] string numbered_edges(const string& before = "") const {
    string text;
    for (const Edge& edge : edges)
      text += before + to_string(edge.source + 1) + " " + to_string(edge.target + 1) + weight(edge, " ") + "\n";
    return text;
  }
  [[nodiscard]] string summary() const {
    NetworkBuilder builder;
    for (const string& label : labels) builder.add_node(label);
    for (const Edge& edge : edges) {
      const auto p = weighted ? std::optional(edge.percent / 100.0) : std::nullopt;
      builder.add_edge(labels[edge.source], labels[edge.target], p);
      if (undirected) builder.add_edge(labels[edge.target], labels[edge.source], p);
    }
    return summary_of(builder.build());
  }
};

template <class T>
T one_of(Random& random, std::initializer_list<T> choices) {
  return choices.begin()[random.below(choices.size())];
}

Drawn draw(Random& random, bool numbered, bool tree = false) {
  Drawn drawn{.weighted = random.chance(0.5)};
  for (std::size_t node = 0, count = 2 + random.below(30); node < count; ++node) {
    const string start = one_of<string>(random, {"", "", "0", "9000000", "Zoë ", "€", "a,b", "x;", "q\"", "it's", "C#",
                                                 "#", "=", "<&>", "(", "a|", "GO:"});
    drawn.labels.push_back(numbered ? to_string(node + 1) : start + to_string(100 + node));
    for (std::size_t i = 0, degree = tree ? 1 : 1 + random.below(3); node > 0 && i < degree; ++i) {
      if (node > 1 && random.chance(0.2)) break;
      drawn.edges.push_back({random.below(node), node, static_cast<int>(random.below(101))});
    }
  }
  return drawn;
}

string replaced(const string& text, const std::map<char, string>& by) {
  string result;
  for (const char c : text) result += by.contains(c) ? by.at(c) : string{c};
  return result;
}

/// Picks line ends, an encoding and compression. The only letters beyond ASCII are ë and €.
string saved(Random& random, string text) {
  if (random.chance(0.3)) text.pop_back();
  text = replaced(text, {{'\n', one_of<string>(random, {"\n", "\r\n", "\r"})}});
  const std::uint64_t encoding = random.below(6);  // UTF-8, with a mark, Windows-1252, UTF-16 LE, BE, LE with no mark.
  string bytes = std::array{"", "\xef\xbb\xbf", "", "\xff\xfe", "\xfe\xff", ""}[encoding];
  for (std::size_t i = 0; encoding >= 2 && i < text.size(); ++i) {
    const int code = text[i] == '\xc3' ? 0xEB : text[i] == '\xe2' ? 0x20AC : text[i];
    i += code == 0xEB ? 1 : code == 0x20AC ? 2 : 0;
    const auto low = static_cast<char>(code);
    const auto high = static_cast<char>(code >> 8);
    bytes += encoding == 2   ? string{code == 0x20AC ? '\x80' : low}
             : encoding == 4 ? string{high, low}
                             : string{low, high};
  }
  if (encoding < 2) bytes += text;
  return random.chance(0.2) ? gzipped(bytes) : bytes;
}

/// A table with its columns in any order, given as rows of source, target and weight.
string as_table(Random& random, const Drawn& drawn, const std::array<string, 2>& names, bool parents) {
  const char separator = one_of(random, {',', ';', '\t', '|', ' '});
  const bool header = parents || random.chance(0.7);
  const bool quote_all = random.chance(0.2);
  const std::uint64_t style = random.below(separator == ';' ? 4 : 3);
  const string gap = string{separator} + (separator != '\t' && random.chance(0.3) ? " " : "");
  std::vector<std::size_t> order{0, 1};
  if (drawn.weighted) order.push_back(2);
  if (header && random.chance(0.5)) order.push_back(3);
  for (std::size_t i = order.size(); header && i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  const auto row = [&](const std::array<string, 4>& cells) {
    string line;
    for (const std::size_t column : order) {
      const string& cell = cells[column];
      const bool risky =
          cell.find_first_of(header ? string{separator} + "\"#" : ",;| \"#") != string::npos && column < 2;
      line += (line.empty() && column == order[0] ? "" : gap) +
              (quote_all || risky || (cell.empty() && separator == ' ') ? '"' + replaced(cell, {{'"', "\"\""}}) + '"'
                                                                        : cell);
    }
    return line + (random.chance(0.1) ? "\n\n" : "\n");
  };
  string text = header && random.chance(0.3) ? "Export of the whole network\n\n"
                : random.chance(0.3)         ? "# a comment\n"
                                             : "";
  if (header) text += row({names[0], names[1], one_of<string>(random, {"p", "Prob", "WEIGHT"}), "remark"});
  std::vector<bool> listed(drawn.labels.size());
  for (const Drawn::Edge& edge : drawn.edges) {
    const string plain = number_text(edge.percent / 100.0);
    const std::array weights{plain, to_string(edge.percent) + "%", to_string(edge.percent) + "e-2",
                             replaced(plain, {{'.', ","}})};
    text += row({drawn.labels[edge.source], drawn.labels[edge.target], weights[style], "none"});
    listed[edge.target] = true;
    if (!parents) listed[edge.source] = true;
  }
  for (std::size_t node = 0; node < listed.size(); ++node) {
    if (listed[node]) continue;
    text += parents ? row({one_of<string>(random, {"", "NULL", "NA"}), drawn.labels[node], "", "none"})
                    : row({drawn.labels[node], "", "", ""});
  }
  return text;
}

string as_graphml(const Drawn& drawn) {
  string text =
      "<?xml version='1.0'?>\n<graphml><key id='a' for='node' attr.name='name'/><key id='b' for='edge' "
      "attr.name='p'/>\n";
  text += drawn.undirected ? "<graph edgedefault='undirected'>\n" : "<graph edgedefault='directed'>\n";
  for (std::size_t node = 0; node < drawn.labels.size(); ++node) {
    text += "<node id='n" + to_string(node) + "'><data key='a'>" +
            replaced(drawn.labels[node], {{'&', "&amp;"}, {'<', "&lt;"}}) + "</data></node>\n";
  }
  for (const Drawn::Edge& edge : drawn.edges) {
    text += "<edge source='n" + to_string(edge.source) + "' target='n" + to_string(edge.target) + "'>" +
            drawn.weight(edge, "<data key='b'>", "</data>") + "</edge>\n";
  }
  return text + "</graph></graphml>\n";
}

string as_gml(const Drawn& drawn) {
  string text = drawn.undirected ? "graph [\n" : "graph [ directed 1\n";
  for (std::size_t node = 0; node < drawn.labels.size(); ++node) {
    text += "node [ id " + to_string(node) + " label \"" +
            replaced(drawn.labels[node], {{'&', "&amp;"}, {'"', "&quot;"}}) + "\" ]\n";
  }
  for (const Drawn::Edge& edge : drawn.edges) {
    text += "edge [ source " + to_string(edge.source) + " target " + to_string(edge.target) +
            drawn.weight(edge, " value ") + " ]\n";
  }
  return text + "]\n";
}

string as_pajek(const Drawn& drawn, bool lists) {
  string text = "*Vertices " + to_string(drawn.labels.size()) + "\n";
  for (std::size_t node = 0; node < drawn.labels.size(); ++node) {
    text += to_string(node + 1) + " \"" + replaced(drawn.labels[node], {{'"', "\\\""}}) + "\"\n";
  }
  return text + (drawn.undirected ? "*Edges" : "*Arcs") + (lists && !drawn.weighted ? "list\n" : "\n") +
         drawn.numbered_edges();
}

string as_lists(const Drawn& drawn, const string& colon, const string& comma) {
  string text;
  for (std::size_t node = 0; node < drawn.labels.size(); ++node) {
    string line;
    for (const Drawn::Edge& edge : drawn.edges)
      line += edge.source == node ? (line.empty() ? "" : comma) + drawn.labels[edge.target] : "";
    text.append(drawn.labels[node]).append(colon).append(line).append("\n");
  }
  return text;
}

string as_newick(const Drawn& drawn) {
  std::vector<string> children(drawn.labels.size());
  string trees;
  for (std::size_t node = drawn.labels.size(); node-- > 0;) {
    const string text = (children[node].empty() ? "" : "(" + children[node].substr(1) + ")") + "'" +
                        replaced(drawn.labels[node], {{'\'', "''"}}) + "':1.5";
    const auto edge = std::ranges::find(drawn.edges, node, &Drawn::Edge::target);
    edge == drawn.edges.end() ? trees.insert(0, text + ";\n") : children[edge->source].append("," + text);
  }
  return trees;
}

void expect_back(Random& random, const Drawn& drawn, const string& text, const ReadOptions& options = {.threads = 1}) {
  string summary;
  const string error = error_of(
      [&] { summary = summary_of(network_in(saved(random, text), options, {.block_bytes = 1 + random.below(300)})); });
  ASSERT_EQ(summary, drawn.summary()) << error << "\n" << text;
}

TEST(RoundTrip, TablesInEveryDialect) {
  Random random(1);
  for (int round = 0; round < 500 && !HasFailure(); ++round) {
    const Drawn graph = draw(random, false);
    const auto names =
        one_of<std::array<string, 2>>(random, {{"source", "target"}, {"From", "To"}, {"SRC_ID", "DST_ID"}});
    expect_back(random, graph, as_table(random, graph, names, false));
    const Drawn tree = draw(random, round % 2 == 0, true);
    const auto roles =
        one_of<std::array<string, 2>>(random, {{"parentId", "id"}, {"MANAGER", "Employee"}, {"infector", "infectee"}});
    expect_back(random, tree, as_table(random, tree, roles, true));
  }
}

TEST(RoundTrip, FormatsWithNames) {
  Random random(2);
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    Drawn graph = draw(random, false);
    graph.undirected = random.chance(0.5);
    for (const string& text : {as_graphml(graph), as_gml(graph), as_pajek(graph, round % 2 == 0)})
      expect_back(random, graph, text);
    Drawn tree = draw(random, false, true);
    tree.weighted = false;
    expect_back(random, tree, as_newick(tree));
  }
}

TEST(RoundTrip, FormatsWithNumbers) {
  Random random(3);
  for (int round = 0; round < 100 && !HasFailure(); ++round) {
    Drawn graph = draw(random, true);
    const string n = to_string(graph.labels.size());
    const string m = to_string(graph.edges.size());
    const auto joined = [](std::initializer_list<string> parts) {
      string text;
      for (const string& part : parts) text += part;
      return text;
    };
    const string edges = graph.numbered_edges();
    expect_back(random, graph, joined({n, " ", m, "\n", edges}));
    for (const bool undirected : {false, true}) {
      graph.undirected = undirected;
      expect_back(random, graph,
                  joined({undirected ? "% sym" : "% asym", " posweighted\n% ", m, " ", n, " ", n, "\n", edges}));
      Drawn simple = graph;  // A matrix adds up the entries at one place, and has no edge where it is 0.
      std::set<std::pair<std::size_t, std::size_t>> places;
      std::erase_if(simple.edges, [&](const Drawn::Edge& edge) {
        return (simple.weighted && edge.percent == 0) || !places.emplace(edge.source, edge.target).second;
      });
      expect_back(random, simple,
                  joined({"%%MatrixMarket matrix coordinate ", graph.weighted ? "real " : "pattern ",
                          undirected ? "symmetric\n" : "general\n", n, " ", n, " ", to_string(simple.edges.size()),
                          "\n", simple.numbered_edges()}));
    }
    expect_back(random, graph, joined({"c a graph\np edge ", n, " ", m, "\n", graph.numbered_edges("e ")}));
    graph.weighted = graph.undirected = false;
    expect_back(random, graph, as_lists(graph, ": ", one_of<string>(random, {",", ", ", " "})));
    expect_back(random, graph, as_lists(graph, " ", " "), {.format = "adjacency"});
  }
}

/// Several runs of edges, many blocks, and labels of every kind, against maps and a sort.
TEST(RoundTrip, LargeTableOnAnyThreadCount) {
  Random random(4);
  std::map<string, NodeId> nodes;
  std::vector<std::tuple<NodeId, NodeId, double>> arcs;
  string text = "from to p\n";
  for (int edge = 0; edge < 300'000; ++edge) {
    std::array<NodeId, 2> ends{};
    for (NodeId& end : ends) {
      const std::uint64_t id = random.below(1 + random.below(20'000));
      const string label = id % 50 == 0 ? "n" + to_string(id) : to_string(id % 7 == 0 ? id * 98'765 : id);
      end = nodes.try_emplace(label, nodes.size()).first->second;
      text += label + " ";
    }
    const std::uint64_t eighths = random.below(9);
    text += to_string(eighths * 125) + "e-3\n";
    if (ends[0] != ends[1]) arcs.emplace_back(ends[1], ends[0], static_cast<double>(eighths) / 8);
  }
  std::sort(arcs.begin(), arcs.end());
  for (const unsigned threads : {1, 3}) {
    const Network network = network_in(text, {.threads = threads}, {.block_bytes = 20'000});
    const NetworkData& data = network.data();
    EXPECT_TRUE(std::ranges::all_of(nodes, [&](const auto& node) {
      return network.label(node.second) == node.first && network.find(node.first) == node.second;
    }));
    decltype(arcs) found;
    for (NodeId node = 0; node < network.node_count(); ++node) {
      for (ArcId arc = data.in->begin(node); arc < data.in->end(node); ++arc)
        found.emplace_back(node, data.in->neighbours[arc], data.weights[arc]);
    }
    EXPECT_TRUE(found == arcs);
  }
}

/// A space before the line feed sends a line past the quick readers.
TEST(RoundTrip, QuickReadersAgreeWithTheGeneralOne) {
  Random random(5);
  const auto digits = [&](std::size_t most) { return to_string(random.next()).substr(1, 1 + random.below(most)); };
  const auto label = [&] {
    return one_of<string>(random, {"", "", "", "x", "N", "1"}) +
           one_of<string>(random, {digits(12), digits(3), "A", "é", "a-b_c/d"});
  };
  for (const char separator : {' ', '\t', ','}) {
    string text = replaced("from to p\n", {{' ', {separator}}});
    for (int row = 0; row < 1000; ++row) {
      text += label() + separator + label() + separator + one_of<string>(random, {"0.", "0.", ".", "1.", "0.0"}) +
              digits(12) + "\n";
    }
    const Network quick = network_in(text);
    const Network general = network_in(replaced(text, {{'\n', " \n"}}));
    EXPECT_EQ(summary_of(quick), summary_of(general));
    EXPECT_TRUE(quick.data().weights == general.data().weights);
    EXPECT_EQ(quick.data().weight_above_one, general.data().weight_above_one);
  }
}

TEST(RoundTrip, FirstFaultIsReportedOnAnyThreadCount) {
  const string text = repeated("1 2\n", 5000) + repeated("1 2 3\n1 2\n", 2000);
  for (unsigned threads = 1; threads <= 4; ++threads) {
    EXPECT_TRUE(
        error_of([&] { network_in(text, {.threads = threads}, {.block_bytes = 500}); }).starts_with("f:5001: "));
  }
}

}  // namespace
}  // namespace seedwise::testing
