#pragma once

#include <cstdint>
#include <string>

namespace seedwise {

/// Strict readers of option values: "010" is ten, and "-1" never wraps round. Each throws InputError.

std::uint64_t parse_count(const std::string& text, std::uint64_t most = UINT64_MAX);
double parse_number(const std::string& text);
/// Bytes, from "2G", "1.5GB", "512MiB" or a plain number. Units are powers of 1024.
std::uint64_t parse_size(const std::string& text);
/// A spread to get to: a number, or a percentage of the total value.
struct Reach {
  double number = 0;
  bool is_percentage = false;

  /// 100% is exactly `total`.
  [[nodiscard]] double of(double total) const {
    if (!is_percentage) return number;
    return number == 100 ? total : number * total / 100;
  }
};
/// From "5000" or "30%".
Reach parse_reach(const std::string& text);
/// `text`, unless it is empty, as when a shell variable was not set.
const std::string& parse_word(const std::string& text);

}  // namespace seedwise
