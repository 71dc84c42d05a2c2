#include "base/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>

#include "base/text.hpp"

namespace seedwise {
namespace {

/// Removes and returns the digits that `text` starts with.
std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_word(std::string_view& text, std::string_view word) {
  if (lower_case(text.substr(0, word.size())) != word) return false;
  text.remove_prefix(word.size());
  return true;
}

/// `inf`, `infinity`, `nan` or `nan(letters)`.
bool take_non_finite(std::string_view& text, double& number) {
  if (take_word(text, "infinity") || take_word(text, "inf")) {
    number = std::numeric_limits<double>::infinity();
    return true;
  }
  if (!take_word(text, "nan")) return false;
  number = std::numeric_limits<double>::quiet_NaN();
  const std::size_t close =
      text.find_first_not_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz", 1);
  if (text.starts_with('(') && close != std::string_view::npos && text[close] == ')') text.remove_prefix(close + 1);
  return true;
}

/// An `e` that no digits follow is not part of the number.
std::int64_t take_exponent(std::string_view& text) {
  constexpr std::int64_t kBeyondAnyText = std::int64_t{1} << 48;
  if (!text.starts_with('e') && !text.starts_with('E')) return 0;
  std::string_view rest = text.substr(1);
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  const std::string_view digits = take_digits(rest);
  if (!digits.empty()) text = rest;
  std::int64_t exponent = 0;
  for (const char digit : digits) exponent = std::min(exponent * 10 + (digit - '0'), kBeyondAnyText);
  return negative ? -exponent : exponent;
}

/// The double nearest to `digits` times ten to the `exponent`.
double nearest_double(std::string digits, std::int64_t exponent) {
  constexpr std::size_t kExactDigits = 15;
  constexpr auto kExactPowers = std::to_array({1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                               1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22});
  if (digits.size() <= kExactDigits && std::abs(exponent) < std::ssize(kExactPowers)) {
    // Both operands are exact, so the result is rounded once.
    double whole = 0;
    for (const char digit : digits) whole = whole * 10 + (digit - '0');
    return exponent < 0 ? whole / kExactPowers[-exponent] : whole * kExactPowers[exponent];
  }
  // The locale decides only the decimal mark, and this text has none.
  return std::strtod(digits.append("e").append(std::to_string(exponent)).c_str(), nullptr);
}

}  // namespace

std::from_chars_result read_decimal(const char* first, const char* last, double& number) {
  std::string_view rest(first, last);
  const bool negative = rest.starts_with('-');
  if (negative) rest.remove_prefix(1);
  double size = 0;
  if (!take_non_finite(rest, size)) {
    std::string digits(take_digits(rest));
    const auto before_point = std::ssize(digits);
    if (take_word(rest, ".")) digits += take_digits(rest);
    if (digits.empty()) return {first, std::errc::invalid_argument};
    const std::int64_t exponent = take_exponent(rest) - (std::ssize(digits) - before_point);
    digits.erase(0, digits.find_first_not_of('0'));
    if (!digits.empty()) {
      size = nearest_double(std::move(digits), exponent);
      if (size == 0 || std::isinf(size)) return {last - rest.size(), std::errc::result_out_of_range};
    }
  }
  number = negative ? -size : size;
  return {last - rest.size(), std::errc{}};
}

}  // namespace seedwise
