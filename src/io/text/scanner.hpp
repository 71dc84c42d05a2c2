#pragma once

#include <string>
#include <string_view>

#include "io/text/text_source.hpp"

namespace seedwise::io {

/// Reads the source a character at a time, for formats in which lines mean nothing and may be of any length.
class Scanner {
 public:
  static constexpr char kEnd = '\0';  ///< Text has no zero byte.

  explicit Scanner(TextSource& source) : source_(source), line_(source.line()) {}

  char peek() { return at_ < block_.size() || refill() ? block_[at_] : kEnd; }
  char take() {
    const char c = peek();
    at_ += c == kEnd ? 0 : 1;
    line_ += c == '\n' ? 1 : 0;
    return c;
  }
  /// Passes over spaces, tabs and line feeds, and peeks.
  char peek_past_space() {
    while (is_space(peek())) take();
    return peek();
  }
  /// Takes the characters up to the first for which `stops` holds, and appends them to a label.
  template <class Stops>
  void take_until(Stops stops, std::string& label) {
    while (peek() != kEnd && !stops(peek())) {
      label.push_back(take());
      if (label.size() > source_.limits().label_bytes) source_.check_label(line_, label);
    }
  }

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[noreturn]] void fail(const std::string& text) const { source_.fail(line_, text); }
  static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

 private:
  bool refill() {
    source_.consume(block_.size());
    block_ = source_.peek(1);
    at_ = 0;
    return !block_.empty();
  }

  TextSource& source_;
  std::string_view block_;
  std::size_t at_ = 0;
  std::uint64_t line_;
};

}  // namespace seedwise::io
