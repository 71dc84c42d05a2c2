#include "io/table/plausible.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/text/numbers.hpp"
#include "io/text/odd_labels.hpp"
#include "io/text/rows.hpp"

namespace seedwise::io {
namespace {

class TableCheck {
 public:
  explicit TableCheck(NetworkData& network) : network_(network), labels_(network.labels), in_(*network.in) {}

  /// A word for "no node" collects edges at one end only, unless a program wrote it.
  void placeholders() {
    const auto check = [&](std::string_view word, bool written) {
      const std::optional<NodeId> node = find_in_any_case(word);
      if (!node || (!written && (in_.degree(*node) > 0) == (out_degree(*node) > 0))) return;
      const std::string label = in_quotes(labels_[*node]);
      const auto names_it = [&](const Note& note) { return note.text.find(label + " in ") != std::string::npos; };
      if (std::ranges::any_of(network_.notes, names_it)) return;
      warn("read " + label + " as a node. If it means \"no node\", use --null " + label + ".");
    };
    for (const std::string_view word :
         {"unknown", "unk", "not known", "unspecified", "missing", "nobody", "none", "nil", "?", "-", "n.a."})
      check(word, false);
    for (const std::string_view word : {"undefined", "[deleted]", "#REF!", "#VALUE!", "#NAME?"}) check(word, true);
  }

  /// Rows such as `(1, 2)` leave their brackets on the labels.
  void cut_brackets() {
    if (labels_.size() < 2) return;
    const auto is_cut = [&](std::string_view pair) {
      return labels_[0].starts_with(pair[0]) && labels_[0].find(pair[1]) == std::string_view::npos &&
             labels_[1].ends_with(pair[1]) && labels_[1].find(pair[0]) == std::string_view::npos;
    };
    if (!is_cut("()") && !is_cut("[]")) return;
    warn("read " + in_quotes(labels_[0]) + " and " + in_quotes(labels_[1]) +
         " as nodes, with their brackets. If those enclose each edge, remove them.");
  }

  void sums() {
    for (const std::string_view word : {"total", "total:", "totals", "grand total", "subtotal", "sum", "sum:"}) {
      const std::optional<NodeId> node = find_in_any_case(word);
      if (!node || in_.degree(*node) > 1 || out_degree(*node) > 1) continue;
      return warn("read " + in_quotes(labels_[*node]) + " as a node. If that row is a spreadsheet's sum, remove it.");
    }
  }

  void keywords() {
    for (const std::string_view word :
         {"->", "--", "<-", "=", "=>", "{", "}", "{}", "*vertices", "*arcs", "*edges", "data:"}) {
      const std::optional<NodeId> node = find_in_any_case(word);
      if (!node) continue;
      return warn("read " + in_quotes(labels_[*node]) +
                  " as a node, though it looks like part of some format. If this " +
                  "is no edge list, name its --format, or its columns with --source and --target.");
    }
  }

  /// A header that was read as an edge joins two nodes that have no other.
  void stray_headers(bool first_row_open) {
    constexpr std::string_view kHeaders[][2] = {
        {"source", "target"}, {"from", "to"}, {"src", "dst"}, {"node1", "node2"}};
    if (in_.arc_count() < 5) return;
    if (first_row_open && !is_numeric(labels_[0]) && !is_numeric(labels_[1]) && is_lone_pair(0, 1) &&
        has_few_lone_pairs()) {
      return warn("the first row, " + in_quotes(labels_[0]) + " and " + in_quotes(labels_[1]) +
                  ", was read as an edge, though no other row has these nodes. If it is a header, name its columns " +
                  "with --source and --target.");
    }
    for (const auto& [left, right] : kHeaders) {
      const std::optional<NodeId> a = find_in_any_case(left);
      const std::optional<NodeId> b = find_in_any_case(right);
      if (!a || !b || !is_lone_pair(*a, *b) || !has_few_lone_pairs()) continue;
      warn("read " + in_quotes(labels_[*a]) + " and " + in_quotes(labels_[*b]) +
           " as nodes. If that row is the header of a second table, remove it.");
    }
  }

  /// Where few nodes have two parents, they are more likely two nodes each.
  void namesakes() {
    NodeId example = kNoNode;
    std::uint64_t count = 0;
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      const auto parents = in_.of(node);
      if (!parents.empty() && parents.front() != parents.back() && count++ == 0) example = node;
    }
    if (count == 0) return;
    const bool rare = count <= 2 || 10 * count <= in_.node_count();
    tell(in_quotes(labels_[example]) + " has rows with different parents, and was read as one node." +
             (count > 1 ? " So were " + count_text(count - 1, "other") + "." : "") +
             (rare ? " If two share a name, give each an id of its own." : ""),
         rare ? Note::Level::warning : Note::Level::info);
  }

  /// That is how programs save an undirected network, though a DAG can be numbered so too.
  void rising_pairs(bool named_direction) {
    constexpr ArcId kFewest = 12;
    constexpr ArcId kLookedAt = 2000;
    const ArcId arcs = in_.arc_count();
    if (arcs < kFewest || arcs < in_.node_count() || network_.distinct_arcs < arcs) return;
    for (ArcId arc = 0; arc < arcs; arc += arcs / kLookedAt + 1) {
      const auto target = static_cast<NodeId>(std::ranges::upper_bound(in_.offsets, arc) - in_.offsets.begin() - 1);
      const std::string_view from = labels_[in_.neighbours[arc]];
      const std::string_view to = labels_[target];
      if (parse_count(from) && parse_count(to) ? parse_count(from) > parse_count(to) : from > to) return;
    }
    const bool likely = !named_direction && network_.weights.empty() && 2 * arcs >= 3 * ArcId{in_.node_count()};
    tell("each pair is listed once, lower id first, as an undirected network is saved. If it is one, use --undirected.",
         likely ? Note::Level::warning : Note::Level::info);
  }

  void few_nodes() {
    constexpr ArcId kManyRows = 30;
    if (in_.node_count() == 1)
      warn("found one node, " + in_quotes(labels_[0]) + ", and no edges. Check that this is the file of edges.");
    if (in_.node_count() > 3 || in_.arc_count() < kManyRows) return;
    warn(count_text(in_.arc_count(), "edge") + " join only " + count_text(in_.node_count(), "node") +
         ". If other columns hold the nodes, name them with --source and --target.");
  }

 private:
  void tell(const std::string& text, Note::Level level) { add_note(network_, level, text); }
  void warn(const std::string& text) { tell(text, Note::Level::warning); }

  /// In small letters, in capitals, or with a capital to the first word or to each.
  [[nodiscard]] std::optional<NodeId> find_in_any_case(std::string_view word) const {
    for (int style = 0; style < 4; ++style) {
      std::string label(word);
      const std::size_t first = label.starts_with('*') ? 1 : 0;
      for (std::size_t i = first; i < label.size(); ++i) {
        const bool capital = style == 1 || (style > 1 && i == first) || (style == 3 && label[i - 1] == ' ');
        if (capital && label[i] >= 'a' && label[i] <= 'z') label[i] = static_cast<char>(label[i] - 'a' + 'A');
      }
      if (const std::optional<NodeId> node = labels_.find(label)) return node;
    }
    return std::nullopt;
  }

  [[nodiscard]] ArcId out_degree(NodeId node) const { return std::ranges::count(in_.neighbours, node); }

  [[nodiscard]] bool is_lone_pair(NodeId a, NodeId b) const {
    const auto only_from = [&](NodeId node, NodeId other) {
      return std::ranges::all_of(in_.of(node), [&](NodeId source) { return source == other; });
    };
    return only_from(a, b) && only_from(b, a) && in_.degree(a) + in_.degree(b) > 0 && out_degree(a) == in_.degree(b) &&
           out_degree(b) == in_.degree(a);
  }

  /// Whether one edge on its own stands out in this network.
  [[nodiscard]] bool has_few_lone_pairs() const {
    std::vector<std::uint8_t> degree(in_.node_count());
    const auto raise = [&](NodeId node) { degree[node] = std::min(degree[node] + 1, 3); };
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      for (const NodeId source : in_.of(node)) raise(source), raise(node);
    }
    std::uint64_t lone = 0;
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      lone += degree[node] == 1 && in_.degree(node) == 1 && degree[in_.of(node)[0]] == 1 ? 1 : 0;
    }
    return lone <= 1 + in_.arc_count() / 20;
  }

  NetworkData& network_;
  const Labels& labels_;
  const Adjacency& in_;
};

}  // namespace

void check_any_network(NetworkData& network) {
  if (network.in->arc_count() == 0 && network.labels.size() > 1) {
    add_note(network, Note::Level::warning,
             "found " + count_text(network.labels.size(), "node") +
                 " and no edges, so a seed reaches only itself. Check that this is the file of edges.");
  }
  warn_of_lookalikes(network);
}

void check_table_network(NetworkData& network, const Expectations& expected) {
  TableCheck check(network);
  check.placeholders();
  check.sums();
  check.keywords();
  check.cut_brackets();
  check.stray_headers(expected.first_row_open);
  check.few_nodes();
  if (expected.one_parent) {
    check.namesakes();
  } else {
    check.rising_pairs(expected.named_direction);
  }
}

}  // namespace seedwise::io
