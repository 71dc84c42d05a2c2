#include "learn/log_layout.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "base/text.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/numbers.hpp"
#include "learn/log_names.hpp"
#include "learn/log_sample.hpp"

namespace seedwise::learning {
namespace {

constexpr std::size_t kAbsent = LogLayout::kAbsent;
constexpr std::size_t kMostTitleRows = 20;

constexpr std::string_view kNameThem =
    "\nName the columns, as in --log-columns ITEM,USER,TIME or --log-columns USER,TIME.";

class LayoutFinder {
 public:
  LayoutFinder(io::TextSource& source, const Network& network)
      : source_(&source),
        network_(&network),
        layout_{find_dialect(source)},
        rows_(first_rows(source, layout_.dialect)) {
    if (rows_.empty()) source.fail(0, "the log has no rows.\nGive one row for each adoption: item, user and time.");
    const std::string& start = rows_.front().cells.front();
    if (start.starts_with("{\"") || start.starts_with("[{") || start == "[" || start == "{")
      source.fail(0, "this is JSON, and a log must be a table.\nSave it as CSV, with a row for each adoption.");
  }

  LogLayout find(const std::string& columns) {
    if (!columns.empty()) {
      take_named(columns);
    } else if (!take_usual_names()) {
      guess_by_content();
    }
    if (layout_.time_parts.empty()) join_date_and_clock();
    find_flag();
    layout_.width = (header_ != nullptr ? *header_ : rows_.front()).cells.size();
    if (header_ != nullptr) layout_.header_line = header_->line;
    layout_.words = (layout_.item == kAbsent ? "one cascade, with" : "items in " + name_of(layout_.item) + ",") +
                    " users in " + name_of(layout_.user) + " and times in " + name_of(layout_.time);
    for (const LogLayout::TimePart& part : layout_.time_parts) {
      layout_.width = std::max(layout_.width, part.column + 1);
      layout_.words += " with " + name_of(part.column);
    }
    return layout_;
  }

 private:
  [[nodiscard]] std::span<const SampledRow> body() const {
    return std::span(rows_).subspan(header_ == nullptr ? 0 : header_ - rows_.data() + 1);
  }

  [[nodiscard]] std::string name_of(std::size_t column) const {
    const bool is_named = header_ != nullptr && column < header_->cells.size();
    return "column " + (is_named ? in_quotes(header_->cells[column]) : std::to_string(column + 1));
  }

  /// The share of the rows whose cell in this column passes the test.
  template <class Test>
  [[nodiscard]] double share_where(std::size_t column, Test test) const {
    const auto passes = [&](const SampledRow& row) { return column < row.cells.size() && test(row.cells[column]); };
    return static_cast<double>(std::ranges::count_if(body(), passes)) / std::max<double>(body().size(), 1);
  }

  void take_named(const std::string& columns) {
    const std::string line = columns + "\n";
    io::Rows names(line, 0, {.separator = ',', .has_comments = false}, *source_);
    const std::size_t count = names.step() == io::Rows::Step::row ? names.fields().size() : 0;
    if (count != 2 && count != 3) {
      throw InputError("--log-columns " + in_quotes(columns) + " must have two or three columns." +
                       std::string(kNameThem));
    }
    const auto find_in = [&](const SampledRow& row, std::string_view name) {
      const auto exact = std::ranges::find(row.cells, name);
      const auto found = exact != row.cells.end() ? exact : std::ranges::find(row.cells, bare_name(name), bare_name);
      return found == row.cells.end() || io::parse_count(name) ? kAbsent : found - row.cells.begin();
    };
    for (const SampledRow& row : std::span(rows_).first(std::min(rows_.size(), kMostTitleRows))) {
      const auto is_here = [&](const io::Field& name) { return find_in(row, name.text) != kAbsent; };
      if (header_ == nullptr && std::ranges::any_of(names.fields(), is_here)) header_ = &row;
    }
    const SampledRow& first = header_ != nullptr ? *header_ : rows_.front();
    const auto column_of = [&](std::string_view name) {
      const std::size_t column = io::parse_count(name) ? *io::parse_count(name) - 1 : find_in(first, name);
      if (column < first.cells.size()) return column;
      source_->fail(first.line,
                    "there is no column " + in_quotes(name) + " among " + listed(first) + "." + std::string(kNameThem));
    };
    layout_.item = count == 3 ? column_of(names[0]) : kAbsent;
    layout_.user = column_of(names[count - 2]);
    layout_.time = column_of(names[count - 1]);
    if (layout_.item == layout_.user || layout_.item == layout_.time || layout_.user == layout_.time) {
      throw InputError("--log-columns " + in_quotes(columns) + " has one column twice." + std::string(kNameThem));
    }
    if (!is_time(first.cells[layout_.time])) header_ = &first;
  }

  [[nodiscard]] double share_of_nodes(std::size_t column) const {
    return share_where(column, [&](std::string_view cell) { return io::node_in_cell(cell, *network_).has_value(); });
  }

  [[nodiscard]] std::size_t distinct_cells(std::size_t column) const {
    std::set<std::string_view> cells;
    for (const SampledRow& row : body())
      cells.insert(column < row.cells.size() ? row.cells[column] : std::string_view());
    return cells.size();
  }

  [[nodiscard]] bool is_flag_column(std::size_t column) const {
    return share_where(column, [](std::string_view cell) { return parse_flag(cell).has_value(); }) > 0.5 &&
           share_where(column, [](std::string_view cell) { return !parse_flag(cell) && is_time(cell); }) == 0;
  }

  /// Those of the header's columns that have a usual name for the role, and no role yet.
  [[nodiscard]] std::vector<std::size_t> free_columns(LogRole role) const {
    std::vector<std::size_t> columns;
    if (header_ != nullptr) columns = columns_named_for(role, header_->cells);
    std::erase_if(columns, [&](std::size_t column) {
      return column == layout_.item || column == layout_.user || column == layout_.time || column == layout_.adopted;
    });
    return columns;
  }

  void find_flag() {
    for (const std::size_t column : free_columns(LogRole::adopted)) {
      if (layout_.adopted == kAbsent && is_flag_column(column)) layout_.adopted = column;
    }
    if (layout_.adopted != kAbsent) layout_.adopted_words = name_of(layout_.adopted);
  }

  bool take_usual_names() {
    const LogLayout blank = layout_;
    for (const SampledRow& row : std::span(rows_).first(std::min(rows_.size(), kMostTitleRows))) {
      if (std::ranges::any_of(row.cells, [](const std::string& cell) { return is_time(cell); })) continue;
      header_ = &row;
      if (free_columns(LogRole::time).size() > 1) find_flag();
      if (take_time() && take_user()) {
        take_item();
        return true;
      }
      layout_ = blank;
    }
    header_ = nullptr;
    return false;
  }

  /// A column of dates goes before one of numbers or clocks, which may be only a part of the time.
  bool take_time() {
    const std::vector<std::size_t> columns = free_columns(LogRole::time);
    if (columns.empty()) return false;
    const auto dated = std::ranges::find_if(columns, [&](std::size_t column) {
      return !is_clock_column(column) &&
             share_where(column, [](std::string_view cell) { return !io::is_numeric(cell) && is_time(cell); }) > 0.5;
    });
    layout_.time = dated != columns.end() ? *dated : columns.front();
    if (dated == columns.end()) join_calendar_columns();
    return true;
  }

  /// Where several names fit, the first whose cells are nodes.
  bool take_user() {
    const std::vector<std::size_t> columns = free_columns(LogRole::user);
    if (columns.empty()) return false;
    const auto known = std::ranges::find_if(columns, [&](std::size_t column) { return share_of_nodes(column) > 0; });
    layout_.user = known != columns.end() ? *known : columns.front();
    // A column "id" may just number the rows.
    layout_.is_guessed = bare_name(header_->cells[layout_.user]) == "id" && header_->cells.size() > 3;
    return true;
  }

  void take_item() {
    const std::vector<std::size_t> sure = free_columns(LogRole::item);
    const std::vector<std::size_t> vague = free_columns(LogRole::vague_item);
    if (!sure.empty()) {
      layout_.item = sure.front();
    } else if (!vague.empty()) {
      layout_.item = std::ranges::max(vague, {}, [&](std::size_t column) { return distinct_cells(column); });
    }
    const std::size_t used = 2 + layout_.time_parts.size() + (layout_.adopted != kAbsent ? 1 : 0);
    if (layout_.item == kAbsent && header_->cells.size() > used) {
      layout_.doubt = "a user comes twice, and none of " + listed(*header_) + " is known as a column of items." +
                      std::string(kNameThem);
    }
    layout_.is_guessed = layout_.is_guessed || !layout_.doubt.empty() || (sure.empty() ? vague : sure).size() > 1;
  }

  /// The time comes last unless only another column has times. The users are where most cells are nodes; of two
  /// such columns, the later.
  void guess_by_content() {
    if (std::ranges::none_of(rows_.front().cells, [](const std::string& cell) { return is_time(cell); }))
      header_ = rows_.data();
    const SampledRow& first = rows_.front();
    std::size_t width = first.cells.size();
    if (header_ == nullptr && width > 2 && is_clock_column(width - 1) && is_date_column(width - 2)) --width;
    double best = 0.5;
    for (std::size_t column = 0; column < width; ++column) {
      const double share = share_where(column, is_time) + (is_date_column(column) ? 1 : 0);
      if (share < best - 0.25) continue;
      best = share;
      layout_.time = column;
    }
    if (width < 2 || width > 3 || layout_.time == kAbsent) {
      source_->fail(first.line, "cannot tell the item, the user and the time among " + listed(first) + "." +
                                    std::string(kNameThem));
    }
    best = -1;
    for (std::size_t column = 0; column < width; ++column) {
      if (column == layout_.time) continue;
      const double share = share_of_nodes(column);
      layout_.item = share >= best / 2 ? std::exchange(layout_.user, column) : column;
      best = share;
    }
    layout_.is_guessed = true;
  }

  [[nodiscard]] bool is_clock_column(std::size_t column) const {
    return share_where(column, [](std::string_view cell) { return cell.find(':') <= 2 && is_time(cell); }) > 0.5;
  }
  [[nodiscard]] bool is_date_column(std::size_t column) const {
    return share_where(column, [](std::string_view cell) {
             return !io::is_numeric(cell) && cell.find(':') == std::string_view::npos && is_time(cell);
           }) > 0.5;
  }

  void join_date_and_clock() {
    if (is_date_column(layout_.time)) join_clock(layout_.time + 1);
  }

  /// A column of clocks, which is `unnamed` if none has a usual name, or else one of hours and one of minutes.
  void join_clock(std::size_t unnamed) {
    std::vector<std::size_t> columns = free_columns(LogRole::clock);
    if (unnamed != layout_.user && unnamed != layout_.item) columns.push_back(unnamed);
    const auto clock = std::ranges::find_if(columns, [&](std::size_t column) { return is_clock_column(column); });
    if (clock != columns.end()) {
      layout_.time_parts.push_back({*clock, " "});
    } else if (const std::size_t hour = column_of_unit("hour"); hour != kAbsent) {
      const std::size_t minute = column_of_unit("minute");
      layout_.time_parts.push_back({hour, " ", minute == kAbsent ? ":00" : ""});
      if (minute != kAbsent) layout_.time_parts.push_back({minute, ":"});
    }
  }

  [[nodiscard]] std::size_t column_of_unit(std::string_view unit) const {
    const std::size_t column = header_ == nullptr ? kAbsent : column_called(unit, header_->cells);
    return column == layout_.user || column == layout_.item ? kAbsent : column;
  }

  /// Any one of the columns "year", "month" and so on would put the rows in a false order.
  void join_calendar_columns() {
    std::vector<std::size_t> units;
    for (const std::string_view unit : {"year", "quarter", "month", "week", "day", "hour", "minute"}) {
      if (column_of_unit(unit) != kAbsent) units.push_back(column_of_unit(unit));
    }
    const bool is_unit = std::ranges::count(units, layout_.time) > 0;
    if (!is_unit && is_clock_column(layout_.time)) units.push_back(layout_.time);
    if (units.size() < 2 || std::ranges::count(units, layout_.time) == 0) return;
    layout_.time = column_of_unit("year");
    for (const auto& [unit, mark] : {std::pair("month", "-"), std::pair("week", "-W"), std::pair("quarter", "-Q")}) {
      if (layout_.time_parts.empty() && column_of_unit(unit) != kAbsent)
        layout_.time_parts.push_back({column_of_unit(unit), mark});
    }
    if (column_of_unit("month") != kAbsent && column_of_unit("day") != kAbsent) {
      layout_.time_parts.push_back({column_of_unit("day"), "-"});
      join_clock(kAbsent);
    } else if (units.size() > 2) {
      layout_.time = kAbsent;
    }
    if (layout_.time != kAbsent && !layout_.time_parts.empty()) return;
    source_->fail(header_->line, "the time is spread over " + name_of(units[0]) + " and " + name_of(units[1]) +
                                     ".\nJoin them into one column, or name the one that orders the rows alone, as in "
                                     "--log-columns ITEM,USER,TIME.");
  }

  io::TextSource* source_;
  const Network* network_;
  LogLayout layout_;
  std::vector<SampledRow> rows_;
  const SampledRow* header_ = nullptr;
};

}  // namespace

std::optional<bool> parse_flag(std::string_view cell) {
  const std::string word = lower_case(cell);
  const auto is_among = [&](std::string_view words) { return std::ranges::count(io::words_of(words), word) > 0; };
  if (is_among("1 1.0 true t yes y")) return true;
  return is_among("0 0.0 false f no n") ? std::optional(false) : std::nullopt;
}

LogLayout find_log_layout(io::TextSource& source, const Network& network, const std::string& columns) {
  return LayoutFinder(source, network).find(columns);
}

}  // namespace seedwise::learning
