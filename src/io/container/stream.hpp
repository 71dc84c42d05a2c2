#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace seedwise::io {

/// Bytes in order: a file's, or those that come out of one layer of packing. Throws InputError at a fault.
class Stream {
 public:
  virtual ~Stream() = default;

  /// Reads `size` bytes, or fewer at the end.
  virtual std::size_t read(char* into, std::size_t size) = 0;
  /// How many bytes of the file itself have gone into this stream so far.
  [[nodiscard]] virtual std::uint64_t taken() const = 0;
  /// Known exactly if the stream can `seek`.
  [[nodiscard]] virtual std::optional<std::uint64_t> size() const { return std::nullopt; }
  virtual void seek(std::uint64_t /*place*/) {}
  /// Says that this stream will not be opened again, so that a pipe need not keep what it has delivered.
  virtual void settle() {}
};

/// Gives a stream from its start, any number of times. An archive is read once for its names, and again for a file.
using Opener = std::function<std::unique_ptr<Stream>()>;

/// "-" is standard input. What comes through a pipe is kept, up to `most_kept` bytes, until a stream is settled.
Opener open_file(const std::filesystem::path& path, const std::string& name, std::size_t most_kept);
/// `origin`, if given, is the size of the packed bytes that `content` came from.
Opener open_memory(std::string content, std::optional<std::uint64_t> origin = std::nullopt);

std::unique_ptr<Stream> gunzip(std::unique_ptr<Stream> packed, const std::string& name);

}  // namespace seedwise::io
