#include "io/table/table_plan.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

using Kind = EndColumns::Kind;

class Planner {
 public:
  Planner(const Sample& sample, const TableTop& top, Reading& reading)
      : top_(top), body_(top.body), reading_(reading), options_(reading.options) {
    layout_.dialect = sample.dialect;
    for (const SampleRow& row : body_) width_ = std::max(width_, row.width());
    if (top.header) width_ = top.header->width();
  }

  TablePlan plan() {
    const EndColumns ends = choose_ends();
    layout_.source = {ends.source, options_.null};
    layout_.target = {ends.target, options_.null};
    choose_weight();
    choose_type();
    if (ends.kind == Kind::edges) keep_names_at_both_ends();
    if (ends.kind == Kind::parents) treat_as_keyed(layout_.target, layout_.source);
    if (ends.kind == Kind::downstream) treat_as_keyed(layout_.source, layout_.target);
    const bool dictionaries = has_dictionaries();
    if (!dictionaries && lower_case(options_.format) != "edgelist") layout_.width = width_;
    if (top_.header) {
      layout_.header = top_.header->cells;
      layout_.dialect.marks_start_labels = top_.header->line > 0 && layout_.dialect.separator != Dialect::kBlanks;
    }
    if (!dictionaries) note_unused_columns();
    if (!top_.header && options_.format.empty()) doubt_the_roles();
    return {layout_, ends.kind, name_of(ends.source), name_of(ends.target)};
  }

 private:
  [[nodiscard]] std::string name_of(std::size_t column) const {
    const bool named = top_.header && !(*top_.header)[column].empty();
    return "column " + (named ? in_quotes((*top_.header)[column]) : std::to_string(column + 1));
  }

  [[nodiscard]] bool any_in(std::size_t column, bool (*test)(std::string_view)) const {
    return std::ranges::any_of(body_, [&](const SampleRow& row) { return test(row[column]); });
  }

  EndColumns choose_ends() {
    EndColumns given{chosen_column(options_.source, "--source", top_, reading_),
                     chosen_column(options_.target, "--target", top_, reading_)};
    std::vector<EndColumns> found = top_.header ? ends_by_name(*top_.header, body_) : std::vector<EndColumns>();
    if (given.source == kNoColumn && given.target == kNoColumn) return guess_ends(found);
    if (given.source == given.target) reading_.source.fail(0, "--source and --target are the same column.");
    for (const EndColumns& ends : found) {
      const auto fits = [&](std::size_t source, std::size_t target) {
        return (given.source == kNoColumn || given.source == source) &&
               (given.target == kNoColumn || given.target == target);
      };
      if (fits(ends.source, ends.target)) return ends;
      const Kind turned = ends.kind == Kind::edges     ? Kind::edges
                          : ends.kind == Kind::parents ? Kind::downstream
                                                       : Kind::parents;
      if (fits(ends.target, ends.source)) return {ends.target, ends.source, turned};
    }
    const std::size_t other = std::min(given.source, given.target) == 0 ? 1 : 0;
    if (given.source == kNoColumn) given.source = found.empty() ? other : found[0].source;
    if (given.target == kNoColumn) given.target = found.empty() ? other : found[0].target;
    return given;
  }

  EndColumns guess_ends(const std::vector<EndColumns>& found) {
    if (found.size() > 1) {
      reading_.warn(top_.header->line, "the edges could also run from " + name_of(found[1].source) + " to " +
                                           name_of(found[1].target) + ". Choose with --source and --target.");
    }
    if (!found.empty()) return found[0];
    if (!top_.header) return {};
    const std::size_t first = (*top_.header)[0].empty() && width_ > 2 ? 1 : 0;  // pandas and R write row numbers first.
    const std::size_t weight = weight_by_name(*top_.header);
    if (width_ > first + 3 || weight == first || weight == first + 1) {
      reading_.source.fail(top_.header->line, "cannot tell which of the columns " + list_of_cells(*top_.header) +
                                                  " hold the edges.\nName them with --source and --target.");
    }
    reading_.note(top_.header->line,
                  "the header has no usual names, so the first two columns were taken. Choose others with --source, "
                  "--target and --prob-column.",
                  width_ > first + 2 && weight == kNoColumn && options_.prob_column.empty() ? Note::Level::warning
                                                                                            : Note::Level::info);
    return {first, first + 1};
  }

  [[nodiscard]] bool has_dictionaries() const {
    return !top_.header && !body_.empty() && layout_.dialect.separator == Dialect::kBlanks &&
           any_in(2, [](std::string_view cell) { return cell.starts_with("{'") || cell == "{}"; });
  }

  void choose_weight() {
    std::size_t& weight = layout_.weight;
    const auto is_end = [&] { return weight == layout_.source.index || weight == layout_.target.index; };
    if (has_dictionaries()) return choose_dictionary_weight();
    weight = chosen_column(options_.prob_column, "--prob-column", top_, reading_);
    if (is_end()) reading_.source.fail(0, "--prob-column names " + name_of(weight) + ", which holds nodes.");
    if (weight == kNoColumn) {
      const bool ends_first = std::max(layout_.source.index, layout_.target.index) == 1;
      weight = top_.header ? weight_by_name(*top_.header) : ends_first && third_is_weight(body_) ? 2 : kNoColumn;
      if (is_end() || !any_in(weight, [](std::string_view cell) { return !cell.empty(); })) weight = kNoColumn;
    }
    if (weight != kNoColumn) reading_.weight_field = {name_of(weight), layout_.dialect.decimal_comma};
  }

  void choose_dictionary_weight() {
    layout_.weight_in_dictionary = true;
    reading_.weight_field.name = "the attributes in braces";
    const std::string_view text = reading_.source.peek_lines(body_.back().end);
    if (!options_.prob_column.empty() || !dictionary_entry(text, "").empty()) layout_.weight = 2;
  }

  void choose_type() {
    const std::size_t type = top_.header ? column_named(*top_.header, "type") : kNoColumn;
    if (type == layout_.source.index || type == layout_.target.index) return;
    if (any_in(type, [](std::string_view cell) { return is_among(lower_case(cell), "directed undirected"); })) {
      layout_.type = type;
    }
  }

  /// A word such as `NA` that both sends and receives is a node, such as Namibia.
  void keep_names_at_both_ends() {
    std::set<std::string_view> sources;
    for (const SampleRow& row : body_) {
      if (is_missing_mark(row[layout_.source.index])) sources.insert(row[layout_.source.index]);
    }
    for (const SampleRow& row : body_) {
      const std::string mark(row[layout_.target.index]);
      if (mark == row[layout_.source.index] || sources.erase(mark) == 0) continue;
      if (std::ranges::find(options_.null, mark) != options_.null.end()) continue;
      layout_.source.names.push_back(mark);
      layout_.target.names.push_back(mark);
      reading_.warn(row.line,
                    in_quotes(mark) +
                        " is at both ends of edges, so it was read as a node. If it means \"no node\", use --null " +
                        mark + ".");
    }
  }

  /// In a table with a row a node, only the pointer to another row can be missing.
  void treat_as_keyed(NodeColumn& id, NodeColumn& pointer) {
    id.all_are_names = true;
    pointer.quotes_make_names = false;
    for (const SampleRow& row : body_) {
      if (!is_missing_mark(row[id.index]) || !pointer.names.empty()) continue;
      pointer.names.emplace_back(row[id.index]);
      reading_.warn(row.line,
                    in_quotes(row[id.index]) +
                        " has a row of its own, so it was read as a node. If it means \"no node\", use --null " +
                        pointer.names[0] + ".");
    }
    const auto is_float = [](std::string_view cell) { return cell.ends_with(".0") && is_numeric(cell); };
    pointer.written_as_floats =
        any_in(pointer.index, is_float) && !any_in(id.index, [](std::string_view cell) { return !parse_count(cell); });
    if (pointer.written_as_floats) reading_.note(0, "read ids such as 2.0 in " + name_of(pointer.index) + " as 2.");
  }

  /// Whether a column's values could be neighbours: in a short table any can, and in a long one some are labels.
  [[nodiscard]] bool holds_labels(std::size_t column) const {
    std::set<std::string_view> labels;
    for (const SampleRow& row : body_) labels.insert({row[0], row[1]});
    return body_.size() < 5 ||
           std::ranges::any_of(
               body_, [&](const SampleRow& row) { return !row[column].empty() && labels.contains(row[column]); });
  }

  /// With no header, only the values can show that a column of nodes holds weights, or the other way round.
  void doubt_the_roles() {
    const auto is_fraction = [](std::string_view cell) {
      return (cell.starts_with("0.") && is_numeric(cell)) || cell.starts_with("{'");
    };
    if (any_in(layout_.target.index, is_fraction) && !any_in(layout_.source.index, is_fraction)) {
      reading_.warn(0, name_of(layout_.target.index) +
                           " was read as nodes, but looks like weights. Each row should be a source, a target and "
                           "perhaps a weight.");
    }
    if (layout_.weight != 2 || !options_.prob_column.empty() || body_.size() < 3 || !holds_labels(2)) return;
    std::set<std::string_view> firsts;
    std::set<std::string_view> thirds;
    for (const SampleRow& row : body_) {
      if (!parse_count(row[0]) || !parse_count(row[2]) || !firsts.insert(row[0]).second) return;
      thirds.insert(row[2]);
    }
    if (2 * thirds.size() <= body_.size() || thirds.size() < 3) return;
    reading_.warn(0,
                  "column 3 was read as weights, but may hold nodes. If each row lists a node and its neighbours, use "
                  "--format adjacency.");
  }

  void note_unused_columns() {
    std::vector<std::size_t> unused;
    for (std::size_t column = 0; column < width_; ++column) {
      const std::array used{layout_.source.index, layout_.target.index, layout_.weight, layout_.type};
      if (std::ranges::find(used, column) == used.end()) unused.push_back(column);
    }
    if (unused.empty()) return;
    const bool guessed = !top_.header && options_.source.empty() && options_.target.empty() &&
                         options_.prob_column.empty() && options_.format.empty() && holds_labels(unused[0]);
    std::string text =
        "ignored " + (unused.size() == 1 ? name_of(unused[0]) : count_text(unused.size(), "other column")) + ".";
    if (layout_.weight == kNoColumn && unused.size() == 1 && any_in(unused[0], is_numeric))
      text += " Probabilities can be named with --prob-column.";
    if (guessed) text += " If each row lists a node and its neighbours, use --format adjacency.";
    reading_.note(0, text, guessed ? Note::Level::warning : Note::Level::info);
  }

  const TableTop& top_;
  SampleRows body_;
  Reading& reading_;
  const ReadOptions& options_;
  EdgeLayout layout_;
  std::size_t width_ = 2;
};

}  // namespace

bool third_is_weight(SampleRows body) {
  std::size_t filled = 0;
  std::size_t numbers = 0;
  for (const SampleRow& row : body) {
    filled += row[2].empty() ? 0 : 1;
    numbers += is_numeric(row[2]) || is_failed_number(row[2]) ? 1 : 0;
  }
  return numbers > 0 && 2 * numbers >= filled;
}

TablePlan plan_table(const Sample& sample, const TableTop& top, Reading& reading) {
  return Planner(sample, top, reading).plan();
}

}  // namespace seedwise::io
