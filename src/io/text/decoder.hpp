#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace seedwise::io {

/// Turns a stream of bytes into valid UTF-8 in which every line ends in one line feed.
///
/// UTF-16 and UTF-32 are known by a byte-order mark, and UTF-16 also by its zero bytes. In any other file a byte that
/// is no part of valid UTF-8 is in the one-byte encoding that an XML declaration names, or else in Windows-1252. The
/// result does not depend on where the stream is cut into blocks.
class Decoder {
 public:
  /// Looks at the first bytes, and returns the length of the byte-order mark.
  std::size_t start(std::string_view bytes);
  /// Whether these bytes, coming next, are their own result.
  [[nodiscard]] bool keeps(std::string_view bytes) const;
  /// Appends the result to `text`. Stops early and returns false at something that is not text.
  bool decode(std::string_view bytes, bool last, std::string& text);

  /// "UTF-16" or "UTF-32"; empty for others.
  [[nodiscard]] std::string_view wide_encoding() const { return width_ == 1 ? "" : width_ == 2 ? "UTF-16" : "UTF-32"; }
  [[nodiscard]] bool had_mark() const { return had_mark_; }
  /// The encoding that the file names for itself, if that is not UTF-8.
  [[nodiscard]] const std::string& declared() const { return declared_; }
  /// The first character that was not UTF-8; empty if none was.
  [[nodiscard]] const std::string& first_legacy() const { return first_legacy_; }

 private:
  bool decode_narrow(std::string_view& bytes, bool last, std::string& text);
  bool decode_wide(std::string_view& bytes, std::string& text);
  [[nodiscard]] std::uint32_t unit_at(std::string_view bytes) const;
  void choose_upper_half(std::string_view start);
  void put(std::uint32_t code, std::string& text);

  unsigned width_ = 1;
  bool big_endian_ = false;
  bool had_mark_ = false;
  bool after_return_ = false;
  std::string held_;  // The start of a character that the last block cut in two.
  std::string first_legacy_;
  std::string declared_;
  std::array<std::uint32_t, 128> upper_half_{};  // The code of each byte from 0x80, or 0 if it has none.
};

/// The length of the UTF-8 sequence of several bytes that `bytes` starts with, and its code; 0 if there is none.
std::size_t read_utf8(std::string_view bytes, std::uint32_t& code);
void append_utf8(std::uint32_t code, std::string& text);

}  // namespace seedwise::io
