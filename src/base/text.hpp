#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "seedwise/error.hpp"

namespace seedwise {

/// Small helpers for messages and option values.

/// `text` with control characters and invalid UTF-8 written as escapes, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// A label or other user text inside a message: in double quotes, printable, and cut short if long.
std::string in_quotes(std::string_view text);
/// A number inside a message, to at most ten significant digits.
std::string number_text(double number);
/// A number in the fewest digits that read back exactly, whatever the locale.
std::string exact_text(double number);
/// "1 node", "1,200 nodes".
std::string count_text(std::uint64_t count, std::string_view noun);
/// Lowers ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);
/// The finite number that the whole of `text` spells, if any.
std::optional<double> parse_finite(std::string_view text);

/// The one of the first `count` values of an enumeration that has this name, in any letter case. Throws InputError.
template <class Enum>
Enum parse_name(std::string_view name, std::size_t count, const std::string& option) {
  std::string choices;
  for (std::size_t i = 0; i < count; ++i) {
    if (to_string(static_cast<Enum>(i)) == lower_case(name)) return static_cast<Enum>(i);
    choices.append(i == 0 ? "" : i + 1 == count ? " or " : ", ").append(to_string(static_cast<Enum>(i)));
  }
  throw InputError("There is no " + option + " " + in_quotes(name) + ".\nUse --" + option + " " + choices + ".");
}

}  // namespace seedwise
