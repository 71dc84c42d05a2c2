// Tables of node attributes.

#include "io/formats/node_table.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/formats/node_rows.hpp"
#include "io/table/profile.hpp"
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
  std::string_view words;  ///< If no column has the name, one whose name has any of these words serves.
  bool money = false;      ///< Whether `1,200` is more likely a thousand and more than 1.2.
};

constexpr auto kAttributes = std::to_array<Attribute>({
    {.name = "value", .numbers = &NodeAttributes::value, .words = "payoff"},
    {.name = "cost", .numbers = &NodeAttributes::cost, .words = "cost costs fee fees price prices", .money = true},
    {.name = "candidate", .flags = &NodeAttributes::candidate, .default_flag = true},
    {.name = "seeded", .flags = &NodeAttributes::seeded},
    {.name = "attend", .numbers = &NodeAttributes::attend},
});

/// Those with the attribute's name, or else those with one of its words.
std::vector<std::size_t> columns_for(const Attribute& attribute, const SampleRow& header) {
  std::vector<std::size_t> named;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < header.width(); ++column) {
    if (plain_name(header[column]) == attribute.name) named.push_back(column);
    if (has_word(header[column], attribute.words)) alike.push_back(column);
  }
  return named.empty() ? alike : named;
}

bool has_attribute(const SampleRow& row) {
  return std::ranges::any_of(kAttributes, [&](const Attribute& one) { return !columns_for(one, row).empty(); });
}

std::string attribute_names() {
  std::string names;
  for (const Attribute& attribute : kAttributes) names.append(names.empty() ? "" : ", ").append(attribute.name);
  return names;
}

constexpr std::string_view kOnThresholds = " Under LT the nodes' thresholds are drawn at random, and cannot be set.";

bool is_unpriced(std::string_view cost) { return cost.empty() || is_missing_mark(cost); }

/// One column that is being read into an attribute.
class AttributeColumn {
 public:
  AttributeColumn(const Attribute& attribute, std::size_t column, NodeTable& table)
      : attribute_(&attribute), column_(column), table_(&table) {}

  void read(const Rows& row, NodeId node, NodeAttributes& nodes) {
    const std::string_view cell = trimmed(row[column_]);  // Excel's accounting format pads an amount in its quotes.
    if (attribute_->money ? is_unpriced(cell) : cell.empty()) return;
    if (attribute_->numbers != nullptr) {
      (nodes.*attribute_->numbers)[node] = number_in(cell, row.line());
      return;
    }
    const std::string word = lower_case(cell);
    const bool yes = is_among(word, "true t yes y 1 1.0 x wahr vrai verdadero");
    if (!yes && !is_among(word, "false f no n 0 0.0 falsch faux falso")) {
      refuse(cell, row.line(), "is neither true nor false.\nUse true or false, yes or no, or 1 or 0.");
    }
    (nodes.*attribute_->flags)[node] = yes;
  }

 private:
  [[noreturn]] void refuse(std::string_view cell, std::uint64_t line, const std::string& cause) const {
    table_->source.fail(line, std::string(attribute_->name) + " " + in_quotes(cell) + " " + cause);
  }

  double number_in(std::string_view cell, std::uint64_t line) {
    std::string_view amount = cell;
    const std::string_view currency = is_digit(cell[0]) && is_digit(cell.back()) ? "" : take_currency(amount);
    if (!currency.empty() && !currency_.empty() && currency != currency_) {
      refuse(cell, line,
             "is not in " + std::string(currency_) + ", as earlier rows are.\nGive all amounts in one currency.");
    }
    if (!currency.empty()) currency_ = currency;
    std::optional<double> number = grouped_amount(amount, !currency.empty(), line);
    if (!number) number = parse_number(amount, currency.empty() && table_->sample.dialect.decimal_comma);
    if (number >= 0) return *number;
    refuse(cell, line,
           (number ? "is negative" : number_fault(amount)) + ".\nGive a number of 0 or more, or leave it empty for 1.");
  }

  /// Money has no third decimal, so there one mark before three digits is between thousands.
  std::optional<double> grouped_amount(std::string_view amount, bool has_currency, std::uint64_t line) {
    const Dialect& dialect = table_->sample.dialect;
    const std::optional<double> by_comma = parse_thousands(amount, ',');
    const std::optional<double> by_point = parse_thousands(amount, '.');
    if (!by_comma && !by_point) return std::nullopt;
    const bool point_is_decimal =
        currency_.ends_with('$') || currency_ == "£" || currency_ == "USD" || currency_ == "GBP";
    if (has_currency && (by_comma || !point_is_decimal)) return by_comma ? by_comma : by_point;
    if (!attribute_->money || (by_point && dialect.separator != ';' && !dialect.decimal_comma)) return std::nullopt;
    if (by_comma && dialect.decimal_comma && dialect.separator != ';') return std::nullopt;
    const double thousands = by_comma ? *by_comma : *by_point;
    // Beside semicolons either mark may be the decimal one.
    const bool decimal = by_comma ? dialect.decimal_comma : !dialect.decimal_comma;
    if (dialect.separator == ';' && !std::exchange(warned_, true)) {
      table_->warn(
          line, "read the " + std::string(attribute_->name) + " " + in_quotes(amount) + " as " +
                    number_text(decimal ? parse_number(amount, dialect.decimal_comma).value_or(thousands) : thousands) +
                    ". If that is wrong, write such amounts with no thousands mark.");
    }
    return decimal ? std::nullopt : std::optional(thousands);
  }

  const Attribute* attribute_;
  std::size_t column_;
  NodeTable* table_;
  std::string_view currency_;
  bool warned_ = false;
};

class NodeAttributeReader {
 public:
  NodeAttributeReader(NodeTable& table, const Network& network, const TextColumns& texts)
      : table_(table), network_(network), texts_(texts) {}

  NodeAttributes read(bool costs_count) {
    find_header();
    const std::size_t group = text_column(texts_.group, "group", nodes_.group);
    const std::size_t name = text_column(texts_.name, "name", nodes_.name);
    choose_columns();
    std::uint64_t listed = 0;
    std::vector<bool> priced(network_.node_count());
    table_.for_each_node([&](const Rows& row, NodeId node) {
      ++listed;
      priced[node] = !is_unpriced(trimmed(row[cost_column_]));
      for (AttributeColumn& column : columns_) column.read(row, node, nodes_);
      if (group != kNoColumn) nodes_.group[node] = row[group];
      if (name != kNoColumn) nodes_.name[node] = row[name];
    });
    describe(listed);
    if (cost_column_ != kNoColumn && costs_count) warn_of_unpriced(priced);
    return nodes_;
  }

 private:
  /// The column of nodes under this row: the one with the usual name, unless only another holds the network's labels.
  std::size_t id_under(const SampleRow& row, SampleRows below) {
    constexpr std::size_t kRows = 100;
    below = below.first(std::min(below.size(), kRows));
    const auto holds_nodes = [&](std::size_t column) {
      return 2 * std::ranges::count_if(below,
                                       [&](const SampleRow& each) { return table_.find(each[column]).has_value(); }) >
             std::ssize(below);
    };
    const std::size_t usual = id_column(row);
    if (usual != kNoColumn && holds_nodes(usual)) return usual;
    const TableProfile profile(below);
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < row.width(); ++column) {
      if (!holds_nodes(column) || !table_.find(below[0][column]) || table_.find(row[column])) continue;
      if (has_attribute({{row.cells[column]}}) || !profile[column].is_distinct()) continue;
      if (has_word(row[column], "id node user username handle account name vertex")) return column;
      // Numbers in another column are no match for one that is named for the nodes.
      if (usual == kNoColumn || profile[column].numbers == 0) found.push_back(column);
    }
    if (found.size() > 1 && is_index_name(row[found[0]])) found.erase(found.begin());
    rival_id_ = found.size() > 1 ? found[1] : kNoColumn;
    return found.empty() ? usual : found[0];
  }

  void find_header() {
    if (table_.take_header([&](const SampleRow& row, SampleRows below) {
          return has_attribute(row) ? id_under(row, below) : kNoColumn;
        }))
      return;
    const SampleRows rows = table_.sample.rows;
    const bool headless = !rows.empty() && table_.find(rows[0][0]);
    if (!headless && table_.take_header([&](const SampleRow& row, SampleRows below) { return id_under(row, below); }))
      return;
    const std::string comment = table_.sample.comments.empty() ? "" : table_.sample.comments.back();
    // With no header, amounts could be anything. Groups are known to be none of the attributes.
    const TableProfile profile(rows);
    const bool groups =
        profile[1].numbers == 0 || (profile[1].all(profile[1].wholes) && 4 * profile[1].values.size() <= rows.size());
    if (headless && (groups || !texts_.group.empty() || !texts_.name.empty()) && rows[0].width() > 1) {
      table_.id = 0;
      table_.header.cells.resize(std::ranges::max(rows, {}, &SampleRow::width).width());
      return;
    }
    const bool thresholds = lower_case(comment).find("threshold") != std::string::npos ||
                            lower_case(table_.source.name()).find("threshold") != std::string::npos;
    table_.source.fail(rows.empty() ? 0 : rows[0].line,
                       "found no header for a table of nodes" + (rows.empty() ? "" : " in " + list_of_cells(rows[0])) +
                           ".\nStart with a row that names id and any of " + attribute_names() + "." +
                           std::string(thresholds ? kOnThresholds : ""));
  }

  std::size_t text_column(const std::string& choice, const std::string& role, std::vector<std::string>& texts) {
    if (choice.empty()) return kNoColumn;
    const std::vector<std::string>& cells = table_.header.cells;
    auto found = std::ranges::find(cells, choice);
    if (found == cells.end()) found = std::ranges::find(cells, lower_case(choice), lower_case);
    const std::size_t column = found != cells.end() ? found - cells.begin() : parse_count(choice).value_or(0) - 1;
    if (column >= cells.size()) {
      table_.source.fail(table_.header.line,
                         "--" + role + " names no column: there is no " + in_quotes(choice) + ".\nGive " +
                             (table_.header.line > 0 ? "one of " + list_of_cells(table_.header)
                                                     : "its number from 1, as the table has no header") +
                             ".");
    }
    used_.push_back(column);
    read_ += (read_.empty() ? "" : ", ") + (table_.header.line > 0 ? in_quotes(cells[column]) : "column " + choice) +
             " as the " + role;
    texts.resize(network_.node_count());
    return column;
  }

  void choose_columns() {
    const SampleRow& header = table_.header;
    const TableProfile profile(table_.body);
    for (const Attribute& attribute : kAttributes) {
      std::vector<std::size_t> found = columns_for(attribute, header);
      // A name such as "price tier" or "fee currency" has the word, but no amounts.
      std::erase_if(found, [&](std::size_t column) {
        const auto has_digit = [](std::string_view cell) { return std::ranges::any_of(cell, is_digit); };
        return column == table_.id || (plain_name(header[column]) != attribute.name &&
                                       std::ranges::none_of(profile[column].values, has_digit));
      });
      if (found.size() > 1) {
        table_.source.fail(header.line, "two columns could be the " + std::string(attribute.name) + ": " +
                                            in_quotes(header[found[0]]) + " and " + in_quotes(header[found[1]]) +
                                            ".\nGive exactly one of them the name " + in_quotes(attribute.name) + ".");
      }
      if (found.empty()) continue;
      columns_.emplace_back(attribute, found[0], table_);
      used_.push_back(found[0]);
      read_ += (read_.empty() ? "" : ", ") + in_quotes(header[found[0]]) +
               (plain_name(header[found[0]]) == attribute.name ? "" : " as the " + std::string(attribute.name));
      if (attribute.numbers == &NodeAttributes::cost) cost_column_ = found[0];
      if (attribute.numbers != nullptr) (nodes_.*attribute.numbers).assign(network_.node_count(), 1);
      if (attribute.flags != nullptr) (nodes_.*attribute.flags).assign(network_.node_count(), attribute.default_flag);
    }
  }

  void describe(std::uint64_t listed) {
    const SampleRow& header = table_.header;
    const bool has_header = header.line > 0;
    SampleRow ignored;
    for (std::size_t column = 0; column < header.width() && has_header; ++column) {
      if (column != table_.id && std::ranges::count(used_, column) == 0) ignored.cells.push_back(header.cells[column]);
    }
    const std::string nodes =
        count_text(listed, "node") + " in column " + (has_header ? in_quotes(header[table_.id]) : "1");
    table_.finish((used_.empty() ? "found " + nodes : "read " + read_ + " for " + nodes) +
                  (listed < network_.node_count() && !used_.empty() ? "; the rest keep the defaults." : ".") +
                  (ignored.width() > 0 ? " Ignored " + list_of_cells(ignored) + "." : ""));
    if (rival_id_ != kNoColumn) {
      table_.warn(header.line, "the nodes could also be in column " + in_quotes(header[rival_id_]) +
                                   ". Give the right one the name \"id\".");
    }
    const auto is_threshold = [](const std::string& name) {
      return lower_case(name).find("threshold") != std::string::npos;
    };
    if (std::ranges::any_of(ignored.cells, is_threshold))
      table_.warn(header.line, "the thresholds are not used." + std::string(kOnThresholds));
    if (used_.empty())
      table_.warn(header.line, "the table changes nothing: no header names any of " + attribute_names() + ".");
  }

  void warn_of_unpriced(const std::vector<bool>& priced) {
    std::uint64_t count = 0;
    NodeId example = 0;
    for (NodeId node = 0; node < priced.size(); ++node) {
      const bool candidate =
          (nodes_.candidate.empty() || nodes_.candidate[node]) && (nodes_.seeded.empty() || !nodes_.seeded[node]);
      if (candidate && !priced[node] && count++ == 0) example = node;
    }
    if (count == 0) return;
    table_.warn(0, "there is no cost for " + count_text(count, "candidate") + ", such as " +
                       in_quotes(network_.label(example)) +
                       ", so each costs 1. Give each a cost, or a row that says it is no candidate.");
  }

  NodeTable& table_;
  const Network& network_;
  const TextColumns& texts_;
  NodeAttributes nodes_;
  std::vector<AttributeColumn> columns_;
  std::vector<std::size_t> used_;
  std::string read_;
  std::size_t cost_column_ = kNoColumn;
  std::size_t rival_id_ = kNoColumn;
};

}  // namespace

NodeAttributes read_nodes(Bytes bytes, const Network& network, std::vector<Note>& notes, bool costs_count,
                          const TextColumns& columns) {
  NodeTable table(std::move(bytes), network, notes);
  return NodeAttributeReader(table, network, columns).read(costs_count);
}

}  // namespace io

NodeAttributes read_nodes(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes) {
  return io::read_nodes(io::Bytes::open(path), network, notes);
}

NodeAttributes read_nodes(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes,
                          const TextColumns& columns) {
  return io::read_nodes(io::Bytes::open(path), network, notes, true, columns);
}

}  // namespace seedwise
