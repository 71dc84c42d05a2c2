// Edge lists and parent tables, among them SNAP, Gephi's CSV and the `n m` kind.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/count_header.hpp"
#include "io/table/edge_block.hpp"
#include "io/table/profile.hpp"
#include "io/table/table_plan.hpp"
#include "io/text/numbers.hpp"
#include "io/text/odd_labels.hpp"

namespace seedwise::io {
namespace {

using Kind = EndColumns::Kind;

/// Whether each node is the target (or else the source) of at most one edge, and `spared` of none.
bool is_keyed(const Adjacency& in, bool by_target, NodeId spared) {
  if (in.arc_count() >= in.node_count()) return false;
  std::vector<bool> has_row(in.node_count());
  has_row[spared] = true;
  for (NodeId target = 0; target < in.node_count(); ++target) {
    for (const NodeId source : in.of(target)) {
      if (has_row[by_target ? target : source]) return false;
      has_row[by_target ? target : source] = true;
    }
  }
  return true;
}

/// Warns of a node such as 0 that rows point to and that has no row of its own.
void warn_of_null_marks(NetworkData& network, const TablePlan& plan, const OddRows& odd, const Reading& reading) {
  const bool id_is_target =
      plan.kind == Kind::edges ? plan.layout.target.index < plan.layout.source.index : plan.kind == Kind::parents;
  for (std::size_t i = 0; i < kDoubtfulMarks.size(); ++i) {
    const std::string mark(kDoubtfulMarks[i]);
    const std::optional<NodeId> node = network.labels.find(mark);
    if (!node || odd.root_marks[i] || reading.undirected) continue;
    // In a plain edge list, 0 is as good a node as 1.
    if (plan.kind == Kind::edges && mark == "0" && network.labels.find("1")) continue;
    if (!is_keyed(*network.in, id_is_target != reading.options.reverse, *node)) continue;
    network.notes.push_back(
        {Note::Level::warning,
         reading.source.at(
             0, in_quotes(mark) + " in " + (id_is_target ? plan.source_name : plan.target_name) +
                    " was read as a node, but has no row of its own. If it means \"no node\", use --null " + mark +
                    ".")});
  }
}

/// With no header the direction is a guess, and a root with no parent or itself as parent speaks against it.
void warn_of_parents_second(SampleRows body, Reading& reading) {
  const ReadOptions& options = reading.options;
  if (options.reverse || reading.undirected || !options.source.empty() || !options.target.empty()) return;
  if (body.size() < 3 || (body[0][0] != body[0][1] && !is_missing_mark(body[0][1]))) return;
  if (reading.edges_listed > reading.draft.labels().size()) return;
  std::vector<std::string_view> ids;
  for (const SampleRow& row : body) ids.push_back(row[0]);
  std::ranges::sort(ids);
  if (std::ranges::adjacent_find(ids) != ids.end()) return;
  reading.warn(0, "each row looks like a node and then its parent. For influence from parent to child, use --reverse.");
}

/// SNAP's comments say whether the graph is directed, and how many edges follow.
void check_snap_comments(const std::vector<std::string>& comments, Reading& reading) {
  for (const std::string& comment : comments) {
    const std::string text = lower_case(comment);
    const bool says_only_so = has_word(text, "undirected") && words_of_name(text).size() <= 4 &&
                              !has_word(text, "directed not no false from was");
    if ((text.starts_with("# undirected") || says_only_so) && !reading.undirected) {
      reading.undirected = true;
      reading.note(0, "the comment " + in_quotes(comment) + " makes every edge go both ways.");
    }
    const std::vector<std::string_view> words = words_of(text);
    if (words.size() != 5 || words[1] != "nodes:" || words[3] != "edges:" || !parse_count(words[4])) continue;
    // Undirected graphs that list each edge both ways count it once.
    if (2 * *parse_count(words[4]) != reading.edges_listed)
      reading.compare_count(*parse_count(words[4]), reading.edges_listed, "edge", 0);
  }
}

/// A first row such as `6 5 200 0` that counts the edges below it, and has more to say that we cannot know.
void check_first_row_of_counts(const Sample& sample, const TableTop& top, Reading& reading) {
  const SampleRows rows = top.body;
  if (top.header || rows.size() < 4 || rows[0].width() < 3) return;
  const std::optional<std::uint64_t> nodes = parse_count(rows[0][0]);
  const std::optional<std::uint64_t> edges = parse_count(rows[0][1]);
  const auto is_edge = [&](const SampleRow& row) {
    return row.width() == rows[1].width() && parse_count(row[1]) && parse_count(row[0]) <= nodes &&
           parse_count(row[1]) <= nodes;
  };
  const std::size_t listed = std::ranges::find_if_not(rows.subspan(1), is_edge) - rows.begin() - 1;
  const bool to_the_end = listed + 1 == rows.size();
  if (!nodes || listed < 3 || !(edges == listed || (!sample.whole && to_the_end && edges > nodes))) return;
  const std::string cause =
      "the first row may count the nodes and edges, but has " + count_text(rows[0].width(), "field");
  if (rows[0].width() == rows[1].width() && to_the_end) {
    if (edges > nodes || listed >= 10)
      reading.warn(rows[0].line, cause + ", and was read as an edge. If it is none, remove it.");
    return;
  }
  reading.source.fail(rows[0].line,
                      cause +
                          ".\nKeep only the edges in this file, and give costs or values with --nodes. If "
                          "every row is data, use --format edgelist or --format adjacency.");
}

/// Warns of what may have been lost or misread above the first edge.
void warn_of_first_lines(const Sample& sample, const TableTop& top, Reading& reading) {
  if (top.header) return;
  const TableProfile profile(top.body);
  const bool numbers = profile[0].all(profile[0].numbers) && profile[1].all(profile[1].numbers) && top.body.size() >= 5;
  const auto comment = std::ranges::find_if(sample.comments, [&](const std::string& text) {
    return could_be_row(text, sample.dialect) && (!numbers || is_digit(text[1]));
  });
  if (comment != sample.comments.end()) {
    reading.warn(
        0, "skipped " + in_quotes(*comment) + " as a comment. If that is an edge, put its first label in quotes.");
  }
  if (top.body.size() > 1 && top.body[0].width() == 1 && parse_count(top.body[0][0]) > 1 &&
      top.body.back().width() > 1) {
    reading.warn(top.body[0].line, "read the lone number as a node. If it counts the nodes or edges, remove it.");
  }
}

std::string kind_of_table(const TablePlan& plan, bool has_header, bool in_sheet) {
  const std::string kind = plan.layout.type != kNoColumn ? "Gephi's edge table"
                           : plan.kind == Kind::parents  ? "a parent table"
                                                         : "an edge list";
  return kind + (in_sheet ? " in a workbook" : " separated by " + std::string(plan.layout.dialect.name())) +
         (has_header ? ", with a header" : ", with no header") +
         (plan.layout.dialect.decimal_comma && plan.layout.weight != kNoColumn ? " and decimal commas" : "");
}

}  // namespace

NetworkData read_edge_table(const Sample& sample, TableTop top, const std::string& format, Reading& reading) {
  std::optional<CountHeader> counts;
  if (format != "edgelist") counts = CountHeader::take(top, format == "nm", reading);
  const TablePlan plan = plan_table(sample, top, reading);
  warn_of_first_lines(sample, top, reading);
  const OddRows odd = read_edge_rows(plan.layout, reading);
  note_odd_rows(odd, plan.kind != Kind::edges, reading);
  const bool counted = counts && counts->settle(plan.layout, reading);
  if (!top.header && !counted) warn_of_parents_second(sample.rows, reading);
  if (!counted) check_snap_comments(sample.comments, reading);
  reading.describe(kind_of_table(plan, top.header || counted, reading.source.is_sheet()), plan.source_name,
                   plan.target_name);
  NetworkData network = reading.finish();
  if (!counted) warn_of_null_marks(network, plan, odd, reading);
  if (plan.kind == Kind::edges && reading.edges_listed >= 10 && 5 * network.in->arc_count() < reading.edges_listed) {
    add_note(network, Note::Level::warning,
             "most rows have the same label twice, and so give no edge. If this is a table of nodes, give it with "
             "--nodes; if other columns hold the edges, name them with --source and --target.");
  }
  Expectations expected = plan.expected;
  expected.first_row_open &= !counted;
  expected.named_direction |= std::ranges::any_of(sample.comments, [](const std::string& comment) {
    return lower_case(comment).find(" directed") != std::string::npos;
  });
  check_table_network(network, expected);
  return network;
}

NetworkData read_table(Reading& reading) {
  const ReadOptions& options = reading.options;
  const std::string format = lower_case(options.format);
  const bool guessing = format != "nm" && format != "edgelist" && options.source.empty() && options.target.empty() &&
                        options.prob_column.empty();
  const Sample sample = take_sample(reading.source);
  if (guessing || format == "matrix") {
    if (std::optional<NetworkData> matrix = read_if_matrix(sample, format == "matrix", reading))
      return std::move(*matrix);
  }
  const TableTop top = take_table_top(sample, reading);
  if (guessing) check_first_row_of_counts(sample, top, reading);
  if (!guessing || top.header || !are_ragged_lists(top.body, reading))
    return read_edge_table(sample, top, format, reading);
  reading.warn(0,
               "the rows differ in length, so each was read as a node and its neighbours. If the first two fields are "
               "an edge, use --format edgelist.");
  NetworkData network = read_ragged_lists(sample.dialect, reading);
  check_table_network(network, {.named_direction = true});
  return network;
}

}  // namespace seedwise::io
