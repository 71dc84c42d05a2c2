#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/container/limits.hpp"
#include "io/container/signatures.hpp"
#include "io/container/stream.hpp"
#include "seedwise/error.hpp"

namespace seedwise::io {

/// The bytes of a file, of standard input or of memory, out of any packing. Nothing is unpacked to disk.
///
/// Unpacking stops at a workbook, which has parts in place of bytes.
class Bytes {
 public:
  /// "-" is standard input, and `sheet` is as in ReadOptions. Throws InputError if the file cannot be opened, or is of
  /// a kind that holds no text.
  static Bytes open(const std::filesystem::path& path, const ReadLimits& limits = {}, std::string sheet = "");
  static Bytes in_memory(std::string name, std::string content, const ReadLimits& limits = {}, std::string sheet = "");

  /// Reads `size` bytes, or fewer at the end. Throws InputError if the file is unreadable, cut short or too large.
  std::size_t read(char* into, std::size_t size);

  /// That of a file in an archive is as in "data.zip/edges.csv".
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const ReadLimits& limits() const { return limits_; }
  /// From the outside in.
  [[nodiscard]] const std::vector<Packing>& packings() const { return packings_; }
  [[nodiscard]] const std::vector<Note>& notes() const { return notes_; }

  [[nodiscard]] bool is_workbook() const { return !parts_.empty(); }
  /// Of a workbook: the sheet that the caller chose, and a part by its path, if there is one.
  [[nodiscard]] const std::string& sheet() const { return sheet_; }
  [[nodiscard]] std::optional<Bytes> part(const std::string& path) const;
  /// Puts a text in place of the workbook that it was made from.
  void become(std::string text, std::vector<Note> notes);

 private:
  Bytes(std::string name, Opener opener, const ReadLimits& limits, std::string sheet);
  void unwrap();
  void start_stream();
  void enter(Packing packing, std::size_t entry);
  void hold_in_memory(Packing packing);
  [[nodiscard]] std::vector<std::string> list_entries(Packing packing) const;

  std::string name_;
  ReadLimits limits_;
  std::string sheet_;
  Opener opener_;
  std::unique_ptr<Stream> stream_;
  std::string start_;  // Read from the stream to tell its kind, and used up to `used_`.
  std::size_t used_ = 0;
  std::vector<Packing> packings_;
  std::vector<std::string> parts_;
  std::vector<Note> notes_;
};

}  // namespace seedwise::io
