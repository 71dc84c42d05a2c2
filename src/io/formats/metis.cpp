// METIS graphs: `nodes edges [code [weights]]`, and then a line of neighbours for each node in turn, numbered from 1.
// An empty line is an isolated node, and each edge is listed at both its ends.

#include <algorithm>

#include "base/random.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

struct MetisHeader {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t node_fields = 0;  ///< A node's size and weights, which start its line.
  bool edge_weights = false;      ///< Whether a weight follows each neighbour.
};

/// The code's three digits say whether there are node sizes, node weights and edge weights.
std::optional<MetisHeader> parse_metis_header(std::string_view line) {
  const std::vector<std::string_view> words = words_of(line.substr(0, 200));
  const auto is_count = [](std::string_view word) { return parse_count(word).has_value(); };
  if (words.size() < 2 || words.size() > 4 || !std::ranges::all_of(words, is_count)) return std::nullopt;
  const std::uint64_t code = words.size() > 2 ? *parse_count(words[2]) : 0;
  const std::uint64_t weights = words.size() > 3 ? std::clamp<std::uint64_t>(*parse_count(words[3]), 1, 1U << 30) : 1;
  if (code / 100 > 1 || code / 10 % 10 > 1 || code % 10 > 1) return std::nullopt;
  return MetisHeader{*parse_count(words[0]), *parse_count(words[1]), code / 100 + code / 10 % 10 * weights,
                     code % 10 == 1};
}

/// Calls `use(neighbour, weight)` along a node's line. Returns whether the line has the numbers that the header asks.
template <class Use>
bool for_each_metis_neighbour(std::string_view line, const MetisHeader& header, Use use) {
  for (std::uint64_t field = 0; field < header.node_fields; ++field) {
    if (!is_numeric(take_word(line))) return false;
  }
  for (std::string_view neighbour; !(neighbour = take_word(line)).empty();) {
    const std::string_view weight = header.edge_weights ? take_word(line) : std::string_view();
    if (header.edge_weights && weight.empty()) return false;
    use(neighbour, weight);
  }
  return true;
}

/// Tells whether each edge is listed at both its ends, in constant memory: the two listings' hashes cancel.
class MetisTally {
 public:
  void add(std::uint64_t node, std::uint64_t neighbour) {
    balance_ += mix(mix(node) + neighbour) - mix(mix(neighbour) + node);
    edges_ += node < neighbour ? 1 : 0;
    loops_ += node == neighbour ? 1 : 0;
  }

  [[nodiscard]] bool is_symmetric() const { return balance_ == 0; }
  [[nodiscard]] std::uint64_t edges() const { return edges_; }
  [[nodiscard]] std::uint64_t loops() const { return loops_; }

 private:
  std::uint64_t balance_ = 0;
  std::uint64_t edges_ = 0;
  std::uint64_t loops_ = 0;
};

/// The lines that are no comments, without those at the end that are empty or cut off.
std::vector<std::string_view> metis_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    const std::string_view line = trimmed(text.substr(0, end));
    if (!line.starts_with('%')) lines.push_back(line);
  }
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

MetisHeader take_metis_header(TextSource& source) {
  std::string_view line;
  while (line.empty() || line.starts_with('%')) {
    const std::optional<std::string_view> next = source.next_line();
    if (!next) source.fail(0, "there is no line with the counts of nodes and edges, such as \"4 3\".");
    line = trimmed(*next);
  }
  if (const std::optional<MetisHeader> header = parse_metis_header(line)) return *header;
  source.fail(source.line() - 1,
              "expected a METIS header, such as \"4 3\" or \"4 3 001\", but found " + in_quotes(line) + ".");
}

void read_metis_node(std::string_view text, std::uint64_t number, const MetisHeader& header, MetisTally& tally,
                     Reading& reading) {
  const std::uint64_t line = reading.source.line() - 1;
  if (number > header.nodes) {
    if (text.empty()) return;
    reading.source.fail(line, "the header declares " + count_text(header.nodes, "node") +
                                  ", and this line would be one more.\nIf the file is no METIS graph, use --format.");
  }
  const NodeId node = reading.node(std::to_string(number), line);
  const auto add = [&](std::string_view neighbour, std::string_view weight) {
    reading.add_edge(node, reading.numbered_node(neighbour, header.nodes, line), weight, line);
    tally.add(number, *parse_count(neighbour));
  };
  if (!for_each_metis_neighbour(text, header, add)) {
    reading.source.fail(line, "a weight that the METIS header announces is missing from " + in_quotes(text) + ".");
  }
}

}  // namespace

// The evidence is that the lines in sight, taken as nodes 1, 2 and so on, name each other in return.
bool looks_like_metis(std::string_view start) {
  const bool whole = start.size() < kStartBytes;
  if (plain_name(start.substr(0, 16)).starts_with("matrix")) return false;
  const std::optional<MetisHeader> header = parse_metis_header(take_content_line(start, "%"));
  if (!header) return false;
  const std::vector<std::string_view> lines = metis_lines(start);
  bool fits = lines.size() <= header->nodes;
  MetisTally tally;
  for (std::size_t node = 1; fits && node <= lines.size(); ++node) {
    const auto add = [&](std::string_view word, std::string_view /*weight*/) {
      const std::uint64_t neighbour = parse_count(word).value_or(0);
      fits &= neighbour >= 1 && neighbour <= header->nodes;
      if (neighbour <= lines.size()) tally.add(node, neighbour);
    };
    if (!for_each_metis_neighbour(lines[node - 1], *header, add)) return false;
  }
  if (!fits || !tally.is_symmetric()) return false;
  constexpr std::uint64_t kBeyondChance = 4;
  if (tally.edges() >= kBeyondChance) return true;
  const auto width = [](std::string_view line) { return words_of(line).size(); };
  const auto is_as_wide = [&](std::string_view line) { return width(line) == width(lines[0]); };
  if (lines.empty() || (width(lines[0]) > 1 && std::ranges::all_of(lines, is_as_wide))) return false;  // Edges.
  if (whole) return tally.edges() > 0 && tally.edges() == header->edges;
  // In a large graph, no neighbour need be in sight. Lists that start with their own node would show as loops.
  return tally.loops() == 0 && std::ranges::any_of(lines, [&](std::string_view line) { return width(line) > 4; });
}

NetworkData read_metis(Reading& reading) {
  reading.refuse_columns("a METIS graph", true);
  reading.weight_field.name = "the number after each neighbour";
  TextSource& source = reading.source;
  const MetisHeader header = take_metis_header(source);
  const std::uint64_t header_line = source.line() - 1;
  reading.check_declared(header.nodes, header_line);
  MetisTally tally;
  std::uint64_t number = 0;
  while (const std::optional<std::string_view> line = source.next_line()) {
    if (!trimmed(*line).starts_with('%')) read_metis_node(trimmed(*line), ++number, header, tally, reading);
  }
  if (!tally.is_symmetric()) {
    source.fail(0,
                "a METIS graph lists each edge at both its ends, and this one does not.\nCheck that the file is "
                "complete. If its lines start with their own node, use --format adjacency.");
  }
  if (header.edges != tally.edges() + tally.loops())
    reading.compare_count(header.edges, tally.edges(), "edge", header_line);
  reading.add_declared(1, header.nodes, header_line);
  if (header.node_fields > 0) reading.note(0, "ignored the nodes' weights and sizes. Node values come from --nodes.");
  reading.listed_both_ways = reading.edges_listed;
  reading.describe("a METIS graph", "each line's node", "its neighbours");
  return reading.finish();
}

}  // namespace seedwise::io
