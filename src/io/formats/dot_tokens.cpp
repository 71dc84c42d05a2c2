#include "io/formats/dot_tokens.hpp"

#include "base/text.hpp"
#include "io/table/sample.hpp"

namespace seedwise::io {
namespace {

bool is_dot_letter(char c) {
  return c == '_' || static_cast<unsigned char>(c) >= 0x80 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

}  // namespace

void DotTokens::advance() {
  skip_space_and_comments();
  text_.clear();
  line_ = scanner_.line();
  const char c = scanner_.peek();
  kind_ = kId;
  if (c == '"') return read_quoted();
  if (c == '<') return read_markup();
  if (is_dot_letter(c) || is_digit(c) || c == '.') return read_word();
  if (c != Scanner::kEnd) keep(scanner_.take());
  if (c != '-') {
    kind_ = c == kArrow ? '?' : c;
  } else if (scanner_.peek() == '>' || scanner_.peek() == '-') {
    keep(scanner_.take());
    kind_ = kArrow;
  } else if (is_digit(scanner_.peek()) || scanner_.peek() == '.') {
    read_word();
  } else {
    kind_ = c;
  }
}

bool DotTokens::accept(char kind) {
  if (kind_ != kind) return false;
  advance();
  return true;
}

std::string DotTokens::expect(char kind, const std::string& what) {
  if (kind_ != kind) refuse(what);
  std::string text = text_;
  advance();
  return text;
}

void DotTokens::refuse(const std::string& expected) const {
  if (kind_ == Scanner::kEnd)
    scanner_.fail("expected " + expected + ", but the DOT file ends.\nCheck that it is complete.");
  scanner_.fail("expected " + expected + ", but found " + in_quotes(text_) +
                ".\nPut a name that holds punctuation in quotes.");
}

void DotTokens::skip_space_and_comments() {
  for (char c = scanner_.peek_past_space(); c == '#' || c == '/'; c = scanner_.peek_past_space()) {
    scanner_.take();
    if (c == '#' || scanner_.peek() == '/') {
      while (scanner_.peek() != Scanner::kEnd && scanner_.take() != '\n') continue;
      continue;
    }
    if (scanner_.take() != '*')
      scanner_.fail("found a slash that starts no comment.\nPut a name that holds punctuation in quotes.");
    for (char before = 0; (c = scanner_.take()) != '/' || before != '*'; before = c) {
      if (c == Scanner::kEnd) scanner_.fail("a comment is opened with /* and never closed.");
    }
  }
}

/// Graphviz would cut `2nd` or `1e-3` in two. They are kept whole, as whoever wrote them meant.
void DotTokens::read_word() {
  const bool number = !is_dot_letter(scanner_.peek());
  for (char c = scanner_.peek(); is_dot_letter(c) || is_digit(c) || c == '.'; c = scanner_.peek())
    keep(scanner_.take());
  if (number && (text_.back() | 0x20) == 'e' && text_.find('.') != std::string::npos &&
      (scanner_.peek() == '-' || scanner_.peek() == '+')) {
    for (keep(scanner_.take()); is_digit(scanner_.peek());) keep(scanner_.take());
  }
  if (text_.size() > 8 || !is_among(lower_case(text_), "node edge graph digraph subgraph strict")) return;
  text_ = lower_case(text_);
  kind_ = kKeyword;
}

/// Only `\"` is an escape, a backslash joins two lines, and `+` joins two strings.
void DotTokens::read_quoted() {
  while (true) {
    scanner_.take();
    for (char c = scanner_.take(); c != '"'; c = scanner_.take()) {
      if (c == Scanner::kEnd)
        scanner_.fail("a quote is opened on line " + std::to_string(line_) + " and never closed.");
      const char next = c == '\\' ? scanner_.peek() : '\0';
      if (next != '"' && next != '\n') keep(c);
      if (next == '"' || next == '\\') keep(next);
      if (next == '"' || next == '\\' || next == '\n') scanner_.take();
    }
    skip_space_and_comments();
    if (scanner_.peek() != '+') return;
    scanner_.take();
    skip_space_and_comments();
    if (scanner_.peek() != '"') scanner_.fail("expected a string in quotes after +.");
  }
}

void DotTokens::read_markup() {
  scanner_.take();
  for (std::size_t depth = 1;;) {
    const char c = scanner_.take();
    if (c == Scanner::kEnd) scanner_.fail("a < on line " + std::to_string(line_) + " is never closed with >.");
    depth += c == '<' ? 1 : 0;
    if (c == '>' && --depth == 0) return;
    keep(c);
  }
}

/// Up to just past the limit of a label, so that only its use as one is an error.
void DotTokens::keep(char c) {
  if (text_.size() <= longest_) text_.push_back(c);
}

}  // namespace seedwise::io
