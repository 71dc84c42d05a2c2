#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "base/decimal.hpp"
#include "io/text/rows.hpp"
#include "network/labels.hpp"

namespace seedwise::io {

/// Quick readers for the commonest fields, eight bytes at a time. Each returns the end of the field, or null to leave
/// it to the general reader. They need a little-endian machine, and text that ends in a line feed and this padding.
inline constexpr std::size_t kPadding = 8;

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;
inline constexpr std::uint64_t kHighBits = 0x80 * kEachByte;

inline std::uint64_t word_at(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

/// The value of the digits at `at`, of which it reads up to eight and sets `count` to how many.
inline std::uint32_t read_digits(const char* at, std::uint32_t& count) {
  std::uint64_t word = word_at(at) ^ ('0' * kEachByte);
  count = std::countr_zero(((word + (0x80 - 10) * kEachByte) | word) & kHighBits) / 8;
  if (count == 0) return 0;
  // Neighbouring digits join into pairs, fours and then all eight.
  word <<= 64 - 8 * count;
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
  return static_cast<std::uint32_t>(word * 10000 + (word >> 32));
}

/// A label that is a number in LabelKey's sense.
inline const char* read_number_key(const char* at, LabelKey& key) {
  std::uint32_t size = 0;
  std::uint32_t value = read_digits(at, size);
  if (size == 0 || ((*at == '0') & (size > 1))) return nullptr;
  if (size == 8 && is_digit(at[8])) value = value * 10 + (at[size++] - '0');
  key = {at, size, value};
  return at + size;
}

/// A label that starts with a letter or digit and ends in visible ASCII, up to a separator, a tab or a line feed.
inline const char* read_text_key(const char* at, char separator, std::size_t longest, LabelKey& key) {
  const char* end = at;
  for (std::uint64_t stops = 0; stops == 0; end += std::countr_zero(stops) / 8) {
    const std::uint64_t word = word_at(end);
    const std::uint64_t differs = word ^ (static_cast<unsigned char>(separator) * kEachByte);
    stops = (((differs - kEachByte) & ~differs) | ((word - ('\n' + 1) * kEachByte) & ~word)) & kHighBits;
  }
  const bool starts_well = is_digit(*at) || ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z');
  if (!starts_well || static_cast<signed char>(end[-1]) <= ' ' || static_cast<std::size_t>(end - at) > longest)
    return nullptr;
  key = LabelKey::of({at, end});
  return end;
}

/// A number with no sign, which may still be infinite or no number. `end` is that of the text.
inline const char* read_plain_weight(const char* at, const char* end, double& weight) {
  if (at[0] == '0' && at[1] == '.') {
    static constexpr double kPowers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};
    std::uint32_t count = 0;
    // Both operands are exact, so the quotient is the nearest double.
    weight = read_digits(at + 2, count);
    weight /= kPowers[count];
    if (at[2 + count] == '\n') return at + 2 + count;
  }
  const auto [stop, error] = read_number(at, end, weight);
  return *at == '-' || error != std::errc{} ? nullptr : stop;
}

}  // namespace seedwise::io
