#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace seedwise::io {

/// The finite number that a cell spells: `0.35`, `.35`, `+0.35`, `3.5e-1`, `35%`, `0,35`, `1,234.5`, `1.234,5`.
///
/// Empty if it spells none, or two: `1,234` needs `decimal_comma`, and `1.234` needs it unset.
std::optional<double> parse_number(std::string_view text, bool decimal_comma = false);
/// Whether `text` spells a number under either convention.
bool is_numeric(std::string_view text);
/// Why `parse_number` refused: "is not a number", or that it is ambiguous and how to write it.
std::string number_fault(std::string_view text);
/// The value of a run of digits. One too large for 64 bits gives the largest value, which any limit refuses.
std::optional<std::uint64_t> parse_count(std::string_view text);
/// Whether `text` is one of the words that programs write for a missing value, such as `NULL` and `NA`.
bool is_missing_mark(std::string_view text);
/// Whether `text` stands where a program could write no number: such a mark, `inf`, or one out of range.
bool is_failed_number(std::string_view text);
/// Removes and returns the sign or code of a currency at either end of `text`; empty if there is none.
std::string_view take_currency(std::string_view& text);
/// The whole number that `text` spells with `mark` between its thousands, if it does.
std::optional<double> parse_thousands(std::string_view text, char mark);
/// Whether `text` starts with a date or a time of day, in figures.
bool is_date(std::string_view text);
/// The value under `key`, or else under a usual name for a weight, in a row that ends like `{'weight': 0.5}`.
std::string_view dictionary_entry(std::string_view row, std::string_view key);

}  // namespace seedwise::io
