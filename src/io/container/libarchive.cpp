// The built-in unpacker. This is the only file that depends on whether libarchive is there.

#include "io/container/archive.hpp"

#ifdef SEEDWISE_HAS_LIBARCHIVE

#include <archive.h>
#include <archive_entry.h>

#include <cstdio>
#include <exception>

#include "io/container/utf8_locale.hpp"

namespace seedwise::io {
namespace {

class LibraryArchive : public Archive {
 public:
  LibraryArchive(Packing packing, Stream& packed) : packed_(packed), handle_(archive_read_new(), archive_read_free) {
    if (!handle_) throw std::bad_alloc();
    archive* const handle = handle_.get();
    if (packing == Packing::zip) {
      archive_read_support_format_zip_seekable(handle);
      archive_read_set_options(handle, "zip:!mac-ext");  // Else it unpacks such entries whole, unasked.
      archive_read_set_seek_callback(handle, on_seek);
    } else if (packing == Packing::tar) {
      archive_read_support_format_tar(handle);
      archive_read_set_options(handle, "tar:!mac-ext");
    } else {
      // Naming the one filter keeps it from unwrapping further layers, which would escape the limits. Anything but
      // ARCHIVE_OK means that it would run another program.
      const int filter = packing == Packing::bzip2 ? ARCHIVE_FILTER_BZIP2
                         : packing == Packing::xz  ? ARCHIVE_FILTER_XZ
                                                   : ARCHIVE_FILTER_ZSTD;
      if (archive_read_append_filter(handle, filter) != ARCHIVE_OK) throw DamagedArchive{"libarchive lacks it here"};
      archive_read_support_format_raw(handle);
    }
    archive_read_set_read_callback(handle, on_read);
    archive_read_set_callback_data(handle, this);
    check(archive_read_open1(handle) == ARCHIVE_OK);
  }

  std::optional<std::string> next() override {
    const Utf8Locale locale;  // It turns names into the thread's encoding, and drops those that do not fit.
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(handle_.get(), &entry);
    check(status >= ARCHIVE_WARN && status != ARCHIVE_RETRY);
    if (status == ARCHIVE_EOF) return std::nullopt;
    const char* const name = archive_entry_pathname(entry);
    const bool plain = archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
    return std::string(name != nullptr ? name : "unnamed") + (plain ? "" : "/");
  }

  std::size_t read(char* into, std::size_t size) override {
    const la_ssize_t got = archive_read_data(handle_.get(), into, size);
    check(got >= 0);
    return got;
  }

 private:
  void check(bool sound) const {
    if (failure_) std::rethrow_exception(failure_);
    if (sound) return;
    const char* const cause = archive_error_string(handle_.get());
    throw DamagedArchive{cause != nullptr ? cause : "it is cut short"};
  }

  /// An exception must not pass through libarchive, which is C.
  static la_ssize_t on_read(archive* /*handle*/, void* data, const void** block) {
    LibraryArchive& self = *static_cast<LibraryArchive*>(data);
    try {
      *block = self.block_.data();
      const std::size_t got = self.packed_.read(self.block_.data(), self.block_.size());
      self.place_ += static_cast<la_int64_t>(got);
      return static_cast<la_ssize_t>(got);
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*handle*/, void* data, la_int64_t offset, int whence) {
    LibraryArchive& self = *static_cast<LibraryArchive*>(data);
    const auto size = static_cast<la_int64_t>(self.packed_.size().value_or(0));
    const la_int64_t from = whence == SEEK_END ? size : whence == SEEK_CUR ? self.place_ : 0;
    if (offset < -from || offset > size - from) return ARCHIVE_FATAL;
    self.place_ = from + offset;
    self.packed_.seek(self.place_);
    return self.place_;
  }

  Stream& packed_;
  std::string block_ = std::string(std::size_t{32} << 10, '\0');
  la_int64_t place_ = 0;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

std::unique_ptr<Archive> open_with_libarchive(Packing packing, Stream& packed) {
  return std::make_unique<LibraryArchive>(packing, packed);
}

}  // namespace

Unpacker built_in_unpacker() { return open_with_libarchive; }

}  // namespace seedwise::io

#else

seedwise::io::Unpacker seedwise::io::built_in_unpacker() { return nullptr; }

#endif
