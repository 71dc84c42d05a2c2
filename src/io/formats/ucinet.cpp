// UCINET DL: a header, and then one or more matrices, whole or half, or as lists of edges or of neighbours.

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/ucinet_header.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

class UcinetReader {
 public:
  explicit UcinetReader(Reading& reading)
      : reading_(reading),
        source_(reading.source),
        header_(take_dl_header(source_)),
        layers_(reading),
        rest_(header_.first_data),
        line_(header_.data_line) {}

  void read() {
    reading_.check_declared(header_.rows, line_);
    reading_.check_declared(header_.columns, line_);
    add_labelled(header_.row_labels, header_.rows, Side::rows);
    if (header_.two_mode) add_labelled(header_.column_labels, header_.columns, Side::columns);
    const bool half = header_.layout == Layout::upper_half || header_.layout == Layout::lower_half;
    if (half && header_.two_mode) source_.fail(line_, "half a matrix needs the same nodes along both sides.");
    reading_.undirected |= half || header_.two_mode;
    half || header_.layout == Layout::full ? read_matrices() : read_lists();
    if (!header_.two_mode && !header_.rows_embedded && header_.row_labels.empty()) {
      reading_.add_declared(1, header_.rows, header_.data_line);
    } else {
      reading_.compare_count(header_.rows + (header_.two_mode ? header_.columns : 0), reading_.draft.labels().size(),
                             "node", header_.data_line);
    }
    layers_.finish(Note::Level::warning);
    reading_.describe(header_.two_mode ? "a two-mode UCINET DL file" : "UCINET DL", "row", "column");
  }

 private:
  using Layout = DlHeader::Layout;
  enum class Side { rows, columns };

  void add_labelled(const std::vector<std::string>& labels, std::uint64_t count, Side side) {
    if (!labels.empty() && labels.size() != count) {
      source_.fail(line_, "the header declares " + count_text(count, side == Side::rows ? "node" : "column") +
                              ", but has " + count_text(labels.size(), "label") +
                              ".\nPut a label that holds a space or comma in quotes.");
    }
    for (const std::string& label : labels) {
      const NodeId next = reading_.draft.labels().size();
      if (labelled(label) != next)
        source_.fail(line_, "two nodes have the label " + in_quotes(label) + ".\nGive each its own.");
    }
  }

  NodeId labelled(std::string_view label) {
    if (label.empty()) source_.fail(line_, "a label is empty.\nGive each node one.");
    return reading_.node(label, line_);
  }

  /// With no labels, the nodes of two modes are called R1, C1 and so on.
  NodeId numbered(Side side, std::uint64_t number) {
    const bool second = header_.two_mode && side == Side::columns;
    const std::vector<std::string>& labels = second ? header_.column_labels : header_.row_labels;
    return labelled(!labels.empty() ? labels[number - 1]
                                    : (!header_.two_mode ? ""
                                       : second          ? "C"
                                                         : "R") +
                                          std::to_string(number));
  }

  NodeId listed(Side side, std::string_view word) {
    if (side == Side::rows ? header_.rows_embedded : header_.columns_embedded) return labelled(word);
    const std::uint64_t count = side == Side::rows ? header_.rows : header_.columns;
    const std::uint64_t number = parse_count(word).value_or(0);
    if (number >= 1 && number <= count) return numbered(side, number);
    source_.fail(line_, "expected a node number from 1 to " + std::to_string(count) + ", but found " + in_quotes(word) +
                            ".\nIf the data name the nodes, add LABELS EMBEDDED to the header.");
  }

  bool next_line() {
    const std::optional<std::string_view> text = source_.next_line();
    rest_ = text.value_or("");
    line_ = source_.line() - 1;
    return text.has_value();
  }

  /// A matrix's rows may be wrapped anywhere.
  std::optional<std::string_view> next_word() {
    std::optional<std::string_view> word;
    while ((!(word = take_dl_word(rest_)) && next_line()) || word == "!") continue;
    return word;
  }

  std::string_view needed_word() {
    if (const std::optional<std::string_view> word = next_word()) return *word;
    source_.fail(line_, "the data end before the matrix does.\nCheck N and NM, and that the file is complete.");
  }

  void start_matrix(std::uint64_t index) {
    wanted_ = layers_.wants(index < header_.matrix_labels.size() ? header_.matrix_labels[index] : "",
                            std::to_string(index + 1));
  }

  void read_matrices() {
    const bool hollow = !header_.diagonal && !header_.two_mode;
    if (hollow && header_.rows < 2) source_.fail(line_, "a matrix of one node has nothing but its diagonal.");
    for (std::uint64_t matrix = 0; matrix < header_.matrices; ++matrix) {
      start_matrix(matrix);
      std::vector<NodeId> columns;
      while (header_.columns_embedded && columns.size() < header_.columns) columns.push_back(labelled(needed_word()));
      const bool by_columns = !columns.empty() && !header_.two_mode;
      if (header_.rows_embedded && !header_.two_mode && columns.empty()) {
        source_.fail(line_,
                     "only the rows have labels among the data.\nEmbed the columns' too, or list them under LABELS:.");
      }
      for (std::uint64_t row = 0; row < header_.rows; ++row) {
        const NodeId from = header_.rows_embedded ? labelled(needed_word())
                            : by_columns          ? columns[row]
                                                  : numbered(Side::rows, row + 1);
        const std::uint64_t end = header_.layout == Layout::lower_half ? row + 1 : header_.columns;
        for (std::uint64_t column = header_.layout == Layout::upper_half ? row : 0; column < end; ++column) {
          if (hollow && column == row) continue;
          const std::string_view value = needed_word();
          if (value != "0" || header_.two_mode)
            add(from, columns.empty() ? numbered(Side::columns, column + 1) : columns[column], value);
        }
      }
    }
    if (next_word()) source_.fail(line_, "there are more values than the header allows.\nCheck N, NM and DIAGONAL.");
  }

  /// A line with `!` or `|` ends one matrix's list.
  void read_lists() {
    std::uint64_t matrix = 0;
    std::uint64_t row = 0;
    bool started = false;
    do {
      const std::optional<std::string_view> first = take_dl_word(rest_);
      if (!first) continue;
      if (first == "!" || first == "|") {
        ++matrix;
        row = 0;
        started = false;
        continue;
      }
      if (!std::exchange(started, true)) start_matrix(matrix);
      const bool counted = header_.layout == Layout::counted_node_list;
      if (counted && ++row > header_.rows) source_.fail(line_, "there are more rows than the header allows.");
      const NodeId from = counted ? numbered(Side::rows, row) : listed(Side::rows, *first);
      while (const std::optional<std::string_view> second = take_dl_word(rest_)) {
        const NodeId to = listed(Side::columns, *second);
        add(from, to, header_.layout == Layout::edge_list ? take_dl_word(rest_).value_or("1") : "1");
        if (header_.layout == Layout::edge_list && take_dl_word(rest_)) {
          source_.fail(line_, "expected two nodes and perhaps a value.\nPut a label that holds a space in quotes.");
        }
      }
    } while (next_line());
  }

  /// UCINET writes a missing value as a huge number.
  void add(NodeId from, NodeId to, std::string_view value) {
    constexpr double kMissing = 1e37;
    const std::optional<double> number = parse_number(value);
    if (!number && !is_missing_mark(value) && value != ".") {
      source_.fail(line_,
                   "the value " + in_quotes(value) +
                       " is not a number.\nIf it is a label, add LABELS EMBEDDED to the header, and put it in quotes.");
    }
    if (wanted_ && number && *number != 0 && *number < kMissing) reading_.add_edge(from, to, value, line_);
  }

  Reading& reading_;
  TextSource& source_;
  DlHeader header_;
  Layers layers_;
  std::string_view rest_;
  std::uint64_t line_;
  bool wanted_ = true;
};

}  // namespace

bool looks_like_ucinet(std::string_view start) {
  std::string opening = lower_case(trimmed(start).substr(0, 100));
  std::ranges::replace(opening, '\n', ' ');
  std::string_view words = opening;
  if (take_dl_word(words) != "dl") return false;
  const std::string_view keyword = take_dl_word(words).value_or("");
  return is_among(keyword, "n nr nc nm format labels labels: diagonal") &&
         (opening.find('=') != std::string::npos || lower_case(start).find("data:") != std::string::npos);
}

NetworkData read_ucinet(Reading& reading) {
  reading.refuse_columns("UCINET DL", true);
  reading.weight_field.name = "the values";
  reading.ones_are_ties = true;
  UcinetReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
