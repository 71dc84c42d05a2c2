#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "io/container/limits.hpp"

struct z_stream_s;

namespace seedwise::io {

/// The bytes of a file, of standard input or of memory, unpacked if they are gzip. Never seeks, so pipes work.
class Bytes {
 public:
  /// "-" is standard input. Throws InputError if the file cannot be opened, or is of a kind that holds no text.
  static Bytes open(const std::filesystem::path& path, const ReadLimits& limits = {});
  static Bytes in_memory(std::string name, std::string content, const ReadLimits& limits = {});

  /// Reads `size` bytes, or fewer at the end. Throws InputError if the file is unreadable, cut short or too large.
  std::size_t read(char* into, std::size_t size);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const ReadLimits& limits() const { return limits_; }
  [[nodiscard]] bool gzipped() const { return gzip_ != nullptr; }

 private:
  struct Release {
    void operator()(std::FILE* file) const;
    void operator()(z_stream_s* stream) const;
  };

  Bytes(std::string name, std::FILE* file, std::string start, const ReadLimits& limits);
  std::size_t read_file(char* into, std::size_t size);
  bool fill_ahead(std::size_t wanted);
  std::size_t unpack(char* into, std::size_t size);
  bool start_next_member();
  [[noreturn]] void refuse_gzip(const std::string& cause) const;

  std::string name_;
  ReadLimits limits_;
  std::unique_ptr<std::FILE, Release> file_;
  std::unique_ptr<z_stream_s, Release> gzip_;
  std::string ahead_;  // Taken from the file, and used up to `used_`.
  std::size_t used_ = 0;
  bool between_members_ = false;
  std::uint64_t packed_ = 0;
  std::uint64_t unpacked_ = 0;
};

/// Throws InputError, with the way out, if `start` opens a spreadsheet, an archive or another known binary file.
void refuse_binary_file(const std::string& name, std::string_view start);

}  // namespace seedwise::io
