#include "io/table/table_plan.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "io/table/columns.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

using Kind = EndColumns::Kind;

/// A part of a printed set or tuple, without the brackets and quotes around it.
std::string_view unwrapped(std::string_view part) {
  constexpr std::string_view kWrapping = "(){}'\"";
  part.remove_prefix(std::min(part.find_first_not_of(kWrapping), part.size()));
  return part.substr(0, part.find_last_not_of(kWrapping) + 1);
}

class Planner {
 public:
  Planner(const Sample& sample, const TableTop& top, Reading& reading)
      : columns_(sample, top),
        profile_(columns_.profile),
        top_(top),
        body_(top.body),
        reading_(reading),
        options_(reading.options) {
    layout_.dialect = sample.dialect;
  }

  TablePlan plan() {
    const bool dictionaries = has_dictionaries();
    const ChosenEnds ends = dictionaries && options_.source.empty() && options_.target.empty()
                                ? ChosenEnds{}
                                : choose_ends(columns_, reading_);
    layout_.source = {ends.source, options_.null};
    layout_.target = {ends.target, options_.null};
    for (std::size_t i = 1; i <= ends.more_targets; ++i) layout_.more_targets.push_back(ends.target + i);
    dictionaries ? choose_dictionary_weight() : choose_weight(ends.by_position && !ends.after_time);
    choose_type();
    choose_layer();
    if (ends.kind == Kind::edges) keep_names_at_both_ends();
    if (ends.kind == Kind::parents) treat_as_keyed(layout_.target, layout_.source);
    if (ends.kind == Kind::downstream) treat_as_keyed(layout_.source, layout_.target);
    for (const auto& [column, other] :
         {std::pair(&layout_.source, &layout_.target), std::pair(&layout_.target, &layout_.source)}) {
      find_float_ids(*column, *other);
      if (other->list_mark == 0 && lower_case(options_.format) != "edgelist") find_lists(*column, *other);
    }
    if (!dictionaries && lower_case(options_.format) != "edgelist") layout_.width = columns_.width;
    if (top_.header) {
      layout_.header = top_.header->cells;
      layout_.dialect.marks_start_labels = top_.header->line > 0 && layout_.dialect.separator != Dialect::kBlanks;
    }
    if (!dictionaries) note_other_columns(columns_, ends, layout_, reading_);
    const bool as_listed = !options_.reverse && !reading_.undirected;
    return {layout_,
            ends.kind,
            name_of(ends.source),
            name_of(ends.target),
            {.one_parent = ends.kind == Kind::parents && as_listed && layout_.source.list_mark == 0,
             .named_direction = !ends.by_position,
             .first_row_open = !top_.header && ends.by_position && ends.source == 0 && layout_.weight == kNoColumn}};
  }

 private:
  [[nodiscard]] std::string name_of(std::size_t column) const { return columns_.name_of(column); }
  [[nodiscard]] bool is_end(std::size_t column) const {
    return column == layout_.source.index || column == layout_.target.index;
  }

  [[nodiscard]] bool any_in(std::size_t column, bool (*test)(std::string_view)) const {
    return std::ranges::any_of(body_, [&](const SampleRow& row) { return test(row[column]); });
  }

  /// NetworkX ends each row with the edge's attributes, and does not quote labels that hold the separator.
  [[nodiscard]] bool has_dictionaries() const {
    const auto opens = [](std::string_view cell) { return cell.starts_with("{'") || cell == "{}"; };
    bool found = false;
    for (const SampleRow& row : top_.header ? SampleRows() : body_) {
      const auto place = std::ranges::find_if(row.cells, opens) - row.cells.begin();
      found |= place == 2 && row.width() > 2;
      if (place <= 2 || place == std::ssize(row.cells) || layout_.dialect.separator != Dialect::kBlanks) continue;
      if (!options_.source.empty() || !options_.target.empty() || is_numeric(row[2])) continue;
      reading_.source.fail(
          row.line, "this row has " + std::to_string(place) + " words before its attributes, so its labels have " +
                        "spaces in them.\nPut the labels in quotes, or write the file with tabs between the fields.");
    }
    return found;
  }

  void choose_weight(bool numbered_rows) {
    std::size_t& weight = layout_.weight;
    weight = chosen_column(options_.prob_column, "--prob-column", top_, reading_);
    if (is_end(weight)) reading_.source.fail(0, "--prob-column names " + name_of(weight) + ", which holds nodes.");
    if (weight == kNoColumn) {
      // Columns that are only numbered are as good as unnamed.
      const std::size_t third = std::max(layout_.source.index, layout_.target.index) + 1;
      const bool unnamed = top_.header ? columns_.title(third) == "2" && columns_.title(third - 2) == "0"
                                       : third == 2 || (third == 3 && numbered_rows);
      const bool numbers =
          third == 2 && !top_.header ? third_is_weight(body_) : profile_[third].all(profile_[third].numbers);
      weight = unnamed && numbers && !profile_[third].is_time() ? third
               : top_.header                                    ? weight_by_name(*top_.header)
                                                                : kNoColumn;
      if (is_end(weight) || !any_in(weight, [](std::string_view cell) { return !cell.empty(); })) weight = kNoColumn;
    }
    if (weight != kNoColumn) reading_.weight_field = {name_of(weight), layout_.dialect.decimal_comma};
  }

  void choose_dictionary_weight() {
    layout_.weight_in_dictionary = true;
    reading_.weight_field.name = "the attributes in braces";
    const std::string_view text = reading_.source.peek_lines(body_.back().end);
    if (!options_.prob_column.empty() || !dictionary_entry(text, "").empty()) layout_.weight = 2;
  }

  /// A column that says of each edge whether it is directed.
  void choose_type() {
    for (std::size_t column = 0; column < std::min(columns_.width, kProfiledColumns); ++column) {
      if (is_end(column) || column == layout_.weight) continue;
      const ColumnProfile& values = profile_[column];
      const std::string name = plain_name(columns_.title(column));
      const auto is_flag = [](std::string_view cell) { return is_among(lower_case(cell), "true false"); };
      const auto is_gephis = [](std::string_view cell) { return is_among(lower_case(cell), "directed undirected"); };
      if (values.all(values.directions) || (name == "type" && any_in(column, is_gephis)) ||
          (name == "directed" && values.filled > 0 && std::ranges::all_of(values.values, is_flag))) {
        layout_.type = column;
        return;
      }
    }
  }

  /// The column that is named for layers, or else the first unused one that has the caller's.
  void choose_layer() {
    if (options_.layer.empty()) return;
    for (std::size_t column = std::min(columns_.width, kProfiledColumns); column-- > 0;) {
      if (is_end(column) || column == layout_.weight) continue;
      const bool named = is_among(plain_name(columns_.title(column)), "layer layerid");
      const bool has_it = profile_[column].values.contains(options_.layer);
      if (named || has_it || (!top_.header && column == 0)) layout_.layer = column;
      if (named) break;
    }
    if (layout_.layer == kNoColumn || (columns_.whole && !profile_[layout_.layer].values.contains(options_.layer))) {
      reading_.source.fail(0, "found no layer " + in_quotes(options_.layer) +
                                  " beside the columns of nodes.\nGive --layer a value from a column named \"layer\".");
    }
    reading_.has_layers = true;
  }

  /// One missing entry makes pandas write a column of whole ids as floats.
  void find_float_ids(NodeColumn& column, const NodeColumn& other) {
    const ColumnProfile& values = profile_[column.index];
    const ColumnProfile& others = profile_[other.index];
    if (values.whole_floats == 0 || values.whole_floats + values.wholes < values.filled) return;
    const auto is_rounded = [&](const SampleRow& row) {
      return row[column.index].ends_with(".0") && parse_finite(row[column.index]) >= 0x1p53;
    };
    if (const auto row = std::ranges::find_if(body_, is_rounded); row != body_.end()) {
      reading_.warn(row->line, "the id " + in_quotes((*row)[column.index]) +
                                   " is a float too large to be exact, so different nodes may have become one. Export "
                                   "the file again, with the ids as text.");
    }
    const bool has_gaps = values.filled < body_.size();
    if (!others.all(others.wholes) || (columns_.whole && !has_gaps && profile_.shared(column.index, other.index) == 0))
      return;
    column.written_as_floats = true;
    reading_.note(0, "read ids such as 2.0 in " + name_of(column.index) + " as 2.");
  }

  /// Cells that list several nodes. A mark such as `|` shows that only if the other end has none, and parts recur.
  void find_lists(NodeColumn& column, const NodeColumn& other) {
    const ColumnProfile& values = profile_[column.index];
    const ColumnProfile& others = profile_[other.index];
    for (const char mark : {kBracketList, '|', ';', ',', ' '}) {
      const auto is_list = [&](std::string_view cell) {
        return mark == kBracketList ? split_cell(cell, mark) != std::vector{cell} : split_cell(cell, mark).size() > 1;
      };
      const auto has_mark = [&](std::string_view cell) { return cell.find(mark) != std::string_view::npos; };
      const auto example = std::ranges::find_if(
          body_, [&](const SampleRow& row) { return has_mark(row[column.index]) && is_list(row[column.index]); });
      if (example == body_.end() || std::ranges::any_of(others.values, has_mark)) continue;
      const bool recurs = std::ranges::any_of(values.values, [&](std::string_view cell) {
        const auto is_node = [&](std::string_view part) {
          return others.values.contains(unwrapped(part)) || values.values.contains(unwrapped(part));
        };
        if (!has_mark(cell) || (mark == ' ' && !std::ranges::all_of(words_of(cell), is_numeric))) return false;
        return std::ranges::any_of(split_cell(cell, mark), is_node);
      });
      const bool printed = mark == kBracketList && values.all(values.lists);
      if (!printed && !recurs && mark != '|' && mark != ';') continue;
      const std::string cell = in_quotes((*example)[column.index]) + " in " + name_of(column.index);
      if (!printed && (!recurs || (mark != '|' && mark != ';'))) {
        return reading_.warn(example->line,
                             "read " + cell + " as one node. If it lists several nodes, give each a row.");
      }
      column.list_mark = mark;
      return reading_.note(
          example->line,
          "split cells such as " + cell + " into several nodes. To keep them whole, use --format edgelist.",
          printed ? Note::Level::info : Note::Level::warning);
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
    for (const SampleRow& row : body_) {
      const std::string word(row[pointer.index]);
      if (!is_placeholder(word) || profile_[id.index].values.contains(word) ||
          std::ranges::count(pointer.nulls, word) > 0)
        continue;
      pointer.nulls.push_back(word);
      reading_.warn(row.line, "took " + in_quotes(word) + " in " + name_of(pointer.index) +
                                  " to mean \"no node\". Say so with --null, or else give that node a row of its own.");
    }
    warn_of_unlike_pointer(profile_[id.index], pointer);
  }

  /// A pointer such as `imported` or `-99`, among ids such as `c7`, is more likely a remark than a node.
  void warn_of_unlike_pointer(const ColumnProfile& ids, const NodeColumn& pointer) {
    const auto is_numbered = [](std::string_view cell) {
      return cell[0] != '-' && std::ranges::any_of(cell, is_digit);
    };
    if (ids.values.size() < 3 || !std::ranges::all_of(ids.values, is_numbered)) return;
    for (const SampleRow& row : body_) {
      const std::string word(row[pointer.index]);
      if (word.empty() || is_numbered(word) || is_missing_mark(word) || word == "[]" ||
          std::ranges::count(pointer.nulls, word) + std::ranges::count(kDoubtfulMarks, word) > 0)
        continue;
      return reading_.warn(row.line, in_quotes(word) + " in " + name_of(pointer.index) +
                                         " was read as a node, but is unlike the ids. If it means \"no node\", use "
                                         "--null " +
                                         in_quotes(word) + ".");
    }
  }

  const Columns columns_;
  const TableProfile& profile_;
  const TableTop& top_;
  SampleRows body_;
  Reading& reading_;
  const ReadOptions& options_;
  EdgeLayout layout_;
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
