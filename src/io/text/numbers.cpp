#include "io/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/decimal.hpp"
#include "base/text.hpp"
#include "io/text/rows.hpp"

namespace seedwise::io {
namespace {

constexpr auto kAbsent = std::string_view::npos;

/// Whether all of `text` is a number. One that is out of range leaves `number` as it was.
template <class Number>
bool spans_all(std::string_view text, Number& number) {
  return !text.empty() && read_number(text.data(), text.data() + text.size(), number).ptr == text.data() + text.size();
}

/// Whether `text` is a whole number with `mark` between its thousands.
bool is_grouped(std::string_view text, char mark) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0') return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text.size() - i) % 4 == 0 ? text[i] != mark : !is_digit(text[i])) return false;
  }
  return true;
}

/// Rewrites a number with a decimal point and no grouping. Returns false if it is ambiguous.
bool settle_marks(std::string& number, bool decimal_comma) {
  const std::size_t last = number.find_last_of(".,");
  const bool one_mark = last != kAbsent && number.find_first_of(".,") == last;
  if (one_mark && is_grouped(number, decimal_comma ? '.' : ',')) return false;
  for (const char mark : {',', '.', ' ', '\''}) {
    if (one_mark && number[last] == mark) continue;
    const bool whole = last == kAbsent || number[last] == mark;
    if (is_grouped(std::string_view(number).substr(0, whole ? kAbsent : last), mark)) {
      std::erase(number, mark);
      break;
    }
  }
  std::ranges::replace(number, ',', '.');
  return true;
}

std::string with_ascii_signs(std::string_view text) {
  std::string result(text);
  for (const std::string_view sign : {"\u2212", "\u00a0", "\u202f"}) {
    for (std::size_t at = result.find(sign); at != kAbsent; at = result.find(sign, at)) {
      result.replace(at, sign.size(), sign == "\u2212" ? "-" : " ");
    }
  }
  return result;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, bool decimal_comma) {
  if (!decimal_comma) {
    if (const auto plain = parse_finite(text)) return plain;
  }
  constexpr std::size_t kLongest = 400;
  if (text.size() > kLongest) return std::nullopt;
  text = trimmed(text);
  const bool percent = text.ends_with('%');
  if (percent) text.remove_suffix(1);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string number(trimmed(with_ascii_signs(text)));
  if (!settle_marks(number, decimal_comma)) return std::nullopt;
  const auto value = parse_finite(number);
  if (!value || !percent) return value;
  // Shifting the digits makes 35% the very same double as 0.35, which dividing need not.
  return parse_finite(number + "e-2").value_or(*value / 100);
}

bool is_numeric(std::string_view text) {
  return std::ranges::any_of(text, is_digit) && (parse_number(text, false) || parse_number(text, true));
}

std::string number_fault(std::string_view text) {
  return is_numeric(text) ? "could have a decimal mark or a thousands mark; write it with no thousands mark, or with "
                            "a fourth decimal"
                          : "is not a number";
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t count = std::numeric_limits<std::uint64_t>::max();
  return spans_all(text, count) ? std::optional(count) : std::nullopt;
}

bool is_missing_mark(std::string_view text) {
  constexpr auto kMarks = std::to_array<std::string_view>(
      {"NULL", "null", "Null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "\\N"});
  return text.size() <= 4 && std::ranges::find(kMarks, text) != kMarks.end();
}

bool is_failed_number(std::string_view text) {
  double number = 0;
  return is_missing_mark(text) || (spans_all(text, number) && !parse_finite(text));
}

std::string_view dictionary_entry(std::string_view row, std::string_view key) {
  if (key.empty()) {
    for (const std::string_view usual : {"probability", "prob", "p", "weight"}) {
      if (const std::string_view entry = dictionary_entry(row, usual); !entry.empty()) return entry;
    }
    return {};
  }
  const std::size_t at = row.find("'" + std::string(key) + "':");
  if (at == kAbsent) return {};
  row.remove_prefix(at + key.size() + 3);
  std::string_view entry = trimmed(row.substr(0, row.find_first_of(",}")));
  if (entry.starts_with("np.") && entry.ends_with(')') && entry.find('(') != kAbsent) {  // NumPy 2's `np.float64(0.5)`.
    entry = entry.substr(entry.find('(') + 1);
    entry.remove_suffix(1);
  }
  return entry;
}

std::string_view take_currency(std::string_view& text) {
  constexpr auto kCurrencies = std::to_array<std::string_view>(
      {"US$", "CA$", "AU$", "NZ$", "HK$", "A$",  "C$",  "R$",  "S$",  "$",   "€",   "£",   "¥",
       "￥",  "₹",   "₩",   "₽",   "₺",   "₦",   "₱",   "₪",   "฿",   "zł",  "kr",  "Rs.", "Rs",
       "Rp",  "USD", "EUR", "GBP", "JPY", "CNY", "INR", "CHF", "CAD", "AUD", "NZD", "BRL", "MXN",
       "SEK", "NOK", "DKK", "PLN", "CZK", "ZAR", "KRW", "SGD", "HKD", "元",  "円"});
  for (const std::string_view currency : kCurrencies) {
    if (!text.starts_with(currency) && !text.ends_with(currency)) continue;
    text = trimmed(text.substr(text.starts_with(currency) ? currency.size() : 0, text.size() - currency.size()));
    return currency;
  }
  return {};
}

std::optional<double> parse_thousands(std::string_view text, char mark) {
  std::string digits(text);
  std::erase(digits, mark);
  return is_grouped(text, mark) ? parse_finite(digits) : std::nullopt;
}

bool is_date(std::string_view text) {
  std::string shape;
  for (const char c : text.substr(0, 11)) shape += is_digit(c) ? '9' : c == 'T' ? ' ' : c;
  shape.resize(std::min(shape.find(' '), shape.size()));
  constexpr auto kShapes =
      std::to_array<std::string_view>({"9999-99-99", "9999/99/99", "99/99/9999", "9/99/9999", "99/9/9999", "9/9/9999",
                                       "99.99.9999", "99-99-9999", "99:99:99"});
  return std::ranges::find(kShapes, shape) != kShapes.end();
}

}  // namespace seedwise::io
