#include "learn/log_layout.hpp"

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/numbers.hpp"
#include "learn/times.hpp"

namespace seedwise::learning {
namespace {

constexpr std::size_t kAbsent = LogLayout::kAbsent;
constexpr std::size_t kSampleBytes = 1 << 15;
constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kMostTitleRows = 20;

// The usual names, best first, without case, punctuation or an ending such as "id".
constexpr std::string_view kItemNames =
    "item cascade action product content topic hashtag url story meme innovation campaign tweet post message video "
    "article movie song app link tag info event";
constexpr std::string_view kUserNames =
    "user node adopter person customer member actor account individual screen author employee doctor patient "
    "household respondent participant vertex agent who u uid id name";
constexpr std::string_view kTimeNames =
    "timestamp datetime date time t ts when adopted adoption adoptiontime adoptiondate createdat adoptedat created toa "
    "unixtime epoch day week month year period round step wave hour minute second seconds";

constexpr std::string_view kNameThem =
    "\nName the columns, as in --log-columns ITEM,USER,TIME or --log-columns USER,TIME.";

struct SampledRow {
  std::vector<std::string> cells;
  std::uint64_t line = 0;
};

std::vector<SampledRow> first_rows(io::TextSource& source, io::Dialect dialect) {
  io::Rows rows(source.peek_lines(kSampleBytes), source.line(), dialect, source);
  std::vector<SampledRow> sample;
  for (auto step = rows.step(); sample.size() < kSampleRows; step = rows.step()) {
    if (step == io::Rows::Step::end || step == io::Rows::Step::open_quote) break;
    if (step != io::Rows::Step::row) continue;
    sample.push_back({{}, rows.line()});
    for (const io::Field& field : rows.fields()) sample.back().cells.emplace_back(field.text);
  }
  return sample;
}

/// The first separator that gives most rows one number of fields, above 1. Blanks come last, as dates have them too.
io::Dialect find_dialect(io::TextSource& source) {
  for (const char separator : {'\t', ';', '|', ','}) {
    const io::Dialect dialect{.separator = separator, .marks_start_labels = true, .decimal_comma = separator == ';'};
    const std::vector<SampledRow> rows = first_rows(source, dialect);
    const auto split = std::ranges::count_if(rows, [](const SampledRow& row) { return row.cells.size() > 1; });
    if (split > 0 && 2 * split >= std::ssize(rows)) return dialect;
  }
  return {};
}

std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name);
  std::erase_if(bare, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; });
  return bare;
}

/// The column with the best of these names that is not `taken`.
std::size_t column_among(const SampledRow& header, std::string_view names,
                         std::initializer_list<std::size_t> taken = {}) {
  for (const std::string_view name : io::words_of(names)) {
    for (const char* ending : {"id", "", "name", "s"}) {
      for (std::size_t column = 0; column < header.cells.size(); ++column) {
        const bool is_free = std::ranges::find(taken, column) == taken.end();
        if (is_free && bare_name(header.cells[column]) == std::string(name) + ending) return column;
      }
    }
  }
  return kAbsent;
}

bool is_time(std::string_view cell) {
  const Moment moment = parse_moment(cell);
  return io::is_numeric(cell) || moment.day_first || moment.month_first;
}

std::string listed(const SampledRow& row) {
  std::string text;
  for (std::size_t i = 0; i < std::min<std::size_t>(row.cells.size(), 12); ++i)
    text += (i > 0 ? ", " : "") + in_quotes(row.cells[i]);
  return text;
}

class LayoutFinder {
 public:
  LayoutFinder(io::TextSource& source, const Network& network)
      : source_(&source),
        network_(&network),
        layout_{find_dialect(source)},
        rows_(first_rows(source, layout_.dialect)) {
    if (rows_.empty()) source.fail(0, "the log has no rows.\nGive one row for each adoption: item, user and time.");
  }

  LogLayout find(const std::string& columns) {
    if (!columns.empty()) {
      take_named(columns);
    } else if (!take_usual_names()) {
      guess_by_content();
    }
    join_date_and_clock();
    layout_.width = (header_ != nullptr ? *header_ : rows_.front()).cells.size();
    if (layout_.clock != kAbsent) layout_.width = std::max(layout_.width, layout_.clock + 1);
    if (header_ != nullptr) layout_.header_line = header_->line;
    layout_.words = (layout_.item == kAbsent ? "one cascade, with" : "items in " + name_of(layout_.item) + ",") +
                    " users in " + name_of(layout_.user) + " and times in " + name_of(layout_.time);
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

  bool take_usual_names() {
    for (const SampledRow& row : std::span(rows_).first(std::min(rows_.size(), kMostTitleRows))) {
      if (std::ranges::any_of(row.cells, [](const std::string& cell) { return is_time(cell); })) continue;
      const std::size_t time = time_column(row);
      const std::size_t user = column_among(row, kUserNames, {time});
      if (time == kAbsent || user == kAbsent) continue;
      header_ = &row;
      layout_.time = time;
      layout_.user = user;
      layout_.item = column_among(row, kItemNames, {time, user});
      if (layout_.item == kAbsent && row.cells.size() > 2) {
        layout_.doubt = "a user comes twice, and none of " + listed(row) + " is known as a column of items." +
                        std::string(kNameThem);
        layout_.is_guessed = true;
      }
      return true;
    }
    return false;
  }

  /// Failing a usual name, one such as "purchase_date".
  static std::size_t time_column(const SampledRow& header) {
    if (const std::size_t column = column_among(header, kTimeNames); column != kAbsent) return column;
    const auto found = std::ranges::find_if(header.cells, [](const std::string& cell) {
      const std::string name = bare_name(cell);
      return name.find("time") != std::string::npos || name.starts_with("date") || name.ends_with("date") ||
             cell.ends_with("_at");
    });
    return found == header.cells.end() ? kAbsent : found - header.cells.begin();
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
      const double share =
          share_where(column, [&](std::string_view cell) { return io::node_in_cell(cell, *network_).has_value(); });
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
    if (!is_date_column(layout_.time)) return;
    const std::size_t named = header_ == nullptr ? kAbsent : column_among(*header_, "time clock hour", {layout_.time});
    const std::size_t column = named != kAbsent ? named : layout_.time + 1;
    if (column != layout_.user && column != layout_.item && is_clock_column(column)) layout_.clock = column;
  }

  io::TextSource* source_;
  const Network* network_;
  LogLayout layout_;
  std::vector<SampledRow> rows_;
  const SampledRow* header_ = nullptr;
};

}  // namespace

LogLayout find_log_layout(io::TextSource& source, const Network& network, const std::string& columns) {
  return LayoutFinder(source, network).find(columns);
}

}  // namespace seedwise::learning
