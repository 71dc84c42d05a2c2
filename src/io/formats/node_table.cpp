// Tables with a row a node: node attributes and lists of seeds.

#include "io/formats/node_table.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "io/table/column_names.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/numbers.hpp"
#include "seedwise/read.hpp"

namespace seedwise {
namespace io {
namespace {

/// A column of the node table. It fills either numbers, which default to 1, or flags.
struct Attribute {
  std::string_view name;
  std::vector<double> NodeAttributes::* numbers = nullptr;
  std::vector<bool> NodeAttributes::* flags = nullptr;
  bool default_flag = false;
};

constexpr auto kAttributes = std::to_array<Attribute>({
    {.name = "value", .numbers = &NodeAttributes::value},
    {.name = "cost", .numbers = &NodeAttributes::cost},
    {.name = "candidate", .flags = &NodeAttributes::candidate, .default_flag = true},
    {.name = "seeded", .flags = &NodeAttributes::seeded},
    {.name = "attend", .numbers = &NodeAttributes::attend},
});

std::size_t id_column(const SampleRow& row) {
  for (const std::string_view name : {"id", "node", "nodeid", "seed", "seeds", "label", "name"}) {
    if (const std::size_t column = column_named(row, name); column != kNoColumn) return column;
  }
  return kNoColumn;
}

/// The file, its header and the nodes met so far.
class NodeTable {
 public:
  NodeTable(Bytes bytes, const Network& network, std::vector<Note>& notes)
      : source(std::move(bytes)),
        sample(take_sample(source)),
        network_(network),
        notes_(notes),
        lines_(network.node_count()) {}

  /// Finds the first row that has an id column and passes `accepts`, and consumes up to its end.
  template <class Accepts>
  bool take_header(Accepts accepts) {
    for (std::size_t i = 0; i < std::min<std::size_t>(sample.rows.size(), 21); ++i) {
      const SampleRow& row = sample.rows[i];
      id = id_column(row);
      if (id == kNoColumn || !accepts(row)) {
        if (row.width() == 1 && network_.find(row[0])) break;
        continue;
      }
      if (i > 0) notes_.push_back(title_note(source, SampleRows(sample.rows).first(i), Note::Level::info));
      header = row;
      source.consume(row.end);
      sample.dialect.marks_start_labels = true;
      if (row.width() == 1) sample.dialect.separator = Dialect::kNone;
      return true;
    }
    return false;
  }

  /// Calls `use(rows, node)` for each row below the header.
  template <class Use>
  void for_each_node(Use use) {
    for_each_line([&](const Rows& row) {
      if (row.fields().size() > header.width()) {
        source.fail(row.line(), "this row has " + count_text(row.fields().size(), "field") + ", but the header has " +
                                    std::to_string(header.width()) +
                                    ".\nQuote any label or number that holds a separator.");
      }
      use(row, node(row[id], row.line()));
    });
  }

  /// Calls `use(rows)` for each row, and for each comment that starts with a node's label, such as `#tag`.
  template <class Use>
  void for_each_line(Use use) {
    Dialect plain = sample.dialect;
    plain.has_comments = false;
    for_each_row(source, sample.dialect, use, [&](const Rows& comment) {
      const std::string text = std::string(comment.written()) + "\n";
      Rows row(text, comment.line(), plain, source);
      if (row.step() == Rows::Step::row && network_.find(row[id == kNoColumn ? 0 : id])) use(row);
    });
  }

  NodeId node(std::string_view cell, std::uint64_t line) {
    const std::optional<NodeId> node = node_in_cell(cell, network_);
    if (!node) {
      source.fail(line, "there is no node " + in_quotes(cell) +
                            " in the network.\nLabels must match exactly, in letter case and leading zeros too.");
    }
    if (lines_[*node] > 0) {
      source.fail(line,
                  in_quotes(cell) + " is on line " + std::to_string(lines_[*node]) + " already.\nList each node once.");
    }
    lines_[*node] = line;
    return *node;
  }

  void finish(const std::string& summary) {
    notes_.push_back({Note::Level::info, source.at(0, summary)});
    source.note_encoding(notes_);
  }

  TextSource source;
  Sample sample;
  SampleRow header;
  std::size_t id = kNoColumn;

 private:
  const Network& network_;
  std::vector<Note>& notes_;
  std::vector<std::uint64_t> lines_;  // By node: where it is listed, or 0.
};

void set_attribute(NodeAttributes& nodes, const Attribute& attribute, NodeId node, std::string_view cell,
                   std::uint64_t line, const NodeTable& table) {
  const auto refuse = [&](const std::string& cause) {
    table.source.fail(line, std::string(attribute.name) + " " + in_quotes(cell) + " " + cause);
  };
  if (attribute.numbers != nullptr) {
    const std::optional<double> number = parse_number(cell, table.sample.dialect.decimal_comma);
    if (!number || *number < 0) {
      refuse((number ? "is negative" : number_fault(cell)) + ".\nGive a number of 0 or more, or leave it empty for 1.");
    }
    (nodes.*attribute.numbers)[node] = *number;
    return;
  }
  const std::string word = lower_case(cell);
  const bool yes = is_among(word, "true t yes y 1 1.0 x wahr vrai verdadero");
  if (!yes && !is_among(word, "false f no n 0 0.0 falsch faux falso")) {
    refuse("is neither true nor false.\nUse true or false, yes or no, or 1 or 0.");
  }
  (nodes.*attribute.flags)[node] = yes;
}

std::string attribute_names() {
  std::string names;
  for (const Attribute& attribute : kAttributes) names.append(names.empty() ? "" : ", ").append(attribute.name);
  return names;
}

/// One label a line, or else several on a line.
void read_bare_seeds(NodeTable& table, const Network& network, std::vector<NodeId>& seeds) {
  for (const std::string& comment : table.sample.comments) {
    if (network.find(comment)) seeds.push_back(table.node(comment, 1));
  }
  table.id = kNoColumn;
  table.for_each_line([&](const Rows& row) {
    const std::string_view line = trimmed(row.written());
    const auto is_node = [&](const Field& field) { return node_in_cell(field.text, network).has_value(); };
    const bool phrase =
        table.sample.dialect.separator == Dialect::kBlanks && std::ranges::none_of(row.fields(), is_node);
    if (row.fields().size() > 1 && (phrase || network.find(line))) return seeds.push_back(table.node(line, row.line()));
    if (row.fields().size() > 1 && table.sample.rows.size() > 1) {
      table.source.fail(
          row.line(), in_quotes(line) + " is not one label.\nGive one label a line, or a header with a column \"id\".");
    }
    for (const Field& field : row.fields()) seeds.push_back(table.node(field.text, row.line()));
  });
}

}  // namespace

NodeAttributes read_nodes(Bytes bytes, const Network& network, std::vector<Note>& notes) {
  NodeTable table(std::move(bytes), network, notes);
  const auto has_attribute = [](const SampleRow& row) {
    return std::ranges::any_of(kAttributes,
                               [&](const Attribute& one) { return column_named(row, one.name) != kNoColumn; });
  };
  if (!table.take_header(has_attribute)) {
    const SampleRow first = table.sample.rows.empty() ? SampleRow() : table.sample.rows[0];
    table.source.fail(first.line, "found no header for a table of nodes" +
                                      (first.width() > 0 ? " in " + list_of_cells(first) : "") +
                                      ".\nStart with a row that names id and any of " + attribute_names() + ".");
  }
  NodeAttributes nodes;
  std::vector<std::pair<const Attribute*, std::size_t>> columns;
  SampleRow used;
  for (const Attribute& attribute : kAttributes) {
    const std::size_t column = column_named(table.header, attribute.name);
    if (column == kNoColumn) continue;
    if (std::ranges::count(table.header.cells, attribute.name, plain_name) > 1) {
      table.source.fail(table.header.line,
                        "two columns are named " + in_quotes(attribute.name) + ".\nRename or remove one.");
    }
    columns.emplace_back(&attribute, column);
    used.cells.emplace_back(table.header[column]);
    if (attribute.numbers != nullptr) (nodes.*attribute.numbers).assign(network.node_count(), 1);
    if (attribute.flags != nullptr) (nodes.*attribute.flags).assign(network.node_count(), attribute.default_flag);
  }
  SampleRow ignored = table.header;
  std::erase_if(ignored.cells, [&](const std::string& name) {
    return name == table.header[table.id] || column_named(used, name) != kNoColumn;
  });
  std::uint64_t listed = 0;
  table.for_each_node([&](const Rows& row, NodeId node) {
    ++listed;
    for (const auto& [attribute, column] : columns) {
      if (!row[column].empty()) set_attribute(nodes, *attribute, node, row[column], row.line(), table);
    }
  });
  table.finish("read " + list_of_cells(used) + " for " + count_text(listed, "node") + " in column " +
               in_quotes(table.header[table.id]) +
               (listed < network.node_count() ? "; the rest keep the defaults." : ".") +
               (ignored.width() > 0 ? " Ignored " + list_of_cells(ignored) + "." : ""));
  return nodes;
}

std::vector<NodeId> read_seeds(Bytes bytes, const Network& network, std::vector<Note>& notes) {
  NodeTable table(std::move(bytes), network, notes);
  std::vector<NodeId> seeds;
  const auto is_header = [&](const SampleRow& row) {
    return row.cells == std::vector<std::string>{"id", "gain"} ||
           std::ranges::any_of(row.cells, [&](const std::string& cell) { return !network.find(cell); });
  };
  const bool phrases = !table.sample.rows.empty() && table.sample.dialect.separator == Dialect::kBlanks &&
                       table.sample.rows[0].width() == 2 &&
                       network.find(table.sample.rows[0].cells[0] + " " + table.sample.rows[0].cells[1]);
  const bool has_header = !phrases && table.take_header(is_header);
  if (has_header) {
    table.for_each_node([&](const Rows& /*row*/, NodeId node) { seeds.push_back(node); });
  } else {
    read_bare_seeds(table, network, seeds);
  }
  table.finish("read " + count_text(seeds.size(), "seed") +
               (has_header ? " from column " + in_quotes(table.header[table.id]) : "") + ".");
  return seeds;
}

}  // namespace io

NodeAttributes read_nodes(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes) {
  return io::read_nodes(io::Bytes::open(path), network, notes);
}

std::vector<NodeId> read_seeds(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes) {
  return io::read_seeds(io::Bytes::open(path), network, notes);
}

}  // namespace seedwise
