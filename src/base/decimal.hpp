#pragma once

#include <charconv>
#include <type_traits>
#include <version>

namespace seedwise {

/// `std::from_chars` for a double, for standard libraries that lack it, as libc++ does before version 20. It takes the
/// same texts, rounds to the nearest double, and ignores the locale.
std::from_chars_result read_decimal(const char* first, const char* last, double& number);

/// `std::from_chars`, with any standard library.
template <class Number>
std::from_chars_result read_number(const char* first, const char* last, Number& number) {
#ifndef __cpp_lib_to_chars
  if constexpr (std::is_floating_point_v<Number>) {
    return read_decimal(first, last, number);
  } else
#endif
    return std::from_chars(first, last, number);
}

}  // namespace seedwise
