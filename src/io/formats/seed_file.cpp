// Lists of seeds: one label a line, a printed list, or a table with a column of them.

#include <algorithm>

#include "io/formats/node_rows.hpp"
#include "io/formats/node_table.hpp"
#include "io/table/profile.hpp"
#include "seedwise/read.hpp"

namespace seedwise {
namespace io {
namespace {

class SeedReader {
 public:
  SeedReader(NodeTable& table, const Network& network) : table_(table), network_(network) {}

  std::vector<NodeId> read() {
    const Sample& sample = table_.sample;
    const auto id_in = [&](const SampleRow& row, SampleRows /*below*/) {
      const bool is_header =
          row.cells == std::vector<std::string>{"id", "gain"} ||
          std::ranges::any_of(row.cells, [&](const std::string& cell) { return !network_.find(cell); });
      return is_header ? id_column(row) : kNoColumn;
    };
    const bool phrases = !sample.rows.empty() && sample.dialect.separator == Dialect::kBlanks &&
                         sample.rows[0].width() == 2 &&
                         network_.find(sample.rows[0].cells[0] + " " + sample.rows[0].cells[1]);
    const bool printed = read_printed_list();
    const bool has_header = !printed && !phrases && table_.take_header(id_in);
    if (has_header) table_.for_each_node([&](const Rows& /*row*/, NodeId node) { seeds_.push_back(node); });
    if (!printed && !has_header) read_bare_labels();
    table_.finish("read " + count_text(seeds_.size(), "seed") +
                  (has_header ? " from column " + in_quotes(table_.header[table_.id]) : "") + ".");
    return seeds_;
  }

 private:
  void add(std::string_view label, std::uint64_t line) {
    if (const std::optional<NodeId> node = table_.node(label, line)) seeds_.push_back(*node);
  }

  /// The whole file is one list or set, as Python prints it or JSON has it.
  bool read_printed_list() {
    if (!table_.sample.whole || table_.sample.rows.empty()) return false;
    std::string text(trimmed(table_.source.peek(1)));
    if (network_.find(text.substr(0, text.find('\n')))) return false;
    if (text.starts_with('{') && text.ends_with('}')) text = "[" + text.substr(1, text.size() - 2) + "]";
    if (!text.starts_with('[') || !text.ends_with(']')) return false;
    for (const std::string_view label : split_cell(text, kBracketList)) add(label, table_.source.line());
    return true;
  }

  /// One label a line, or else several on a line.
  void read_bare_labels() {
    for (const std::string& comment : table_.sample.comments) {
      if (network_.find(comment)) add(comment, 1);
    }
    table_.id = kNoColumn;
    table_.for_each_line([&](const Rows& row) {
      const std::string_view line = trimmed(row.written());
      const auto is_node = [&](const Field& field) { return table_.find(field.text).has_value(); };
      const bool phrase =
          table_.sample.dialect.separator == Dialect::kBlanks && std::ranges::none_of(row.fields(), is_node);
      if (row.fields().size() > 1 && (phrase || network_.find(line))) return add(line, row.line());
      if (row.fields().size() > 1 && table_.sample.rows.size() > 1) {
        table_.source.fail(
            row.line(),
            in_quotes(line) + " is not one label.\nGive one label a line, or a header with a column \"id\".");
      }
      for (const Field& field : row.fields()) add(field.text, row.line());
    });
  }

  NodeTable& table_;
  const Network& network_;
  std::vector<NodeId> seeds_;
};

}  // namespace

std::vector<NodeId> read_seeds(Bytes bytes, const Network& network, std::vector<Note>& notes,
                               std::vector<std::string>* strangers) {
  NodeTable table(std::move(bytes), network, notes);
  table.strangers = strangers;
  return SeedReader(table, network).read();
}

}  // namespace io

std::vector<NodeId> read_seeds(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes) {
  return io::read_seeds(io::Bytes::open(path), network, notes);
}

}  // namespace seedwise
