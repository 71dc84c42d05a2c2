#pragma once

#include <string>

#include "io/text/scanner.hpp"

namespace seedwise::io {

/// The words and signs of Graphviz's DOT language, one at a time.
class DotTokens {
 public:
  static constexpr char kId = 'i';
  static constexpr char kKeyword = 'k';
  static constexpr char kArrow = '>';  ///< `->` or `--`.

  explicit DotTokens(TextSource& source) : scanner_(source), longest_(source.limits().label_bytes) { advance(); }

  /// One of the above, a sign such as `{`, or Scanner::kEnd.
  [[nodiscard]] char kind() const { return kind_; }
  /// An id without its quotes, or a keyword in small letters.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool is_keyword(std::string_view word) const { return kind_ == kKeyword && text_ == word; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

  void advance();
  /// Advances if the token is of this kind.
  bool accept(char kind);
  /// The same, and gives its text. Throws InputError if it is not.
  std::string expect(char kind, const std::string& what);
  [[noreturn]] void refuse(const std::string& expected) const;

 private:
  void skip_space_and_comments();
  void read_word();
  void read_quoted();
  void read_markup();
  void keep(char c);

  Scanner scanner_;
  std::size_t longest_;
  char kind_ = Scanner::kEnd;
  std::string text_;
  std::uint64_t line_ = 1;
};

}  // namespace seedwise::io
