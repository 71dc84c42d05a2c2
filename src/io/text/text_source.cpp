#include "io/text/text_source.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>

#include "base/text.hpp"
#include "io/text/workbook.hpp"

namespace seedwise::io {
namespace {

/// Enough to tell the encoding.
constexpr std::size_t kFirstBlock = 512;

}  // namespace

std::uint64_t count_lines(std::string_view text) {
  constexpr std::size_t kPiece = 240;  // A count that fits a byte lets the compiler use byte-wide vectors.
  std::uint64_t lines = 0;
  for (; text.size() >= kPiece; text.remove_prefix(kPiece)) {
    unsigned char in_piece = 0;
    for (std::size_t i = 0; i < kPiece; ++i) in_piece += text[i] == '\n' ? 1 : 0;
    lines += in_piece;
  }
  return lines + std::ranges::count(text, '\n');
}

TextSource::TextSource(Bytes bytes) : bytes_(std::move(bytes)), is_sheet_(bytes_.is_workbook()) {
  if (is_sheet_) turn_into_sheet(bytes_);
}

std::string_view TextSource::peek(std::size_t size) {
  while (end_ - start_ < size && !ended_) read_block();
  return window();
}

std::string_view TextSource::peek_lines(std::size_t size) {
  for (;; size *= 2) {
    const std::string_view text = peek(size + 1).substr(0, size);
    const std::size_t lines = text.rfind('\n') + 1;
    if (std::min(text.find('\n'), text.size()) > limits().line_bytes) fail_long_line(line_);
    if (lines > 0 || text.empty()) return text.substr(0, lines);
  }
}

void TextSource::consume(std::size_t size) {
  line_ += count_lines(window().substr(0, size));
  start_ += size;
}

std::optional<std::string_view> TextSource::next_line() {
  std::size_t length = window().find('\n');
  if (length == std::string_view::npos) length = peek_lines(limits().block_bytes).find('\n');
  if (length == std::string_view::npos) return std::nullopt;
  const std::string_view text = window().substr(0, length);
  start_ += length + 1;
  ++line_;
  return text;
}

void TextSource::read_block() {
  const std::size_t wanted = started_ ? limits().block_bytes : kFirstBlock;
  make_room(wanted);
  std::string_view block(buffer_.data() + end_, bytes_.read(buffer_.data() + end_, wanted));
  ended_ = block.size() < wanted;
  const std::size_t mark = started_ ? 0 : decoder_.start(block);
  started_ = true;
  if (mark == 0 && decoder_.keeps(block)) {
    end_ += block.size();
  } else {
    decoded_.clear();
    const bool sound = decoder_.decode(block.substr(mark), ended_, decoded_);
    append(decoded_);
    if (!sound && !decoder_.declared().empty()) {
      fail(line_ + count_lines(window()), "this cannot be read as " + in_quotes(decoder_.declared()) +
                                              ", which the file declares.\nSave the file as UTF-8.");
    }
    if (!sound) {
      fail(line_ + count_lines(window()),
           "this is not text: it has a zero byte or a broken character.\n"
           "Save the file as CSV or other plain text, in UTF-8.");
    }
  }
  if (end_ > start_) last_ = buffer_[end_ - 1];
  if (ended_ && last_ != '\n') append("\n");
}

void TextSource::make_room(std::size_t size) {
  if (start_ > 0) std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
  end_ -= start_;
  start_ = 0;
  if (buffer_.size() < end_ + size) buffer_.resize(end_ + size);
}

void TextSource::append(std::string_view text) {
  make_room(text.size());
  end_ += text.copy(buffer_.data() + end_, text.size());
}

std::string TextSource::at(std::uint64_t line, const std::string& text) const {
  if (name().empty()) return static_cast<char>(std::toupper(static_cast<unsigned char>(text[0]))) + text.substr(1);
  return name() + (line > 0 ? ":" + std::to_string(line) : "") + ": " + text;
}

void TextSource::fail_long_line(std::uint64_t line) const {
  fail(line, "the line is past the limit of " + count_text(limits().line_bytes, "byte") +
                 ".\nCheck the file's line ends, and that every quote is closed.");
}

void TextSource::check_label(std::uint64_t line, std::string_view label) const {
  if (label.size() <= limits().label_bytes) return;
  fail(line, "the label " + in_quotes(label) + " is past the limit of " + count_text(limits().label_bytes, "byte") +
                 ".\nCheck the separators and quotes, or shorten it.");
}

void TextSource::note_encoding(std::vector<Note>& notes) const {
  notes.insert(notes.end(), bytes_.notes().begin(), bytes_.notes().end());
  if (!decoder_.wide_encoding().empty()) {
    notes.push_back({Note::Level::info, at(0, "read as " + std::string(decoder_.wide_encoding()) + ".")});
  } else if (decoder_.had_mark()) {
    notes.push_back({Note::Level::info, at(0, "skipped a byte-order mark.")});
  }
  if (decoder_.first_legacy().empty()) return;
  if (!decoder_.declared().empty()) {
    return notes.push_back(
        {Note::Level::info, at(0, "read as " + in_quotes(decoder_.declared()) + ", as it declares.")});
  }
  notes.push_back({Note::Level::warning,
                   at(0, "this is not UTF-8, so it was read as Windows-1252, which gives letters such as " +
                             in_quotes(decoder_.first_legacy()) + ". If labels look wrong, save the file as UTF-8.")});
}

}  // namespace seedwise::io
