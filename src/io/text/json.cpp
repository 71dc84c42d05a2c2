#include "io/text/json.hpp"

#include <charconv>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {

void JsonReader::refuse(const std::string& expected) {
  const char found = scanner_.peek();
  scanner_.fail("the JSON is broken: expected " + expected +
                (found == Scanner::kEnd ? ", but it ends.\nCheck that the file is complete."
                                        : ", but found " + in_quotes({&found, 1}) + "."));
}

bool JsonReader::open(char opener, char closer) {
  if (peek() != opener) refuse({opener});
  scanner_.take();
  if (peek() != closer) return true;
  scanner_.take();
  return false;
}

bool JsonReader::goes_on(char closer) {
  if (peek() != ',' && peek() != closer) refuse(std::string("a comma or ") + closer);
  return scanner_.take() == ',';
}

std::string JsonReader::key() {
  if (peek() != '"') refuse("a key in quotes");
  std::string text;
  read_string(&text);
  if (peek() != ':') refuse("a colon");
  scanner_.take();
  return text;
}

std::string JsonReader::scalar() {
  std::string text;
  if (peek() == '"') {
    read_string(&text);
    return text;
  }
  scanner_.take_until(
      [](char c) { return Scanner::is_space(c) || std::string_view(",:[]{}\"").find(c) != std::string_view::npos; },
      text);
  if (text.empty()) refuse("a value");
  if (text == "null") return "";
  if (text != "true" && text != "false" && !parse_finite(text) && !is_failed_number(text)) {
    scanner_.fail("the JSON is broken: " + in_quotes(text) + " is no value.\nPut text in double quotes.");
  }
  return text;
}

/// Without recursion, and with strings of any length.
void JsonReader::skip() {
  std::string closers;
  do {
    if (!closers.empty() && closers.back() == '}') key();
    if (!at_scalar()) {
      const std::size_t limit = source_.limits().markup_depth;
      if (closers.size() == limit) scanner_.fail("the JSON is past the limit of " + count_text(limit, "level") + ".");
      closers.push_back(peek() == '{' ? '}' : ']');
      if (open(peek(), closers.back())) continue;
      closers.pop_back();
    } else if (peek() == '"') {
      read_string(nullptr);
    } else {
      scalar();
    }
    while (!closers.empty() && !goes_on(closers.back())) closers.pop_back();
  } while (!closers.empty());
}

/// A text is kept up to just past the limit of a label, so that only its use as one is an error.
void JsonReader::read_string(std::string* text) {
  scanner_.take();
  for (char c = scanner_.peek(); c != '"'; c = scanner_.peek()) {
    if (c == Scanner::kEnd) refuse("a closing quote");
    scanner_.take();
    const std::uint32_t code = c == '\\' ? read_escape() : 0;
    if (text == nullptr || text->size() > source_.limits().label_bytes) continue;
    c == '\\' ? append_utf8(code, *text) : text->push_back(c);
  }
  scanner_.take();
}

std::uint32_t JsonReader::read_escape() {
  const std::size_t known = std::string_view("\"\\/bfnrtu").find(scanner_.peek());
  if (known == std::string_view::npos) refuse("an escape after the backslash");
  if (scanner_.take() != 'u') return "\"\\/\b\f\n\r\t"[known];
  constexpr std::uint32_t kReplacement = 0xFFFD;  // For half a pair, which a text cut short leaves.
  const std::uint32_t unit = read_unit();
  if (unit < 0xD800 || unit > 0xDFFF) return unit;
  if (unit >= 0xDC00 || scanner_.peek() != '\\') return kReplacement;
  scanner_.take();
  const std::uint32_t low = scanner_.take() == 'u' ? read_unit() - 0xDC00 : 0x400;
  return low < 0x400 ? 0x10000 + ((unit - 0xD800) << 10 | low) : kReplacement;
}

std::uint32_t JsonReader::read_unit() {
  const char digits[]{scanner_.take(), scanner_.take(), scanner_.take(), scanner_.take()};
  std::uint32_t unit = 0;
  if (std::from_chars(digits, digits + 4, unit, 16).ptr != digits + 4) refuse("four hexadecimal digits after \\u");
  return unit;
}

}  // namespace seedwise::io
