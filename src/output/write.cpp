#include "seedwise/write.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <streambuf>
#include <system_error>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "output/output_file.hpp"

namespace seedwise {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> unfinished_file = nullptr;

/// A new file beside the destination, which takes its place once complete and is removed otherwise.
///
/// A device or pipe cannot be replaced, and is written to as it is.
class OutputFile : public std::streambuf {
 public:
  explicit OutputFile(const fs::path& path) : path_(path), destination_(past_links(path)), buffer_(1 << 16) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    struct stat old{};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (!exists && errno != ENOENT) fail();
    if (exists && (!S_ISREG(old.st_mode) || is_standard_output(old))) {
      descriptor_ = is_standard_output(old) ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!exists || access(path.c_str(), W_OK) == 0) {
      create_temporary();
      if (exists && descriptor_ >= 0) fchmod(descriptor_, old.st_mode & 0777);
    }
    if (descriptor_ < 0) fail();
  }
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() override {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
    forget_temporary();
  }

  void commit() {
    drain();
    // Some file systems report a full disk only now.
    if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
    if (close(std::exchange(descriptor_, -1)) != 0) fail();
    if (!temporary_.empty() && rename(temporary_.c_str(), destination_.c_str()) != 0) fail();
    forget_temporary();
  }

 private:
  static fs::path past_links(fs::path path) {
    std::error_code error;
    for (int links = 0; links < 40 && fs::is_symlink(path, error); ++links) {
      path = path.parent_path() / fs::read_symlink(path, error);
    }
    return path;
  }

  static bool is_standard_output(const struct stat& file) {
    struct stat output{};
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev && output.st_ino == file.st_ino;
  }

  void create_temporary() {
    static std::atomic<unsigned> serial = 0;
    do {
      forget_temporary();
      temporary_ =
          destination_.parent_path() / (".seedwise-" + std::to_string(getpid()) + "-" + std::to_string(serial++));
      unfinished_file = temporary_.c_str();
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) forget_temporary();
  }

  void forget_temporary() noexcept {
    const char* own = temporary_.c_str();
    unfinished_file.compare_exchange_strong(own, nullptr);
    temporary_.clear();
  }

  int_type overflow(int_type c) override {
    drain();
    return traits_type::eq_int_type(c, traits_type::eof()) ? 0 : sputc(traits_type::to_char_type(c));
  }

  void drain() {
    for (const char* at = pbase(); at < pptr();) {
      const ssize_t written = ::write(descriptor_, at, pptr() - at);
      if (written < 0 && errno != EINTR) fail();
      at += std::max<ssize_t>(written, 0);
    }
    setp(pbase(), epptr());
  }

  [[noreturn]] void fail() const {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(printable(path_.string()) + ": cannot write the file: " + cause + ".");
  }

  fs::path path_;
  fs::path destination_;
  fs::path temporary_;
  int descriptor_ = -1;
  std::vector<char> buffer_;
};

}  // namespace

void check_writable(const fs::path& path) {
  // Opening a pipe would wait for its reader, and closing it would end the reader's input.
  std::error_code error;
  if (fs::is_fifo(path, error) || fs::is_socket(path, error)) return;
  const OutputFile trial(path);
}

void remove_unfinished_file() noexcept {
  if (const char* name = unfinished_file) unlink(name);
}

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  OutputFile file(path);
  std::ostream out(&file);
  out.imbue(std::locale::classic());
  out.exceptions(std::ios::badbit);  // Lets the file's own error through.
  write(out);
  file.commit();
}

}  // namespace seedwise
