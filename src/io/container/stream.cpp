#include "io/container/stream.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/text.hpp"
#include "seedwise/error.hpp"

namespace seedwise::io {
namespace {

std::string system_cause() { return std::generic_category().message(errno); }

/// An open file, which all its streams share.
class OpenFile {
 public:
  OpenFile(const std::filesystem::path& path, std::string name, std::size_t most_kept)
      : name_(std::move(name)),
        most_kept_(most_kept),
        owned_(path != "-"),
        descriptor_(owned_ ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO) {
    if (descriptor_ < 0) throw InputError(name_ + ": cannot open the file: " + system_cause() + ".");
    struct stat status{};
    if (owned_ && fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
      size = status.st_size;
    }
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (owned_) close(descriptor_);
  }

  std::size_t read(std::uint64_t place, char* into, std::size_t wanted) {
    std::size_t got = place < kept_.size() ? kept_.copy(into, wanted, place) : 0;
    while (got < wanted && !pipe_ended_) {
      const ssize_t more = size ? pread(descriptor_, into + got, wanted - got, static_cast<off_t>(place + got))
                                : ::read(descriptor_, into + got, wanted - got);
      if (more < 0 && errno == EINTR) continue;
      if (more < 0) throw InputError(name_ + ": cannot read the file: " + system_cause() + ".");
      pipe_ended_ = more == 0 && !size;
      if (more == 0) break;
      if (!size && !settled) keep({into + got, static_cast<std::size_t>(more)});
      got += more;
    }
    return got;
  }

  std::optional<std::uint64_t> size;  ///< Empty for a pipe.
  bool settled = false;

 private:
  void keep(std::string_view bytes) {
    if (kept_.size() + bytes.size() > most_kept_) {
      throw InputError(name_ + ": an archive that comes through a pipe is held in memory, and this one is past the " +
                       "limit of " + count_text(most_kept_, "byte") + ".\nGive the file by its name.");
    }
    kept_.append(bytes);
  }

  std::string name_;
  std::size_t most_kept_;
  bool owned_;
  int descriptor_;
  std::string kept_;
  bool pipe_ended_ = false;
};

class FileStream : public Stream {
 public:
  explicit FileStream(std::shared_ptr<OpenFile> file) : file_(std::move(file)) {}

  std::size_t read(char* into, std::size_t size) override {
    const std::size_t got = file_->read(place_, into, size);
    place_ += got;
    taken_ += got;
    return got;
  }
  [[nodiscard]] std::uint64_t taken() const override { return std::min(taken_, file_->size.value_or(taken_)); }
  [[nodiscard]] std::optional<std::uint64_t> size() const override { return file_->size; }
  void seek(std::uint64_t place) override { place_ = place; }
  void settle() override { file_->settled = true; }

 private:
  std::shared_ptr<OpenFile> file_;
  std::uint64_t place_ = 0;
  std::uint64_t taken_ = 0;
};

class MemoryStream : public Stream {
 public:
  MemoryStream(std::shared_ptr<const std::string> content, std::uint64_t origin)
      : content_(std::move(content)), origin_(origin) {}

  std::size_t read(char* into, std::size_t size) override {
    const std::size_t got = place_ < content_->size() ? content_->copy(into, size, place_) : 0;
    place_ += got;
    taken_ += got;
    return got;
  }
  [[nodiscard]] std::uint64_t taken() const override { return std::min(taken_, origin_); }
  [[nodiscard]] std::optional<std::uint64_t> size() const override { return content_->size(); }
  void seek(std::uint64_t place) override { place_ = place; }

 private:
  std::shared_ptr<const std::string> content_;
  std::uint64_t origin_;
  std::uint64_t place_ = 0;
  std::uint64_t taken_ = 0;
};

}  // namespace

Opener open_file(const std::filesystem::path& path, const std::string& name, std::size_t most_kept) {
  return [file = std::make_shared<OpenFile>(path, name, most_kept)] { return std::make_unique<FileStream>(file); };
}

Opener open_memory(std::string content, std::optional<std::uint64_t> origin) {
  return [held = std::make_shared<const std::string>(std::move(content)), origin] {
    return std::make_unique<MemoryStream>(held, origin.value_or(held->size()));
  };
}

}  // namespace seedwise::io
