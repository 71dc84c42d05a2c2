// Edge lists and parent tables, among them SNAP, Gephi's CSV and the `n m` kind.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/count_header.hpp"
#include "io/table/edge_block.hpp"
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
    if (text.starts_with("# undirected") && !reading.undirected) {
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

/// A square table whose rows are named as its columns are, or that is all numbers from 0 to 1.
bool is_adjacency_matrix(SampleRows rows) {
  if (rows.size() < 4 || rows[0].width() != rows.size()) return false;
  const auto is_entry = [](const std::string& cell) { return parse_number(cell) >= 0 && parse_number(cell) <= 1; };
  const bool named = std::ranges::equal(std::span(rows[0].cells).subspan(1), rows.subspan(1), {}, {},
                                        [](const SampleRow& row) { return row[0]; });
  return std::ranges::all_of(rows.subspan(1), [&](const SampleRow& row) {
    const auto entries = std::span(row.cells).subspan(named ? 1 : 0);
    return (named && rows[0][0].empty()) || (row.width() == rows.size() && std::ranges::all_of(entries, is_entry));
  });
}

/// Warns of what may have been lost or misread above the first edge.
void warn_of_first_lines(const Sample& sample, const TableTop& top, Reading& reading) {
  if (top.header) return;
  const auto comment = std::ranges::find_if(
      sample.comments, [&](const std::string& text) { return could_be_row(text, sample.dialect); });
  if (comment != sample.comments.end()) {
    reading.warn(
        0, "skipped " + in_quotes(*comment) + " as a comment. If that is an edge, put its first label in quotes.");
  }
  if (top.body.size() > 1 && top.body[0].width() == 1 && parse_count(top.body[0][0]) > 1 &&
      top.body.back().width() > 1) {
    reading.warn(top.body[0].line, "read the lone number as a node. If it counts the nodes or edges, remove it.");
  }
}

std::string kind_of_table(const TablePlan& plan, bool has_header) {
  const std::string kind = plan.layout.type != kNoColumn ? "Gephi's edge table"
                           : plan.kind == Kind::parents  ? "a parent table"
                                                         : "an edge list";
  return kind + " separated by " + std::string(plan.layout.dialect.name()) +
         (has_header ? ", with a header" : ", with no header") +
         (plan.layout.dialect.decimal_comma && plan.layout.weight != kNoColumn ? " and decimal commas" : "");
}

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
  reading.describe(kind_of_table(plan, top.header || counted), plan.source_name, plan.target_name);
  NetworkData network = reading.finish();
  if (!counted) warn_of_null_marks(network, plan, odd, reading);
  warn_of_sum_rows(network, reading.source);
  return network;
}

}  // namespace

NetworkData read_table(Reading& reading) {
  const ReadOptions& options = reading.options;
  const std::string format = lower_case(options.format);
  const bool guessing = format != "nm" && format != "edgelist" && options.source.empty() && options.target.empty() &&
                        options.prob_column.empty();
  const Sample sample = take_sample(reading.source);
  if (guessing && is_adjacency_matrix(sample.rows)) {
    reading.source.fail(0,
                        "this looks like an adjacency matrix.\nSave it as an edge list or in Matrix Market format. If "
                        "each row is an edge, use --format edgelist.");
  }
  const TableTop top = take_table_top(sample, reading);
  if (!guessing || top.header || !are_ragged_lists(top.body, reading))
    return read_edge_table(sample, top, format, reading);
  reading.warn(0,
               "the rows differ in length, so each was read as a node and its neighbours. If the first two fields are "
               "an edge, use --format edgelist.");
  return read_ragged_lists(sample.dialect, reading);
}

}  // namespace seedwise::io
