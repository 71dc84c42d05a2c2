#pragma once

#include <string>

#include "io/text/scanner.hpp"

namespace seedwise::io {

/// Reads JSON (RFC 8259) as it streams by, so that no tree of it is ever built.
///
/// Numbers stay as they are written, since they may be labels, and Python's `NaN` and `Infinity` are accepted.
/// Throws InputError, with the line.
class JsonReader {
 public:
  explicit JsonReader(TextSource& source) : source_(source), scanner_(source) {}

  /// The first character of what comes next.
  char peek() { return scanner_.peek_past_space(); }
  [[nodiscard]] bool at_scalar() { return peek() != '{' && peek() != '['; }

  /// Calls `use(key)` at each member of the object that comes next. It must read or skip the value.
  template <class Use>
  void for_each_member(Use use) {
    for (bool more = open('{', '}'); more; more = goes_on('}')) use(key());
  }
  /// Likewise calls `use()` at each item of an array.
  template <class Use>
  void for_each_item(Use use) {
    for (bool more = open('[', ']'); more; more = goes_on(']')) use();
  }
  /// A string without its quotes, a number, "true" or "false"; empty for `null`.
  std::string scalar();
  void skip();

  [[nodiscard]] std::uint64_t line() const { return scanner_.line(); }
  [[noreturn]] void refuse(const std::string& expected);

 private:
  bool open(char opener, char closer);
  bool goes_on(char closer);
  std::string key();
  void read_string(std::string* text);
  std::uint32_t read_escape();
  std::uint32_t read_unit();

  TextSource& source_;
  Scanner scanner_;
};

}  // namespace seedwise::io
