#include "io/table/header.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/table/profile.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

constexpr std::size_t kMaxTitleRows = 20;

bool is_word(std::string_view cell) { return !cell.empty() && !is_numeric(cell) && !is_failed_number(cell); }

/// Whether a column has numbers, and apart from gaps nothing else.
bool holds_numbers(SampleRows body, std::size_t column) {
  return std::ranges::none_of(body, [&](const SampleRow& row) { return is_word(row[column]); }) &&
         std::ranges::any_of(body, [&](const SampleRow& row) { return is_numeric(row[column]); });
}

/// The line of dashes that Markdown and databases draw below a header.
bool is_rule(const SampleRow& row) {
  const auto is_drawn = [](const std::string& cell) { return cell.find_first_not_of("-+=:") == std::string::npos; };
  return std::ranges::all_of(row.cells, is_drawn) && row.cells.back().size() >= 3;
}

/// How many of a row's two ends are labels in the body. A repeat of the whole row does not count.
int recurring_ends(const SampleRow& row, SampleRows body, EndColumns ends) {
  const auto recurs = [&](std::string_view label) {
    return !label.empty() && std::ranges::any_of(body, [&](const SampleRow& below) {
      return (below[ends.source] == label || below[ends.target] == label) && below.cells != row.cells;
    });
  };
  return static_cast<int>(recurs(row[ends.source])) + static_cast<int>(recurs(row[ends.target]));
}

class HeaderFinder {
 public:
  HeaderFinder(const Sample& sample, Reading& reading) : sample_(sample), rows_(sample.rows), reading_(reading) {
    const ReadOptions& options = reading.options;
    for (const std::string* choice : {&options.source, &options.target, &options.prob_column}) {
      if (!choice->empty() && !parse_count(*choice)) names_.push_back(*choice);
    }
    ends_.source = parse_count(options.source).value_or(options.target == "1" ? 2 : 1) - 1;
    ends_.target = parse_count(options.target).value_or(ends_.source == 1 ? 1 : 2) - 1;
  }

  TableTop find() {
    const std::size_t limit = std::min(rows_.size(), kMaxTitleRows + 1);
    for (std::size_t row = 0; row < limit; ++row) {
      if (has_names(rows_[row], rows_.subspan(row + 1)) && may_be_title(row)) return with_header(row);
    }
    if (std::optional<TableTop> top = written_by_a_program()) return *top;
    if (std::optional<SampleRow> header = commented_header()) return {std::move(header), rows_};
    for (std::size_t row = 0; row < limit && !is_numeric(rows_[row][ends_.source]); ++row) {
      if (is_above_numbers(row) && may_be_title(row)) return with_header(row);
    }
    if (!rows_.empty() && is_named_in_words(rows_[0], rows_.subspan(1))) return with_header(0);
    const std::size_t title = title_above_numbers(limit);
    if (title > 0) add_note(title_note(reading_.source, rows_.first(title), Note::Level::warning));
    if (title == 0 && !rows_.empty() && !ends_by_name(rows_[0], rows_.subspan(1)).empty()) {
      reading_.warn(rows_[0].line,
                    "the first row looks like a header, but its words may be labels, so it was read as an edge. If it "
                    "is a header, name its columns with --source and --target.");
    }
    return {std::nullopt, rows_.subspan(title)};
  }

 private:
  void add_note(Note note) { reading_.draft.data().notes.push_back(std::move(note)); }

  [[nodiscard]] bool has_names(const SampleRow& row, SampleRows body) const {
    if (!names_.empty()) {
      return std::ranges::all_of(names_, [&](std::string_view name) { return column_named(row, name) != kNoColumn; });
    }
    const std::vector<EndColumns> found = ends_by_name(row, body);
    if (found.empty()) return false;
    // A title such as "Mail from Ann to Bo" has the names too, but above nothing.
    const auto is_far_narrower = [&](const SampleRow& below) { return below.width() + 1 < row.width(); };
    if (sample_.dialect.separator == Dialect::kBlanks && !body.empty() && std::ranges::all_of(body, is_far_narrower))
      return false;
    const bool indexed = row[0].empty();
    if (!found[0].both_named && row.width() <= 3 && !indexed)
      return false;  // As likely an edge from a node called "boss".
    const int recurring = recurring_ends(row, body, found[0]);
    return recurring == 0 || (recurring == 1 && found[0].kind == EndColumns::Kind::edges) ||
           weight_by_name(row) != kNoColumn;
  }

  [[nodiscard]] bool is_named_in_words(const SampleRow& row, SampleRows body) const {
    const auto is_wider = [&](const SampleRow& below) { return below.width() > row.width(); };
    return row.width() > 1 && std::ranges::all_of(row.cells, is_word) && std::ranges::none_of(body, is_wider) &&
           recurring_ends(row, body, ends_) == 0 && has_column_names(row, body);
  }

  /// pandas and R leave the column of row numbers unnamed, and pandas numbers columns that have no names.
  [[nodiscard]] std::optional<TableTop> written_by_a_program() {
    if (rows_.size() < 2 || sample_.dialect.separator == Dialect::kBlanks) return std::nullopt;
    const SampleRow& row = rows_[0];
    const SampleRows body = rows_.subspan(1);
    const TableProfile profile(body);
    const bool indexed = (row[0].empty() || row[0] == "Unnamed: 0") && row.width() > 2 &&
                         profile[0].wholes == body.size() && profile[0].is_distinct();
    const std::size_t first = indexed ? 1 : 0;
    bool numbered = row.width() > first + 1;
    for (std::size_t i = first; i < row.width(); ++i) numbered &= row[i] == std::to_string(i - first);
    if (indexed && (numbered || (std::ranges::all_of(std::span(row.cells).subspan(1), is_word) &&
                                 recurring_ends(row, body, {1, 2}) == 0))) {
      return with_header(0);
    }
    if (!numbered) return std::nullopt;
    const bool above_words = profile[0].numbers + profile[1].numbers == 0;
    const bool above_fractions =
        row.width() == 3 && body.size() > 1 && profile[2].all(profile[2].fractions) &&
        std::ranges::all_of(body, [](const SampleRow& below) { return below[2].starts_with("0."); });
    if (!above_words && !above_fractions) return std::nullopt;
    reading_.note(row.line, "skipped the first row, which numbers the columns as pandas does.",
                  above_words ? Note::Level::info : Note::Level::warning);
    return TableTop{std::nullopt, body};
  }

  [[nodiscard]] bool is_above_numbers(std::size_t index) const {
    const SampleRow& row = rows_[index];
    const SampleRows body = rows_.subspan(index + 1);
    if (body.empty() || recurring_ends(row, body, ends_) > 0) return false;
    const std::size_t width = std::ranges::max(body, {}, &SampleRow::width).width();
    if (row.width() + (row.starts_quoted ? 1 : 0) < width) return false;
    if (row.width() > width && sample_.dialect.separator == Dialect::kBlanks) return false;
    if (std::ranges::any_of(row.cells, [](const std::string& cell) { return !cell.empty() && !is_word(cell); })) {
      return false;
    }
    for (std::size_t column = 0; column < std::min<std::size_t>(row.width(), 50); ++column) {
      if (row[column].empty() || !holds_numbers(body, column)) continue;
      if (column > 1 || weight_rank(row[column]) > 0 || words_stand_out(body)) return true;
    }
    return false;
  }

  /// `alice,bob` above `carol,7` is no evidence; above nothing but numbers, or a long column of them, it is.
  [[nodiscard]] bool words_stand_out(SampleRows body) const {
    return body.size() >= 5 || (holds_numbers(body, ends_.source) && holds_numbers(body, ends_.target));
  }

  /// Whether the rows above a header are no edges: none names a node of the body, and few are as wide as an edge.
  [[nodiscard]] bool may_be_title(std::size_t header) const {
    const SampleRows title = rows_.first(header);
    const auto is_as_wide = [&](const SampleRow& row) { return row.width() == rows_[header].width(); };
    return std::ranges::count_if(title, is_as_wide) <= 3 && std::ranges::none_of(title, [&](const SampleRow& row) {
             return is_as_wide(row) && recurring_ends(row, rows_.subspan(header + 1), ends_) >
                                           (is_word(row[0]) && !is_word(row[1]) ? 1 : 0);
           });
  }

  /// With no header: the rows of words at the top, if all below are numbers and they name no node of those.
  [[nodiscard]] std::size_t title_above_numbers(std::size_t limit) const {
    std::size_t title = 0;
    while (title < limit && is_word(rows_[title][ends_.source])) ++title;
    const SampleRows body = rows_.subspan(title);
    if (title == 0 || !holds_numbers(body, ends_.source) || !holds_numbers(body, ends_.target)) return 0;
    const bool prose = std::ranges::all_of(rows_.first(title), [&](const SampleRow& row) {
      const bool one_phrase = row.width() == 1 && row[0].find(' ') != std::string_view::npos;
      return one_phrase || (is_word(row[1]) && is_word(row[2]));
    });
    return prose ? title : 0;
  }

  [[nodiscard]] std::optional<SampleRow> commented_header() const {
    if (sample_.comments.empty() || rows_.empty()) return std::nullopt;
    const std::string& comment = sample_.comments.back();
    const std::string text =
        std::string(
            trimmed(std::string_view(comment).substr(std::min(comment.find_first_not_of("#%/"), comment.size())))) +
        "\n";
    Rows split(text, 0, sample_.dialect, reading_.source);
    if (split.step() != Rows::Step::row) return std::nullopt;
    SampleRow header;
    for (const Field& field : split.fields()) header.cells.emplace_back(field.text);
    if (header.width() != std::ranges::max(rows_, {}, &SampleRow::width).width() || !has_names(header, rows_))
      return {};
    return header;
  }

  TableTop with_header(std::size_t row) {
    if (row > 0) {
      const bool wide = std::ranges::any_of(
          rows_.first(row), [&](const SampleRow& above) { return above.width() == rows_[row].width(); });
      add_note(title_note(reading_.source, rows_.first(row), wide ? Note::Level::warning : Note::Level::info));
    }
    TableTop top{rows_[row], rows_.subspan(row + 1)};
    if (!top.body.empty() && is_rule(top.body[0])) top.body = top.body.subspan(1);
    if (lacks_row_names(*top.header, top.body)) {
      top.header->cells.emplace(top.header->cells.begin());
      reading_.note(top.header->line, "the header is one name short, so the first column was taken for row names.");
    }
    return top;
  }

  const Sample& sample_;
  SampleRows rows_;
  Reading& reading_;
  std::vector<std::string_view> names_;  // Those that the caller gave.
  EndColumns ends_;                      // Where the nodes are if there is no header.
};

}  // namespace

TableTop take_table_top(const Sample& sample, Reading& reading) {
  TableTop top = HeaderFinder(sample, reading).find();
  const std::size_t above = sample.rows.size() - top.body.size();
  if (above > 0) reading.source.consume(top.header ? sample.rows[above - 1].end : top.body[0].begin);
  return top;
}

std::size_t chosen_column(const std::string& choice, std::string_view option, const TableTop& top,
                          const Reading& reading) {
  if (choice.empty()) return kNoColumn;
  static const SampleRow kEmpty;
  const SampleRow& first = top.header ? *top.header : top.body.empty() ? kEmpty : top.body[0];
  std::size_t width = first.width();
  for (const SampleRow& row : top.body) width = std::max(width, row.width());
  const std::optional<std::uint64_t> number = parse_count(choice);
  if (number && *number >= 1 && *number <= width) return *number - 1;
  const std::size_t named = column_named(first, choice);
  if (named != kNoColumn && (top.header || !number)) return named;
  reading.source.fail(first.line, "there is no column " + in_quotes(choice) + " for " + std::string(option) +
                                      ". The first row has " + list_of_cells(first) +
                                      ".\nGive a name from a header, or a number from 1 to " + std::to_string(width) +
                                      ".");
}

}  // namespace seedwise::io
