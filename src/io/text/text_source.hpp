#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/container/bytes.hpp"
#include "io/text/decoder.hpp"
#include "seedwise/error.hpp"

namespace seedwise::io {

/// A file as a stream of UTF-8 whose every line, the last one too, ends in a line feed. Holds only what is looked at.
///
/// A view stays valid until the next call that reads on: `peek`, `peek_lines` or `next_line`.
class TextSource {
 public:
  /// A workbook's sheet becomes rows of comma-separated cells.
  explicit TextSource(Bytes bytes);

  /// The text not yet consumed: at least `size` bytes of it, or else all.
  std::string_view peek(std::size_t size);
  /// Whole lines: about `size` bytes of them, and at least one unless the text has ended.
  std::string_view peek_lines(std::size_t size);
  /// Whether nothing follows the next `size` bytes, which have been peeked at.
  [[nodiscard]] bool ends_after(std::size_t size) const { return ended_ && start_ + size == end_; }
  void consume(std::size_t size);
  /// Consumes a line, and returns it without its line feed.
  std::optional<std::string_view> next_line();

  /// The number of the line that the text not yet consumed starts in.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return bytes_.name(); }
  [[nodiscard]] const ReadLimits& limits() const { return bytes_.limits(); }
  [[nodiscard]] const std::vector<Packing>& packings() const { return bytes_.packings(); }
  [[nodiscard]] bool is_sheet() const { return is_sheet_; }

  /// "file:line: text"; line 0 stands for the file as a whole. Bytes with no name give the text alone.
  [[nodiscard]] std::string at(std::uint64_t line, const std::string& text) const;
  [[noreturn]] void fail(std::uint64_t line, const std::string& text) const { throw InputError(at(line, text)); }
  [[noreturn]] void fail_long_line(std::uint64_t line) const;
  /// Throws InputError if the label is past the limit.
  void check_label(std::uint64_t line, std::string_view label) const;
  /// Appends what was chosen and guessed on the way from the file to its text.
  void note_encoding(std::vector<Note>& notes) const;

 private:
  [[nodiscard]] std::string_view window() const { return {buffer_.data() + start_, end_ - start_}; }
  void read_block();
  void make_room(std::size_t size);
  void append(std::string_view text);

  Bytes bytes_;
  bool is_sheet_;
  Decoder decoder_;
  std::string buffer_;  // The text not yet consumed is from `start_` up to `end_`.
  std::string decoded_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  std::uint64_t line_ = 1;
  char last_ = '\n';
  bool started_ = false;
  bool ended_ = false;
};

std::uint64_t count_lines(std::string_view text);

}  // namespace seedwise::io
