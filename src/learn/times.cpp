#include "learn/times.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "base/text.hpp"
#include "io/text/rows.hpp"

namespace seedwise::learning {
namespace {

constexpr auto kMonthNames =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july", "august",
                                     "september", "october", "november", "december"});
/// Words that say nothing about the moment.
constexpr auto kIdleWords =
    std::to_array<std::string_view>({"t", "z", "utc", "gmt", "at", "of", "st", "nd", "rd", "th"});
constexpr auto kDayNames =
    std::to_array<std::string_view>({"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});
/// With their hours ahead of UTC. Where a name is used in several places, all rows are off alike, which does no harm.
constexpr auto kZones = std::to_array<std::pair<std::string_view, double>>(
    {{"est", -5},  {"edt", -4}, {"cst", -6}, {"cdt", -5},  {"mst", -7},  {"mdt", -6},  {"pst", -8}, {"pdt", -7},
     {"wet", 0},   {"west", 1}, {"bst", 1},  {"cet", 1},   {"cest", 2},  {"eet", 2},   {"eest", 3}, {"msk", 3},
     {"ist", 5.5}, {"jst", 9},  {"kst", 9},  {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}});

bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

/// Takes a text apart into a time of day, a zone, a month's name and up to three other numbers, in any order.
class MomentParser {
 public:
  explicit MomentParser(std::string_view text) : rest_(text) {}

  Moment parse() {
    while (!rest_.empty()) {
      if (!take_piece()) return {};
    }
    const double time = clock_.value_or(0) - zone_;
    if (count_ == 0 && month_ == 0)
      return {clock_ ? std::optional(time) : clock_, clock_ ? std::optional(time) : clock_};
    const auto at = [&](Number year, int month, int day) -> std::optional<double> {
      if (month < 1 || month > 12 || day > 31 || (year.digits != 2 && year.digits != 4)) return std::nullopt;
      const int whole_year = year.value + (year.digits == 4 ? 0 : year.value < 69 ? 2000 : 1900);
      const std::chrono::year_month_day date{std::chrono::year(whole_year), std::chrono::month(month),
                                             std::chrono::day(day)};
      if (!date.ok()) return std::nullopt;
      return 86400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) + time;
    };
    const auto only = [](std::optional<double> moment) { return Moment{moment, moment}; };
    const auto [first, second, third] = numbers_;
    const bool year_first = first.digits == 4;
    if (period_ != 0) {
      if (count_ != 2 || month_ != 0 || year_first == (second.digits == 4)) return {};
      const auto [year, number] = year_first ? std::pair(first, second.value) : std::pair(second, first.value);
      return only(period_ == 'q' ? at(year, 3 * std::min(number, 5) - 2, 1) : in_week(at(year, 1, 4), number));
    }
    if (month_ > 0) {
      if (count_ != 2) return count_ == 1 && year_first ? only(at(first, month_, 1)) : Moment{};
      return only(year_first ? at(first, month_, second.value) : at(second, month_, first.value));
    }
    if (count_ == 1 && first.digits == 8)
      return only(at({first.value / 10000, 4}, first.value / 100 % 100, first.value % 100));
    if (count_ == 2 && second.digits == 4) return only(at(second, first.value, 1));
    if (count_ >= 2 && year_first) return only(at(first, second.value, count_ == 3 ? third.value : 1));
    if (count_ < 3) return {};
    return {at(third, first.value, second.value), at(third, second.value, first.value), has_slashes_};
  }

 private:
  struct Number {
    int value = 0;
    std::size_t digits = 0;
  };

  /// The Monday of an ISO week. The first has the 4th of January, and the epoch was a Thursday.
  static std::optional<double> in_week(std::optional<double> fourth, int week) {
    if (!fourth || week > 53) return std::nullopt;
    return 86400 * (7 * (std::floor((*fourth / 86400 + 3) / 7) + week - 1) - 3);
  }

  bool skip(char mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Of at most nine digits; the rest are only counted.
  Number take_number() {
    Number number;
    for (; !rest_.empty() && io::is_digit(rest_.front()); rest_.remove_prefix(1)) {
      if (++number.digits <= 9) number.value = 10 * number.value + (rest_.front() - '0');
    }
    return number;
  }

  bool take_piece() {
    const char c = rest_.front();
    if (is_letter(c)) return take_word();
    if (c == '(' && clock_ && rest_.ends_with(')')) rest_ = " ";  // A zone's name, after its offset.
    for (const std::string_view blank : {" ", "\u00a0", "\u202f"}) {
      if (!rest_.starts_with(blank)) continue;
      rest_.remove_prefix(blank.size());
      return true;
    }
    if (clock_ && (c == '+' || c == '-')) return take_zone();
    if (!io::is_digit(c)) {
      has_slashes_ = has_slashes_ || c == '/';
      rest_.remove_prefix(1);
      return std::string_view(" \t/-.,").find(c) != std::string_view::npos;
    }
    const Number number = take_number();
    if (number.digits == 6 && count_ == 1 && numbers_[0].digits == 8)
      return set_clock(number.value / 10000, number.value / 100 % 100, number.value % 100);
    // Server logs put a colon between the year and the hour.
    if (skip(':') && number.digits != 4) return take_clock(number.value);
    if (count_ == numbers_.size()) return false;
    numbers_[count_++] = number;
    return true;
  }

  bool take_clock(int hours) {
    const Number minutes = take_number();
    double seconds = skip(':') ? take_number().value : 0;
    if (rest_.size() > 1 && io::is_digit(rest_[1]) && (skip('.') || skip(','))) {
      const Number part = take_number();
      seconds += part.value / std::pow(10.0, std::min<double>(part.digits, 9));
    }
    return minutes.digits == 2 && set_clock(hours, minutes.value, seconds);
  }

  bool set_clock(int hours, int minutes, double seconds) {
    if (clock_ || hours > 24 || minutes > 59 || seconds >= 61) return false;
    clock_ = 3600.0 * hours + 60.0 * minutes + seconds;
    return true;
  }

  bool take_zone() {
    const double sign = rest_.front() == '-' ? -1 : 1;
    rest_.remove_prefix(1);
    const Number number = take_number();
    const int minutes = number.digits == 4 ? number.value % 100 : skip(':') ? take_number().value : 0;
    zone_ = sign * (3600.0 * (number.digits == 4 ? number.value / 100 : number.value) + 60.0 * minutes);
    return number.digits > 0 && number.digits <= 4 && std::abs(zone_) <= 15 * 3600;
  }

  bool take_word() {
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_letter) - rest_.begin());
    std::string word = lower_case(rest_.substr(0, length));
    rest_.remove_prefix(length);
    if ((word == "a" || word == "p") && skip('.') && (skip('m') || skip('M'))) word += 'm';
    if (word == "w" || word == "q") return std::exchange(period_, word.front()) == 0;
    const auto zone = std::ranges::find(kZones, word, &std::pair<std::string_view, double>::first) - kZones.begin();
    if (zone < std::ssize(kZones)) {
      if (zone_ == 0) zone_ = 3600 * kZones[zone].second;
      return clock_.has_value();
    }
    if (std::ranges::find(kIdleWords, word) != kIdleWords.end()) return true;
    if (word == "am" || word == "pm") {
      if (!clock_ || *clock_ >= 13 * 3600) return false;
      clock_ = std::fmod(*clock_, 12 * 3600) + (word == "pm" ? 12 * 3600 : 0);
      return true;
    }
    const auto is_named = [&](std::string_view name) { return word.size() >= 3 && name.starts_with(word); };
    if (std::ranges::any_of(kDayNames, is_named)) return true;
    const auto month = std::ranges::find_if(kMonthNames, is_named) - kMonthNames.begin();
    return month < std::ssize(kMonthNames) && std::exchange(month_, static_cast<int>(month) + 1) == 0;
  }

  std::string_view rest_;
  std::array<Number, 3> numbers_;
  std::size_t count_ = 0;
  int month_ = 0;    ///< If it was named.
  char period_ = 0;  ///< 'w' or 'q', if a number is that of a week or a quarter.
  std::optional<double> clock_;
  double zone_ = 0;
  bool has_slashes_ = false;
};

}  // namespace

Moment parse_moment(std::string_view text) { return MomentParser(text).parse(); }

}  // namespace seedwise::learning
