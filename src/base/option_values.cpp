#include "base/option_values.hpp"

#include <cctype>
#include <cmath>
#include <optional>
#include <string_view>

#include "base/decimal.hpp"
#include "seedwise/error.hpp"

namespace seedwise {
namespace {

template <class Number>
std::optional<Number> spelled_by(std::string_view text) {
  Number number{};
  const auto [end, error] = read_number(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

[[noreturn]] void refuse_value(const std::string& text, const std::string& wanted) {
  throw InputError("\"" + text + "\" is not " + wanted + ".");
}

}  // namespace

std::uint64_t parse_count(const std::string& text, std::uint64_t most) {
  std::optional<std::uint64_t> count = spelled_by<std::uint64_t>(text);
  if (const auto real = spelled_by<double>(text); !count && real && *real >= 0 && *real < 0x1p53) {
    if (*real == std::floor(*real)) count = static_cast<std::uint64_t>(*real);  // Such as 1e6.
  }
  if (!count) refuse_value(text, "a whole number of 0 or more");
  if (*count > most) refuse_value(text, "a number from 0 to " + std::to_string(most));
  return *count;
}

double parse_number(const std::string& text) {
  const auto number = spelled_by<double>(text);
  if (!number || !std::isfinite(*number)) refuse_value(text, "a number, such as 0.05 or 30");
  return *number;
}

std::uint64_t parse_size(const std::string& text) {
  std::string digits = text;
  for (char& c : digits) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (digits.ends_with('B')) digits.resize(digits.size() - (digits.ends_with("IB") ? 2 : 1));
  const std::size_t unit = digits.empty() ? std::string::npos : std::string_view("KMGT").find(digits.back());
  if (unit != std::string::npos) digits.pop_back();
  const int shift = unit == std::string::npos ? 0 : 10 * static_cast<int>(unit + 1);
  const double bytes = std::ldexp(spelled_by<double>(digits).value_or(0), shift);
  if (!(bytes >= 1 && bytes < 0x1p63)) refuse_value(text, "a size, such as 500M or 2G");
  return static_cast<std::uint64_t>(bytes);
}

Reach parse_reach(const std::string& text) {
  const bool is_percentage = text.ends_with('%');
  const auto number = spelled_by<double>(std::string_view(text).substr(0, text.size() - (is_percentage ? 1 : 0)));
  if (!number || !std::isfinite(*number) || *number < 0 || (is_percentage && *number > 100)) {
    refuse_value(text, "a spread such as 5000, or a share from 0% to 100%");
  }
  return {*number, is_percentage};
}

const std::string& parse_word(const std::string& text) {
  if (text.empty()) throw InputError("the value is empty.");
  return text;
}

}  // namespace seedwise
