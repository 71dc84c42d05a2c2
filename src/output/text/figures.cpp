#include "output/text/figures.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace seedwise {
namespace {

/// Outside this range digits are unreadable without an exponent, and scaling by a power of ten is no longer exact.
bool needs_exponent(double number) { return number != 0 && !(std::abs(number) >= 1e-9 && std::abs(number) < 1e15); }

template <class... Format>
std::string digits_of(double number, Format... format) {
  std::array<char, 64> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number, format...).ptr};
}

std::string with_commas(std::string text) {
  const std::size_t first_digit = text.starts_with('-') ? 1 : 0;
  for (std::size_t end = std::min(text.find('.'), text.size()); end > first_digit + 3; end -= 3) {
    text.insert(end - 3, 1, ',');
  }
  return text;
}

/// `number` in units of 1 / `per`, as in per cent. The direction is checked against `number` itself, so that 0.999
/// rounded down is 99.9% although the double is a little less.
std::string rounded_figure(double number, double per, int digits, Round round) {
  if (needs_exponent(number * per)) {
    return round == Round::nearest ? digits_of(number * per, std::chars_format::general, digits)
                                   : digits_of(number * per);
  }
  const double scale = std::pow(10.0, decimals_for(number * per, digits));
  double units = std::round(number * per * scale);
  if (round == Round::down && units / (scale * per) > number) --units;
  if (round == Round::up && units / (scale * per) < number) ++units;
  return with_commas(digits_of(units / scale, std::chars_format::fixed));
}

}  // namespace

int decimals_for(double number, int digits) {
  if (number == 0 || needs_exponent(number)) return 0;
  return std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(number)))));
}

std::string figure(double number, int digits, Round round) { return rounded_figure(number, 1, digits, round); }

std::string percent(double share, int digits, Round round) { return rounded_figure(share, 100, digits, round) + "%"; }

std::string fixed_figure(double number, int decimals) {
  if (std::abs(number) >= 1 && needs_exponent(number)) return digits_of(number, std::chars_format::scientific, 5);
  return with_commas(digits_of(number, std::chars_format::fixed, decimals));
}

}  // namespace seedwise
