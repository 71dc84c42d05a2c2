#include "learn/read_log.hpp"

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/numbers.hpp"
#include "learn/log_layout.hpp"
#include "learn/times.hpp"
#include "network/labels.hpp"

namespace seedwise {
namespace learning {
namespace {

/// Reads a column of times: all numbers, or all dates in one order of day and month, which may show only late.
class TimeColumn {
 public:
  TimeColumn(const io::TextSource& source, bool decimal_comma) : source_(&source), decimal_comma_(decimal_comma) {}

  /// The time that the cell spells, for the adoption number `row`. `finish` may yet change it.
  double read(std::string_view cell, std::uint64_t line, std::size_t row) {
    // Under semicolons a point may still be a decimal one.
    const bool has_comma = cell.find(',') != std::string_view::npos;
    if (const auto number = io::parse_number(cell, decimal_comma_ && has_comma)) {
      settle(number_line_, date_line_, cell, line, "a number", "a date");
      return *number;
    }
    const Moment moment = parse_moment(cell);
    if (!moment.month_first && !moment.day_first) {
      source_->fail(line, "the time " + in_quotes(cell) + " is neither a number nor a date.\n" +
                              "Write it as in 17.5, 2024-03-25 or 2024-03-25 14:30:00.");
    }
    settle(date_line_, number_line_, cell, line, "a date", "a number");
    if (!moment.day_first) settle(month_first_line_, day_first_line_, cell, line, "month first", "day first");
    if (!moment.month_first) settle(day_first_line_, month_first_line_, cell, line, "day first", "month first");
    if (moment.month_first && moment.day_first && moment.month_first != moment.day_first) {
      if (if_day_first_.empty()) doubt_ = {std::string(cell), line, moment.has_slashes};
      if_day_first_.emplace_back(row, *moment.day_first);
    }
    return moment.month_first.value_or(moment.day_first.value_or(0));
  }

  void finish(AdoptionLog& log) const {
    const bool is_open = month_first_line_ == 0 && day_first_line_ == 0;
    const bool day_first = is_open ? !doubt_.has_slashes : day_first_line_ > 0;
    if (is_open && !if_day_first_.empty()) {
      log.notes.push_back({Note::Level::warning,
                           source_->at(doubt_.line, "dates such as " + in_quotes(doubt_.cell) + " were read with the " +
                                                        (day_first ? "day" : "month") +
                                                        " first. If that is wrong, write them as in 2024-03-25.")});
    }
    for (std::size_t i = 0; i < if_day_first_.size() && day_first; ++i) {
      log.adoptions[if_day_first_[i].first].time = if_day_first_[i].second;
    }
  }

 private:
  struct Doubt {
    std::string cell;
    std::uint64_t line = 0;
    bool has_slashes = false;
  };

  /// Notes a line that has one of two forms, of which a column may have only one.
  void settle(std::uint64_t& own, std::uint64_t other, std::string_view cell, std::uint64_t line, const char* form,
              const char* other_form) const {
    own = line;
    if (other == 0) return;
    source_->fail(line, "the time " + in_quotes(cell) + " is " + form + ", but that on line " + std::to_string(other) +
                            " is " + other_form + ".\nWrite all times in one way.");
  }

  const io::TextSource* source_;
  bool decimal_comma_;
  std::uint64_t number_line_ = 0, date_line_ = 0, month_first_line_ = 0, day_first_line_ = 0;
  std::vector<std::pair<std::size_t, double>> if_day_first_;
  Doubt doubt_;
};

class LogReader {
 public:
  LogReader(io::Bytes bytes, const Network& network, const std::string& columns)
      : source_(std::move(bytes)),
        network_(&network),
        layout_(find_log_layout(source_, network, columns)),
        times_(source_, layout_.dialect.decimal_comma),
        seen_(layout_.doubt.empty() ? 0 : network.node_count()) {}

  AdoptionLog read() {
    const auto use = [&](const io::Rows& row) {
      if (row.line() > layout_.header_line) take(row);
    };
    io::for_each_row(source_, layout_.dialect, use, [](const io::Rows& /*comment*/) {});
    if (log_.adoptions.empty()) {
      source_.fail(0, log_.outside == 0
                          ? "the log has no adoptions.\nGive one row for each: item, user and time."
                          : "none of the users, such as " + in_quotes(first_outside_) +
                                ", is in the network.\nLabels must match exactly. If the column is wrong (" +
                                layout_.words + "), use --log-columns ITEM,USER,TIME.");
    }
    add_notes();
    times_.finish(log_);
    number_items_by_label();
    return std::move(log_);
  }

 private:
  void take(const io::Rows& row) {
    if (row.fields().size() > layout_.width) {
      source_.fail(row.line(), "this row has " + count_text(row.fields().size(), "field") + ", but the first has " +
                                   std::to_string(layout_.width) +
                                   ".\nQuote any label or time that holds a separator.");
    }
    if (layout_.adopted != LogLayout::kAbsent && !is_adoption(row)) {
      ++refusals_;
      return;
    }
    const std::string_view item = layout_.item == LogLayout::kAbsent ? "-" : row[layout_.item];
    std::string_view time = row[layout_.time];
    if (item.empty() || row[layout_.user].empty()) {
      source_.fail(row.line(), std::string("this row has no ") + (item.empty() ? "item" : "user") +
                                   ".\nFill it in, or remove the row.");
    }
    if (time.empty() || io::is_missing_mark(time) || time == "NaT") {
      if (timeless_++ == 0) first_timeless_line_ = row.line();
      return;
    }
    const std::optional<NodeId> user = io::node_in_cell(row[layout_.user], *network_);
    if (!user) {
      if (log_.outside++ == 0) first_outside_ = row[layout_.user];
      return;
    }
    if (!seen_.empty() && seen_[*user]) source_.fail(row.line(), layout_.doubt);
    if (!seen_.empty()) seen_[*user] = true;
    if (!layout_.time_parts.empty()) time = joined_time(row);
    source_.check_label(row.line(), item);
    log_.adoptions.push_back({items_.intern(item), *user, times_.read(time, row.line(), log_.adoptions.size())});
  }

  [[nodiscard]] bool is_adoption(const io::Rows& row) const {
    const std::string_view cell = row[layout_.adopted];
    const std::optional<bool> flag = parse_flag(cell);
    if (flag || cell.empty() || io::is_missing_mark(cell)) return flag.value_or(false);
    source_.fail(row.line(), in_quotes(cell) + " in " + layout_.adopted_words +
                                 " is neither true nor false.\nUse true or false, yes or no, or 1 or 0.");
  }

  std::string_view joined_time(const io::Rows& row) {
    joined_ = row[layout_.time];
    for (const auto& [column, before, after] : layout_.time_parts) {
      if (row[column].empty()) continue;
      joined_.append(before)
          .append(row[column].size() == 1 && before == ":" ? "0" : "")
          .append(row[column])
          .append(after);
    }
    return joined_;
  }

  void add_notes() {
    const auto note = [&](bool warns, std::uint64_t line, const std::string& text) {
      log_.notes.push_back({warns ? Note::Level::warning : Note::Level::info, source_.at(line, text)});
    };
    note(layout_.is_guessed, 0,
         "read " + count_text(log_.adoptions.size() + log_.outside, "row") + ": " + layout_.words +
             (layout_.is_guessed ? ". If that guess is wrong, use --log-columns ITEM,USER,TIME." : "."));
    if (log_.outside > 0) {
      note(log_.outside > log_.adoptions.size(), 0,
           "left out " + count_text(log_.outside, "row") + " of users who are not in the network, such as " +
               in_quotes(first_outside_) + ".");
    }
    if (refusals_ > 0) {
      note(false, 0, "left out " + count_text(refusals_, "row") + " where " + layout_.adopted_words + " is not true.");
    }
    if (timeless_ > 0) {
      note(true, first_timeless_line_,
           "left out " + count_text(timeless_, "row") + " with no time, as of users who did not adopt.");
    }
    source_.note_encoding(log_.notes);
  }

  /// So that what is learned does not depend on the order of the rows.
  void number_items_by_label() {
    std::vector<std::uint32_t> order(items_.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::sort(order, {}, [&](std::uint32_t item) { return items_[item]; });
    std::vector<std::uint32_t> numbers(order.size());
    for (std::uint32_t i = 0; i < order.size(); ++i) numbers[order[i]] = i;
    for (Adoption& adoption : log_.adoptions) adoption.item = numbers[adoption.item];
  }

  io::TextSource source_;
  const Network* network_;
  LogLayout layout_;
  TimeColumn times_;
  std::vector<bool> seen_;  ///< By node, while the layout is in doubt.
  Labels items_;
  AdoptionLog log_;
  std::string first_outside_, joined_;
  std::uint64_t refusals_ = 0, timeless_ = 0, first_timeless_line_ = 0;
};

}  // namespace

AdoptionLog read_log(io::Bytes bytes, const Network& network, const std::string& columns) {
  return LogReader(std::move(bytes), network, columns).read();
}

}  // namespace learning

AdoptionLog read_log(const std::filesystem::path& path, const Network& network, const std::string& columns) {
  return learning::read_log(io::Bytes::open(path), network, columns);
}

}  // namespace seedwise
