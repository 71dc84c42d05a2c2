#include "io/text/decoder.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/text.hpp"

namespace seedwise::io {
namespace {

using namespace std::string_view_literals;

constexpr std::uint32_t kByteOrderMark = 0xFEFF;
constexpr std::uint32_t kDosEndOfFile = 0x1A;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere a byte is its own code point.
constexpr std::array<std::uint16_t, 32> kWindows1252{0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                                     0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                                     0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                                     0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

bool is_surrogate(std::uint32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

/// Whether a byte is ASCII that needs no care.
bool is_plain_byte(char byte) {
  return (static_cast<signed char>(byte) > 0) & (byte != '\r') & (byte != static_cast<char>(kDosEndOfFile));
}

/// The value of `encoding` in an XML declaration.
std::string declared_encoding(std::string_view start) {
  start.remove_prefix(std::min(start.find_first_not_of(" \t\r\n"), start.size()));
  start = start.substr(0, start.find("?>"));
  const std::size_t open = start.find_first_of("\"'", start.find("encoding"));
  if (!start.starts_with("<?xml") || open == std::string_view::npos) return "";
  const std::string name(start.substr(open + 1, start.find(start[open], open + 1) - open - 1));
  const bool plain = lower_case(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  return plain ? name : "";
}

}  // namespace

std::size_t read_utf8(std::string_view bytes, std::uint32_t& code) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  std::uint32_t value = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    value = value << 6 | (byte & 0x3F);
  }
  if (value < (length == 4 ? 0x10000 : length == 3 ? 0x800 : 0) || value > 0x10FFFF || is_surrogate(value)) return 0;
  code = value;
  return length;
}

void Decoder::choose_upper_half(std::string_view start) {
  for (std::uint32_t i = 0; i < upper_half_.size(); ++i) upper_half_[i] = i < 32 ? kWindows1252[i] : 0x80 + i;
  const std::string name = declared_encoding(start);
  const std::string lower = lower_case(name);
  // Files that say Latin-1 often mean Windows-1252, which only adds to it.
  if (name.empty() || lower.starts_with("utf") || lower.ends_with("ascii")) return;
  declared_ = name;
  if (lower == "iso-8859-1" || lower == "latin1") return;
  upper_half_.fill(0);
  const iconv_t converter = iconv_open("UTF-8", name.c_str());
  if (converter == reinterpret_cast<iconv_t>(-1)) return;
  bool one_byte = true;
  for (std::uint32_t i = 0; i < upper_half_.size(); ++i) {
    char byte = static_cast<char>(0x80 + i);
    std::array<char, 16> utf8{};
    char* from = &byte;
    char* to = utf8.data();
    std::size_t left = 1;
    std::size_t room = utf8.size();
    if (iconv(converter, &from, &left, &to, &room) == static_cast<std::size_t>(-1)) one_byte &= errno != EINVAL;
    iconv(converter, nullptr, nullptr, &to, &room);
    if (to != utf8.data()) read_utf8({utf8.data(), to}, upper_half_[i]);
  }
  iconv_close(converter);
  if (!one_byte) upper_half_.fill(0);
}

void append_utf8(std::uint32_t code, std::string& text) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(0xFF80 >> more | code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | (code >> (6 * i) & 0x3F)));
}

std::size_t Decoder::start(std::string_view bytes) {
  choose_upper_half(bytes);
  for (const auto mark : {"\xef\xbb\xbf"sv, "\xff\xfe\0\0"sv, "\0\0\xfe\xff"sv, "\xff\xfe"sv, "\xfe\xff"sv}) {
    if (!bytes.starts_with(mark)) continue;
    had_mark_ = true;
    width_ = mark.size() == 3 ? 1 : static_cast<unsigned>(mark.size());
    big_endian_ = mark.back() == '\xff';
    return mark.size();
  }
  std::array<std::size_t, 2> zeros{};
  bytes = bytes.substr(0, 256);
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  if (many >= 2 && 8 * many > bytes.size() && 8 * few < many) width_ = 2;
  big_endian_ = zeros[0] > zeros[1];
  return 0;
}

bool Decoder::keeps(std::string_view bytes) const {
  if (width_ != 1 || after_return_ || !held_.empty()) return false;
  unsigned char special = 0;
  for (const char byte : bytes) special |= static_cast<unsigned char>(!is_plain_byte(byte));
  return special == 0;
}

bool Decoder::decode(std::string_view bytes, bool last, std::string& text) {
  held_.append(bytes);
  bytes = held_;
  const bool sound = width_ == 1 ? decode_narrow(bytes, last, text) : decode_wide(bytes, text);
  held_.erase(0, held_.size() - bytes.size());
  return sound && (!last || held_.empty());
}

bool Decoder::decode_narrow(std::string_view& bytes, bool last, std::string& text) {
  while (!bytes.empty()) {
    if (!after_return_) {
      const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(bytes, is_plain_byte) - bytes.begin());
      text.append(bytes.substr(0, plain));
      bytes.remove_prefix(plain);
      if (bytes.empty()) break;
    }
    std::uint32_t code = static_cast<unsigned char>(bytes[0]);
    if (code == 0) return false;
    if (code >= 0x80 && bytes.size() < 4 && !last) break;
    const std::size_t length = code < 0x80 ? 1 : read_utf8(bytes, code);
    if (length == 0) code = upper_half_[code - 0x80];
    if (code == 0) return false;
    if (length == 0 && first_legacy_.empty()) append_utf8(code, first_legacy_);
    put(code, text);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return true;
}

bool Decoder::decode_wide(std::string_view& bytes, std::string& text) {
  for (; bytes.size() >= width_; bytes.remove_prefix(width_)) {
    std::uint32_t code = unit_at(bytes);
    if (width_ == 2 && code >= 0xD800 && code < 0xDC00) {
      if (bytes.size() < 4) break;
      bytes.remove_prefix(2);
      const std::uint32_t low = unit_at(bytes) - 0xDC00;
      if (low >= 0x400) return false;
      code = 0x10000 + ((code - 0xD800) << 10 | low);
    }
    if (code == 0 || code > 0x10FFFF || is_surrogate(code)) return false;
    put(code, text);
  }
  return true;
}

std::uint32_t Decoder::unit_at(std::string_view bytes) const {
  std::uint32_t unit = 0;
  for (unsigned i = 0; i < width_; ++i) {
    unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian_ ? i : width_ - 1 - i]);
  }
  return unit;
}

void Decoder::put(std::uint32_t code, std::string& text) {
  // Joining files leaves byte-order marks, and on DOS end-of-file marks, in the middle.
  const bool dropped = (code == '\n' && after_return_) || code == kByteOrderMark || code == kDosEndOfFile;
  after_return_ = code == '\r';
  if (!dropped) append_utf8(after_return_ ? '\n' : code, text);
}

}  // namespace seedwise::io
